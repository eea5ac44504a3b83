/** What is known of the innermost expression at a position. */
import type { Detail, Location } from '../../engine/contract';
import type { FunctionDefinition } from '../../ir/program';
import type { Span } from '../../ir/source';
import type { Hover, Position } from '../report';
import { siteAt, type Run } from '../run';
import { factsMarkdown } from '../wording/facts';
import { quote } from '../wording/quoting';
import { declarationHover } from './declarations';
import { factsOver } from './facts';
import type { FunctionIndex } from './function-index';
import { rolesOf, type Role } from './site-roles';
import { unreachableSpans } from './unreachable';

/** Of the sites that share a span, what is stored says most; a conversion that nobody wrote says least. */
const PREFERENCE: readonly Role[] = ['stored', 'result', 'value', 'part', 'implicit'];

interface Candidate {
  readonly span: Span;
  readonly role: Role;
  readonly location: Location;
}

function length({ start, end }: Span): number {
  return end - start;
}

function candidatesIn(definition: FunctionDefinition, file: string, offset: number): Candidate[] {
  return [...rolesOf(definition)].flatMap(([site, role]) => {
    const { span } = definition.site(site);
    const covers = span.file === file && span.start <= offset && offset < span.end;
    return covers ? [{ span, role, location: { function: definition.key, site } }] : [];
  });
}

function isUnreachable(run: Run, copies: readonly FunctionDefinition[], offset: number): boolean {
  const covers = ({ start, end }: Span) => start <= offset && offset < end;
  return (
    run.problems.length + run.result.errors.length === 0 &&
    copies.every((copy) => unreachableSpans(run, copy).some(covers))
  );
}

function describe(
  run: Run,
  copies: readonly FunctionDefinition[],
  candidates: readonly Candidate[],
  offset: number,
  detail: Detail,
): string | null {
  const written = run.sources.text(candidates[0].span);
  // The sum in `i++` is what is stored in `i`, not the value of the expression.
  const subject = written.replace(/^(\w[\w.>[\]-]*?)\s*(\+\+|--)$/, '$1');
  for (const role of PREFERENCE) {
    const locations = candidates.filter((each) => each.role === role).map((each) => each.location);
    // A macro that computes several things has no one value.
    if (locations.length > copies.length && siteAt(run, locations[0]).macro === subject.split('(')[0].trim())
      return null;
    const facts = factsOver(run, locations, detail);
    if (facts)
      return factsMarkdown(
        run,
        subject,
        facts,
        role === 'stored' || subject !== written ? 'The value stored here.' : null,
      );
  }
  if (!isUnreachable(run, copies, offset)) return null;
  const called = copies.some(({ key }) => run.result.unreachableIn(key) !== null);
  return called ? 'No run gets here.' : `No run calls ${quote(copies[0].name)}, so it is not analysed.`;
}

function hoverAtOffset(run: Run, functions: FunctionIndex, file: string, offset: number, detail: Detail): Hover | null {
  for (const copies of functions.touching({ file, start: offset, end: offset })) {
    const all = copies.flatMap((copy) => candidatesIn(copy, file, offset));
    if (all.length === 0) continue;
    const { span } = all.reduce((best, each) => (length(each.span) < length(best.span) ? each : best));
    const innermost = all.filter((each) => each.span.start === span.start && each.span.end === span.end);
    const markdown = describe(run, copies, innermost, offset, detail);
    const { start, end } = run.sources.range(span);
    if (markdown !== null) return { range: { start, end }, markdown };
  }
  return null;
}

export function hoverAt(
  run: Run,
  functions: FunctionIndex,
  file: string,
  position: Position,
  detail: Detail,
): Hover | null {
  const source = run.sources.file(file);
  const offset = source.offset(position);
  // A cursor just after a word means that word.
  const afterWord = /^[\p{L}\d_][^\p{L}\d_]?$/u.test(source.text.slice(offset - 1, offset + 1));
  const onOperator = /[-+*/%&|^<>=!.[(]/.test(source.text.charAt(offset));
  const meant = afterWord && !onOperator ? offset - 1 : offset;
  return hoverAtOffset(run, functions, file, meant, detail) ?? declarationHover(run, functions, file, meant, detail);
}
