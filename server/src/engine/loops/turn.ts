/** One pass over a loop, seen as a graph from its heads to their ends. */
import { hull, intersect, type Interval } from '../../numeric/interval';
import { evaluateForm } from '../../numeric/linear-form';
import type { Path } from '../../terms/path';
import { valueOf } from '../../terms/ranges';
import type { Term } from '../../terms/term';
import { onceEach, type Walk } from '../../terms/walk';
import { components } from '../graph';
import type { State } from '../memory/state';
import type { Frame } from '../run/frame';
import type { Head } from './head';
import type { Horizon } from './horizon';

/** Terms that depend on each other through the loop, or one term by itself. */
export interface Component {
  readonly terms: readonly Term[];
  readonly heads: readonly Head[];
}

/** How many joins a growing value is followed through. */
const TRAJECTORY_DEPTH = 4;

export class Turn {
  /** Ranges that have been chosen for the next pass, and that what lies downstream can count on. */
  readonly expected = new Map<Term, Interval>();
  private readonly byTerm: Map<Term, Head>;
  private readonly homes = new Map<Term, Component>();
  private ordered: Component[] | null = null;

  constructor(
    readonly frame: Frame,
    readonly heads: readonly Head[],
    readonly horizon: Horizon,
    readonly entry: State,
    /** At the end of the turn. */
    readonly path: Path,
    /** No term of this pass has a smaller id. */
    private readonly firstId: number,
  ) {
    this.byTerm = new Map(heads.map((head) => [head.term, head]));
  }

  headOf(term: Term): Head | undefined {
    return this.byTerm.get(term);
  }

  /** Each comes after those that it depends on. */
  get components(): readonly Component[] {
    return (this.ordered ??= components(this.byTerm.keys(), (term) => this.sourcesOf(term)).map((terms) => {
      const component = {
        terms,
        heads: terms.flatMap((term) => this.byTerm.get(term) ?? []).sort((a, b) => a.term.id - b.term.id),
      };
      for (const term of terms) this.homes.set(term, component);
      this.frame.steps += terms.length;
      return component;
    }));
  }

  componentOf(term: Term): Component | undefined {
    return this.homes.get(term);
  }

  sourcesOf(term: Term): readonly Term[] {
    const head = this.byTerm.get(term);
    const { definition } = term;
    const sources = head
      ? [head.end]
      : definition.kind === 'select'
        ? [definition.offset, ...definition.sources]
        : definition.sources;
    return sources.filter((source) => source.carried && source.id >= this.firstId);
  }

  rangeOf(atom: Term, path: Path): Interval {
    return this.expected.get(atom) ?? valueOf(atom, path);
  }

  /** The ranges of atoms within the first `steps` steps. */
  rangesAfter(path: Path, steps: number): (atom: Term) => Interval {
    const rangeAt: Walk<Interval> = onceEach((atom, depth) => {
      const range = this.rangeOf(atom, path);
      const after = this.byTerm.get(atom)?.solution?.after;
      if (after !== undefined) return intersect(range, after(steps));
      const { definition } = atom;
      if (definition.kind !== 'merge' || depth === 0 || !this.isGrowing(atom)) return range;
      this.frame.steps++;
      const [left, right] = definition.sources.map((source) =>
        evaluateForm(source.form, (inner) => rangeAt(inner, depth - 1)),
      );
      return intersect(range, hull(left, right));
    });
    return (atom) => rangeAt(atom, TRAJECTORY_DEPTH);
  }

  isGrowing(atom: Term): boolean {
    return atom.carried && (this.byTerm.get(atom)?.origins ?? atom.origins).some(({ kind }) => kind === 'growing');
  }
}
