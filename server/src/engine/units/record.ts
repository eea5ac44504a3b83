/** The result of analysing one function in one context, with all that it rests on. */
import type { Location } from '../contract';
import type { Alarm } from '../findings/doubt';
import type { Log } from '../findings/log';
import type { Horizon } from '../loops/horizon';
import type { Cell, MemoryObject } from '../memory/objects';
import type { Summary } from '../memory/summary';
import type { Callee, Catalogue } from '../program/catalogue';

/** A function up to this size may be analysed with every call expanded. */
export const FLATTENED_SIZE = 12_000;

export interface Strategy {
  /** These functions, and all that they call, are expanded in place, so that relations pass through the calls. */
  readonly flatten: ReadonlySet<string>;
  /** The sites of the alarms to remove. The costly domains take part in the invariants that these depend on. */
  readonly targets: ReadonlySet<string> | null;
  /** The first turn of a loop is kept apart. */
  readonly peels: boolean;
  /** Only the shortest loops are unrolled. */
  readonly rolls: boolean;
  /** Runs are kept apart by the tuning of a filter, and by their index into the objects with these bases. */
  readonly splits: ReadonlySet<string> | null;
}

export interface Request {
  readonly callee: Callee;
  /** For each cell of the parameters. */
  readonly values: readonly Summary[];
  /** With one, the result holds for every call in that many turns, from the state that is read. */
  readonly horizon: Horizon | null;
  /** Whether its alarms are worth the costly domains. */
  readonly careful: boolean;
  /** It stands for every call that is ever made, so the globals that the function owns are as they start, and of no use after. */
  readonly exclusive: boolean;
}

export interface Write {
  readonly cell: Cell;
  readonly summary: Summary;
  /** Some runs leave the cell as it was. */
  readonly partly: boolean;
}

export interface Effect {
  readonly clobbered: number;
  readonly writes: readonly Write[];
  readonly results: readonly Summary[];
}

export interface UnitRecord {
  readonly request: Request;
  /** The one whose results these are. */
  readonly strategy: Strategy;
  /** In the order of reading. Null for a global that is defined elsewhere. */
  readonly reads: ReadonlyMap<Cell, Summary | null>;
  readonly callees: readonly Callee[];
  readonly objects: readonly MemoryObject[];
  /** Every unit that it asked for, also in passes that were dropped. */
  readonly consulted: readonly UnitRecord[];
  /** Null if it never returns. */
  readonly effect: Effect | null;
  /** The cells that it both reads and writes. */
  readonly carried: readonly Cell[];
  readonly alarms: ReadonlyMap<string, Alarm>;
  readonly log: Pick<Log, 'visits' | 'units' | 'entries' | 'stores' | 'clobbered' | 'ticks'>;
  /** In steps: of one quick analysis, of all the different ones that it took, and of care that left an alarm standing. */
  readonly cost: number;
  readonly work: number;
  readonly wasted: number;
  /** It met no doubt, so care made no difference. */
  readonly plain: boolean;
  /** The last catalogue that it was checked against, and the outcome. */
  checkedBy: Catalogue['serial'];
  current: boolean;
  lastUsed: number;
}

/** How a unit is first reached, and in how many calls. */
export interface Reached {
  readonly caller: UnitRecord | null;
  readonly calls: readonly Location[];
  contexts: number;
}

/** The units whose findings count. */
export function recordsOf(root: UnitRecord): Map<UnitRecord, Reached> {
  const found = new Map<UnitRecord, Reached>([[root, { caller: null, calls: [], contexts: 1 }]]);
  for (const caller of found.keys()) {
    for (const { record, calls } of caller.log.units) {
      const known = found.get(record);
      if (known === undefined) found.set(record, { caller, calls, contexts: 1 });
      else known.contexts++;
    }
  }
  return found;
}
