/**
 * Checks the heads of a loop against what a pass made of them, and moves those that did not hold. Components are
 * settled in order: what lies downstream waits while a range is being tried far out, so it never sees that range.
 */
import { includesProgression, joinProgressions, type Progression } from '../../domains/progression/progression';
import { magnitude } from '../../numeric/interval';
import {
  clampValue,
  finiteRange,
  hasNumbers,
  includesValue,
  joinValues,
  meetValues,
  type Value,
} from '../../numeric/value';
import { equalOrigins, hasOrigin, joinOrigins, NO_ORIGINS, origin, type Origins } from '../../terms/origins';
import { numberTypeOf } from '../../terms/pointers';
import { valueOf } from '../../terms/ranges';
import { nameOf } from '../memory/objects';
import { stepsFor } from './count';
import { progressionOfCopy } from './growth';
import type { Head } from './head';
import { isCyclic, solveComponent, type Solved } from './solve';
import type { Component, Turn } from './turn';
import { widenHead } from './widening';

enum Status {
  /** Its ranges held, and stay. */
  Settled,
  Moving,
  Probing,
}

/** A range comes down only if it gains this much, since each time costs a pass. */
const WORTH_SHRINKING = 2 ** -10;
const WORTH_SHRINKING_THOROUGHLY = 2 ** -21;
const MOST_SHRINKS = 5;
/** From this pass on nothing waits, and only ranges are kept; from the next, widening gets coarser and coarser. */
const LAST_CAREFUL_PASS = 60;
const PASSES_PER_COARSENESS = 8;

/** True if the pass was inductive, and nothing is to be gained from another. */
export function advanceHeads(turn: Turn, pass: number): boolean {
  const { frame, heads } = turn;
  const plain = (head: Head): boolean =>
    !head.accelerated &&
    !frame.loans.has(head.entry) &&
    head.filter === null &&
    head.own.length === 0 &&
    head.progression === null &&
    !hasOrigin(head.end.origins, 'growing');
  if (heads.every((head) => plain(head) && holds(turn, head) && inherits(head, NO_ORIGINS) === head.inherited)) {
    for (const head of heads) head.solution = null;
    return true;
  }

  const coarseness = frame.hurried ? 3 : Math.max(0, Math.ceil((pass - LAST_CAREFUL_PASS) / PASSES_PER_COARSENESS));
  const statuses = new Map<Component, Status>();
  let settled = true;
  for (const component of turn.components) {
    let upstream = Status.Settled;
    for (const term of component.terms) {
      for (const source of turn.sourcesOf(term))
        upstream = Math.max(upstream, statuses.get(turn.componentOf(source) as Component) ?? Status.Settled);
    }
    if (coarseness > 0) upstream = Status.Settled;
    const idle = component.heads.length === 0 || upstream === Status.Probing;
    const own = idle ? Status.Settled : advanceComponent(turn, component, upstream === Status.Settled, coarseness);
    statuses.set(component, Math.max(own, upstream));
    if (own !== Status.Settled) settled = false;
    if (!idle && coarseness === 0 && !advanceOrigins(component)) settled = false;
  }
  return settled;
}

function holds(turn: Turn, head: Head): boolean {
  return includesValue(head.range, valueOf(head.end, turn.path));
}

function advanceComponent(turn: Turn, component: Component, upstreamSettled: boolean, coarseness: number): Status {
  const { frame } = turn;
  const { heads } = component;
  const [first] = heads;
  const untouched =
    upstreamSettled &&
    heads.every(
      (head) => head.filter === null && !head.accelerated && !frame.loans.has(head.entry) && holds(turn, head),
    );
  const { steps, paced } = untouched ? turn.horizon : stepsFor(turn, component);
  const solved: Solved =
    untouched || coarseness > 0
      ? { solutions: heads.map(() => null), filter: null, tuples: null }
      : solveComponent(turn, component, steps, upstreamSettled);

  const nexts = heads.map((head, index) => {
    head.solution = solved.solutions[index];
    let reached = valueOf(head.end, turn.path);
    if (head.refined && !untouched && frame.mayRefineLoops) {
      reached = meetValues(reached, frame.refiner.bound(head.end, turn.path).value);
    }
    const bound = upstreamSettled ? head.solution?.bound : undefined;
    const loan = solved.filter?.borrowed === true ? frame.loans.get(head.entry) : undefined;
    head.accelerated ||= loan !== undefined;
    return joinValues(
      loan?.start ?? head.entryValue,
      bound === undefined ? reached : clampValue(reached, numberTypeOf(head.cell.type), bound.lo, bound.hi),
    );
  });
  // The pass took the filter's bound for granted, which is right only if the turn is still the one that was solved.
  const assumedRightly = heads.every(({ filter }) => filter === null || filter === solved.filter);
  const gained = first.filter === null && solved.filter !== null;
  if (!assumedRightly && upstreamSettled) first.filterChanges++;
  for (const head of heads) head.filter = null;
  first.filter = first.filterChanges < MOST_SHRINKS ? solved.filter : null;
  let status = assumedRightly && !(gained && first.filter !== null) ? Status.Settled : Status.Moving;

  const wanted = heads.map((head, index) =>
    upstreamSettled || head.solution === null ? nexts[index] : joinValues(nexts[index], guessed(head)),
  );
  const down = wanted.some((next, index) => next.lo < heads[index].range.lo);
  const up = wanted.some((next, index) => next.hi > heads[index].range.hi);
  if (wanted.every((next, index) => includesValue(heads[index].range, next))) {
    if (
      upstreamSettled &&
      assumedRightly &&
      coarseness === 0 &&
      heads.some((head, index) => isWorthShrinking(turn, head, nexts[index]))
    ) {
      heads.forEach((head, index) => Object.assign(head, { range: nexts[index], shrinks: head.shrinks + 1 }));
      status = Status.Probing;
    }
  } else {
    status = Status.Moving;
    heads.forEach((head, index) => {
      const next = nexts[index];
      const together = head.solution !== null && (heads.length > 1 || !upstreamSettled);
      if (!together && includesValue(head.range, next)) return;
      const linear = heads.length > 1 && head.solution?.tentative === false;
      const moves = together
        ? { down: down || linear, up: up || linear }
        : { down: next.lo < head.range.lo, up: next.hi > head.range.hi };
      if (widenHead(head, next, moves, upstreamSettled, coarseness).probing) status = Status.Probing;
      turn.expected.set(head.term, head.range);
      // A range that came down and did not hold is unlikely to the next time.
      if (head.shrinks > 0 && upstreamSettled) head.shrinks += 2;
    });
  }
  const marked = heads.map((head, index) =>
    markGrowth(
      turn,
      head,
      paced && coarseness === 0 ? (solved.tuples?.[index] ?? null) : null,
      !isCyclic(component) && paced && coarseness === 0,
    ),
  );
  return status === Status.Settled && marked.includes(true) ? Status.Moving : status;
}

