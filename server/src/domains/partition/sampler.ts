/** Looks for one run in a case. Finding one proves nothing, but shows that more splitting would be wasted. */
import { midpoint } from '../../numeric/interval';
import { clampValue, makeValue, type Value } from '../../numeric/value';
import type { Budget } from '../budget';
import type { Case } from '../slice/case';
import type { Node } from '../slice/graph';
import { propagate } from '../slice/propagation';

/** Leaves are fixed a few at a time, so that the tests can narrow the rest. A large slice gets larger batches. */
const NODES_PER_LEAF_IN_A_BATCH = 24;
/** How often a batch that contradicts the case is drawn again. */
const MOST_RETRIES = 2;

function isOpen(state: Case, node: Node): boolean {
  const { lo, hi, exact } = state.valueOf(node);
  return (node.rule.kind === 'leaf' || node.rule.kind === 'fork') && lo < hi && exact === null;
}

export class Sampler {
  private seed = 1;

  /** A case in which every live leaf has one value, unless the values tried contradict it. */
  sample(state: Case, budget: Budget): Case | null {
    const batchSize = Math.ceil(state.slice.nodes.length / NODES_PER_LEAF_IN_A_BATCH);
    let sample = state;
    for (let failures = 0; failures <= MOST_RETRIES;) {
      const next = sample.copy();
      const open = next.liveNodes.filter((node) => isOpen(next, node));
      if (open.length === 0) return next;
      const leaves = open.filter((node) => node.rule.kind === 'leaf');
      const batch =
        leaves.length > 0 ? leaves.slice(0, failures === 0 ? batchSize : Math.ceil(batchSize / 2)) : [open[0]];
      budget.spend(state.slice.nodes.length / 8);
      if (batch.every((node) => next.narrow(node, this.pointOf(node, next.valueOf(node)))) && propagate(next, budget))
        sample = next;
      else failures++;
    }
    return null;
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
