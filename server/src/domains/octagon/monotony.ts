/** Rounding to nearest is monotone: the same operation keeps the order of its operands exactly. */
import { sameType } from '../../terms/builder';
import type { Node } from '../slice/graph';
import { isLossless, type Law } from '../slice/law';
import type { View } from '../slice/view';
import type { NodeOctagon } from './node-octagon';

/** Whether the exact result of the first law is at most that of the second. */
function isBelow(view: View, octagon: NodeOctagon, first: Law, second: Law): boolean {
  const isNatural = (node: Node): boolean => view.state.valueOf(node).lo >= 0;
  const follows = (sign: number, a: Node, b: Node): boolean =>
    sign < 0 ? octagon.isAtMost(b, a) : octagon.isAtMost(a, b);
  const rises = octagon.isAtMost(first.a, second.a);
  switch (first.kind) {
    case 'scale':
      return follows(first.factor, first.a, second.a);
    case 'sum':
      return rises && follows(first.factor, first.b, second.b);
    case 'product':
      if (first.a === first.b && second.a === second.b)
        return rises && octagon.rangeOfSum(first.a, 1, second.a).lo >= 0;
      return rises && isNatural(first.a) && isNatural(first.b) && octagon.isAtMost(first.b, second.b);
    case 'quotient':
      if (!rises || !isNatural(second.b) || !octagon.isAtMost(second.b, first.b)) return false;
      return isNatural(second.a) || octagon.isAtMost(first.b, second.b);
    case 'root':
      return rises;
    default:
      return false;
  }
}

export function requireMonotony(view: View, octagon: NodeOctagon): void {
  const isFixed = view.state.slice.rounding === 'nearest';
  const plain = octagon.pack.flatMap((node) => {
    const law = view.lawOf(node);
    return law !== null && isLossless(law) && law.fused === 0 && (isFixed || !law.rounds) ? [{ node, law }] : [];
  });
  for (const { node: low, law: first } of plain) {
    for (const { node: high, law: second } of plain) {
      const isAlike = first.kind === second.kind && first.factor === second.factor && first.rounds === second.rounds;
      if (low === high || !isAlike || !sameType(low.type, high.type) || !isBelow(view, octagon, first, second))
        continue;
      if (octagon.isAtMost(low, high)) continue;
      octagon.require(low, -1, high, { lo: -Infinity, hi: 0 });
      view.orders.push({ low, sign: 1, gap: 0, high });
    }
  }
}
