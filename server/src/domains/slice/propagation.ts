/** Passes ranges forwards and backwards through a case, until little changes. */
import type { Budget } from '../budget';
import { enforce, narrowInputs } from './backward';
import { BACKWARD_DUE, type Case, FORWARD_DUE, LIVE } from './case';
import { forwardValue } from './forward';
import type { Node } from './graph';

/** Ranges can creep for ever, as in x < y < x; the relational domains settle those at once. */
const MOST_ROUNDS = 5;

function costOf(state: Case, { rule, inputs }: Node): number {
  if (rule.kind !== 'choice') return inputs.length / 2;
  const [from, to] = state.openArms(rule);
  return 1 + Math.max(0, to - from) / 4;
}

function passForwards(state: Case, budget: Budget): boolean {
  for (const node of state.slice.nodes) {
    if (!(state.flags[node.id] & FORWARD_DUE) || node.rule.kind === 'leaf') continue;
    state.flags[node.id] &= ~FORWARD_DUE;
    budget.spend(costOf(state, node));
    if (!state.narrow(node, forwardValue(state, node))) return false;
  }
  return true;
}

function passBackwards(state: Case, budget: Budget): boolean {
  const { flags, slice } = state;
  for (let at = slice.nodes.length - 1; at >= 0; at--) {
    if (!(flags[at] & LIVE) || !(flags[at] & BACKWARD_DUE)) continue;
    flags[at] &= ~BACKWARD_DUE;
    const node = slice.nodes[at];
    budget.spend(Math.min(node.inputs.length, 3));
    for (const twin of node.twins) {
      if (twin === node || !state.isLive(twin)) continue;
      if (!state.narrow(twin, state.valueOf(node)) || !state.narrow(node, state.valueOf(twin))) return false;
    }
    if (!narrowInputs(state, node)) return false;
  }
  return true;
}

/** False when no run is left. Afterwards every input that a live node needs is live too. */
export function propagate(state: Case, budget: Budget): boolean {
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const before = state.changes;
    budget.spend(state.tests.length);
    const holds =
      passForwards(state, budget) && state.tests.every((test) => enforce(state, test)) && passBackwards(state, budget);
    if (!holds) return false;
    if (state.changes === before) break;
  }
  return true;
}
