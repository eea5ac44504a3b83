/** Branch and bound over the cases of a slice, with the costly domains narrowing each. */
import { clampValue, EMPTY, hasNumbers, isEmpty, type Value, withoutNan } from '../../numeric/value';
import type { Budget } from '../budget';
import type { CaseDomain } from '../case-domain';
import type { CostlyDomain } from '../refinement';
import { Case } from '../slice/case';
import type { Node, Slice } from '../slice/graph';
import { propagate } from '../slice/propagation';
import { View } from '../slice/view';
import { Sampler } from './sampler';
import { chooseSplit, partsOf, type Split, type SplitKind } from './splitting';

/** The domains run again when one of them has decided a fork, or shrunk a range to this share of its width. */
const WORTHWHILE_SHRINK = 0.5;
const MOST_ROUNDS = 3;
/** A real error usually shows at one of the first samples; later ones are taken once in so many splits. */
const FIRST_SAMPLES = 3;
const SPLITS_PER_SAMPLE = 4;
/** Subdivision stops when a bound is within this share of a value that some run reaches. */
const CLOSE_ENOUGH = 1e-3;

/** A bound this many times any value seen is first tried at twice that value. */
const WILD_EXCESS = 64;
const MOST_PROBES = 3;

/** A domain that has been of no use for this many parts of a subdivision is only tried on one in so many. */
const PATIENCE = 7;

export interface Tools {
  readonly domains: readonly CaseDomain[];
  readonly splits: ReadonlySet<SplitKind>;
}

export class Search {
  /** The domains that have removed a case or narrowed a target. */
  readonly helpers = new Set<CostlyDomain>();
  private readonly sampler = new Sampler();
  private readonly idleRuns = new Map<CaseDomain, number>();

  constructor(
    private readonly tools: Tools,
    private readonly budget: Budget,
  ) {}

  /** A quick look for a run that passes the slice's tests. */
  seemsInhabited(slice: Slice): boolean {
    const whole = Case.of(slice);
    return propagate(whole, this.budget) && this.findsRun(whole, FIRST_SAMPLES);
  }

  /** True only if no run passes the slice's tests. */
  refutes(slice: Slice): boolean {
    const whole = this.start(slice);
    if (whole === null) return true;

    const open = [whole];
    for (let count = 0, state = open.pop(); state !== undefined; count++, state = open.pop()) {
      if (
        this.budget.isSpent ||
        (count % SPLITS_PER_SAMPLE === 0 && this.findsRun(state, count === 0 ? FIRST_SAMPLES : 1))
      )
        return false;
      const split = this.splitFor(state, this.tools.splits);
      if (split === null) return false;
      open.push(...this.divide(state, split));
    }
    return true;
  }

  /** The range of the slice's one target, which is known to be within `known`. */
  rangeOfTarget(slice: Slice, known: Value): Value {
    const [target] = slice.targets;
    const whole = this.start(slice);
    if (whole === null || !whole.narrow(target, known)) return EMPTY;
    const value = whole.valueOf(target);
    if (!hasNumbers(value) || this.isExhausted(whole)) return value;
    const hi = this.maximum(whole, target, 1, this.budget.remaining / 2);
    return clampValue(value, target.type, -this.maximum(whole, target, -1, this.budget.remaining), hi);
  }

  /** Null when no run passes the slice's tests. */
  start(slice: Slice): Case | null {
    const whole = Case.of(slice);
    this.budget.spend(2 * slice.nodes.length);
    return slice.targets.every(({ known }) => !isEmpty(known)) && this.settle(whole) ? whole : null;
  }

  /** The runs of the case in which a live node is within `value`; null if there are none. */
  narrowed(state: Case, node: Node, value: Value): Case | null {
    const part = state.copy();
    return part.narrow(node, value) && this.settle(part) ? part : null;
  }

