/**
 * Solves the recurrence of one cell, x′ = a·x + b in each case, for each direction by itself. A case either
 * cannot lift x beyond some level, or makes it drift, as an arithmetic-geometric progression in the turns.
 */
import { boundAt, makeProgression } from '../../domains/progression/progression';
import { add, hull, intersect, magnitude, mul, neg, point, type Interval } from '../../numeric/interval';
import { coefficientOf, evaluateForm, scaleForm, shiftForm, substitute, constantForm } from '../../numeric/linear-form';
import { addUp, divUp, mulUp, subDown, subUp, unitRoundoff } from '../../numeric/rounding';
import { finiteRange } from '../../numeric/value';
import { isNarrow } from '../../terms/linearise';
import type { Path } from '../../terms/path';
import { numberTypeOf } from '../../terms/pointers';
import { rangeOfForm, valueOf } from '../../terms/ranges';
import type { Form } from '../../terms/term';
import type { Case } from './cases';
import type { Head, Solution } from './head';
import type { Turn } from './turn';
import { formsAtExtremeGains } from './varying-gain';

/** x′ ∈ gain·x + rest, for x in `from`; it is not moved beyond either end of `cap`. The gain is not negative. */
interface Step {
  readonly gain: Interval;
  readonly rest: Form;
  readonly extra: Interval;
  readonly cap: Interval;
  readonly from: Interval;
  readonly path: Path;
  readonly wraps: boolean;
}

/** One direction of a step, mirrored if need be so that it is upward. */
interface Rise {
  readonly gain: Interval;
  readonly offset: number;
  readonly cap: number;
  readonly from: Interval;
}

/** A sum of a growing value is bounded piece by piece; so many pieces overstate a square law's time by under 1%. */
const SEGMENTS = 96;
/** A float's range and its form differ by rounding. A cap that is lower by more than this comes from a test. */
const ROUNDING_MARGIN = 2 ** -18;

const EVERYTHING = { lo: -Infinity, hi: Infinity };

