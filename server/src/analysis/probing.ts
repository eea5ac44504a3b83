/** Puts the questions of the safe-clock search to the engine. */
import type { EngineOptions, EngineResult, Finding } from '../engine/contract';
import { locationsOf } from './nested-alarms';
import { isNote, locationKey, type Run } from './run';
import { searchSafeClocks, type Outcome, type SafeClocks } from './safe-clock';

/** Runs the engine again on the same program. */
export type Rerun = (options: Pick<EngineOptions, 'maxClock' | 'focus'>) => EngineResult;

function outcomes(run: Run, result: EngineResult, findings: readonly Finding[]): Outcome[] {
  // Silence proves nothing if this run gave up on code that the first one analysed.
  const trusted = result.errors.length <= run.result.errors.length;
  const alarms = new Map(result.alarms.map((alarm) => [locationKey(alarm.location), alarm]));
  const notes = new Map(result.notes.map((note) => [note.kind + locationKey(note.location), note]));
  return findings.map((finding) => {
    const keys = locationsOf(finding).map(locationKey);
    const remaining = keys.flatMap((key) => (isNote(finding) ? notes.get(finding.kind + key) : alarms.get(key)) ?? []);
    return { proved: trusted && remaining.length === 0, hint: remaining.at(0)?.clockHint ?? null };
  });
}

export function findSafeClocks(run: Run, findings: readonly Finding[], rerun: Rerun): SafeClocks<Finding> {
  const baseClock = run.settings.maxClock;
  const analyse = (maxClock: number, items: readonly Finding[]) =>
    rerun({ maxClock, focus: { locations: items.flatMap(locationsOf), baseClock } });
  return searchSafeClocks({
    items: findings,
    baseClock,
    hint: (finding) => finding.clockHint,
    probe: (clock, items) => outcomes(run, analyse(clock, items), items),
    unreachedAtZero(items) {
      const stopped = analyse(0, items);
      return items.filter((each) => stopped.factsAt(each.location) === null);
    },
  });
}
