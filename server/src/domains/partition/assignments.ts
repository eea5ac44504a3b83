/** Tells apart the ways in which some values were assigned. Ranges alone follow each way, which is cheap. */
import type { Term } from '../../terms/term';
import type { Budget } from '../budget';
import type { Case } from '../slice/case';
import type { Node } from '../slice/graph';
import { propagate } from '../slice/propagation';
import { partsOf } from './splitting';

/** Whether the node is just this term in every run of the case. */
export function isCopyOf(state: Case, node: Node, term: Term | undefined): boolean {
  const arm = node.rule.kind === 'choice' ? state.chosenArm(node.rule) : null;
  return node.term === term || (arm !== null && isCopyOf(state, arm, term));
}

/** The fork that is still to say which value the node has. */
function openFork(state: Case, { rule }: Node): Node | null {
  if (rule.kind !== 'choice') return null;
  const arm = state.chosenArm(rule);
  if (arm !== null) return openFork(state, arm);
  return rule.selector.rule.kind === 'fork' ? rule.selector : null;
}

/** Cases that hold every run of `whole` between them: one for each way, up to about `most`. The nodes are live. */
export function byAssignment(whole: Case, nodes: readonly Node[], most: number, budget: Budget): Case[] {
  const [open, done]: Case[][] = [[whole], []];
  for (let next = open.shift(); next !== undefined; next = open.shift()) {
    const state = next;
    const hasRoom = open.length + done.length < most && !budget.isSpent;
    const fork = hasRoom ? nodes.map((node) => openFork(state, node)).find((each) => each !== null) : undefined;
    if (fork === undefined) done.push(state);
    else open.push(...partsOf(state, { node: fork, at: 0 }).filter((part) => propagate(part, budget)));
  }
  return done;
}
