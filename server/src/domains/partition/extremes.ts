/** The range of a slice's target, by branch and bound: the case that reaches furthest is always split next. */
import { clampValue, EMPTY, hasNumbers, makeValue, type Value, withoutNan } from '../../numeric/value';
import type { Budget } from '../budget';
import type { Bound } from '../refinement';
import { Case } from '../slice/case';
import type { Node, Slice } from '../slice/graph';
import { propagate } from '../slice/propagation';
import { Search, type Tools } from './search';

/** Subdivision stops when a bound is within this share of a value that some run reaches. */
const CLOSE_ENOUGH = 1e-3;
/** After that, a few forks are still decided: an invariant may hang on the last rounding error. */
const MOST_LAST_DECISIONS = 6;
/** A bound this many times the other end of its case is first tried at twice that end, a few times at most. */
const WILD_EXCESS = 64;
const MOST_PROBES = 3;

/** An upper bound of `sign * target` over the runs in which it is a number; −Infinity where there is none. */
function maximum(search: Search, whole: Case, target: Node, sign: 1 | -1): number {
  const top = (state: Case): number => (sign > 0 ? state.valueOf(target).hi : -state.valueOf(target).lo);
  const bottom = (state: Case): number => (sign > 0 ? state.valueOf(target).lo : -state.valueOf(target).hi);
  const beyond = (value: Value, level: number): Value =>
    clampValue(withoutNan(value), target.type, sign > 0 ? level : -Infinity, sign > 0 ? Infinity : -level);
  // Runs below a value that seems to be reached are dropped, so the result is never less than that value.
  let reached = -Infinity;
  let probes = 0;
  let lastDecisions = 0;
  let open = [whole];
  while (open.length > 0 && !search.budget.isSpent) {
    const furthest = open.reduce((best, each) => (top(each) > top(best) ? each : best));
    // Ranges passed back from near the top lead a sample straight to it, if the bound is tight already.
    const near = top(furthest) * (1 - (Math.sign(top(furthest)) * CLOSE_ENOUGH) / 2);
    const summit = furthest.copy();
    const isOpen = summit.narrow(target, beyond(summit.valueOf(target), near)) && propagate(summit, search.budget);
    for (const source of isOpen ? [summit, furthest] : [furthest]) {
      const sample = reached < near ? search.sample(source) : null;
      if (sample !== null && bottom(sample) < Infinity) reached = Math.max(reached, bottom(sample));
    }
    const before = top(furthest);
    if (before <= reached) break;
    open = open.filter((each) => each !== furthest);
    const value = furthest.valueOf(target);
    const wanted = beyond(value, reached);
    const state = wanted === value ? furthest : search.narrowed(furthest, target, wanted);
    const split = state === null ? 'empty' : search.nextSplit(state);
    if (state === null || split === 'empty') continue;

    const isClose = reached > -Infinity && top(state) - reached <= CLOSE_ENOUGH * Math.abs(reached);
    const isWild = target.type.kind === 'float' && bottom(state) > 0 && top(state) > WILD_EXCESS * bottom(state);
    if (split === null || (isClose && (!split.decides || lastDecisions++ >= MOST_LAST_DECISIONS))) {
      open.push(state);
      if (top(state) === before || isClose) break;
    } else if (isWild && !split.decides && probes++ < MOST_PROBES) {
      // Far out, the target keeps what it is made from away from 0, and one argument may cover every scale.
      open.push(...search.divide(state, { ...split, node: target, at: 2 * sign * bottom(state) }));
    } else {
      open.push(...search.divide(state, split));
    }
  }
  return Math.max(reached, ...open.map(top));
}

/** Whether some run seems to give the target just this value, so that no bound can exclude it. */
function isAttained(search: Search, slice: Slice, number: number): boolean {
  const state = Case.of(slice);
  return state.narrow(slice.targets[0], makeValue(number, number)) && search.seemsInhabited(state);
}

/** The slice has one target, which is within `known`. */
export function boundTarget(tools: Tools, slice: Slice, known: Value, budget: Budget): Bound {
  const [target] = slice.targets;
  const glance = new Search(tools, budget);
  const signs = ([-1, 1] as const).filter((sign) => !isAttained(glance, slice, sign > 0 ? known.hi : known.lo));
  if (signs.length === 0) return { value: known, by: [] };
  const first = new Search(tools, budget);
  const whole = first.start(slice);
  if (!whole?.narrow(target, known)) return { value: EMPTY, by: [...first.helpers] };
  let value = whole.valueOf(target);
  const open = hasNumbers(value) && !first.isExhausted(whole) ? signs : [];
  const searches = open.map(() => new Search(tools, budget.part(1 / open.length)));
  open.forEach((sign, at) => {
    const most = maximum(searches[at], whole.copy(), target, sign);
    value = clampValue(value, target.type, sign > 0 ? -Infinity : -most, sign > 0 ? most : Infinity);
  });
  return { value, by: [first, ...searches].flatMap(({ helpers }) => [...helpers]) };
}
