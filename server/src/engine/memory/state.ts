/**
 * The state at a point of the program. It holds only the cells that the analysis has written, and shares
 * structure with its predecessor. What a join or a loop makes of a cell is worked out when the cell is read.
 */
import type { IntMap } from '../../terms/int-map';
import type { Fork, Path } from '../../terms/path';
import type { Term } from '../../terms/term';
import type { Summary } from './summary';

/** `undefined` in its place means that the cell is as the caller left it, or uninitialised. */
export type Slot = Term | Joined | Carried;

/** A cell that differs between two paths that have met. */
export class Joined {
  term: Term | null = null;
  readonly depth: number;

  constructor(
    readonly fork: Fork,
    readonly left: Slot | undefined,
    readonly right: Slot | undefined,
  ) {
    this.depth = 1 + Math.max(depthOf(left), depthOf(right));
  }
}

/** A cell that a loop writes, at the start of an arbitrary turn. */
export class Carried {
  term: Term | null = null;
  /** What the turns store in it. */
  written: Summary | null = null;
  readonly depth: number;

  constructor(
    readonly before: Slot | undefined,
    readonly beforePath: Path,
  ) {
    this.depth = 1 + depthOf(before);
  }

  /** While the loop is being solved, it makes the term. */
  open: ((slot: Carried) => Term) | null = null;
}

function depthOf(slot: Slot | undefined): number {
  return (slot instanceof Joined || slot instanceof Carried) && slot.term === null ? slot.depth : 0;
}

export class State {
  constructor(
    public cells: IntMap<Slot>,
    public path: Path,
    /** The exposures that something unknown has written through. Such a cell is unknown unless it is in `cells`. */
    public clobbered: number,
  ) {}

  along(path: Path = this.path): State {
    return new State(this.cells, path, this.clobbered);
  }
}

/** Thrown where no run goes on: after a certain error, a call that does not return, or the last tick. */
export class RunEnds extends Error {}
