/** The bound of a growing variable against the clock. */
import { boundAt, lastClockWithin } from '../../domains/progression/progression';
import type { Findings } from '../build-report';
import type { Plot } from '../report';
import type { Run } from '../run';
import { LARGEST_CLOCK } from '../safe-clock';
import { largestOf } from '../wording/numbers';
import { formula } from '../wording/progression';
import { printable } from '../wording/quoting';
import { causes, plotId, timedFindings } from './growth';

/** Smooth at the width of an editor. */
const SAMPLES = 160;

/** Room to the right of the last mark. */
const MARGIN = 1.1;

/** An axis that must show values this many times apart is given a log scale. */
const LOG_RATIO = 1000;

/** So that a program that fails at once still has a curve. */
const SHORTEST_AXIS = 10;

function sampleClocks(last: number, logarithmic: boolean, marks: readonly number[]): number[] {
  const at = (step: number) => Math.round(logarithmic ? last ** (step / SAMPLES) : (last * step) / SAMPLES);
  const clocks = Array.from({ length: SAMPLES + 1 }, (_, step) => at(step));
  return [...new Set([0, ...clocks, ...marks.filter((mark) => mark <= last)])].sort((a, b) => a - b);
}

export function plotOf(run: Run, findings: Findings, id: string): Plot | null {
  const variable = run.result.growing.find((each) => plotId(each) === id);
  if (!variable) return null;
  const { name, type, progression, lastTick } = variable;
  const limit = largestOf(type);
  const safeClock = timedFindings(findings).find((each) => causes(variable, each))?.reported.safeClock ?? null;
  const maxClock = Number.isFinite(lastTick) ? lastTick : findings.report.clock.maxClock;

  const marks = [safeClock, maxClock].filter((mark) => mark !== null);
  if (marks.length === 0) marks.push(Math.max(0, Math.min(lastClockWithin(progression, limit), LARGEST_CLOCK)));
  const last = Math.max(SHORTEST_AXIS, Math.round(Math.max(...marks) * MARGIN));
  const logClock = last > LOG_RATIO * Math.max(1, Math.min(...marks)) || last > LARGEST_CLOCK;
  // A curve that is cut off a little above the limit leaves the scale to what matters.
  const all = sampleClocks(last, logClock, marks).map((clock) => ({ clock, bound: boundAt(progression, clock) }));
  const beyond = all.findIndex(({ bound }) => bound > limit * MARGIN);
  const points = (beyond < 0 ? all : all.slice(0, beyond + 1)).filter(({ bound }) => Number.isFinite(bound));

  const bounds = points.map(({ bound }) => bound);
  const middle = bounds[bounds.length >> 1] ?? 0;
  return {
    title: printable(name),
    formula: printable(formula(name, progression)),
    points,
    logClock,
    logBound: logClock || Math.max(limit, ...bounds) > LOG_RATIO * middle,
    limit: { value: limit, label: `limit of ${printable(type.name)}` },
    maxClock,
    safeClock,
    tickRate: run.settings.tickRate,
  };
}
