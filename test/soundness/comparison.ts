/** Holds what a run did against what the analysis said. The meanings are written out afresh, not taken from the domains. */
import type { Report } from '../../server/src/analysis/api';
import type { Progression } from '../../server/src/domains/progression/progression';
import type { Facts } from '../../server/src/engine/contract';
import type { Event, Seen } from './native/machine';
import { trimmed } from './sites';

/** Covers this file's own rounding, and is far below that of a float. */
const SLACK = 1 + 2 ** -40;

function boundAt({ initial, gain, offset, gainPerTick, offsetPerTick }: Progression, clock: number): number {
  if (gain === 0) return offset;
  const growth = Math.expm1(clock * Math.log1p(gainPerTick - 1));
  const ticks = gainPerTick === 1 ? clock : growth / (gainPerTick - 1);
  return gain * ((initial && initial * (1 + growth)) + (offsetPerTick && offsetPerTick * ticks)) + offset;
}

/** Null if everything that was seen is among the facts. */
export function breachOf(seen: Seen, facts: Facts | null): string | null {
  if (!facts) return 'it is reached, but has no facts';
  const { value, progression } = facts;
  if (seen.nan && !value.nan) return 'it is NaN';
  if (seen.count === 0) return null;
  const { lo, hi } = value.exact ?? value;
  const outside = [seen.low, seen.high].find((sample) => !(sample.value >= lo && sample.value <= hi));
  if (outside) return `${outside.value} at clock ${outside.clock} is outside [${lo}, ${hi}]`;
  if (seen.leastMagnitude < value.gap) return `the magnitude ${seen.leastMagnitude} is below ${value.gap}`;
  if (
    value.stride > 1 &&
    (seen.stride % value.stride !== 0 || (Number(seen.low.value) - value.lo) % value.stride !== 0)
  ) {
    return `${seen.low.value} and steps of ${seen.stride} are not ${lo} and steps of ${value.stride}`;
  }
  const above = progression && seen.peaks.find((peak) => peak.value > boundAt(progression, peak.clock) * SLACK);
  return above ? `${above.value} at clock ${above.clock} is above ${JSON.stringify(progression)}` : null;
}

export function constraintBreachOf({ probe, count, high }: Seen): string | null {
  const { terms, bound, domain } = probe.constraint;
  const sum = terms.map(({ coefficient, name }) => `${coefficient}·${name}`).join(' + ');
  return count > 0 && high.value > bound ? `${sum} is ${high.value}, above ${bound} (${domain})` : null;
}

const MEMORY = ['index-out-of-bounds', 'invalid-pointer'];

/**
 * The alarms that answer for a trap: those on the very operation, or for a conversion, an access or an assertion, those
 * of its kind on its line. Where C leaves the order open, any alarm on the line may be the first error.
 */
export function alarmsFor({ probe, kind }: Event, report: Report, source: string) {
  const lineStart = source.lastIndexOf('\n', probe.start) + 1;
  const text = source.split('\n')[probe.line];
  const unordered = /\w\([^;]*,|\] [^=]?= /.test(text) || /\w\(.*\w\(/.test(text.replace('assert(', ''));
  return report.alarms.filter(({ where: { start, end }, kind: reported }) => {
    if (start.line > probe.line || end.line < probe.line) return false;
    if (unordered) return true;
    if (probe.role !== 'operation') return reported === kind || (MEMORY.includes(reported) && MEMORY.includes(kind));
    const span = { start: lineStart + start.character, end: lineStart + end.character };
    // Overflows that one growing value causes within one expression are reported once, on the outermost.
    if (kind === 'float-overflow' && reported === kind && span.start <= probe.start && probe.end <= span.end)
      return true;
    return start.line !== end.line || trimmed(source, span) === trimmed(source, probe);
  });
}
