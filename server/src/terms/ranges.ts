/** The range of a term or of a linear form on a path, from the cheap domains. */
import { add, intersect, type Interval } from '../numeric/interval';
import { addScaled, coefficientOf, evaluateForm, subtractForms } from '../numeric/linear-form';
import { clampValue, fullRange, meetValues, type Value } from '../numeric/value';
import { sideTaken, type Comparison, type Condition, type Path } from './path';
import { numberTypeOf } from './pointers';
import { sameValue, type Form, type Relation, type Term } from './term';

/** Older guards seldom bear on the statement at hand; the costly domains read them all. */
const RECENT_GUARDS = 6;
const MOST_ELIMINATED = 4;
/** A longer guard is an unrolled sum, of which one step leaves too much. */
const LONGEST_GUARD = 12;

/** The term that a merge stands for on a path that is known to have come by one side. */
export function resolve(term: Term, path: Path): Term {
  let current = term;
  while (current.definition.kind === 'merge') {
    const side = sideTaken(current.definition.fork, path);
    if (side === null) break;
    current = current.definition.sources[side];
  }
  return current;
}

/** The term's own range, narrowed by what the path says of it and of its atoms. */
export function valueOf(term: Term, path: Path): Value {
  if (path.facts === null) return term.value;
  let value = recorded(term, path);
  if (term.unwrapped?.atoms.some((atom) => atom.canonical.guarded)) {
    const plain = withoutWrap(term, (atom) => recorded(atom, path));
    if (plain !== null) value = clampValue(value, numberTypeOf(term.type), plain.lo, plain.hi);
  }
  if (term.isAtom) {
    const source = resolve(term, path);
    return source === term ? value : meetValues(value, valueOf(source, path));
  }
  if (term.form.atoms.some((atom) => atom.canonical.guarded)) {
    const { lo, hi } = evaluateForm(term.form, (atom) => recorded(atom, path));
    if (lo > value.lo || hi < value.hi) value = clampValue(value, numberTypeOf(term.type), lo, hi);
  }
  return value;
}

/** A later test can rule out a wrap that was possible where the term was made, as in `while (n--)`. Null if none has. */
export function withoutWrap({ unwrapped, type }: Term, rangeOf: (atom: Term) => Interval): Interval | null {
  if (unwrapped === null || type.kind !== 'int') return null;
  const [range, { lo, hi, exact }] = [evaluateForm(unwrapped, rangeOf), fullRange(type)];
  return range.lo >= lo && (exact === null ? range.hi <= hi : range.hi < hi) ? range : null;
}

function recorded(term: Term, path: Path): Value {
  const fact = path.factOn(term);
  return fact === undefined ? term.value : meetValues(term.value, fact);
}

export function isFinite(value: Value): boolean {
  return !value.nan && value.lo > -Infinity && value.hi < Infinity;
}

/** `low` ≤ `high`, as a comparison says once NaN is ruled out. */
export interface Ordering {
  readonly low: Term;
  readonly high: Term;
  readonly strict: boolean;
}

export function orderingsOf(comparison: Comparison, path: Path): Ordering[] {
  const { operator, left, right, holds } = comparison;
  if (left.type.kind === 'pointer' || !isFinite(valueOf(left, path)) || !isFinite(valueOf(right, path))) return [];
  if (operator === '==' || operator === '!=') {
    if ((operator === '==') !== holds) return [];
    return [
      { low: left, high: right, strict: false },
      { low: right, high: left, strict: false },
    ];
  }
  const strict = (operator === '<' || operator === '>') === holds;
  const ascending = (operator === '<' || operator === '<=') === holds;
  return [ascending ? { low: left, high: right, strict } : { low: right, high: left, strict }];
}

/** Forms that the condition makes at most zero. */
export function inequalitiesOf(condition: Condition, path: Path): Form[] {
  if (condition.kind === 'linear') return [condition.form];
  if (condition.kind !== 'comparison') return [];
  return orderingsOf(condition, path).map(({ low, high, strict }) => {
    const difference = subtractForms(low.form, high.form);
    return strict && low.type.kind === 'int'
      ? addScaled(difference, { atoms: [], coefficients: [], lo: 1, hi: 1 }, 1)
      : difference;
  });
}

