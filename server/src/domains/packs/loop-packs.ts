/** Relational invariants of a loop, on small packs of its cells. */
import { addScaled, constantForm } from '../../numeric/linear-form';
import { Path } from '../../terms/path';
import type { Term } from '../../terms/term';
import type { Budget } from '../budget';
import type { LoopPacks, Snapshot } from '../refinement';
import type { Cases, PackDomain, PackInvariant } from './pack-domain';

/** Two joins show the directions in which a pack moves. */
const JOINS = 2;
/** Widening has few stops, so a pack that is still moving after this many turns is given up. */
const MOST_CHANGES = 10;

export interface PackTools {
  budget(): Budget;
  /** Null when one of the terms may not be finite. */
  casesOf(terms: readonly Term[], path: Path, budget: Budget): Cases | null;
}

interface Pack {
  readonly cells: readonly number[];
  invariant: PackInvariant;
  changes: number;
  isNarrowed: boolean;
}

export class PackedInvariants implements LoopPacks {
  private packs: Pack[] = [];

  constructor(private readonly tools: PackTools) {}

  get isEmpty(): boolean {
    return this.packs.length === 0;
  }

  add(domain: PackDomain, wanted: readonly number[], entry: Snapshot): void {
    const cells = wanted.slice(0, domain.mostVariables);
    const budget = this.tools.budget();
    const cases = this.casesAt(entry, cells, budget);
    if (cases?.length)
      this.packs.push({ cells, invariant: domain.start(cases, budget), changes: 0, isNarrowed: false });
  }

  assume(heads: Snapshot): Path {
    let { path } = heads;
    for (const { cells, invariant } of this.packs) {
      for (const { coefficients, bound } of invariant.inequalities) {
        const form = cells.reduce(
          (sum, cell, at) => addScaled(sum, heads.terms[cell].form, coefficients[at]),
          constantForm<Term>(-bound, -bound),
        );
        path = new Path(path, { kind: 'linear', form }, path.facts);
      }
    }
    return path;
  }

  advance(_: Snapshot, ends: Snapshot): boolean {
    let held = true;
    this.packs = this.packs.filter((pack) => {
      const budget = this.tools.budget();
      const cases = this.casesAt(ends, pack.cells, budget);
      const weaker = cases?.length ? pack.invariant.advance(cases, pack.changes >= JOINS, budget) : null;
      if (cases !== null && weaker === null) return true;
      held = false;
      if (weaker === null) return false;
      pack.invariant = weaker;
      return ++pack.changes <= MOST_CHANGES;
    });
    return held;
  }

  narrow(_: Snapshot, ends: Snapshot): boolean {
    let isTighter = false;
    for (const pack of this.packs) {
      if (pack.isNarrowed || pack.changes <= JOINS) continue;
      pack.isNarrowed = true;
      const budget = this.tools.budget();
      const cases = this.casesAt(ends, pack.cells, budget);
      const tighter = cases?.length ? pack.invariant.narrow(cases, budget) : null;
      pack.invariant = tighter ?? pack.invariant;
      isTighter ||= tighter !== null;
    }
    return isTighter;
  }

  private casesAt({ terms, path }: Snapshot, cells: readonly number[], budget: Budget): Cases | null {
    return this.tools.casesOf(
      cells.map((cell) => terms[cell]),
      path,
      budget,
    );
  }
}
