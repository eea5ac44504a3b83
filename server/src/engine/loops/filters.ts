/** Recognises a linear recurrence s′ = A·s + B·u in what a turn does, however the code spells it. */
import { solveSystem, type AffineStep, type LinearSystem, type SystemBound } from '../../domains/filter/linear-system';
import { add, hull, includes, magnitude, midpoint, mul, point, type Interval } from '../../numeric/interval';
import { coefficientOf, evaluateForm } from '../../numeric/linear-form';
import { isNarrow } from '../../terms/linearise';
import { isFinite } from '../../terms/ranges';
import { operandsOf, operationOf, type Form, type Relation, type Term } from '../../terms/term';
import type { Facts } from '../contract';
import { casesOf, isIdentity, type Case } from './cases';
import type { Head } from './head';
import { borrowStarts } from './loans';
import type { Component, Turn } from './turn';

export interface Filter {
  readonly heads: readonly Head[];
  readonly system: LinearSystem;
  readonly bound: SystemBound;
  readonly horizon: number;
  /** It starts where an enclosing loop did. */
  readonly borrowed: boolean;
}

/** Eight poles and their zeros in direct form, and some more upstream. */
const MOST_STATES = 24;
const MOST_INPUTS = 48;
/** A coefficient that is known no better than this is not a filter's. */
const WIDEST_COEFFICIENT = 2 ** -8;

/** The component with the cells that feed it linearly; else alone; else with whatever limits it taken as an input. */
export function findFilter(turn: Turn, component: Component, steps: number, known: Filter | null): Filter | null {
  const inComponent = (atom: Term): boolean => turn.componentOf(atom) === component;
  let unbounded: Filter | null = null;
  for (const [upstream, splits] of [
    [true, true],
    [false, true],
    [true, false],
  ]) {
    if (!splits && !component.terms.some(isLimiter)) break;
    const found = recognise(turn, component.heads, upstream, splits ? inComponent : () => false, splits);
    if (found === null) continue;
    const { heads } = found;
    const borrowed = borrowStarts(turn.frame, heads, turn.entry);
    const system =
      borrowed === null ? found.system : { ...found.system, starts: [borrowed, ...found.system.starts.slice(1)] };
    const horizon = borrowed === null ? steps : Infinity;
    const same =
      known?.borrowed === (borrowed !== null) &&
      known.horizon === horizon &&
      known.heads.length === heads.length &&
      known.heads.every((head, index) => head === heads[index]) &&
      covers(known.system, system);
    const bound = same ? known.bound : solveSystem(system, horizon);
    if (bound === null) continue;
    if (!same) turn.frame.steps += 50 * heads.length;
    const filter = same ? known : { heads, system, bound, horizon, borrowed: borrowed !== null };
    if (component.heads.every((head) => magnitude(rangeOfHead(filter, head)) < Infinity)) return filter;
    unbounded ??= filter;
  }
  return unbounded;
}

export function rangeOfHead({ heads, bound }: Filter, head: Head): Interval {
  return bound.range(heads.map((each) => point(Number(each === head))));
}

function recognise(
  turn: Turn,
  own: readonly Head[],
  upstream: boolean,
  inComponent: (atom: Term) => boolean,
  splits: boolean,
): Pick<Filter, 'heads' | 'system'> | null {
  const heads = [...own];
  const usable = (head: Head): boolean =>
    head.cell.type.kind !== 'pointer' && head.cell.count === 1 && isFinite(head.range);
  if (!heads.every(usable)) return null;
  for (;;) {
    if (heads.length > MOST_STATES) return null;
    const homes = new Set(heads.map((head) => turn.componentOf(head.term)));
    const ends = heads.map((head) => head.end);
    const inside = (atom: Term): boolean =>
      atom.unwrapped === null &&
      (inComponent(atom) || (splits && (homes.has(turn.componentOf(atom)) || (ends.includes(atom) && isReset(atom)))));
    const cases = casesOf(turn.frame, ends, turn.path, inside);
    if (cases === null) return null;
    const atoms = new Set(cases.flatMap(({ forms }) => forms.flatMap((form) => form.atoms)));
    const more = upstream
      ? [...atoms]
          .flatMap((atom) => turn.headOf(atom) ?? [])
          .filter((head) => !heads.includes(head) && usable(head) && !turn.isGrowing(head.term))
      : [];
    if (more.length === 0) {
      const system = systemOf(turn, heads, cases);
      return system && { heads, system };
    }
    heads.push(...more);
  }
}

/** A clamp, or a function such as `tanh`, whose range does not follow that of the state. */
function isLimiter({ definition }: Term): boolean {
  if (definition.kind === 'operation') return definition.operation.kind === 'libm';
  return (
    definition.kind === 'merge' &&
    definition.fork.left.condition?.kind === 'comparison' &&
    definition.sources.some((source) => !source.carried) &&
    [definition.fork.left.condition.left, definition.fork.left.condition.right].some((side) => side.carried)
  );
}

/** A delayed input that is cleared along with the state. */
function isReset({ definition }: Term): boolean {
  return (
    definition.kind === 'merge' &&
    definition.sources.some((source) => source.definition.kind === 'head' || source.form.atoms.length === 0)
  );
}

