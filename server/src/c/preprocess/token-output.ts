/** Collects a unit's tokens. Long runs are copied whole, which is much quicker than growing one array by each token. */
import type { PpToken } from './pp-token';

/** Shorter runs are not worth an array of their own. It also keeps the pieces few enough to be arguments of one call. */
const LONG_RUN = 2000;

export class TokenOutput {
  length = 0;
  private readonly pieces: PpToken[][] = [];
  private last: PpToken[] = [];

  push(token: PpToken): void {
    this.last.push(token);
    this.length++;
  }

  /** Adds tokens [from, to). */
  copy(tokens: readonly PpToken[], from: number, to: number): void {
    if (to - from < LONG_RUN) {
      for (let index = from; index < to; index++) this.push(tokens[index]);
    } else {
      this.pieces.push(this.last, tokens.slice(from, to));
      this.last = [];
      this.length += to - from;
    }
  }

  joined(): PpToken[] {
    return ([] as PpToken[]).concat(...this.pieces, this.last);
  }
}
