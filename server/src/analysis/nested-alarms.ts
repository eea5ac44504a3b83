/** A value that grows until `k * x` overflows also overflows `k * x + u`. That is one cause, so it is one alarm. */
import type { Finding, Location } from '../engine/contract';
import { locationKey, siteAt, type Run } from './run';

/** It stands for the operations in `parts` too, and is proved only when they all are. */
export interface Merged extends Finding {
  readonly parts?: readonly Location[];
}

export function locationsOf({ location, parts = [] }: Merged): Location[] {
  return [location, ...parts];
}

function growthOf({ kind, origins }: Finding): string[] {
  return kind === 'float-overflow'
    ? origins.flatMap((each) => (each.kind === 'growing' ? [locationKey(each.location)] : []))
    : [];
}

export function withNestedMerged(run: Run, alarms: readonly Finding[]): Merged[] {
  const merged: Merged[] = [];
  const outermostByLine = new Map<string, { alarm: Merged; end: number }[]>();
  const growing = alarms.flatMap((alarm) => {
    if (growthOf(alarm).length > 0) return [{ alarm, span: siteAt(run, alarm.location).span }];
    merged.push(alarm);
    return [];
  });
  // An operation comes before those within it. In a macro, where all have one span, any one of them will do.
  growing.sort(
    (a, b) => a.span.start - b.span.start || b.span.end - a.span.end || a.alarm.location.site - b.alarm.location.site,
  );
  for (const { alarm, span } of growing) {
    const line = `${alarm.location.function}#${run.sources.range(span).start.line}`;
    const outermost = outermostByLine.get(line) ?? [];
    outermostByLine.set(line, outermost);
    const causes = growthOf(alarm);
    const outer = outermost.find(
      (each) => span.end <= each.end && growthOf(each.alarm).some((cause) => causes.includes(cause)),
    );
    if (!outer) {
      outermost.push({ alarm, end: span.end });
      continue;
    }
    const hints = [outer.alarm.clockHint, alarm.clockHint].filter((hint) => hint !== null);
    const clockHint = hints.length > 0 ? Math.min(...hints) : null;
    outer.alarm = { ...outer.alarm, clockHint, parts: [...(outer.alarm.parts ?? []), alarm.location] };
  }
  return [...merged, ...[...outermostByLine.values()].flat().map((each) => each.alarm)];
}
