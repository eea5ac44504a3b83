/** Octagons over a pack of terms. */
import type { Budget } from '../budget';
import { type Inequality, sidesOfBox, unboundedBox } from '../pack-form';
import { boxOf, type Cases, type PackDomain, type Shape } from '../packs/pack-domain';
import { packForm, type Node } from '../slice/graph';
import { Relaxation } from '../slice/relaxation';
import type { View } from '../slice/view';
import { octagonOf } from './domain';
import type { NodeOctagon } from './node-octagon';
import { type BinaryConstraint, Octagon } from './octagon';

/** Counters and indices are mostly within one of each other. Any other bound that moves is given up. */
const THRESHOLDS = [-1, 0, 1];
/** Assignment is quadratic in the variables, and more would be a long sum, which an octagon says little about. */
const MOST_ATOMS = 8;

/** What the octagon says of these nodes, as constraints on the variables from `offset` on. */
function constraintsOn(octagon: NodeOctagon, nodes: readonly Node[], offset: number): BinaryConstraint[] {
  return nodes.flatMap((a, i) =>
    nodes.slice(0, i + 1).flatMap((b, j) =>
      [0, 1].flatMap((negated) => {
        const { lo, hi } = octagon.rangeOfSum(a, negated ? -1 : 1, b);
        const [first, second] = [2 * (offset + i), 2 * (offset + j) + negated];
        return [
          { first, second, bound: hi },
          { first: first ^ 1, second: second ^ 1, bound: -lo },
        ];
      }),
    ),
  );
}

/** Assigns each target its linear form, in which what two of them share cancels. */
function imageOf(view: View, budget: Budget): Octagon | null {
  const known = octagonOf(view, budget);
  if (known === null) return null;
  const targets = view.state.slice.targets.map((target) => view.original(target));
  const relaxation = new Relaxation(view);
  const forms = targets.map((target) => relaxation.formOf(target));
  const needed = [...new Set(forms.flatMap(({ atoms }) => atoms))];
  const atoms = needed.length <= MOST_ATOMS ? needed : [];
  const size = targets.length + atoms.length;
  let octagon = Octagon.fromBox(unboundedBox(size)).constrain(constraintsOn(known, atoms, targets.length));
  if (atoms.length > 0) {
    const variables = [...targets.map(() => null), ...atoms];
    forms.forEach((form, variable) => (octagon = octagon?.assign(variable, packForm(form, variables)) ?? null));
  }
  budget.spend(4 * view.nodes.length + 8 * size * targets.length);
  return octagon?.project(targets.length).constrain(constraintsOn(known, targets, 0)) ?? null;
}

function joinOf(cases: Cases, budget: Budget): Octagon {
  const images = cases.flatMap((view) => imageOf(view, budget) ?? []);
  return images.length === 0 ? Octagon.fromBox(boxOf(cases)) : images.reduce((a, b) => a.join(b));
}

class OctagonShape implements Shape {
  constructor(
    private readonly octagon: Octagon,
    private readonly entry: Octagon,
  ) {}

  get inequalities(): Inequality[] {
    return [...sidesOfBox(this.octagon.box), ...this.octagon.relations()];
  }

  advance(cases: Cases, widens: boolean, budget: Budget): Shape | null {
    const next = joinOf(cases, budget);
    if (this.octagon.includes(next)) return null;
    return new OctagonShape(widens ? this.octagon.widen(next, THRESHOLDS) : this.octagon.join(next), this.entry);
  }

  narrow(cases: Cases, budget: Budget): Shape | null {
    const narrowed = this.octagon.narrow(this.entry.join(joinOf(cases, budget)), THRESHOLDS);
    const isNew = ({ coefficients, bound }: Inequality): boolean =>
      !this.octagon.relations().some((old) => old.bound <= bound && old.coefficients.join() === coefficients.join());
    return narrowed.relations().some(isNew) ? new OctagonShape(narrowed, this.entry) : null;
  }
}

export const OCTAGON_PACKS: PackDomain = {
  name: 'octagons',
  mostVariables: 6,
  needsCounter: false,
  relate: (cases, budget) => joinOf(cases, budget).relations(),
  start(cases, budget) {
    const entry = joinOf(cases, budget);
    return new OctagonShape(entry, entry);
  },
};
