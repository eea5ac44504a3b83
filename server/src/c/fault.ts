/** Positions among a unit's tokens, and what is wrong at one. */
import type { Problem } from '../ir/source';

/** Indexes of tokens; both ends count. */
export interface Range {
  readonly first: number;
  readonly last: number;
}

export interface Complaint {
  readonly at: Range;
  readonly code: Problem['code'];
  readonly message: string;
}

/** Abandons the statement or declaration being read. Whoever catches it reports it, and goes on after that. */
export class Fault extends Error implements Complaint {
  constructor(
    readonly at: Range,
    message: string,
    readonly code: Problem['code'] = 'syntax',
  ) {
    super(message);
  }
}

export function unsupported(at: Range, what: string): Fault {
  return new Fault(at, `${what} cannot be analysed.`, 'unsupported');
}
