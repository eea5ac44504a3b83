/** The problems of one unit, each reported once. */
import type { Problem, Span } from '../../ir/source';
import { MAX_PROBLEMS } from './limits';

export class Problems {
  readonly list: Problem[] = [];
  private readonly seen = new Set<string>();
  private lacksHeader = false;

  /** Problems with the same `key` are one. By default it is the place and the message. */
  add(code: Problem['code'], { file, start, end }: Span, message: string, key = `${file}:${start}:${message}`): void {
    if (this.seen.has(key) || this.list.length > MAX_PROBLEMS) return;
    this.seen.add(key);
    this.lacksHeader ||= code === 'missing-header';
    const span = { file, start, end };
    if (this.list.length < MAX_PROBLEMS) this.list.push({ span, message, code });
    else
      this.list.push({
        span,
        message: `There are more than ${MAX_PROBLEMS} errors; the rest are not listed.`,
        code: 'limit',
      });
  }

  /** For what a missing header explains: `#error`, or an unknown macro in `#if`. The header is then the one problem. */
  addUnlessHeaderIsMissing(span: Span, message: string): void {
    if (!this.lacksHeader) this.add('syntax', span, message);
  }
}
