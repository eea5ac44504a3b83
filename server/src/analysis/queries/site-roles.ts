/** The sites of a function that have a value, and what each value is to the text at its site. */
import type { Body, Expression, Place, Statement } from '../../ir/code';
import type { FunctionDefinition } from '../../ir/program';
import { NO_SITE, type SiteId } from '../../ir/source';

/** A `result` is the temporary that holds the value of a call, of `?:` or of `i++`. A `part` is an operand that has the span of the whole, as inside a macro or `i++`. */
export type Role = 'stored' | 'result' | 'value' | 'part' | 'implicit';

function placeOperands(place: Place): Expression[] {
  if (place.kind === 'deref') return [place.pointer];
  if (place.kind === 'field') return placeOperands(place.base);
  return place.kind === 'element' ? [...placeOperands(place.base), place.index] : [];
}

function operandsOf(expression: Expression): Expression[] {
  if ('place' in expression) return placeOperands(expression.place);
  if ('operand' in expression) return [expression.operand];
  if ('left' in expression) return [expression.left, expression.right];
  return expression.kind === 'advance' ? [expression.pointer, expression.index] : [];
}

function expressionsOf(statement: Statement): Expression[] {
  switch (statement.kind) {
    case 'assign':
      return [...placeOperands(statement.target), statement.value];
    case 'copy':
      return [statement.target, statement.source].flatMap(placeOperands);
    case 'evaluate':
      return [statement.value];
    case 'call':
      return statement.arguments.flatMap((each) => (each.kind === 'scalar' ? [each.value] : placeOperands(each.place)));
    default:
      return [];
  }
}

export function rolesOf(definition: FunctionDefinition): Map<SiteId, Role> {
  const { locals, parameterCount, result, blocks } = definition.body;
  const isTemporary = (place: Place) => place.kind === 'local' && locals[place.index].name === '';
  const isResult = (place: Place) => place.kind === 'local' && place.index === result;
  const roles = new Map<SiteId, Role>();
  const pending: { expression: Expression; whole: SiteId }[] = [];
  for (const { site } of locals.slice(0, parameterCount)) roles.set(site, 'value');
  for (const { statements, end } of blocks) {
    for (const statement of statements) {
      const passedOn = statement.kind === 'assign' && isTemporary(statement.target) && !isResult(statement.target);
      for (const expression of expressionsOf(statement)) pending.push({ expression, whole: NO_SITE });
      if (passedOn && statement.value.kind === 'load' && isTemporary(statement.value.place))
        roles.set(statement.value.site, 'part');
      if (statement.kind === 'call') roles.set(statement.site, 'value');
      if (statement.kind === 'assign') roles.set(statement.site, isTemporary(statement.target) ? 'value' : 'stored');
    }
    if (end.kind === 'branch') pending.push({ expression: end.condition, whole: NO_SITE });
  }

  const sameSpan = (a: SiteId, b: SiteId) => {
    const [first, second] = [definition.site(a).span, definition.site(b).span];
    return first.start === second.start && first.end === second.end;
  };
  for (let next; (next = pending.pop());) {
    const { expression, whole } = next;
    const { site } = expression;
    const written = site !== NO_SITE && !definition.site(site).implicit;
    const own = expression.kind === 'load' && isTemporary(expression.place) ? 'result' : 'value';
    if (!roles.has(site))
      roles.set(site, !written ? 'implicit' : whole !== NO_SITE && sameSpan(site, whole) ? 'part' : own);
    for (const operand of operandsOf(expression)) pending.push({ expression: operand, whole: written ? site : whole });
  }
  roles.delete(NO_SITE);
  return roles;
}

/** The sites at which a body reads or writes the whole of a variable. */
export function sitesUsing({ blocks }: Body, isVariable: (place: Place) => boolean): SiteId[] {
  const statements = blocks.flatMap((block) => block.statements);
  const sites = statements.flatMap((each) => (each.kind === 'assign' && isVariable(each.target) ? [each.site] : []));
  const pending = [
    ...statements.flatMap(expressionsOf),
    ...blocks.flatMap(({ end }) => (end.kind === 'branch' ? [end.condition] : [])),
  ];
  for (let next; (next = pending.pop()); pending.push(...operandsOf(next))) {
    if (next.kind === 'load' && isVariable(next.place)) sites.push(next.site);
  }
  return [...new Set(sites)].filter((site) => site !== NO_SITE);
}