/** Null where some case turns x round, which only a bound on the magnitude can follow. */
export function solveDrift(
  turn: Turn,
  head: Head,
  cases: readonly Case[],
  steps: number,
  upstreamSettled: boolean,
): Solution | null {
  const all = cases.flatMap((each) => stepsOf(turn, head, each));
  if (all.some(({ extra, gain }) => !Number.isFinite(gain.hi) || magnitude(extra) > 0.5 * magnitude(head.range)))
    return null;
  const { guards } = turn.frame.builder.settings;
  const offsetOf = ({ rest, extra, path }: Step, within = Infinity): Interval => {
    let range = evaluateForm(
      rest,
      within < steps ? turn.rangesAfter(path, within) : (atom) => turn.rangeOf(atom, path),
    );
    if (upstreamSettled && rest.atoms.length > 1) range = intersect(range, rangeOfForm(rest, path, guards));
    return add(range, extra);
  };
  const offsets = all.map((step) => offsetOf(step));
  const isFloat = head.cell.type.kind === 'float';
  const limits = finiteRange(numberTypeOf(head.cell.type));
  const segmented =
    steps === turn.horizon.steps &&
    steps < Infinity &&
    steps > 1 &&
    all.some(({ rest }) => rest.atoms.some((atom) => turn.isGrowing(atom)));

  const [down, up] = [-1, 1].map((sign) => {
    const turned = (range: Interval): Interval => (sign > 0 ? range : neg(range));
    const risesWith = (each: readonly Interval[]): Rise[] =>
      all.map(({ gain, cap, from }, index) => ({
        gain,
        offset: turned(each[index]).hi,
        cap: turned(cap).hi,
        from: turned(from),
      }));
    const rises = risesWith(offsets);
    const [start, top, limit] = [turned(head.entryValue).hi, turned(head.range).hi, turned(limits).hi];
    const bites = (rise: Rise): boolean =>
      upstreamSettled &&
      rise.cap < limit &&
      rise.cap <= top &&
      rise.cap < image(rise, top) - (isFloat ? ROUNDING_MARGIN * Math.abs(rise.cap) : 0);
    const uncapped = (each: readonly Rise[]): Rise[] =>
      each.map((rise, index) => (bites(rises[index]) ? rise : { ...rise, cap: Infinity }));
    const drifting = rises.filter((rise) => levelOf({ ...rise, cap: Infinity }) === Infinity);
    const tentative = drifting.some((rise) => !bites(rise));

    const trajectory = (capped: boolean): ((within: number) => number) => {
      const chosen = (each: readonly Rise[]): readonly Rise[] => (capped ? each : uncapped(each));
      if (!segmented || drifting.length === 0) return (within) => reach(chosen(rises), start, within);
      const length = Math.ceil(steps / SEGMENTS);
      const reached = [start];
      for (let done = 0; done < steps; done += length) {
        const last = Math.min(steps, done + length);
        reached.push(
          reach(
            chosen(risesWith(all.map((step) => offsetOf(step, last - 1)))),
            reached[reached.length - 1],
            last - done,
          ),
        );
      }
      turn.frame.steps += SEGMENTS * all.length;
      return (within) => reached[Math.min(reached.length - 1, Math.ceil(within / length))];
    };
    const after = trajectory(false);
    let guess = after(steps);
    const bound = all.some(({ wraps }) => wraps) ? Infinity : trajectory(true)(steps);
    if (isFloat && tentative && head.guesses < 2) guess = Math.min(guess, stallOf(turn, head, drifting, top));
    return {
      bound,
      guess,
      tentative,
      after,
      grows: tentative || (drifting.length > 0 && turn.frame.doubted.has(head.term)),
    };
  });

  const wraps = all.some((step) => step.wraps);
  const moves = offsets.filter((offset, index) => magnitude(offset) > 0 || all[index].gain.lo !== 1);
  const accumulates = moves.length > 0 && all.every(({ gain }) => gain.lo <= 1 && gain.hi >= 1 && isNarrow(gain));
  if (turn.horizon.role === 'inner' && accumulates && !wraps) summarise(head, all, offsets, steps);
  return {
    bound: wraps ? EVERYTHING : { lo: -down.bound, hi: up.bound },
    guess: { lo: -down.guess, hi: up.guess },
    tentative: down.tentative || up.tentative,
    grows: down.grows || up.grows,
    amplifies: all.some(({ gain }) => gain.lo > 1 + ROUNDING_MARGIN),
    ...(wraps || steps !== turn.horizon.steps
      ? {}
      : { after: (within) => ({ lo: -down.after(within), hi: up.after(within) }) }),
    ...(accumulates ? { increment: moves.reduce(hull), wraps } : {}),
    ...(accumulates && !wraps
      ? {
          perTurn: all
            .map(({ gain, from }, index) => add(mul(add(gain, point(-1)), from), offsets[index]))
            .reduce(hull),
        }
      : {}),
  };
}

function stepsOf(turn: Turn, head: Head, { forms: [form], path, wraps, reach = EVERYTHING }: Case): Step[] {
  const { guards, rounding } = turn.frame.builder.settings;
  const from = valueOf(head.term, path);
  const ended = valueOf(head.end, path);
  const cap = wraps ? EVERYTHING : intersect(ended, rangeOfForm(form, path, guards));
  if (cap.lo > cap.hi || from.lo > from.hi) return [];
  const varies = head.cell.type.kind === 'float' && !isNarrow(coefficientOf(form, head.term));
  return ((varies ? formsAtExtremeGains(head.end, head.term, path, rounding) : null) ?? [form]).map((each) => {
    const { lo, hi } = coefficientOf(each, head.term);
    const rest = substitute(each, (atom) => (atom === head.term ? constantForm(0, 0) : null));
    return {
      gain: { lo: Math.max(0, lo), hi: Math.max(0, hi) },
      extra: mul({ lo: Math.min(0, lo), hi: Math.min(0, hi) }, from),
      rest,
      cap: { lo: Math.max(cap.lo, reach.lo), hi: Math.min(cap.hi, reach.hi) },
      from,
      path,
      wraps,
    };
  });
}

