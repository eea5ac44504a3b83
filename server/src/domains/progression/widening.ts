/**
 * Widening with counters (Feret 2005, §4.5). A tick keeps the greatest rate that it has seen, so narrowing cannot
 * take back what widening adds to one: the steps start late and small.
 */
import { addUp, mulUp, subUp } from '../../numeric/rounding';
import { includesProgression, joinProgressions, makeProgression, UNBOUNDED, type Progression } from './progression';

/** A rate needs a few turns to travel along a chain of buffers. */
const PLAIN_JOINS = 4;
/** The first step costs a safe clock far less than the 1% to which it is stated. */
const FIRST_SLACK = 2 ** -12;
const SLACK_GROWTH = 4;
/** By now each step multiplies by a thousand: what still moves is no progression. */
const MOST_STEPS = 16;

/** Includes both. `count` is how often this variable has already been unstable. */
export function widenProgression(previous: Progression, next: Progression, count: number): Progression {
  const joined = joinProgressions(previous, next);
  if (joined === previous || count < PLAIN_JOINS) return joined;
  if (count >= MOST_STEPS) return UNBOUNDED;
  const slack = FIRST_SLACK * SLACK_GROWTH ** (count - PLAIN_JOINS);
  const widened = (part: Exclude<keyof Progression, 'gain'>, floor = 0): number =>
    joined[part] > previous[part] ? addUp(joined[part], mulUp(slack, subUp(joined[part], floor))) : joined[part];
  // Slack in the gain would become a gain per tick, and compound.
  return makeProgression(
    widened('initial'),
    joined.gain,
    widened('offset'),
    widened('gainPerTick', 1),
    widened('offsetPerTick'),
  );
}

/** Takes `next` only where it is nowhere worse. The caller limits the number of steps. */
export function narrowProgression(previous: Progression, next: Progression): Progression {
  return includesProgression(previous, next) ? next : previous;
}
