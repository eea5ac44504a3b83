/** The scales of a plot and their ticks. Places are percentages, so that the drawing fits any view. */
import { scaleLinear } from 'd3-scale';
import type { LabelledPlot } from '../../../server/src/lsp/protocol';

export interface Tick {
  readonly at: number;
  readonly label: string;
}

export interface Axis {
  /** From 0 to 100; a value outside the axis is put at its end. */
  place(value: number): number;
  readonly ticks: readonly Tick[];
}

/** As many as fit a view that is half an editor wide. */
const TICKS = 5;

/** Room above the limit for its label. */
const HEADROOM = 1.12;

const TIME_UNITS = [
  { name: 'µs', seconds: 1e-6 },
  { name: 'ms', seconds: 1e-3 },
  { name: 's', seconds: 1 },
  { name: 'min', seconds: 60 },
  { name: 'h', seconds: 3600 },
  { name: 'd', seconds: 86_400 },
  { name: 'y', seconds: 365.25 * 86_400 },
];

/** Three digits: `1,500`, `0.25`, `2.15e9`. */
export function short(value: number): string {
  const rounded = Number(value.toPrecision(3));
  if (value === 0 || (value >= 1e-3 && rounded < 1e6))
    return rounded.toLocaleString('en', { maximumFractionDigits: 5 });
  return value.toExponential(2).replace(/\.?0*e\+?/, 'e');
}

function unitFor(seconds: number, atLeast: number) {
  return TIME_UNITS.findLast((unit) => seconds >= atLeast * unit.seconds) ?? TIME_UNITS[0];
}

export function time(seconds: number): string {
  const unit = unitFor(seconds, 1);
  return `${short(seconds / unit.seconds)} ${unit.name}`;
}

/** Fractions of `top` are scaled, since room above the largest double would overflow. */
function linearAxis(top: number, room: number): Axis {
  const scale = scaleLinear([0, room], [0, 100]).clamp(true);
  const place = (value: number) => scale(value / top);
  const ticks = scaleLinear()
    .domain([0, Math.min(top * room, Number.MAX_VALUE)])
    .ticks(TICKS);
  return { place, ticks: ticks.map((value) => ({ at: place(value), label: short(value) })) };
}

function logAxis(bottom: number, top: number, room: number): Axis {
  const low = Math.floor(Math.log10(bottom));
  const exponents = scaleLinear([low, low + Math.max(1, Math.log10(top) - low) * room], [0, 100]).clamp(true);
  const whole = exponents.ticks(TICKS).filter((each) => Number.isInteger(each) && Number.isFinite(10 ** each));
  return {
    place: (value) => (value > 0 ? exponents(Math.log10(value)) : 0),
    ticks: whole.map((exponent) => ({ at: exponents(exponent), label: short(10 ** exponent) })),
  };
}

function lastClock({ points, safeClock, maxClock }: LabelledPlot): number {
  return Math.max(1, points.at(-1)?.clock ?? 0, safeClock ?? 0, maxClock ?? 0);
}

export function clockAxis(plot: LabelledPlot): Axis {
  return plot.logClock ? logAxis(1, lastClock(plot), 1) : linearAxis(lastClock(plot), 1);
}

/** The curve may leave by the top: beyond the limit its height says nothing. */
export function boundAxis({ points, limit, logBound }: LabelledPlot): Axis {
  if (!logBound) return linearAxis(limit.value, HEADROOM);
  const least = Math.min(1, ...points.map(({ bound }) => bound).filter((bound) => bound > 0));
  return logAxis(least, limit.value, HEADROOM);
}

/** Round times, placed on the clock's axis. */
export function timeTicks(plot: LabelledPlot, axis: Axis): Tick[] {
  const { tickRate, logClock } = plot;
  if (tickRate === null) return [];
  const last = lastClock(plot) / tickRate;
  const unit = unitFor(last, 3);
  const tick = (seconds: number, label: string) => ({ at: axis.place(seconds * tickRate), label });
  if (!logClock) {
    const amounts = scaleLinear()
      .domain([0, last / unit.seconds])
      .ticks(TICKS);
    return amounts.map((amount) => tick(amount * unit.seconds, `${short(amount)} ${unit.name}`));
  }
  const year = TIME_UNITS[TIME_UNITS.length - 1].seconds;
  const round = [...TIME_UNITS.map(({ seconds }) => seconds), 1e2 * year, 1e4 * year, 1e6 * year];
  return round
    .filter((seconds) => seconds * tickRate >= 1 && seconds <= last)
    .map((seconds) => tick(seconds, time(seconds)));
}
