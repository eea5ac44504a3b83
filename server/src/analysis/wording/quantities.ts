/** Counts, clock values and times, as a person reads them. */

const MINUTE = 60;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;
const YEAR = 365.25 * DAY;

/** Each unit serves from `from` seconds up. */
const UNITS = [
  { name: 'year', seconds: YEAR, from: 2 * YEAR },
  { name: 'day', seconds: DAY, from: 2 * DAY },
  { name: 'hour', seconds: HOUR, from: HOUR },
  { name: 'minute', seconds: MINUTE, from: MINUTE },
  { name: 'second', seconds: 1, from: 1 },
  { name: 'millisecond', seconds: 1e-3, from: 1e-3 },
];
const SMALLEST_UNIT = { name: 'microsecond', seconds: 1e-6 };

/** Beyond this a failure is information: no device is in service so long. */
const LIFETIME = 100 * YEAR;

/** Stands in for an unknown tick rate when judging that: faster than any control loop. */
const FASTEST_TICK_RATE = 1e6;

/** `toLocaleString` would load locale data, which takes longer than a small analysis. */
export function grouped(value: number): string {
  return String(value).replace(/^\d+/, (digits) => digits.replace(/\B(?=(\d{3})+$)/g, ','));
}

export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${grouped(count)} ${count === 1 ? singular : plural}`;
}

/** "a, b and c", or "a, b and 3 more". */
export function listed(items: readonly string[], most = Infinity): string {
  const shown = items.length > most ? [...items.slice(0, most - 1), `${items.length - most + 1} more`] : items;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} and ${shown[shown.length - 1]}`;
}

/** Rounded down, since it is a time for which something is promised. */
function duration(seconds: number): string {
  const unit = UNITS.find(({ from }) => seconds >= from) ?? SMALLEST_UNIT;
  const amount = Number((seconds / unit.seconds).toPrecision(12));
  return counted(amount >= 100 ? Math.floor(amount) : Math.floor(amount * 10) / 10, unit.name);
}

/** "248 days at 100 Hz". */
export function timeAt(clock: number, tickRate: number): string {
  return `${duration(clock / tickRate)} at ${tickRate} Hz`;
}

/** "2,147,483,646 ticks (248 days at 100 Hz)". */
export function ticks(clock: number, tickRate: number | null): string {
  return counted(clock, 'tick') + (tickRate === null || clock === 0 ? '' : ` (${timeAt(clock, tickRate)})`);
}

export function beyondLifetime(clock: number, tickRate: number | null): boolean {
  return clock / (tickRate ?? FASTEST_TICK_RATE) > LIFETIME;
}
