/** Where a unit's tokens were when it was read. A program goes on answering for its own version of the text. */
import type { Site } from '../../ir/source';
import type { Token } from '../tokens';

export class Positions {
  /** The start and the end of each token. */
  private readonly offsets: Int32Array;

  constructor(private readonly tokens: readonly Token[]) {
    const offsets = (this.offsets = new Int32Array(2 * tokens.length));
    for (let index = 0; index < tokens.length; index++) {
      offsets[2 * index] = tokens[index].start;
      offsets[2 * index + 1] = tokens[index].end;
    }
  }

  /** The text that tokens [first, last] come from, and the macro whose use is all of that text. */
  locate(first: number, last: number): Site {
    const { tokens, offsets } = this;
    const { file } = tokens[first];
    let [start, end] = [Infinity, 0];
    let macro: string | undefined;
    for (let index = first; index <= last; index++) {
      if (tokens[index].file !== file) continue;
      const from = offsets[2 * index];
      const to = offsets[2 * index + 1];
      if (from < start || to > end) macro = undefined;
      start = Math.min(start, from);
      end = Math.max(end, to);
      if (from === start && to === end) macro ??= tokens[index].macro;
    }
    const span = { file, start, end };
    return macro === undefined ? { span } : { span, macro };
  }
}