export function recentRelations(path: Path): Condition[] {
  const conditions: Condition[] = [];
  for (
    let at = path.lastRelational;
    at?.condition && conditions.length < RECENT_GUARDS;
    at = at.parent?.lastRelational ?? null
  ) {
    conditions.push(at.condition);
  }
  return conditions;
}

/** What the recent comparisons of these very terms say of `left - right`: each sign that it can have. */
export function signsOfDifference(
  left: Term,
  right: Term,
  path: Path,
): { negative: boolean; zero: boolean; positive: boolean } {
  const same = sameValue(left, right);
  const signs = { negative: !same, zero: true, positive: !same };
  for (const condition of recentRelations(path)) {
    if (condition.kind !== 'comparison') continue;
    const [a, b] = sameValue(condition.left, left)
      ? [condition.left, condition.right]
      : [condition.right, condition.left];
    if (!sameValue(a, left) || !sameValue(b, right)) continue;
    if (condition.operator === (condition.holds ? '!=' : '==')) signs.zero = false;
    for (const { low, strict } of orderingsOf(condition, path)) {
      if (sameValue(low, left)) signs.positive = false;
      else signs.negative = false;
      if (strict) signs.zero = false;
    }
  }
  return signs;
}

/** Which guards may be combined with a form: none, those of an octagon's shape, or all. */
export type GuardUse = 'none' | 'unit' | 'all';

export function rangeOfForm(form: Form, path: Path, guards: GuardUse): Interval {
  const rangeOf = (atom: Term): Interval => valueOf(atom, path);
  let range = evaluateForm(form, rangeOf);
  if (form.atoms.length > 1) {
    for (const relation of relationsOver(form)) range = intersect(range, rangeByRelation(form, relation, rangeOf));
  }
  if (guards === 'none' || path.lastRelational === null || form.atoms.length === 0) return range;
  for (const condition of recentRelations(path)) {
    if (!touches(condition, form)) continue;
    for (const guard of inequalitiesOf(condition, path)) {
      if (guard.atoms.length <= (guards === 'all' ? LONGEST_GUARD : 2))
        range = intersect(range, rangeByGuard(form, guard, rangeOf));
    }
  }
  return range;
}

function touches(condition: Condition, form: Form): boolean {
  const shares = (other: Form): boolean => other.atoms.some((atom) => form.atoms.includes(atom));
  if (condition.kind === 'linear') return shares(condition.form);
  return condition.kind === 'comparison' && (shares(condition.left.form) || shares(condition.right.form));
}

/** The relations that hold of at least two of the form's atoms. */
function relationsOver(form: Form): Relation[] {
  const seen: Relation[] = [];
  const shared: Relation[] = [];
  for (const { definition } of form.atoms) {
    if (definition.kind !== 'head') continue;
    for (const relation of definition.relations) {
      if (!seen.includes(relation)) seen.push(relation);
      else if (!shared.includes(relation)) shared.push(relation);
    }
  }
  return shared;
}

function rangeByRelation(form: Form, relation: Relation, rangeOf: (atom: Term) => Interval): Interval {
  const rest = evaluateForm(form, (atom) => (relation.heads.includes(atom) ? { lo: 0, hi: 0 } : rangeOf(atom)));
  return add(rest, relation.range(relation.heads.map((head) => coefficientOf(form, head))));
}

/** One Fourier-Motzkin step for each shared atom: with `guard` ≤ 0, adding a multiple of it moves the form one way only. */
function rangeByGuard(form: Form, guard: Form, rangeOf: (atom: Term) => Interval): Interval {
  let [lo, hi] = [-Infinity, Infinity];
  let previous = 0;
  // Each step costs the length of the form, so only the newest atoms of a long guard are tried.
  guard.atoms.forEach((atom, index) => {
    if (index < guard.atoms.length - MOST_ELIMINATED) return;
    const own = coefficientOf(form, atom);
    const factor = -(own.lo + own.hi) / (guard.coefficients[2 * index] + guard.coefficients[2 * index + 1]);
    if (factor === 0 || factor === previous || !Number.isFinite(factor)) return;
    previous = factor;
    const combined = evaluateForm(addScaled(form, guard, factor), rangeOf);
    if (factor > 0) lo = Math.max(lo, combined.lo);
    else hi = Math.min(hi, combined.hi);
  });
  return { lo, hi };
}
