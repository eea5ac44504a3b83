/** Chooses the terms and conditions of a slice: those nearest to the question first. Leaving any out is sound. */
import { isConstant } from '../../numeric/value';
import type { Condition, Fork, Path } from '../../terms/path';
import type { Term } from '../../terms/term';

/** Older conditions seldom bear on the question, unless they relate several terms. */
const RECENT_CONDITIONS = 48;
const OLDER_RELATIONS = 256;
/** How many terms behind a condition are searched for one that the slice has. */
const NEIGHBOURHOOD = 24;
/** Of a long branch, the first conditions say why it was taken and the last how it ended. */
const CONDITIONS_AT_EACH_END = 6;
/** A larger table stays a range. */
const MOST_ENTRIES = 260;

export interface Question {
  readonly path: Path;
  readonly targets: readonly Term[];
  readonly doubted: readonly Condition[];
}

export function termsOf(condition: Condition): readonly Term[] {
  switch (condition.kind) {
    case 'comparison':
      return [condition.left, condition.right];
    case 'within':
      return [condition.term];
    case 'linear':
      return condition.form.atoms;
    case 'fork':
      return [condition.fork.selector];
  }
}

export function conditionsOfSide(fork: Fork, side: Path): Condition[] {
  const all = side.conditionsSince(fork.base).filter((condition) => !isVacuous(condition));
  return all.toSpliced(CONDITIONS_AT_EACH_END, Math.max(0, all.length - 2 * CONDITIONS_AT_EACH_END));
}

/** The two sides of a plain `if` say nothing once they have met again. */
function isVacuous(condition: Condition): boolean {
  if (condition.kind !== 'fork') return false;
  const { left, right, base } = condition.fork;
  if (left === base || right === base) return true;
  if (left.parent !== base || right.parent !== base) return false;
  const [a, b] = [left.condition, right.condition];
  if (a?.kind === 'within' && b?.kind === 'within') return a.term === b.term;
  if (a?.kind !== 'comparison' || b?.kind !== 'comparison') return false;
  return a.left === b.left && a.right === b.right && a.operator === b.operator && a.holds !== b.holds;
}

function operandsOf({ definition }: Term): readonly Term[] {
  if (definition.kind === 'operation' || definition.kind === 'merge') return definition.sources;
  const isTable = definition.kind === 'select' && definition.sources.length <= MOST_ENTRIES;
  return isTable ? [definition.offset, ...definition.sources] : [];
}

function testedAt(fork: Fork): Term[] {
  return [fork.left, fork.right].flatMap((side) => conditionsOfSide(fork, side).flatMap(termsOf));
}

function neighbourhoodOf(condition: Condition): Term[] {
  const near = new Set(condition.kind === 'fork' ? testedAt(condition.fork) : termsOf(condition));
  for (const term of near) {
    if (near.size >= NEIGHBOURHOOD) break;
    if (isConstant(term.value)) continue;
    const tested = term.definition.kind === 'merge' ? testedAt(term.definition.fork) : [];
    for (const other of [...operandsOf(term).slice(0, 2), ...tested]) near.add(other);
  }
  return [...near];
}

function candidatesOn(path: Path): Condition[] {
  const found: Condition[] = [];
  let at: Path | null = path;
  for (let walked = 0; at !== null && walked < RECENT_CONDITIONS; at = at.parent) {
    if (at.condition === null) continue;
    walked++;
    if (!isVacuous(at.condition)) found.push(at.condition);
  }
  at = at?.lastRelational ?? null;
  for (let walked = 0; at?.condition && walked < OLDER_RELATIONS; at = at.parent?.lastRelational ?? null, walked++) {
    found.push(at.condition);
  }
  return found;
}

export class Selection {
  readonly terms = new Set<Term>();
  /** The terms whose definitions are part of the slice. The others are its leaves. */
  readonly expanded = new Set<Term>();
  /** By selector. */
  readonly forks = new Map<Term, Fork>();
  readonly conditions: Condition[] = [];
  isComplete = true;
  private readonly canonicals = new Set<Term>();
  private readonly waiting: Term[] = [];
  private cost = 0;

  /** About `size` terms are taken for the question itself, and as many again for the conditions around it. */
  constructor({ path, targets, doubted }: Question, size: number) {
    for (const target of targets) this.add(target);
    for (const condition of doubted) this.take(condition);
    this.expandUpTo(size);
    let candidates = candidatesOn(path)
      .filter((condition) => !doubted.includes(condition))
      .map((condition) => ({ condition, near: neighbourhoodOf(condition) }));
    while (candidates.length > 0) {
      const touches = ({ near }: { near: Term[] }): boolean => near.some((term) => this.canonicals.has(term.canonical));
      const touching = candidates.filter(touches);
      if (touching.length === 0) return;
      candidates = candidates.filter((candidate) => !touching.includes(candidate));
      for (const { condition } of touching) {
        if (this.cost >= 2 * size) {
          this.isComplete = false;
          return;
        }
        this.take(condition);
        this.expandUpTo(Math.min(2 * size, this.cost + size / 2));
      }
    }
  }

  private take(condition: Condition): void {
    this.conditions.push(condition);
    this.mention(condition);
  }

  private mention(condition: Condition): void {
    if (condition.kind === 'fork') this.addFork(condition.fork);
    for (const term of termsOf(condition)) this.add(term);
  }

  private addFork(fork: Fork): void {
    if (this.forks.has(fork.selector)) return;
    this.forks.set(fork.selector, fork);
    // It may have been met already, as a bare term in a condition.
    if (this.terms.has(fork.selector)) this.waiting.push(fork.selector);
    this.add(fork.selector);
  }

  private add(term: Term): void {
    if (this.terms.has(term)) return;
    this.terms.add(term);
    if (isConstant(term.value)) return;
    this.canonicals.add(term.canonical);
    this.waiting.push(term);
    this.cost++;
  }

  private expandUpTo(cost: number): void {
    // The queue grows while it is read, which makes the search breadth-first.
    for (const term of this.waiting) {
      if (!this.forks.has(term) && operandsOf(term).length === 0) continue;
      if (this.cost < cost) this.expand(term);
      else this.isComplete = false;
    }
    this.waiting.length = 0;
  }

  private expand(term: Term): void {
    if (this.expanded.has(term)) return;
    this.expanded.add(term);
    const { definition } = term;
    const fork = this.forks.get(term);
    if (fork !== undefined) {
      for (const side of [fork.left, fork.right]) {
        for (const condition of conditionsOfSide(fork, side)) this.mention(condition);
      }
    }
    if (definition.kind === 'merge') this.addFork(definition.fork);
    const { cost } = this;
    for (const operand of operandsOf(term)) this.add(operand);
    // A table costs little, as only one of its entries is ever live.
    if (definition.kind === 'select') this.cost = Math.min(this.cost, cost + 2);
    if (definition.kind !== 'operation' || definition.operation.kind !== 'arithmetic') return;
    const { fused } = definition.operation;
    // A product that may be left unrounded is more than its rounded value, even a constant one.
    definition.sources.forEach((source, side) => {
      if (fused & (1 << side) && source.definition.kind === 'operation') this.expand(source);
    });
  }
}