/** What the head will need once the ranges upstream are what they are expected to be. */
function guessed({ solution, cell, range }: Head): Value {
  const type = numberTypeOf(cell.type);
  if (solution === null || cell.type.kind === 'pointer' || solution.tentative) return range;
  const value = clampValue(finiteRange(type), type, solution.guess.lo, solution.guess.hi);
  return hasNumbers(value) ? value : range;
}

function isWorthShrinking({ frame }: Turn, { range, accelerated, shrinks, refined, cell }: Head, next: Value): boolean {
  if (!accelerated || shrinks >= MOST_SHRINKS || frame.hurried || includesValue(next, range)) return false;
  const worth = refined || cell.type.kind !== 'float' ? WORTH_SHRINKING_THOROUGHLY : WORTH_SHRINKING;
  const least = worth * magnitude(next);
  return (
    range.hi - next.hi > least ||
    next.lo - range.lo > least ||
    (range.lo < 0 && next.lo >= 0) ||
    (range.lo <= 0 && next.lo > 0) ||
    (range.nan && !next.nan)
  );
}

/** Gives the head the origins and the tuple of its growth. True if they differ from those that the pass had. */
function markGrowth(turn: Turn, head: Head, tuple: Progression | null, isCopy: boolean): boolean {
  const { frame, horizon } = turn;
  const { solution, cell, own, progression } = head;
  const location = frame.updates.get(cell);
  const grows =
    solution?.grows === true &&
    horizon.role !== 'inner' &&
    location !== undefined &&
    cell.object.name !== '' &&
    head.remarks < 2 * MOST_SHRINKS;
  let origins: Origins = NO_ORIGINS;
  if (grows) {
    const common = { name: nameOf(cell), source: 'variable', location, counted: horizon.role === 'count' } as const;
    origins = [
      origin({ ...common, kind: 'growing', ...(solution.unstablePole && { unstablePole: solution.unstablePole }) }),
    ];
    const counts =
      solution.wraps === true && (solution.increment?.lo ?? -1) >= 0 && cell.type.kind === 'int' && !cell.type.signed;
    if (counts && horizon.role === 'clock') origins = joinOrigins(origins, [origin({ ...common, kind: 'wrapping' })]);
  }
  const next = grows
    ? tuple
    : isCopy && hasOrigin(head.end.origins, 'growing') && head.remarks < 2 * MOST_SHRINKS
      ? progressionOfCopy(head, frame.progressions)
      : null;
  const covered = next === null ? progression === null : progression !== null && includesProgression(progression, next);
  if (equalOrigins(origins, own) && covered) return false;
  head.own = origins;
  head.progression = next && progression && head.remarks > MOST_SHRINKS ? joinProgressions(progression, next) : next;
  head.remarks++;
  return true;
}

/** The head's origins from elsewhere. What its own component adds may be taken back, so that is left out. */
function inherits(head: Head, fromComponent: Origins): Origins {
  const { origins } = head.end;
  return joinOrigins(
    head.inherited,
    fromComponent.length === 0 ? origins : origins.filter((each) => !fromComponent.some(({ key }) => key === each.key)),
  );
}

/** True if they were stable. */
function advanceOrigins({ heads }: Component): boolean {
  const fromComponent = heads.flatMap((head) => head.term.origins.filter((each) => !head.inherited.includes(each)));
  return !heads
    .map((head) => {
      const before = head.inherited;
      head.inherited = inherits(head, fromComponent);
      return head.inherited !== before;
    })
    .includes(true);
}
