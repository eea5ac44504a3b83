/** Chooses the solvers for the cells of one component, and combines what they find. */
import { boundAt, grows, type Progression } from '../../domains/progression/progression';
import { EVERYTHING, intersect, magnitude, type Interval } from '../../numeric/interval';
import { evaluateForm } from '../../numeric/linear-form';
import { EMPTY, finiteRange } from '../../numeric/value';
import { assumeComparison } from '../../terms/assume';
import type { Path } from '../../terms/path';
import { basesOf, numberTypeOf } from '../../terms/pointers';
import { isFinite } from '../../terms/ranges';
import { casesOf, isIdentity, isSteeredBy, type Case } from './cases';
import { solveDrift } from './drift';
import { findFilter, rangeOfHead, type Filter } from './filters';
import { solveGrowth } from './growth';
import type { Head, Solution } from './head';
import { solvePool } from './pool';
import type { Component, Turn } from './turn';

export interface Solved {
  /** For each head; null where nothing is known. */
  readonly solutions: readonly (Solution | null)[];
  readonly filter: Filter | null;
  /** For each head, where they have been needed. */
  readonly tuples: readonly Progression[] | null;
}

const MOST_REFINED_CASES = 6;

export function isCyclic({ terms, heads }: Component): boolean {
  return terms.length > 1 || heads[0].end === heads[0].term;
}

export function solveComponent(turn: Turn, component: Component, steps: number, upstreamSettled: boolean): Solved {
  const { frame } = turn;
  const { disabled } = frame.context;
  const { heads } = component;
  const [first] = heads;
  const nothing = { solutions: heads.map(() => null), filter: null, tuples: null };
  if (frame.hurried || !heads.every((head) => isFinite(head.range) && basesOf(head.range).length <= 1)) return nothing;
  if (!isCyclic(component)) {
    const guess = evaluateForm(first.end.form, (atom) => turn.rangeOf(atom, turn.path));
    return upstreamSettled
      ? nothing
      : { ...nothing, solutions: [{ bound: EVERYTHING, guess, tentative: false, grows: false }] };
  }

  const pool = disabled.has('filters') ? null : solvePool(turn, component);
  if (pool !== null) return { ...nothing, solutions: heads.map(() => pool) };

  const byClock = !disabled.has('progressions');
  const cases =
    heads.length === 1 && byClock
      ? casesOf(
          frame,
          [first.end],
          turn.path,
          (atom) => turn.componentOf(atom) === component || isSteeredBy(atom, first.term),
        )
      : null;
  let drift = cases && solveDrift(turn, first, cases, steps, upstreamSettled);
  const capped = cases && drift?.grows && upstreamSettled ? withReaches(turn, first, cases) : null;
  if (capped) drift = solveDrift(turn, first, capped, steps, upstreamSettled);
  const fedByState = cases?.some(({ forms }) =>
    forms[0].atoms.some((atom) => atom !== first.term && turn.headOf(atom) !== undefined && !turn.isGrowing(atom)),
  );
  const geometric = drift?.tentative === true && drift.amplifies === true;
  const wantsFilter =
    !disabled.has('filters') && (drift === null || (fedByState === true && !drift.tentative) || geometric);
  const filter = wantsFilter ? findFilter(turn, component, steps, first.filter) : null;
  const boxes = heads.map((head) => (filter === null ? EVERYTHING : rangeOfHead(filter, head)));
  const limits = heads.map((head) => magnitude(finiteRange(numberTypeOf(head.cell.type))));
  const bounded = boxes.every((box, index) => magnitude(box) < limits[index]);
  const stable = filter !== null && bounded && (steps === Infinity || filter.bound.stable);
  const pole = filter !== null && !stable ? filter.bound.poles[0] : undefined;
  const unstablePole =
    pole && Math.hypot(pole.real, pole.imaginary) > 1 + 2 ** -20
      ? { unstablePole: { real: pole.real, imaginary: Math.abs(pole.imaginary) } }
      : {};
  const kept = filter !== null && bounded && (stable || byClock) ? filter : null;
  const tuples = byClock && !stable && (drift === null || drift.grows) ? solveGrowth(turn, component, steps) : null;

  const solutions = heads.map((head, index): Solution | null => {
    const most = tuples === null ? Infinity : boundAt(tuples[index], steps);
    const bound: Interval = intersect(kept === null ? EVERYTHING : boxes[index], { lo: -most, hi: most });
    if (drift !== null) {
      const guess = intersect(drift.guess, kept === null ? EVERYTHING : boxes[index]);
      return {
        ...drift,
        ...unstablePole,
        bound: intersect(drift.bound, bound),
        guess,
        tentative: drift.tentative && !stable,
        grows: drift.grows && !stable,
      };
    }
    if (kept === null && tuples === null) return null;
    const open =
      magnitude(head.range) >= 0.99 * Math.min(magnitude(bound), limits[index]) ||
      !head.accelerated ||
      frame.doubted.has(head.term);
    return {
      ...unstablePole,
      bound,
      guess: bound,
      tentative: !stable,
      grows: !stable && open && (tuples === null || grows(tuples[index])),
    };
  });
  return { solutions, filter: kept !== null && kept.heads.length > 1 ? kept : null, tuples };
}

/**
 * For a cell that is updated only under some test, as an integral is with anti-windup. A bound on all cases together
 * cannot come below the range that it started from, so each is asked how far it can move the cell outwards.
 */
function withReaches({ frame }: Turn, { refined, end, term }: Head, cases: readonly Case[]): Case[] | null {
  const holds = ({ forms: [form] }: Case): boolean => isIdentity(form, term);
  if (!refined || !frame.mayRefineLoops || cases.length > MOST_REFINED_CASES || !cases.some(holds)) return null;
  const after = (operator: '<' | '>', start: Path): Interval => {
    const path = assumeComparison(
      { kind: 'comparison', operator, left: end, right: term, holds: true },
      start,
      frame.builder.settings,
    );
    return path === null ? EMPTY : frame.refiner.bound(end, path).value;
  };
  return cases.map((each) =>
    holds(each) ? each : { ...each, reach: { lo: after('<', each.path).lo, hi: after('>', each.path).hi } },
  );
}

/** For hover, where the drift solver had no need of the filter. */
export function firstOrderFilter(turn: Turn, head: Head): Filter | null {
  const component = turn.componentOf(head.term);
  const isLag =
    component?.heads.length === 1 &&
    isCyclic(component) &&
    head.cell.type.kind === 'float' &&
    head.solution?.increment === undefined;
  const filter =
    isLag && head.filter === null && !turn.frame.context.disabled.has('filters')
      ? findFilter(turn, component, turn.horizon.steps, null)
      : null;
  return filter !== null && Math.abs(Math.abs(filter.bound.poles[0].real) - 1) > 2 ** -20 ? filter : null;
}
