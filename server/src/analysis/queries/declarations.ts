/** Hover on the declaration of a scalar: the join of what it holds wherever it is read or written by name. */
import type { Detail, Location } from '../../engine/contract';
import type { Place } from '../../ir/code';
import type { FunctionDefinition } from '../../ir/program';
import { NO_SITE, type Span } from '../../ir/source';
import { isScalar } from '../../ir/types';
import type { Hover } from '../report';
import type { Run } from '../run';
import { factsMarkdown } from '../wording/facts';
import { factsOver } from './facts';
import type { FunctionIndex } from './function-index';
import { sitesUsing } from './site-roles';

/** Each function is analysed again to answer, and a hover must not keep the user waiting. */
const MOST_FUNCTIONS = 8;
const MOST_USES = 64;

interface Declared {
  readonly name: string;
  readonly span: Span;
  readonly users: readonly FunctionDefinition[];
  isVariable(place: Place): boolean;
}

function declaredAt(run: Run, functions: FunctionIndex, file: string, offset: number): Declared | null {
  const covers = (span: Span) => span.file === file && span.start <= offset && offset < span.end;
  for (const users of functions.touching({ file, start: offset, end: offset })) {
    const [definition] = users;
    for (const [index, { name, layout, site }] of definition.body.locals.entries()) {
      if (name === '' || site === NO_SITE || !isScalar(layout) || !covers(definition.site(site).span)) continue;
      const isVariable = (place: Place) => place.kind === 'local' && place.index === index;
      return { name, span: definition.site(site).span, users, isVariable };
    }
  }
  for (const { key, name, layout, span } of run.program.globals.values()) {
    if (!covers(span) || !isScalar(layout)) continue;
    const users = [...run.program.functions.values()].filter((each) => run.sources.text(each.span).includes(name));
    return { name, span, users, isVariable: (place) => place.kind === 'global' && place.key === key };
  }
  return null;
}

export function declarationHover(
  run: Run,
  functions: FunctionIndex,
  file: string,
  offset: number,
  detail: Detail,
): Hover | null {
  const declared = declaredAt(run, functions, file, offset);
  if (!declared) return null;
  const { name, span, users, isVariable } = declared;
  const uses = users.flatMap(({ key, body }) =>
    sitesUsing(body, isVariable).map((site): Location => ({ function: key, site })),
  );
  const affordable = uses.length <= MOST_USES && new Set(uses.map((each) => each.function)).size <= MOST_FUNCTIONS;
  const facts = affordable ? factsOver(run, uses, detail) : null;
  if (!facts) return null;
  const joined = { ...facts, contexts: 1, constraints: [] };
  const { start, end } = run.sources.range(span);
  return { range: { start, end }, markdown: factsMarkdown(run, name, joined, 'Over all the places that name it.') };
}
