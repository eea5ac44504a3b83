/** An octagon or a polyhedron as the invariant of a loop. */
import { addScaled, constantForm } from '../../numeric/linear-form';
import { Path } from '../../terms/path';
import type { Term } from '../../terms/term';
import type { Snapshot } from '../refinement';
import type { Workbench } from '../workbench';
import type { PackDomain, PackInvariant, Shape } from './pack-domain';

/** Two joins show the directions in which a pack moves. */
const JOINS = 2;
/** Widening has few stops, so a pack that is still moving after this many turns is given up. */
const MOST_CHANGES = 8;

export class ShapeInvariant implements PackInvariant {
  private changes = 0;

  private constructor(
    private readonly bench: Workbench,
    private shape: Shape,
  ) {}

  static start(bench: Workbench, domain: PackDomain, entry: Snapshot): PackInvariant | null {
    const budget = bench.budget();
    const cases = bench.casesOf(entry, budget);
    return cases?.length ? new ShapeInvariant(bench, domain.start(cases, budget)) : null;
  }

  assume({ terms, path }: Snapshot): Path {
    return this.shape.inequalities.reduce((before, { coefficients, bound }) => {
      const form = terms.reduce(
        (sum, term, at) => addScaled(sum, term.form, coefficients[at]),
        constantForm<Term>(-bound, -bound),
      );
      return new Path(before, { kind: 'linear', form }, before.facts);
    }, path);
  }

  advance(ends: Snapshot): 'held' | 'weakened' | 'lost' {
    const budget = this.bench.budget();
    const cases = this.bench.casesOf(ends, budget);
    if (cases === null) return 'lost';
    const larger = cases.length > 0 ? this.shape.advance(cases, this.changes >= JOINS, budget) : null;
    if (larger === null) return 'held';
    this.shape = larger;
    const relates = larger.inequalities.some(
      ({ coefficients }) => coefficients.filter((each) => each !== 0).length > 1,
    );
    return ++this.changes > (relates ? MOST_CHANGES : JOINS) ? 'lost' : 'weakened';
  }

  narrow(ends: Snapshot): boolean {
    if (this.changes <= JOINS) return false;
    const budget = this.bench.budget();
    const cases = this.bench.casesOf(ends, budget);
    const tighter = cases?.length ? this.shape.narrow(cases, budget) : null;
    this.shape = tighter ?? this.shape;
    return tighter !== null;
  }
}
