/** The moves of a search through the cases of a slice, with the costly domains narrowing each. */
import { isEmpty, type Value } from '../../numeric/value';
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
/** A real error usually shows at one of the first samples. */
export const FIRST_SAMPLES = 3;

/** A domain that has been of no use for this many parts is only tried on one in so many. */
const PATIENCE = 5;

export interface Tools {
  readonly domains: readonly CaseDomain[];
  readonly splits: ReadonlySet<SplitKind>;
}

export class Search {
  /** The domains that have removed a case or narrowed a target. */
  readonly helpers = new Set<CostlyDomain>();
  private readonly sampler = new Sampler();
  private readonly unsettled = new Set<Case>();
  private readonly idleRuns = new Map<CaseDomain, number>();

  constructor(
    private readonly tools: Tools,
    readonly budget: Budget,
  ) {}

  /** A quick look for a run in a case that has not been narrowed yet. */
  seemsInhabited(whole: Case): boolean {
    return propagate(whole, this.budget) && this.findsRun(whole, FIRST_SAMPLES);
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
    if (!part.narrow(node, value) || !this.settleBriefly(part)) return null;
    this.unsettled.add(part);
    return part;
  }

  /** At most about `most` cases that hold every run between them, with as many forks decided as that allows. */
  partition(whole: Case, most: number): Case[] {
    const decisions = new Set([...this.tools.splits].filter((kind) => kind === 'partitioning'));
    const [open, done]: Case[][] = [[whole], []];
    for (let state = open.shift(); state !== undefined; state = open.shift()) {
      const hasRoom = open.length + done.length + 2 <= most && !this.budget.isSpent;
      const split = hasRoom ? chooseSplit(this.viewOf(state), decisions) : null;
      if (split === null) done.push(state);
      else open.push(...this.divide(state, split));
    }
    return done;
  }

  /** With nothing to split and no ratio that a sign would help, one pass of the domains has said all. */
  isExhausted(state: Case): boolean {
    const view = this.viewOf(state);
    return !view.hasRatio && chooseSplit(view, this.tools.splits) === null;
  }

  /** Null when no split would help. Once its forks are decided, the case is narrowed by every domain first. */
  nextSplit(state: Case): Split | 'empty' | null {
    const split = chooseSplit(this.viewOf(state), this.tools.splits);
    if (split?.decides === true || !this.unsettled.delete(state)) return split;
    return this.settle(state) ? chooseSplit(this.viewOf(state), this.tools.splits) : 'empty';
  }

  divide(state: Case, split: Split): Case[] {
    this.helpers.add(split.kind);
    const parts = partsOf(state, split).filter((part) => this.settleBriefly(part));
    if (split.kind === 'partitioning') for (const part of parts) this.unsettled.add(part);
    return parts;
  }

  sample(state: Case): Case | null {
    return this.sampler.sample(state, this.budget);
  }

  findsRun(state: Case, tries: number): boolean {
    for (let tried = 0; tried < tries; tried++) {
      const sample = this.sample(state);
      if (sample !== null && this.settle(sample)) return true;
    }
    return false;
  }

  /** The reduced product of all the domains. False when no run is left. */
  settle(state: Case): boolean {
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

  /** The same for the parts of a split, of which there are many: one round, of the domains that have been of use. */
  private settleBriefly(state: Case): boolean {
    if (!propagate(state, this.budget)) return false;
    if (this.tools.domains.length === 0) return true;

    const view = this.viewOf(state);
    return this.tools.domains.every((domain) => {
      const idle = this.idleRuns.get(domain) ?? 0;
      this.idleRuns.set(domain, idle + 1);
      return (idle > PATIENCE && idle % PATIENCE !== 0) || this.apply(domain, view);
    });
  }

  private viewOf(state: Case): View {
    const view = new View(state);
    this.budget.spend(view.nodes.length + state.slice.nodes.length / 8);
    return view;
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
