/** Limits on what the preprocessor takes on. Each is far above real use, and keeps bad input within seconds and 1 GB. */

/** In one file, and in one unit after expansion. A program of 379,000 lines has about 2.7 million. */
export const MAX_TOKENS = 6_000_000;

/** GCC's own limit. */
export const MAX_INCLUDE_DEPTH = 200;

/** Tokens made or moved for one use of a macro in the source. Large X-macro tables take a few hundred thousand. */
export const MAX_STEPS_PER_MACRO_USE = 2_000_000;

/** Tokens read from files, made or moved in one unit. It stops many bombs that are each within the other limits. */
export const MAX_STEPS_PER_UNIT = 20_000_000;

/** What looking for a file and entering it counts for, in steps. */
export const STEPS_PER_INCLUDE = 200;

/** Macro calls within arguments, and parentheses in `#if`, are handled by recursion. C asks for 63. */
export const MAX_NESTING = 256;

/** After this many in one unit the file is not C, and more would only bury the first. */
export const MAX_PROBLEMS = 200;

/** Tokens kept between analyses, by each of the caches of files and of units. */
export const MAX_CACHED_TOKENS = 8_000_000;

/** Ends the expansion of one macro use, or with `wholeUnit` all preprocessing of the unit. */
export class LimitExceeded extends Error {
  constructor(
    message: string,
    readonly wholeUnit: boolean,
  ) {
    super(message);
  }
}

/** Steps between two polls for cancellation: about a millisecond. */
const STEPS_PER_CHECKPOINT = 20_000;

/** Counts the steps of one unit. */
export class Budget {
  spent = 0;
  private nextCheckpoint = 0;

  constructor(private readonly checkpoint: () => void) {}

  spend(steps: number): void {
    this.spent += steps;
    if (this.spent < this.nextCheckpoint) return;
    if (this.spent > MAX_STEPS_PER_UNIT) {
      throw new LimitExceeded(`Preprocessing takes more than ${countInWords(MAX_STEPS_PER_UNIT)} steps`, true);
    }
    this.nextCheckpoint = this.spent + STEPS_PER_CHECKPOINT;
    this.checkpoint();
  }
}

export function countInWords(count: number): string {
  return `${count / 1e6} million`;
}
