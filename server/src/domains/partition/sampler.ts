/** Looks for one run in a case. Finding one proves nothing, but shows that more splitting would be wasted. */
import { midpoint } from '../../numeric/interval';
import { clampValue, makeValue, type Value } from '../../numeric/value';
import type { Budget } from '../budget';
import type { Case } from '../slice/case';
import type { Node } from '../slice/graph';
import { propagate } from '../slice/propagation';

/** Leaves are fixed a few at a time, so that the tests can narrow the rest, in at most about this many batches. */
const BATCHES = 6;

export class Sampler {
  private seed = 1;

  /** A case in which every live leaf has one value, unless the values tried contradict it. */
  sample(state: Case, budget: Budget): Case | null {
    const sample = state.copy();
    const isOpen = (node: Node): boolean => {
      const { lo, hi, exact } = sample.valueOf(node);
      return (node.rule.kind === 'leaf' || node.rule.kind === 'fork') && lo < hi && exact === null;
    };
    for (;;) {
      const open = sample.liveNodes.filter(isOpen);
      if (open.length === 0) return sample;
      const leaves = open.filter((node) => node.rule.kind === 'leaf');
      const batch = leaves.length > 0 ? leaves.slice(0, Math.ceil(state.slice.nodes.length / BATCHES / 4)) : [open[0]];
      for (const node of batch) if (!sample.narrow(node, this.pointOf(node, sample.valueOf(node)))) return null;
      budget.spend(state.slice.nodes.length / 8);
      if (!propagate(sample, budget)) return null;
    }
  }

  /** Extremes are mostly found at the ends of ranges, or else in the middle. */
  private pointOf(node: Node, value: Value): Value {
    this.seed = (Math.imul(this.seed, 1664525) + 1013904223) >>> 0;
    const draw = this.seed / 2 ** 32;
    const number =
      draw < 0.35 ? value.lo : draw < 0.7 ? value.hi : clampValue(value, node.type, midpoint(value), Infinity).lo;
    return makeValue(number, number);
  }
}
