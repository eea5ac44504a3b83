/**
 * Results of functions, kept across edits. A result is reused when the code that it used is unchanged and the cells
 * that it read hold the same. They are compared in the order of reading, so a look-up reads nothing that a fresh
 * analysis would not, and a cached run equals a fresh one.
 */
import { equalSummaries } from '../memory/summary';
import type { Catalogue } from '../program/catalogue';
import type { Reader } from './footprint';
import type { Request, UnitRecord } from './record';

/** A result that no run has used for this many programs is dropped. */
const KEPT_FOR_PROGRAMS = 4;
/** Of results that differ only in the cells read. Comparing more would cost more than it saves. */
const MOST_PER_KEY = 48;

export class UnitCache {
  private readonly records = new Map<string, UnitRecord[]>();

  find(key: string, request: Request, catalogue: Catalogue, read: Reader): UnitRecord | undefined {
    const matches = (record: UnitRecord): boolean =>
      (record.plain || record.request.careful === request.careful) &&
      record.request.callee === request.callee &&
      isCurrent(record, catalogue) &&
      answers(record, request, read);
    const record = this.records.get(key)?.findLast(matches);
    if (record !== undefined) markUsed(record, catalogue.serial);
    return record;
  }

  add(key: string, record: UnitRecord): void {
    const records = this.records.get(key);
    if (records === undefined) this.records.set(key, [record]);
    else if (records.push(record) > MOST_PER_KEY) records.shift();
  }

  sweep({ serial }: Catalogue): void {
    const isRecent = (record: UnitRecord): boolean => record.lastUsed > serial - KEPT_FOR_PROGRAMS;
    for (const [key, records] of this.records) {
      if (records.every(isRecent)) continue;
      const kept = records.filter(isRecent);
      if (kept.length > 0) this.records.set(key, kept);
      else this.records.delete(key);
    }
  }
}

/** For a current record of the same function and horizon. */
export function answers({ request: asked, reads }: UnitRecord, request: Request, read: Reader): boolean {
  if (
    asked.exclusive !== request.exclusive ||
    !asked.values.every((value, index) => equalSummaries(value, request.values[index]))
  )
    return false;
  for (const [cell, summary] of reads) {
    const now = read(cell);
    if (now === null || summary === null ? now !== summary : !equalSummaries(now, summary)) return false;
  }
  return true;
}

function isCurrent(record: UnitRecord, catalogue: Catalogue): boolean {
  if (record.checkedBy !== catalogue.serial) {
    record.current =
      record.callees.every((callee) => catalogue.callee(callee.key) === callee) &&
      record.objects.every((object) => catalogue.object(object.base) === object) &&
      record.consulted.every((inner) => isCurrent(inner, catalogue));
    record.checkedBy = catalogue.serial;
  }
  return record.current;
}

function markUsed(record: UnitRecord, serial: number): void {
  if (record.lastUsed >= serial) return;
  record.lastUsed = serial;
  for (const inner of record.consulted) markUsed(inner, serial);
}
