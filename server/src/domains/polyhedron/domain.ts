/** Narrows a case by guaranteed linear programming over its linear relaxation. */
import { evaluateForm } from '../../numeric/linear-form';
import type { Budget } from '../budget';
import type { CaseDomain } from '../case-domain';
import { negateForm } from '../pack-form';
import { Relaxation } from '../slice/relaxation';
import type { View } from '../slice/view';
import { Polyhedron } from './polyhedron';

/** The tableau is dense: a larger one costs more than a question may. */
const MOST_ENTRIES = 6000;
/** Each takes two linear programs. Those nearest to the question come first. */
const MOST_PIVOTS = 3;
/** Entries of the constraints that are made ready in about one step of a budget. */
const ENTRIES_PER_STEP = 8;

/** Null when it is proved empty. The constraints furthest from the question are left out when there are too many. */
export function polyhedronOf(relaxation: Relaxation, budget: Budget): Polyhedron | null {
  const { variables, constraints } = relaxation;
  const kept = constraints.slice(-Math.ceil(MOST_ENTRIES / (variables.length + 1)));
  budget.spend(kept.length * (1 + variables.length / ENTRIES_PER_STEP));
  return Polyhedron.fromBox(relaxation.box).assume(
    kept.map((form) => relaxation.dense(form)),
    budget,
  );
}

function narrow(view: View, budget: Budget): boolean {
  const { state } = view;
  const relaxation = new Relaxation(view);
  budget.spend(4 * view.nodes.length);
  const polyhedron = polyhedronOf(relaxation, budget);
  if (polyhedron === null) return false;
  const pivots = [...new Set(relaxation.pivots.toReversed())].filter(
    (node) => node.rule.kind !== 'leaf' || view.orders.length > 0,
  );
  for (const node of [...state.slice.targets, ...pivots.slice(0, MOST_PIVOTS)]) {
    if (!view.isNumber(node) || !view.varies(node)) continue;
    const form = relaxation.dense(relaxation.formOf(node));
    const range = { lo: -polyhedron.maximum(negateForm(form), budget), hi: polyhedron.maximum(form, budget) };
    if (!state.confine(node, range)) return false;
  }
  return view.nodes.every((node) =>
    state.confine(
      node,
      evaluateForm(relaxation.formOf(node), (atom) => state.valueOf(atom)),
    ),
  );
}

export const POLYHEDRA: CaseDomain = { name: 'polyhedra', narrow };
