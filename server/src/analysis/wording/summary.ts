/** The sentences about a whole program. */
import type { Checks, ClockSummary } from '../report';
import { counted, ticks } from './quantities';

export function headline(checks: Checks, counts: { errors: number; alarms: number; notes: number }): string {
  const { errors, alarms, notes } = counts;
  const parts: string[] = [];
  if (errors > 0) parts.push(counted(errors, 'error'));
  if (alarms > 0) parts.push(counted(alarms, 'alarm'));
  if (parts.length === 0) {
    const sound = checks.total - checks.ignored;
    if (checks.ignored > 0) parts.push(`${counted(sound, 'check')} proved`, `${checks.ignored} ignored`);
    else if (checks.total === 0) parts.push('no operation to check');
    else parts.push(checks.total === 1 ? '1 check proved' : `all ${counted(checks.total, 'check')} proved`);
  }
  if (notes > 0) parts.push(counted(notes, 'note'));
  return parts.join(', ');
}

export interface ClockFacts extends Pick<ClockSummary, 'maxClock' | 'tickRate' | 'safeClock' | 'alarmsAtAnyClock'> {
  /** Nothing can be said of time, because of inputs with no range. */
  readonly waitsForInputs: boolean;
  readonly errors: number;
  readonly ignored: number;
  readonly searchPending: boolean;
}

/** How long the program can run. It never says "safe" without naming what stands in the way. */
export function clockSentence(facts: ClockFacts): string {
  const { maxClock, tickRate, safeClock, alarmsAtAnyClock, errors, ignored } = facts;
  if (facts.searchPending) return 'Finding the safe clock…';
  if (facts.waitsForInputs) return 'No safe clock is known until the inputs have ranges';
  if (safeClock === null && alarmsAtAnyClock > 0) {
    return `No safe clock: ${counted(alarmsAtAnyClock, 'alarm remains', 'alarms remain')} under any max-clock`;
  }
  if (safeClock === null && errors > 0) return 'No safe clock: some code could not be analysed';
  const exceptions = [
    alarmsAtAnyClock > 0 && `${counted(alarmsAtAnyClock, 'alarm')} that no max-clock removes`,
    errors > 0 && 'code that could not be analysed',
    ignored > 0 && counted(ignored, 'ignored alarm'),
  ].filter(Boolean);
  const apart = exceptions.length > 0 ? `, apart from ${exceptions.join(' and ')}` : '';
  if (safeClock === 0) return `Safe only until the first tick${apart}`;
  if (safeClock !== null) return `Safe for ${ticks(safeClock, tickRate)}${apart}`;
  return maxClock === null
    ? `Safe for any number of ticks${apart}`
    : `Safe up to the max-clock of ${ticks(maxClock, tickRate)}${apart}`;
}
