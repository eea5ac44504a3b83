/** Sites are kept as indexes of tokens, counted from their function, and become spans only when asked for. */
import type { Site, SiteId, Span } from '../../ir/source';
import type { Token } from '../tokens';

/** The text that tokens [first, last] come from, and the macro whose use is all of that text. */
export function locate(tokens: readonly Token[], first: number, last: number): { span: Span; macro?: string } {
  const { file } = tokens[first];
  let { start, end } = tokens[first];
  let widest: Token | null = null;
  for (let index = first; index <= last; index++) {
    const token = tokens[index];
    if (token.file !== file) continue;
    start = Math.min(start, token.start);
    end = Math.max(end, token.end);
    if (token.macro !== undefined && token.start === start && token.end === end) widest = token;
  }
  const span = { file, start, end };
  return widest?.start === start && widest.end === end ? { span, macro: widest.macro } : { span };
}

export class SiteTable {
  /** Three numbers a site: its first token, its last, and 1 if it is implicit. */
  private readonly entries: Int32Array;

  constructor(entries: readonly number[]) {
    this.entries = new Int32Array(entries);
  }

  get count(): number {
    return this.entries.length / 3;
  }

  /** `origin` is the index of the function's first token. What is no site of the table is given `fallback`. */
  locator(tokens: readonly Token[], origin: number, fallback: Span): (id: SiteId) => Site {
    return (id) => {
      if (id < 0 || id >= this.count) return { span: fallback, implicit: true };
      const { entries } = this;
      const site = locate(tokens, origin + entries[3 * id], origin + entries[3 * id + 1]);
      return entries[3 * id + 2] ? { ...site, implicit: true } : site;
    };
  }
}
