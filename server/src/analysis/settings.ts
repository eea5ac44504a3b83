/** The settings in force: a flag overrides a directive, which overrides the configuration. */
import type { ClockLimit, WrittenSettings } from '../ir/program';
import type { Problem, Span } from '../ir/source';
import type { Rounding } from '../numeric/formats';
import type { Flags } from './options';

export interface Settings {
  /** Infinity when there is no limit. */
  readonly maxClock: number;
  readonly maxClockFrom: 'flag' | 'directive' | 'configuration' | null;
  readonly tickRate: number | null;
  readonly rounding: Rounding;
}

/** The product of a time and a rate is off by a few ulps at most, which must not add a tick. */
const PRODUCT_ERROR = 4 * Number.EPSILON;

function ticksIn(limit: ClockLimit, tickRate: number | null): number | null {
  if ('ticks' in limit) return limit.ticks;
  if (tickRate === null) return null;
  const ticks = limit.seconds * tickRate;
  return Math.ceil(ticks - Math.min(ticks * PRODUCT_ERROR, 0.5));
}

/** `anchor` stands for the program as a whole, since a flag has no place in a file. */
export function resolveSettings(
  flags: Flags,
  directives: WrittenSettings,
  configuration: WrittenSettings,
  anchor: Span,
): { settings: Settings; problems: Problem[] } {
  const tickRate = flags.tickRate ?? (directives.tickRate ?? configuration.tickRate)?.value ?? null;
  const rounding = flags.rounding ?? (directives.rounding ?? configuration.rounding)?.value ?? 'nearest';
  const limit = flags.maxClock
    ? { value: flags.maxClock, span: anchor }
    : (directives.maxClock ?? configuration.maxClock);
  const unlimited: Settings = { maxClock: Infinity, maxClockFrom: null, tickRate, rounding };
  if (!limit) return { settings: unlimited, problems: [] };

  const maxClockFrom = flags.maxClock ? 'flag' : directives.maxClock ? 'directive' : 'configuration';
  const maxClock = ticksIn(limit.value, tickRate);
  if (maxClock !== null) return { settings: { ...unlimited, maxClock, maxClockFrom }, problems: [] };
  const dashes = flags.maxClock ? '--' : '';
  const message = `\`${dashes}max-clock\` is a time, but the tick rate is not known. Set \`${dashes}tick-rate\`, or give a number of ticks.`;
  return { settings: { ...unlimited, maxClockFrom }, problems: [{ span: limit.span, message, code: 'directive' }] };
}
