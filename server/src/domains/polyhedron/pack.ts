/**
 * Polyhedra over a pack of terms. Elimination and the convex hull find the directions of the constraints. Their
 * bounds are then measured afresh on the cases themselves, so that the noise of elimination cannot unsettle them.
 */
import type { Budget } from '../budget';
import { formOf, type Inequality, maximumOnBox, sidesOfBox } from '../pack-form';
import { boxOf, type Cases, type PackDomain, type Shape } from '../packs/pack-domain';
import { addScaled, constantForm } from '../../numeric/linear-form';
import type { Node, NodeForm } from '../slice/graph';
import { Relaxation } from '../slice/relaxation';
import { polyhedronOf } from './domain';
import { MAX_HULL_VARIABLES, Polyhedron } from './polyhedron';

/** A coefficient is rounded to this many digits, or to a whole number that is as near. */
const DIGITS = 5;
/** A coefficient this much smaller than the greatest is taken for noise. */
const NEGLIGIBLE = 1e-10;
/** A float that grows in step with a counter gains a rounding error each turn, so its slope is tilted by this much. */
const TILT = 1 - 2 ** -7;
/** A constraint must cut off this share of its range on the box to be worth showing. */
const INFORMATIVE_SHARE = 1e-3;
const THRESHOLDS = [0];

/** The pack's variables in one case. */
interface Scene {
  readonly polyhedron: Polyhedron;
  readonly relaxation: Relaxation;
  readonly forms: readonly NodeForm[];
}

function scenesOf(cases: Cases, budget: Budget): Scene[] {
  return cases.flatMap((view) => {
    const relaxation = new Relaxation(view);
    budget.spend(4 * view.nodes.length);
    const polyhedron = polyhedronOf(relaxation, budget);
    const forms = view.state.slice.targets.map((target) => relaxation.formOf(target));
    return polyhedron === null ? [] : [{ polyhedron, relaxation, forms }];
  });
}

function hullOf(scenes: readonly Scene[], start: Polyhedron | null, budget: Budget): Polyhedron | null {
  return scenes.reduce((hull, { polyhedron, relaxation, forms }) => {
    const image = polyhedron.assign(
      forms.map((form) => relaxation.dense(form)),
      budget,
    );
    return hull === null || image === null ? (hull ?? image) : hull.join(image, budget);
  }, start);
}

function maximumOn(scenes: readonly Scene[], direction: readonly number[], budget: Budget): number {
  return Math.max(
    ...scenes.map(({ polyhedron, relaxation, forms }) => {
      const sum = forms.reduce((total, form, at) => addScaled(total, form, direction[at]), constantForm<Node>(0, 0));
      return polyhedron.maximum(relaxation.dense(sum), budget);
    }),
  );
}

/** Nearly the same direction, with the least coefficient ±1 and the others short. */
function simplified({ coefficients }: Inequality): number[] {
  const greatest = Math.max(...coefficients.map(Math.abs));
  const kept = coefficients.map((each) => (Math.abs(each) < NEGLIGIBLE * greatest ? 0 : each));
  const unit = Math.min(...kept.filter((each) => each !== 0).map(Math.abs));
  return kept.map((each) => {
    const ratio = each / unit;
    const whole = Math.round(ratio);
    return Math.abs(ratio - whole) < Math.abs(ratio) * 10 ** -DIGITS ? whole : Number(ratio.toPrecision(DIGITS));
  });
}

function distinct(directions: readonly number[][]): number[][] {
  return [...new Map(directions.map((direction) => [direction.join(), direction])).values()];
}

/** A sum of whole multiples of integers is whole. */
function onGrid(targets: readonly Node[], coefficients: readonly number[], bound: number): Inequality {
  const isWhole = coefficients.every(
    (each, at) => each === 0 || (Number.isInteger(each) && targets[at].type.kind === 'int'),
  );
  return { coefficients, bound: isWhole ? Math.floor(bound) : bound };
}

function tilted(targets: readonly Node[], direction: number[]): number[] {
  const hasCounter = direction.some((each, at) => each !== 0 && targets[at].type.kind === 'int');
  return hasCounter ? direction.map((each, at) => (targets[at].type.kind === 'float' ? each * TILT : each)) : direction;
}

/** A polyhedron with these directions that holds the scenes, and `before` too. */
function fitted(
  cases: Cases,
  scenes: readonly Scene[],
  directions: readonly (readonly number[])[],
  before: Polyhedron | null,
  budget: Budget,
): Polyhedron {
  const { targets } = cases[0].state.slice;
  const box = boxOf(cases).map((side, at) => (at % 2 === 0 ? Math.min : Math.max)(side, before?.box[at] ?? side));
  const inequalities = directions.map((direction) => {
    const old = before?.maximum(formOf(direction), budget) ?? -Infinity;
    return onGrid(targets, direction, Math.max(old, maximumOn(scenes, direction, budget)));
  });
  return Polyhedron.of(inequalities, box) ?? Polyhedron.fromBox(box);
}

function enclosing(
  cases: Cases,
  scenes: readonly Scene[],
  before: Polyhedron | null,
  tilts: boolean,
  budget: Budget,
): Polyhedron {
  const { targets } = cases[0].state.slice;
  const directions = (hullOf(scenes, before, budget)?.inequalities ?? []).map(simplified);
  const wanted = tilts ? directions.map((direction) => tilted(targets, direction)) : directions;
  return fitted(cases, scenes, distinct(wanted), before, budget);
}

class PolyhedronShape implements Shape {
  constructor(private readonly polyhedron: Polyhedron) {}

  get inequalities(): Inequality[] {
    return [...sidesOfBox(this.polyhedron.box), ...this.polyhedron.inequalities];
  }

  advance(cases: Cases, widens: boolean, budget: Budget): Shape | null {
    const { polyhedron } = this;
    const scenes = scenesOf(cases, budget);
    if (scenes.length === 0) return null;
    const next = fitted(
      cases,
      scenes,
      polyhedron.inequalities.map(({ coefficients }) => coefficients),
      null,
      budget,
    );
    if (polyhedron.includes(next, budget)) return null;
    return new PolyhedronShape(
      widens ? polyhedron.widen(next, THRESHOLDS, budget) : enclosing(cases, scenes, polyhedron, true, budget),
    );
  }

  /** The engine's own narrowing finds the ranges again from the constraints that were kept. */
  narrow(): null {
    return null;
  }
}

function relate(cases: Cases, budget: Budget): Inequality[] {
  // With no test, a polyhedron would only restate the assignments.
  if (cases.every(({ state }) => state.tests.length === 0)) return [];
  const box = boxOf(cases);
  return enclosing(cases, scenesOf(cases, budget), null, false, budget).inequalities.filter(
    ({ coefficients, bound }) => {
      const top = maximumOnBox(0, formOf(coefficients).coefficients, box);
      const bottom = -maximumOnBox(0, formOf(coefficients.map((each) => -each)).coefficients, box);
      return top - bound > INFORMATIVE_SHARE * (top - bottom);
    },
  );
}

export const POLYHEDRON_PACKS: PackDomain = {
  name: 'polyhedra',
  mostVariables: MAX_HULL_VARIABLES,
  needsCounter: true,
  relate,
  start: (cases, budget) => new PolyhedronShape(enclosing(cases, scenesOf(cases, budget), null, true, budget)),
};
