/** Cuts a case in two by the range of one node: a fork's side, a table's index, a sign, or an input's half. */
import { midpoint } from '../../numeric/interval';
import { nextUp } from '../../numeric/rounding';
import { clampValue, hasNumbers, makeValue, type Value, withoutNan } from '../../numeric/value';
import type { Case } from '../slice/case';
import type { Node } from '../slice/graph';
import type { View } from '../slice/view';
import { type Influence, influencesIn } from './influence';

/** Partitioning splits by what the program itself tells apart; slopes subdivide a range. */
export type SplitKind = 'partitioning' | 'slopes';

/** One split by a fork removes all of its doubt, where halving a range removes a part. */
const DECISION_WEIGHT = 16;
const SIGN_WEIGHT = 1.5;
/** An integer with no more values than this is worth trying one value at a time. */
const FEW_VALUES = 32;
/** Each cut of a range makes the next less attractive, so that no other is starved. */
const FATIGUE = 0.7;
/** A range cut this often is near the noise of rounding in a `float`. */
const MOST_CUTS = 18;
/** A range whose ends are further apart than this factor is cut by orders of magnitude. */
const WIDE_RATIO = 64;
/** How far below its top a range that reaches 0 is taken to begin, for that purpose. */
const DEPTH_AT_ZERO = 2 ** -8;

export interface Split {
  readonly kind: SplitKind;
  readonly node: Node;
  /** The first part ends here. */
  readonly at: number;
  /** It tells apart ways through the program, and so may remove even the last rounding error from a bound. */
  readonly decides: boolean;
}

function middleOf(node: Node, { lo, hi }: Value): number {
  if (lo < 0 && hi > 0) return 0;
  const [near, far] = hi > 0 ? [lo, hi] : [-hi, -lo];
  const isWide = node.type.kind === 'float' && far < Infinity && near * WIDE_RATIO < far;
  if (!isWide) return midpoint({ lo, hi });
  return Math.sign(lo + hi) * Math.sqrt(near > 0 ? near : far * DEPTH_AT_ZERO) * Math.sqrt(far);
}

function isDecision(state: Case, node: Node): boolean {
  const { rule } = node;
  if (rule.kind === 'fork' || (rule.kind === 'operation' && rule.operation.kind === 'compare')) return true;
  return node.users.some((user) => user.rule.kind === 'choice' && user.rule.selector === node && state.isLive(user));
}

/** Marks the nodes that are computed from one that is read twice. Cutting that one cuts them too. */
function entangled(view: View, influences: readonly Influence[]): boolean[] {
  const marks: boolean[] = [];
  for (const node of view.state.slice.nodes) {
    const isOpen = node.rule.kind === 'choice' && view.state.chosenArm(node.rule) === null;
    marks[node.id] =
      !isOpen &&
      node.rule.kind !== 'fork' &&
      node.inputs.some((input) => {
        const { id } = view.original(input);
        return view.state.isLive(input) && view.varies(input) && (marks[id] || influences[id].uses > 1);
      });
  }
  return marks;
}

/** Null when no split of the allowed kinds is likely to help. */
export function chooseSplit(view: View, allowed: ReadonlySet<SplitKind>): Split | null {
  const { state } = view;
  const influences = influencesIn(view);
  const isEntangled = entangled(view, influences);
  let best: Split | null = null;
  let bestScore = 0;
  for (const node of state.liveNodes) {
    const value = state.valueOf(node);
    const cuts = state.splits[node.id];
    if (!view.varies(node) || value.exact !== null || cuts >= MOST_CUTS) continue;
    const { share, uses, isCurved, isSignSensitive } = influences[view.original(node).id];
    const offer = (kind: SplitKind, at: number, weight: number): void => {
      if (!allowed.has(kind) || share * weight < bestScore || share === 0) return;
      best = { kind, node, decides: weight === DECISION_WEIGHT, at: node.type.kind === 'int' ? Math.floor(at) : at };
      bestScore = share * weight;
    };
    if (isDecision(state, node)) offer('partitioning', midpoint(value), DECISION_WEIGHT);
    if (view.original(node) !== node || node.isPointer) continue;
    const isShared = uses > 1 || isEntangled[node.id];
    if (isSignSensitive && isShared && value.lo < 0 && value.hi > 0) offer('partitioning', 0, SIGN_WEIGHT);
    if (uses < 2) continue;
    const hasFewValues = node.type.kind === 'int' && value.hi - value.lo < FEW_VALUES * value.stride;
    // Where all is linear, single values only matter to a contradiction.
    if (hasFewValues && (isCurved || state.slice.targets.length === 0))
      offer('partitioning', midpoint(value), isCurved ? SIGN_WEIGHT : FATIGUE);
    else if (isCurved && !isEntangled[node.id]) offer('slopes', middleOf(node, value), FATIGUE ** cuts);
  }
  return best;
}

/** Cases that hold every run of `state` between them. They are still to be propagated. */
export function partsOf(state: Case, { node, at }: Pick<Split, 'node' | 'at'>): Case[] {
  const value = state.valueOf(node);
  const { type } = node;
  const numbers = withoutNan(value);
  const above = type.kind === 'int' ? at + 1 : type.format === 'real' ? at : nextUp(at);
  const parts = [clampValue(numbers, type, -Infinity, at), clampValue(numbers, type, above, Infinity)].filter(
    hasNumbers,
  );
  if (value.nan) parts.push(makeValue(Infinity, -Infinity, true));
  return parts.map((part) => {
    const child = state.copy();
    child.narrow(node, part);
    child.splits[node.id]++;
    return child;
  });
}