/** Every case must be the one step, leave the state as it is, or start it anew. */
function systemOf(turn: Turn, heads: readonly Head[], cases: readonly Case[]): LinearSystem | null {
  const terms = heads.map((head) => head.term);
  const holds = ({ forms }: Case): boolean =>
    forms.every((form, row) => form === terms[row].form || isIdentity(form, terms[row]));
  const restarts = ({ forms }: Case): boolean =>
    forms.every((form) => !form.atoms.some((atom) => terms.includes(atom)));
  const moving = cases.filter((each) => !holds(each) && !restarts(each));
  if (moving.length === 0) return null;

  const across = (part: (form: Form) => Interval, row: number): Interval =>
    moving.map(({ forms }) => part(forms[row])).reduce(hull);
  const state = terms.map((_, row) => terms.map((term) => across((form) => coefficientOf(form, term), row)));
  if (state.flat().some(({ lo, hi }) => !(hi - lo <= WIDEST_COEFFICIENT * Math.max(1, hi, -lo)))) return null;
  const inputs = [...new Set(moving.flatMap(({ forms }) => forms.flatMap((form) => form.atoms)))].filter(
    (atom) => !terms.includes(atom),
  );
  if (inputs.length > MOST_INPUTS) return null;
  // An atom has no value in a case that does not use it, where its coefficient is 0.
  const inputRanges = inputs.map((atom) =>
    moving
      .filter(({ forms }) => forms.some((form) => form.atoms.includes(atom)))
      .map(({ path }) => turn.rangeOf(atom, path))
      .reduce(hull),
  );
  if (inputRanges.some(({ lo, hi }) => lo > hi)) return null;
  const step: AffineStep = {
    state,
    input: terms.map((_, row) => inputs.map((atom) => across((form) => coefficientOf(form, atom), row))),
    inputRanges,
    constant: terms.map((_, row) => across((form) => form, row)),
  };

  const isStepFromZero = ({ forms, path }: Case): boolean =>
    forms.every(
      (form, row) =>
        includes(step.constant[row], form) &&
        form.atoms.every(
          (atom) => inputs.includes(atom) && includes(inputRanges[inputs.indexOf(atom)], turn.rangeOf(atom, path)),
        ) &&
        inputs.every((atom, column) => includes(step.input[row][column], coefficientOf(form, atom))),
    );
  const starts = cases
    .filter(restarts)
    .map((each) =>
      isStepFromZero(each)
        ? terms.map(() => point(0))
        : each.forms.map((form) => evaluateForm(form, (atom) => turn.rangeOf(atom, each.path))),
    );
  return {
    step,
    starts: [heads.map((head) => head.entryValue), ...starts.filter((box) => box.every(({ lo, hi }) => lo <= hi))],
  };
}

/** Whether the bound of `known` holds of `system`, and is not much wider than it need be. */
function covers(known: LinearSystem, system: LinearSystem): boolean {
  const parts = ({ step, starts }: LinearSystem): Interval[] => [
    ...step.state.flat(),
    ...step.input.flat(),
    ...step.inputRanges,
    ...step.constant,
    ...starts.flat(),
  ];
  const [outer, inner] = [parts(known), parts(system)];
  if (outer.length !== inner.length || known.starts.length !== system.starts.length) return false;
  return outer.every(
    (part, index) => includes(part, inner[index]) && magnitude(part) <= 1.01 * magnitude(inner[index]) + 2 ** -100,
  );
}

/** Makes the filter's bound an invariant of the present pass's heads. */
export function relate(filter: Filter): void {
  const relation = new FilterRelation(filter);
  for (const { definition } of relation.heads) if (definition.kind === 'head') definition.relations.push(relation);
}

class FilterRelation implements Relation {
  readonly heads: readonly Term[];

  constructor(readonly filter: Filter) {
    this.heads = filter.heads.map((head) => head.term);
  }

  range(weights: readonly Interval[]): Interval {
    return this.filter.bound.range(weights);
  }
}

/** For hover: the largest filter whose state the term is made of. */
export function filterOf(term: Term): Facts['filter'] {
  const relations = term.form.atoms.flatMap(({ definition }) =>
    definition.kind === 'head' ? definition.relations : [],
  );
  const relation = relations
    .filter((each) => each instanceof FilterRelation)
    .sort((a, b) => b.heads.length - a.heads.length)
    .at(0);
  if (
    relation === undefined ||
    term.form.atoms.some(
      (atom) =>
        atom.definition.kind === 'head' &&
        !relation.heads.includes(atom) &&
        atom.origins.some(({ kind }) => kind === 'growing'),
    )
  )
    return null;
  const { bound, system, heads } = relation.filter;
  const swing = ({ lo, hi }: Interval): number => (hi - lo) / 2;
  const direct = term.form.atoms
    .filter((atom) => !relation.heads.includes(atom))
    .reduce((sum, atom) => add(sum, mul(coefficientOf(term.form, atom), atom.value)), point(0));
  const throughState =
    bound.peakGain(relation.heads.map((head) => midpoint(coefficientOf(term.form, head)))) *
    Math.max(0, ...system.step.inputRanges.map(swing));
  const input = Math.max(0, ...heads.flatMap((head) => inputsOf(head.end, 8)).map((each) => swing(each.value)));
  const poles = bound.poles.filter(({ real, imaginary }) => Math.hypot(real, imaginary) > 2 ** -12);
  return {
    poles,
    stable: bound.stable,
    peakGain: !bound.stable ? Infinity : input > 0 ? (throughState + swing(direct)) / input : 0,
  };

  /** The signals as the user sees them: what is added to the state, without the coefficient on it. */
  function inputsOf(part: Term, depth: number): Term[] {
    const { sources } = part.definition;
    if (relation?.heads.includes(part) || depth === 0) return [];
    const linear = operationOf(part) !== null && part.form.atoms.some((atom) => relation?.heads.includes(atom));
    if (linear || (part.definition.kind === 'merge' && part.carried))
      return sources.flatMap((source) => inputsOf(source, depth - 1));
    const varying = (operandsOf(part, '*') ?? []).filter((factor) => !isNarrow(factor.value));
    return [varying.length === 1 ? varying[0] : part];
  }
}
