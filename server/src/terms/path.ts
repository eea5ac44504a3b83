/** What is known on the way to a point of the program: the tests passed, and the ranges that follow. */
import type { ComparisonOperator } from '../ir/code';
import { joinValues, type Value } from '../numeric/value';
import { forEachDifference, insert, lookup, remove, type IntMap } from './int-map';
import type { Form, Term } from './term';

/** Two paths that meet. `selector` is 0 for a run that came by the left one, 1 by the right. */
export interface Fork {
  readonly left: Path;
  readonly right: Path;
  /** The last point that they have in common. */
  readonly base: Path;
  readonly selector: Term;
  /** For a store that may miss a cell: runs come by the right exactly when the pointer has this offset. */
  readonly landing?: { readonly pointer: Term; readonly offset: number };
}

export interface Comparison {
  readonly kind: 'comparison';
  readonly operator: ComparisonOperator;
  readonly left: Term;
  readonly right: Term;
  /** With NaN, `a < b` being false is not `a >= b`. */
  readonly holds: boolean;
}

export type Condition =
  | Comparison
  | { readonly kind: 'within'; readonly term: Term; readonly value: Value }
  /** `form` ≤ 0 over the reals, for some choice of its coefficients: an invariant of a loop. */
  | { readonly kind: 'linear'; readonly form: Form }
  | { readonly kind: 'fork'; readonly fork: Fork };

export interface Fact {
  readonly term: Term;
  readonly value: Value;
}

export class Path {
  readonly depth: number;
  /** A farther ancestor, by which a common one is found in logarithmic time (Myers, 1983). */
  readonly jump: Path;
  /** The nearest point, this one included, whose condition relates several terms. */
  readonly lastRelational: Path | null;

  constructor(
    readonly parent: Path | null,
    readonly condition: Condition | null,
    /** By the id of the canonical term. */
    readonly facts: IntMap<Fact>,
  ) {
    this.depth = parent === null ? 0 : parent.depth + 1;
    const even = parent !== null && parent.depth - parent.jump.depth === parent.jump.depth - parent.jump.jump.depth;
    this.jump = even ? parent.jump.jump : (parent ?? this);
    this.lastRelational = condition !== null && isRelational(condition) ? this : (parent?.lastRelational ?? null);
  }

  factOn(term: Term): Value | undefined {
    const { canonical } = term;
    return canonical.guarded ? lookup(this.facts, canonical.id)?.value : undefined;
  }

  /** The conditions passed since `ancestor`, oldest first. */
  conditionsSince(ancestor: Path): Condition[] {
    const conditions = this.condition !== null && this !== ancestor ? [this.condition] : [];
    for (let at = this.parent; at !== null && at.depth > ancestor.depth; at = at.parent) {
      if (at.condition !== null) conditions.push(at.condition);
    }
    return conditions.reverse();
  }
}

function isRelational(condition: Condition): boolean {
  if (condition.kind !== 'comparison') return condition.kind === 'linear';
  return condition.left.form.atoms.length + condition.right.form.atoms.length > 1;
}

export function emptyPath(): Path {
  return new Path(null, null, null);
}

export function commonAncestor(a: Path, b: Path): Path {
  let [left, right] = [a, b];
  while (left !== right) {
    if (left.depth < right.depth) [left, right] = [right, left];
    if (left.parent === null) throw new Error('paths from different analyses');
    if (left.depth > right.depth) left = left.jump.depth >= right.depth ? left.jump : left.parent;
    else if (left.jump !== right.jump) [left, right] = [left.jump, right.jump];
    else left = left.parent;
  }
  return left;
}

export function withFact(facts: IntMap<Fact>, term: Term, value: Value): IntMap<Fact> {
  term.canonical.guarded = true;
  return insert(facts, term.canonical.id, { term, value });
}

/** The path of the runs that came either way. */
export function pathAfter(fork: Fork): Path {
  let facts = fork.left.facts;
  forEachDifference(fork.left.facts, fork.right.facts, (id, left, right) => {
    if (left === undefined) return;
    if (right === undefined) facts = remove(facts, id);
    else facts = insert(facts, id, { term: left.term, value: joinValues(left.value, right.value) });
  });
  return new Path(fork.base, { kind: 'fork', fork }, facts);
}

/** The side by which every run on `path` came, if it is known. */
export function sideTaken(fork: Fork, path: Path): 0 | 1 | null {
  const known = path.factOn(fork.selector);
  return known === undefined || known.lo !== known.hi ? null : known.lo === 0 ? 0 : 1;
}
