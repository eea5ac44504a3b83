/** The code that no run reaches. */
import type { FunctionDefinition } from '../../ir/program';
import type { Span } from '../../ir/source';
import type { Range } from '../report';
import type { Run } from '../run';
import type { FunctionIndex } from './function-index';

export function unreachableSpans(run: Run, definition: FunctionDefinition): Span[] {
  const extents = run.result.unreachableIn(definition.key);
  if (extents === null) return [definition.span];
  // A macro's use stands for all of its body, of which only a part may be dead.
  return extents.map((id) => definition.site(id)).flatMap(({ span, macro }) => (macro === undefined ? [span] : []));
}

function within(inner: Span, outer: Span): boolean {
  return inner.file === outer.file && outer.start <= inner.start && inner.end <= outer.end;
}

export function unreachableIn(run: Run, functions: FunctionIndex, file: string): Range[] {
  const spans = functions.touching({ file, start: 0, end: Infinity }).flatMap((copies) => {
    const lists = copies.map((copy) => unreachableSpans(run, copy));
    return lists
      .flat()
      .filter((span) => span.file === file && lists.every((list) => list.some((each) => within(span, each))));
  });
  const merged: { start: number; end: number }[] = [];
  for (const { start, end } of spans.sort((a, b) => a.start - b.start)) {
    const last = merged.at(-1);
    if (last && start <= last.end) last.end = Math.max(last.end, end);
    else merged.push({ start, end });
  }
  const text = run.sources.file(file);
  return merged.map(({ start, end }) => ({ start: text.position(start), end: text.position(end) }));
}
