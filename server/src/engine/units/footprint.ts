/** What the analysis of a unit looks at outside itself. Its result is a function of this and of its request. */
import type { Cell, MemoryObject } from '../memory/objects';
import type { Summary } from '../memory/summary';
import type { Callee } from '../program/catalogue';
import type { UnitRecord } from './record';

/** Gives a cell as the caller has it. */
export type Reader = (cell: Cell) => Summary | null;

export class Footprint {
  readonly callees = new Set<Callee>();
  readonly objects = new Set<MemoryObject>();
  readonly consulted = new Set<UnitRecord>();

  /** Those in which the costly domains had a part. */
  readonly refined = new Map<Callee, UnitRecord[]>();
  /** Of the consulted units, each counted once. */
  work = 0;
  wasted = 0;

  constructor(readonly read: Reader) {}

  consult(record: UnitRecord): void {
    if (this.consulted.has(record)) return;
    this.consulted.add(record);
    const { callee, careful } = record.request;
    if (careful && !record.plain) this.refined.set(callee, [...(this.refined.get(callee) ?? []), record]);
    this.work += record.work;
    this.wasted += record.wasted;
  }
}
