/** Where a new directive can be written without changing what the code means. */
import type { Span } from '../../ir/source';
import type { TextEdit } from '../../project/project';
import type { Run } from '../run';
import type { SourceText } from '../sources';

function indentOf(file: SourceText, line: number): string {
  return /^[ \t]*/.exec(file.line(line))?.[0] ?? '';
}

function comments(file: SourceText, indent: string, directives: readonly string[]): string {
  return directives.map((directive) => `${indent}// driftbound: ${directive}${file.newline}`).join('');
}

function insertion(file: string, offset: number, text: string): TextEdit {
  return { span: { file, start: offset, end: offset }, text };
}

/** Puts each directive on a line of its own above the line of `span`, indented like it. */
export function linesAbove(run: Run, span: Span, directives: readonly string[]): TextEdit {
  const file = run.sources.file(span.file);
  let { line } = file.position(span.start);
  const indent = indentOf(file, line);
  // A line comment in the middle of spliced lines would end a macro, or swallow the next line.
  while (line > 0 && file.line(line - 1).endsWith('\\')) line--;
  const start = file.offset({ line, character: 0 });
  const text = comments(file, indent, directives);
  const startsInComment = file.text.slice(start, span.start).split('/*')[0].includes('*/');
  return startsInComment
    ? insertion(span.file, span.start, text.trimStart() + indent)
    : insertion(span.file, start, text);
}

/** The same below the statement at `span`. Null unless that plainly has its lines to itself, in a block. */
export function linesBelow(run: Run, span: Span, directives: readonly string[]): TextEdit | null {
  const file = run.sources.file(span.file);
  const { start, end } = run.sources.range(span);
  const code = (line: number) =>
    file
      .line(line)
      .replace(/\/\/.*|\/\*.*?\*\//g, '')
      .trim();
  let previous = start.line - 1;
  while (previous > 0 && code(previous) === '') previous--;
  const opens = /^\s*(\(void\)\s*|[\w\s*.>-]+=\s*)?$/.test(file.line(start.line).slice(0, start.character));
  const closes = /^\s*;\s*(\/\/.*[^\\]|\/\*.*\*\/\s*)?$/.test(file.line(end.line).slice(end.character));
  if (previous < 0 || !/[;{}]$/.test(code(previous)) || !opens || !closes) return null;
  const below = file.offset({ line: end.line + 1, character: 0 });
  return insertion(span.file, below, comments(file, indentOf(file, start.line), directives));
}
