/**
 * Arithmetic-geometric progressions (Feret, "The arithmetic-geometric progression abstract domain", 2005): a
 * magnitude bounded by the clock, |X| ≤ gain · f^clock(initial) + offset, where f(v) = gainPerTick · v + offsetPerTick.
 * The bound never falls as the clock advances, and is linear in `initial` and `offsetPerTick`.
 */
import { addUp, divUp, mulDown, mulUp, subUp } from '../../numeric/rounding';

/** The paper's (M, a, b, a′, b′). None is negative. */
export interface Progression {
  readonly initial: number;
  /** With `offset`, what has been applied since the last tick. */
  readonly gain: number;
  readonly offset: number;
  /** At least 1. */
  readonly gainPerTick: number;
  readonly offsetPerTick: number;
}

export interface WeightedProgression {
  /** A magnitude. */
  readonly coefficient: number;
  readonly progression: Progression;
}

/** Says nothing. Every progression with an infinite part is this one. */
export const UNBOUNDED: Progression = {
  initial: Infinity,
  gain: 1,
  offset: Infinity,
  gainPerTick: Infinity,
  offsetPerTick: Infinity,
};

export function makeProgression(
  initial: number,
  gain: number,
  offset: number,
  gainPerTick: number,
  offsetPerTick: number,
): Progression {
  const finite = Math.max(initial, gain, offset, gainPerTick, offsetPerTick) < Infinity;
  return finite ? { initial, gain, offset, gainPerTick, offsetPerTick } : UNBOUNDED;
}

export function fromMagnitude(magnitude: number): Progression {
  return makeProgression(magnitude, 1, 0, 1, 0);
}

/**
 * Bounds a weighted sum plus a constant of the given magnitude. Offsets add up (the paper prints their mean,
 * which is unsound). Each term weighs by its own gain rather than by the greatest, which is tighter.
 */
export function affine(terms: readonly WeightedProgression[], constant: number): Progression {
  let gain = 0;
  let offset = constant;
  let gainPerTick = 1;
  let initialSum = 0;
  let initialMost = 0;
  let perTickSum = 0;
  let perTickMost = 0;
  for (const { coefficient, progression } of terms) {
    offset = addUp(offset, mulUp(coefficient, progression.offset));
    const weight = mulUp(coefficient, progression.gain);
    if (weight === 0) continue;
    gain = addUp(gain, weight);
    gainPerTick = Math.max(gainPerTick, progression.gainPerTick);
    initialSum = addUp(initialSum, mulUp(weight, progression.initial));
    initialMost = Math.max(initialMost, progression.initial);
    perTickSum = addUp(perTickSum, mulUp(weight, progression.offsetPerTick));
    perTickMost = Math.max(perTickMost, progression.offsetPerTick);
  }
  // A mean that is rounded up could pass the greatest term, and creep at every turn.
  const initial = Math.min(initialMost, divUp(initialSum, gain));
  return makeProgression(initial, gain, offset, gainPerTick, Math.min(perTickMost, divUp(perTickSum, gain)));
}

/** `initial` or `offsetPerTick` of a progression, for the same bound under a gain that is no smaller. */
function underGain(part: number, own: number, gain: number): number {
  return own === gain ? part : Math.min(part, divUp(mulUp(own, part), gain));
}

export function joinProgressions(a: Progression, b: Progression): Progression {
  if (includesProgression(a, b)) return a;
  if (includesProgression(b, a)) return b;
  const gain = Math.max(a.gain, b.gain);
  return makeProgression(
    Math.max(underGain(a.initial, a.gain, gain), underGain(b.initial, b.gain, gain)),
    gain,
    Math.max(a.offset, b.offset),
    Math.max(a.gainPerTick, b.gainPerTick),
    Math.max(underGain(a.offsetPerTick, a.gain, gain), underGain(b.offsetPerTick, b.gain, gain)),
  );
}

/**
 * The same magnitude once the clock has advanced. With `carryGain` (§6.2) the gain is left for a later tick to
 * undo. It then multiplies the offset too, which must be divided by it first; the paper omits that.
 */
export function tickProgression(p: Progression, carryGain: boolean): Progression {
  const { initial, gain, offset, gainPerTick, offsetPerTick } = p;
  if (!carryGain) return makeProgression(initial, 1, 0, Math.max(gain, gainPerTick), Math.max(offset, offsetPerTick));
  if (gain === 0) return p;
  return makeProgression(initial, gain, 0, gainPerTick, Math.max(divUp(offset, gain), offsetPerTick));
}

function coversPart(outerGain: number, outerPart: number, innerGain: number, innerPart: number): boolean {
  if (outerGain >= innerGain && outerPart >= innerPart) return true;
  return mulDown(outerGain, outerPart) >= mulUp(innerGain, innerPart);
}

/** True only if the bound of `outer` is at least that of `inner` at every clock value. */
export function includesProgression(outer: Progression, inner: Progression): boolean {
  return (
    outer.offset >= inner.offset &&
    outer.gainPerTick >= inner.gainPerTick &&
    coversPart(outer.gain, outer.initial, inner.gain, inner.initial) &&
    coversPart(outer.gain, outer.offsetPerTick, inner.gain, inner.offsetPerTick)
  );
}

export function grows(p: Progression): boolean {
  return p.gain > 0 && (p.offsetPerTick > 0 || (p.gainPerTick > 1 && p.initial > 0));
}

/**
 * Holds at every clock value up to `clock`, which may be Infinity. The map is composed by repeated squaring, on the
 * gain's excess over 1: the closed form cancels, and a gain a few ulps above 1 has no digits left to round.
 */
export function boundAt(p: Progression, clock: number): number {
  let reached = p.initial;
  if (grows(p)) {
    if (clock === Infinity) return Infinity;
    let excess = subUp(p.gainPerTick, 1);
    let step = p.offsetPerTick;
    for (let left = Math.floor(clock); left > 0 && reached < Infinity; left = Math.floor(left / 2)) {
      if (left % 2 === 1) reached = addUp(reached, addUp(mulUp(excess, reached), step));
      step = addUp(2 * step, mulUp(excess, step));
      excess = addUp(2 * excess, mulUp(excess, excess));
    }
  }
  return addUp(mulUp(p.gain, reached), p.offset);
}

/** The last clock value whose bound is at most `limit`: -1 if there is none, Infinity if all are. */
export function lastClockWithin(p: Progression, limit: number): number {
  if (boundAt(p, 0) > limit) return -1;
  if (boundAt(p, Infinity) <= limit) return Infinity;
  let within = 0;
  let beyond = 1;
  while (boundAt(p, beyond) <= limit) [within, beyond] = [beyond, 2 * beyond];
  for (;;) {
    const middle = Math.floor(within / 2 + beyond / 2);
    if (middle <= within || middle >= beyond) return within;
    if (boundAt(p, middle) <= limit) within = middle;
    else beyond = middle;
  }
}
