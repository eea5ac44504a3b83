/** Sites are kept as indexes of tokens, counted from their function, and become spans only when asked for. */
import type { Site, SiteId, Span } from '../../ir/source';
import type { Positions } from '../unit/positions';

export const IMPLICIT = 1;
export const UNORDERED = 2;

export class SiteTable {
  /** Three numbers a site: its first token, its last, and its flags. */
  private readonly entries: Int32Array;

  constructor(entries: readonly number[]) {
    this.entries = new Int32Array(entries);
  }

  get count(): number {
    return this.entries.length / 3;
  }

  /** `origin` is the index of the function's first token. What is no site of the table is given `fallback`. */
  locator(positions: Positions, origin: number, fallback: Span): (id: SiteId) => Site {
    return (id) => {
      if (id < 0 || id >= this.count) return { span: fallback, implicit: true };
      const { entries } = this;
      const site = positions.locate(origin + entries[3 * id], origin + entries[3 * id + 1]);
      const flags = entries[3 * id + 2];
      if (flags === 0) return site;
      return { ...site, ...(flags & IMPLICIT && { implicit: true }), ...(flags & UNORDERED && { unordered: true }) };
    };
  }
}
