/** The texts that spans refer to, and the conversion between offsets and positions. */
import type { SourceHost } from '../c/sources';
import type { Span } from '../ir/source';
import type { FileRange, Position } from './report';

/** The index of the last item for which `holds` is true, given that it is true of a prefix; -1 if there is none. */
export function lastIndexWhere<Item>(items: readonly Item[], holds: (item: Item) => boolean): number {
  let [low, high] = [-1, items.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (holds(items[middle])) low = middle;
    else high = middle;
  }
  return low;
}

export class SourceText {
  private starts: number[] | null = null;

  constructor(readonly text: string) {}

  private get lineStarts(): readonly number[] {
    if (this.starts) return this.starts;
    const starts = [0];
    const ends = /\r\n?|\n/g;
    while (ends.test(this.text)) starts.push(ends.lastIndex);
    return (this.starts = starts);
  }

  get lineCount(): number {
    return this.lineStarts.length;
  }

  /** The line ending that an edit should use. */
  get newline(): string {
    return /\r\n?|\n/.exec(this.text)?.[0] ?? '\n';
  }

  position(offset: number): Position {
    const line = lastIndexWhere(this.lineStarts, (start) => start <= offset);
    return { line, character: Math.min(offset, this.text.length) - this.lineStarts[line] };
  }

  /** A position past the end of a line, or of the text, means that end. */
  offset({ line, character }: Position): number {
    if (line >= this.lineCount) return this.text.length;
    if (line < 0) return 0;
    return this.lineStarts[line] + Math.max(0, Math.min(character, this.line(line).length));
  }

  /** Without its ending. */
  line(line: number): string {
    if (line >= this.lineCount) return '';
    return this.text.slice(this.lineStarts[line], this.lineStarts[line + 1]).replace(/\r?\n?$/, '');
  }
}

export class Sources {
  private readonly files = new Map<string, SourceText | null>();

  constructor(private readonly host: SourceHost) {}

  readable(path: string): SourceText | null {
    let file = this.files.get(path);
    if (file === undefined) {
      const read = this.host.read(path);
      file = read.kind === 'text' ? new SourceText(read.text) : null;
      this.files.set(path, file);
    }
    return file;
  }

  /** A file that cannot be read is empty. */
  file(path: string): SourceText {
    return this.readable(path) ?? new SourceText('');
  }

  range(span: Span): FileRange {
    const file = this.file(span.file);
    return { file: span.file, start: file.position(span.start), end: file.position(span.end) };
  }

  text(span: Span): string {
    return this.file(span.file).text.slice(span.start, span.end);
  }
}

export function comparePositions(a: Position, b: Position): number {
  return a.line - b.line || a.character - b.character;
}

export function compareRanges(a: FileRange, b: FileRange): number {
  if (a.file !== b.file) return a.file < b.file ? -1 : 1;
  return comparePositions(a.start, b.start) || comparePositions(a.end, b.end);
}
