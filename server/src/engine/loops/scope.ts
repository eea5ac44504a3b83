/**
 * Who writes what in one pass over a loop. A function that alone writes its state is solved for all turns by
 * itself, from the state in which the loop was entered. That is checked here after each pass.
 */
import type { Term } from '../../terms/term';
import type { Watch } from '../memory/cells';
import type { Cell } from '../memory/objects';
import type { State } from '../memory/state';
import type { Frame } from '../run/frame';
import type { Horizon } from './horizon';

/** One call within a turn. */
export interface Owner {
  readonly key: string;
  /** The cells that it needs to be the only writer of. */
  cells: Cell[];
}

export class Scope {
  clobbered = 0;
  watch: Watch | null = null;
  /** Null where there are several, or the loop's own code is one. */
  private writers = new Map<Cell, Owner | null>();
  private earlierWriters = new Map<Cell, Owner | null>();
  /** Cells that the present call is the first to read. */
  private readonly firstRead = new Set<Cell>();
  /** The calls of each function, in order. They are the same objects from pass to pass. */
  private readonly owners = new Map<string, { calls: Owner[]; made: number }>();

  constructor(
    private readonly frame: Frame,
    private readonly entry: State,
    readonly horizon: Horizon,
  ) {}

  beginPass(): void {
    [this.earlierWriters, this.writers] = [this.writers, new Map()];
    this.clobbered = 0;
    for (const owners of this.owners.values()) owners.made = 0;
  }

  nextCall(key: string): Owner {
    const owners = this.owners.get(key) ?? { calls: [], made: 0 };
    this.owners.set(key, owners);
    const owner = (owners.calls[owners.made++] ??= { key, cells: [] });
    owner.cells = [];
    return owner;
  }

  noteWrite(cell: Cell, owner: Owner | null): void {
    const earlier = this.writers.get(cell);
    if (earlier !== null) this.writers.set(cell, earlier === undefined || earlier === owner ? owner : null);
  }

  /** What a call reads: its own state as it was before the loop, and all else as it is now. */
  read(owner: Owner, state: State, cell: Cell): Term {
    const own = this.earlierWriters.get(cell) === owner;
    if (own) owner.cells.push(cell);
    if (this.watch?.read.has(cell) === false) this.firstRead.add(cell);
    return this.frame.cells.load(own ? this.entry.along() : state, cell);
  }

  /** The call has solved these cells for all turns, so the loop need not carry them on its account. */
  entrust(owner: Owner, cells: readonly Cell[]): void {
    for (const cell of cells) {
      owner.cells.push(cell);
      if (this.firstRead.has(cell)) this.watch?.read.delete(cell);
    }
    this.firstRead.clear();
  }

  /** The functions that turned out to share their state. */
  conflicts(): string[] {
    const found: string[] = [];
    for (const [key, { calls, made }] of this.owners) {
      const shared = (owner: Owner): boolean =>
        owner.cells.some((cell) => {
          const writer = this.writers.get(cell);
          return (writer !== undefined && writer !== owner) || (cell.object.exposure & this.clobbered) !== 0;
        });
      if (calls.slice(0, made).some(shared)) found.push(key);
    }
    return found;
  }
}
