/** A progression as a formula of the clock, and as the paper's tuple. Every number is rounded up. */
import type { Progression } from '../../domains/progression/progression';
import { formatBound } from '../../numeric/format';
import { addUp, divUp, mulUp, subDown, subUp } from '../../numeric/rounding';
import { LARGEST_CLOCK } from '../safe-clock';
import { upperText } from './numbers';

/** A gain nearer to 1 than this comes of rounding: it is written as 1 plus its excess, and growth as nearly linear. */
const SLIGHT_EXCESS = 1e-4;
const EXCESS_DIGITS = 3;
const NEGLIGIBLE_SHARE = 1e-9;

function isSlight(gain: number): boolean {
  return gain > 1 && gain - 1 < SLIGHT_EXCESS;
}

function gainText(gain: number): string {
  return isSlight(gain) ? `1 + ${formatBound(subUp(gain, 1), 'up', EXCESS_DIGITS)}` : upperText(gain);
}

function linearText(start: number, slope: number): string {
  // The error of an underflow at every tick does not show in the digits of the start, at any clock.
  const whole = addUp(start, mulUp(slope, LARGEST_CLOCK));
  if (whole <= start * (1 + NEGLIGIBLE_SHARE)) return upperText(whole);
  const growth = slope === 1 ? 'clock' : `${upperText(slope)}·clock`;
  return start === 0 ? growth : `${upperText(start)} + ${growth}`;
}

function boundText({ initial, gain, offset, gainPerTick, offsetPerTick }: Progression): string {
  const [start, slope] = [mulUp(gain, initial), mulUp(gain, offsetPerTick)];
  if (gainPerTick === 1 || start + slope === 0) return linearText(addUp(start, offset), slope);
  // Both forms lie above the exact sum of the geometric series, whose own form cancels.
  if (isSlight(gainPerTick)) {
    const linear = linearText(addUp(start, offset), slope);
    return `${linear.includes(' ') ? `(${linear})` : linear}·(${gainText(gainPerTick)})^clock`;
  }
  const factor = addUp(addUp(start, offset), divUp(slope, subDown(gainPerTick, 1)));
  return `${factor === 1 ? '' : `${upperText(factor)}·`}${gainText(gainPerTick)}^clock`;
}

/** `|x| ≤ 2 + 0.5·clock`. */
export function formula(name: string, progression: Progression): string {
  return `|${name}| ≤ ${boundText(progression)}`;
}

export function tupleText({ initial, gain, offset, gainPerTick, offsetPerTick }: Progression): string {
  const parts = [
    upperText(initial),
    gainText(gain),
    upperText(offset),
    gainText(gainPerTick),
    upperText(offsetPerTick),
  ];
  return `(M, a, b, a′, b′) = (${parts.join(', ')})`;
}
