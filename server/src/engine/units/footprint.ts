/** What the analysis of a unit looks at outside itself. Its result is a function of this and of its request. */
import type { Cell, MemoryObject } from '../memory/objects';
import type { Summary } from '../memory/summary';
import type { Callee } from '../program/catalogue';
import type { UnitRecord } from './record';

/** Gives a cell as the caller has it. */
export type Reader = (cell: Cell) => Summary | null;

export class Footprint {
  readonly reads = new Map<Cell, Summary | null>();
  readonly callees = new Set<Callee>();
  readonly objects = new Set<MemoryObject>();
  readonly consulted = new Set<UnitRecord>();

  constructor(private readonly reader: Reader) {}

  read(cell: Cell): Summary | null {
    let summary = this.reads.get(cell);
    if (summary === undefined) this.reads.set(cell, (summary = this.reader(cell)));
    return summary;
  }
}
