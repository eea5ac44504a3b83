/** Estimates where a case's doubt comes from, to choose what to split. Nothing here bears on soundness. */
import { magnitude } from '../../numeric/interval';
import { type Node, nodesOf } from '../slice/graph';
import type { View } from '../slice/view';

/** The weight of a test that is not in doubt itself, beside 1 for the question. */
const SIDE_TEST_SHARE = 0.2;
/** Even an input that adds little width may be what a proof turns on. */
const LEAST_PORTION = 0.01;

export interface Influence {
  /** The part of the question's width that passes through the node. */
  share: number;
  /** How many live operations and tests read it. */
  uses: number;
  /** Some way from it to the question is not linear. */
  isCurved: boolean;
  /** It is a factor of a product of two varying values, or the operand of an absolute value. */
  isSignSensitive: boolean;
}

/** The live inputs of a node, each with the width that it adds. */
function contributions(view: View, node: Node): { inputs: readonly Node[]; widths: number[]; isCurved: boolean } {
  const { state } = view;
  const law = view.lawOf(node);
  const width = (input: Node): number => Math.min(state.valueOf(input).hi - state.valueOf(input).lo, 1e150);
  const size = (input: Node): number => Math.min(magnitude(state.valueOf(input)), 1e150);
  if (law?.kind === 'sum') {
    return { inputs: [law.a, law.b], widths: [width(law.a), Math.abs(law.factor) * width(law.b)], isCurved: false };
  }
  if (law?.kind === 'product' || law?.kind === 'quotient') {
    const isCurved = view.varies(law.b) && (law.kind === 'quotient' || view.varies(law.a));
    return { inputs: [law.a, law.b], widths: [width(law.a) * size(law.b), width(law.b) * size(law.a)], isCurved };
  }
  if (law !== null) return { inputs: [law.a], widths: [1], isCurved: law.kind !== 'scale' };
  const inputs = node.inputs.filter((input) => state.isLive(input)).map((input) => view.original(input));
  return {
    inputs,
    widths: inputs.map((input) => Number(view.varies(input))),
    isCurved: node.rule.kind === 'operation',
  };
}

/** By node id. Copies pass their influence on to their originals. */
export function influencesIn(view: View): Influence[] {
  const { state } = view;
  const { nodes, focus } = state.slice;
  const influences = nodes.map(() => ({ share: 0, uses: 0, isCurved: false, isSignSensitive: false }));
  for (const node of focus) influences[view.original(node).id].share += 1;
  for (const test of state.tests) {
    const varying = nodesOf(test).filter((node) => view.varies(node));
    for (const node of varying) {
      const influence = influences[view.original(node).id];
      influence.share += SIDE_TEST_SHARE;
      if (varying.length > 1) influence.uses++;
    }
  }
  for (const node of nodes.toReversed()) {
    const isDecided = node.rule.kind === 'fork' && !view.varies(node);
    if (!state.isLive(node) || view.original(node) !== node || isDecided) continue;
    const own = influences[node.id];
    const { inputs, widths, isCurved } = contributions(view, node);
    const total = widths.reduce((sum, each) => sum + each, Number.MIN_VALUE);
    const kind = view.lawOf(node)?.kind;
    inputs.forEach((input, at) => {
      const influence = influences[input.id];
      influence.share += own.share * Math.max(widths[at] / total, LEAST_PORTION);
      if (node.rule.kind !== 'fork' && inputs.indexOf(input) === at) influence.uses++;
      influence.isCurved ||= isCurved || own.isCurved;
      influence.isSignSensitive ||= kind === 'magnitude' || (isCurved && kind === 'product' && inputs[0] !== inputs[1]);
    });
  }
  return influences;
}