  /** An upper bound of `sign * target` over the runs in which it is a number; −Infinity where there is none. */
  private maximum(whole: Case, target: Node, sign: 1 | -1, most: number): number {
    const end = this.budget.remaining - most;
    const top = (state: Case): number => (sign > 0 ? state.valueOf(target).hi : -state.valueOf(target).lo);
    const bottom = (state: Case): number => (sign > 0 ? state.valueOf(target).lo : -state.valueOf(target).hi);
    // Runs below a value that seems to be reached are dropped, so the result is never less than that value.
    let reached = -Infinity;
    let probes = 0;

    let open = [whole.copy()];
    for (let count = 0; open.length > 0 && this.budget.remaining > end; count++) {
      const state = open.reduce((best, each) => (top(each) > top(best) ? each : best));
      for (let tried = 0; tried < (count === 0 ? FIRST_SAMPLES : 1) && top(state) > reached; tried++) {
        const sample = this.sampler.sample(state, this.budget);
        if (sample !== null && bottom(sample) < Infinity) reached = Math.max(reached, bottom(sample));
      }
      if (top(state) <= reached) break;
      const numbers = withoutNan(state.valueOf(target));
      const wanted = clampValue(numbers, target.type, sign > 0 ? reached : -Infinity, sign > 0 ? Infinity : -reached);
      const before = top(state);
      open = open.filter((each) => each !== state);
      if (wanted !== state.valueOf(target) && !(state.narrow(target, wanted) && this.settle(state))) continue;
      const isClose = top(state) - reached <= CLOSE_ENOUGH * Math.abs(reached) && reached > -Infinity;
      const isWild = target.type.kind === 'float' && bottom(state) > 0 && top(state) > WILD_EXCESS * bottom(state);
      const split = this.splitFor(state, this.tools.splits);
      if (split === null || (isClose && !split.decides)) {
        open.push(state);
        if (top(state) === before || isClose) break;
      } else if (isWild && probes++ < MOST_PROBES) {
        // Far out, the target keeps what it is made from away from 0, and one argument may cover every scale.

        open.push(...this.divide(state, { ...split, node: target, at: 2 * sign * bottom(state) }));
      } else {
        open.push(...this.divide(state, split));
      }
    }
    return Math.max(reached, ...open.map(top));
  }

  /** At most about `most` cases that hold every run between them, with as many forks decided as that allows. */
  partition(whole: Case, most: number): Case[] {
    const decisions = new Set([...this.tools.splits].filter((kind) => kind === 'partitioning'));
    const [open, done]: Case[][] = [[whole], []];
    for (let state = open.shift(); state !== undefined; state = open.shift()) {
      const hasRoom = open.length + done.length + 2 <= most && !this.budget.isSpent;
      const split = hasRoom ? this.splitFor(state, decisions) : null;
      if (split === null) done.push(state);
      else open.push(...this.divide(state, split));
    }
    return done;
  }

  /** With nothing to split and no ratio that a sign would help, one pass of the domains has said all. */
  private isExhausted(state: Case): boolean {
    const view = this.viewOf(state);
    return !view.hasRatio && chooseSplit(view, this.tools.splits) === null;
  }

  private splitFor(state: Case, allowed: ReadonlySet<SplitKind>): Split | null {
    return chooseSplit(this.viewOf(state), allowed);
  }

  private divide(state: Case, split: Split): Case[] {
    this.helpers.add(split.kind);
    return partsOf(state, split).filter((part) =>
      split.kind === 'slopes' ? this.settleBriefly(part) : this.settle(part),
    );
  }

  private findsRun(state: Case, tries: number): boolean {
    for (let tried = 0; tried < tries; tried++) {
      const sample = this.sampler.sample(state, this.budget);
      if (sample !== null && this.settle(sample)) return true;
    }
    return false;
  }

  /** The reduced product of all the domains. False when no run is left. */
  private settle(state: Case): boolean {
    if (!propagate(state, this.budget)) return false;
    if (this.tools.domains.length === 0) return true;
    const widthOf = (node: Node): number => state.valueOf(node).hi - state.valueOf(node).lo;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const view = this.viewOf(state);
      const widths = view.nodes.map(widthOf);
      if (!this.tools.domains.every((domain) => this.apply(domain, view))) return false;
      if (!view.nodes.some((node, at) => widthOf(node) < WORTHWHILE_SHRINK * widths[at])) break;
    }
    return true;
  }

  /** The same for a part of a subdivision, of which there are many: one round, of the domains that have been of use. */
  private settleBriefly(state: Case): boolean {
    if (!propagate(state, this.budget)) return false;
    const view = this.viewOf(state);
    return this.tools.domains.every((domain) => {
      const idle = this.idleRuns.get(domain) ?? 0;
      this.idleRuns.set(domain, idle + 1);
      return (idle > PATIENCE && idle % PATIENCE !== 0) || this.apply(domain, view);
    });
  }

  private viewOf(state: Case): View {
    this.budget.spend(state.slice.nodes.length);
    return new View(state);
  }

  private apply(domain: CaseDomain, view: View): boolean {
    const { state } = view;
    const { targets } = state.slice;
    const [changes, ranges] = [state.changes, targets.map((target) => state.valueOf(target))];
    const holds = domain.narrow(view, this.budget) && (state.changes === changes || propagate(state, this.budget));
    if (!holds || targets.some((target, at) => state.valueOf(target) !== ranges[at])) {
      this.helpers.add(domain.name);
      this.idleRuns.delete(domain);
    }
    return holds;
  }
}