function image({ gain, offset }: Rise, x: number): number {
  return addUp(mulUp(x >= 0 ? gain.hi : gain.lo, x), offset);
}

/** Beyond this level the case does not lift x. */
function levelOf(rise: Rise): number {
  const { gain, offset, cap, from } = rise;
  // What a step adds is convex in x, so the ends of its range tell.
  if (image(rise, from.hi) <= from.hi && image(rise, from.lo) <= from.lo) return -Infinity;
  if (gain.hi >= 1) return cap;
  return Math.min(cap, offset >= 0 ? divUp(offset, subDown(1, gain.hi)) : divUp(offset, subUp(1, gain.lo)));
}

/** The most that x can be within `steps` steps. Cases with low levels count by those, and the others drift from there. */
function reach(rises: readonly Rise[], start: number, steps: number): number {
  const sorted = rises
    .map((rise) => ({ rise, level: levelOf(rise) }))
    .sort((a, b) => (a.level < b.level ? -1 : Number(a.level > b.level)));
  let [floor, best] = [start, Infinity];
  for (let first = 0; first < sorted.length && floor < best; first++) {
    if (sorted[first].level <= floor) continue;
    let [gain, lift] = [1, 0];
    for (const { rise } of sorted.slice(first))
      [gain, lift] = [Math.max(gain, rise.gain.hi), Math.max(lift, subUp(image(rise, floor), floor))];
    best = Math.min(best, addUp(floor, boundAt(makeProgression(0, 1, 0, gain, lift), steps)));
    if (steps < Infinity)
      best = Math.min(
        best,
        approach(
          sorted.slice(first).map(({ rise }) => rise),
          floor,
          steps,
        ),
      );
    floor = sorted[first].level;
  }
  return Math.min(best, floor);
}

/** How far cases that all contract can take x from `floor` towards their limit in so many steps. */
function approach(rises: readonly Rise[], floor: number, steps: number): number {
  const gains = rises.map(({ gain }) => gain).reduce(hull);
  if (gains.hi >= 1) return Infinity;
  // One map that lies above them all, composed by repeated squaring.
  let [gain, offset] = [
    point(floor < 0 ? gains.lo : gains.hi),
    point(Math.max(0, ...rises.map((rise) => rise.offset))),
  ];
  let reached = point(floor);
  for (let left = steps; left > 0; left = Math.floor(left / 2)) {
    if (left % 2 === 1) reached = add(mul(gain, reached), offset);
    [gain, offset] = [mul(gain, gain), add(mul(gain, offset), offset)];
  }
  // Past zero, the other end of the gain would apply.
  return floor < 0 && reached.hi > 0 ? Infinity : Math.max(floor, reached.hi);
}

/** Under rounding to nearest, a float sum stops at the power of two whose half ulp passes the increment. */
function stallOf({ frame }: Turn, { cell: { type } }: Head, drifting: readonly Rise[], top: number): number {
  if (type.kind !== 'float' || type.format === 'real' || frame.context.rounding !== 'nearest') return Infinity;
  const unit = unitRoundoff(type.format, 'nearest');
  const stall = 2 ** Math.ceil(Math.log2((2 * Math.max(...drifting.map(({ offset }) => offset))) / unit));
  return drifting.every(({ gain }) => gain.hi <= 1 + 8 * unit) && stall > top ? stall : Infinity;
}

/** Tells an enclosing loop how the cell depends on its value before this one. */
function summarise(head: Head, all: readonly Step[], offsets: readonly Interval[], steps: number): void {
  const { definition } = head.term;
  if (definition.kind !== 'head' || steps === Infinity) return;
  const [gain, offset] = [all.map((step) => step.gain).reduce(hull), offsets.reduce(hull, { lo: 0, hi: 0 })];
  const most = boundAt(makeProgression(1, 1, 0, Math.max(1, gain.hi), 0), steps);
  const least = Math.max(0, subDown(1, mulUp(steps, subUp(1, gain.lo))));
  const total = mul(offset, { lo: 0, hi: mulUp(steps, most) });
  definition.summary = shiftForm(scaleForm(head.entry.form, least, most), total.lo, total.hi);
}
