/**
 * Convex polyhedra kept as constraints only, over the reals, computed in doubles.
 *
 * Chen, Miné and Cousot, "A Sound Floating-Point Polyhedra Abstract Domain" (2008), as told in Miné's course. Each
 * polyhedron carries a box, on which rounding errors and interval coefficients are paid for. It is immutable, and
 * null stands for one that is proved empty.
 */

import { addUp, divUp, mulUp } from '../../numeric/rounding';
import type { Budget } from '../budget';
import {
  addVariable,
  type Box,
  formOf,
  type Inequality,
  maximumOnBox,
  negateForm,
  type PackForm,
  zeros,
} from '../pack-form';
import { keepFirst, withoutRedundant } from './elimination';
import { hullInequalities } from './hull';
import { lineAbove, whereNotNegative } from './linearise';
import { safeMaximum } from './safe-bound';

/** The exact hull eliminates as many variables as there are; beyond this it rarely fits any budget. */
export const MAX_HULL_VARIABLES = 4;

/** Narrows the box, in place, to what one inequality allows each variable. False when nothing is left. */
function propagate({ coefficients, bound }: Inequality, box: number[]): boolean {
  const present: number[] = [];
  const slack: number[] = [];
  coefficients.forEach((coefficient, variable) => {
    if (coefficient === 0) return;
    present.push(variable);
    slack.push(mulUp(-coefficient, box[2 * variable + (coefficient > 0 ? 0 : 1)]));
  });
  for (const variable of present) {
    let room = bound;
    for (let at = 0; at < present.length; at++) if (present[at] !== variable) room = addUp(room, slack[at]);
    const limit = divUp(room, Math.abs(coefficients[variable]));
    if (coefficients[variable] > 0) box[2 * variable + 1] = Math.min(box[2 * variable + 1], limit);
    else box[2 * variable] = Math.max(box[2 * variable], -limit);
    if (box[2 * variable] > box[2 * variable + 1]) return false;
  }
  return present.length > 0 || bound >= 0;
}

export class Polyhedron {
  private constructor(
    /** Each relates at least two variables. */
    readonly inequalities: readonly Inequality[],
    readonly box: Box,
  ) {}

  /** The box must not be empty. */
  static fromBox(box: Box): Polyhedron {
    return new Polyhedron([], box);
  }

  private get size(): number {
    return this.box.length / 2;
  }

  /** −Infinity when the polyhedron turns out to be empty. */
  maximum(form: PackForm, budget: Budget): number {
    const { coefficients, constant } = lineAbove(form, this.box);
    const bound = safeMaximum(this.inequalities, this.box, coefficients, budget);
    if (bound === -Infinity) return bound;
    return Math.min(addUp(bound, constant), maximumOnBox(form.hi, form.coefficients, this.box));
  }

  /** Keeps the points where every form may be at least 0. */
  assume(forms: readonly PackForm[], budget: Budget): Polyhedron | null {
    const added = forms.map((form) => whereNotNegative(form, this.box));
    const result = Polyhedron.of([...this.inequalities, ...added], this.box);
    return result && result.maximum(formOf(zeros(this.size)), budget) > -Infinity ? result : null;
  }

  /**
   * Assigns all at once: variable i of the result is the value of form i. The new variables are tied to the old
   * by two inequalities each, and the old are eliminated.
   */
  assign(forms: readonly PackForm[], budget: Budget): Polyhedron | null {
    const ranges = forms.flatMap((form) => [-this.maximum(negateForm(form), budget), this.maximum(form, budget)]);
    if (ranges.some((bound, at) => at % 2 === 0 && bound > ranges[at + 1])) return null;
    const box = [...ranges, ...this.box];
    const ties = forms.flatMap((form, variable) => {
      const shifted = { lo: form.lo, hi: form.hi, coefficients: [...zeros(ranges.length), ...form.coefficients] };
      const difference = addVariable(shifted, variable, -1);
      return [whereNotNegative(difference, box), whereNotNegative(negateForm(difference), box)];
    });
    const old = this.inequalities.map(({ coefficients, bound }) => ({
      coefficients: [...zeros(forms.length), ...coefficients],
      bound,
    }));
    const all = [...old, ...ties].filter(({ bound }) => bound < Infinity);
    return Polyhedron.of(keepFirst(all, box, forms.length, budget), ranges);
  }

  /** The convex hull where it is affordable, and at least each side's inequalities, moved out to hold the other. */
  join(other: Polyhedron, budget: Budget): Polyhedron {
    if (this.includes(other, budget)) return this;
    const box = this.box.map((bound, at) => (at % 2 === 0 ? Math.min : Math.max)(bound, other.box[at]));
    const moved = (from: Polyhedron, to: Polyhedron): Inequality[] =>
      from.inequalities.map(({ coefficients, bound }) => ({
        coefficients,
        bound: Math.max(bound, safeMaximum(to.inequalities, to.box, coefficients, budget)),
      }));
    const candidates = [...moved(this, other), ...moved(other, this)];
    if (this.size <= MAX_HULL_VARIABLES && !budget.isSpent)
      candidates.push(...hullInequalities(this, other, box, budget.part(1 / 2)));
    return Polyhedron.of(withoutRedundant(candidates, box, budget), box) ?? Polyhedron.fromBox(box);
  }

  /** True only if every point of `other` is here. */
  includes(other: Polyhedron, budget: Budget): boolean {
    return (
      this.box.every((bound, at) => other.side(at, bound, budget) === bound) &&
      this.inequalities.every((inequality) => other.implies(inequality, budget))
    );
  }

  /** Keeps the constraints that `next` meets. A side of the box that gives way goes to the next threshold. */
  widen(next: Polyhedron, thresholds: readonly number[], budget: Budget): Polyhedron {
    const box = this.box.map((bound, at) => {
      const needed = next.side(at, bound, budget);
      if (needed === bound) return bound;
      return at % 2 === 0
        ? (thresholds.findLast((threshold) => threshold <= needed) ?? -Infinity)
        : (thresholds.find((threshold) => threshold >= needed) ?? Infinity);
    });
    const stable = this.inequalities.filter((inequality) => next.implies(inequality, budget));
    return new Polyhedron(stable, box);
  }

  private implies({ coefficients, bound }: Inequality, budget: Budget): boolean {
    const isListed = (own: Inequality): boolean =>
      own.bound <= bound && own.coefficients.every((each, at) => each === coefficients[at]);
    return this.inequalities.some(isListed) || safeMaximum(this.inequalities, this.box, coefficients, budget) <= bound;
  }

  /** A side of a box, moved out as far as it must be to hold this polyhedron. */
  private side(at: number, bound: number, budget: Budget): number {
    const sign = at % 2 === 0 ? -1 : 1;
    if (sign * this.box[at] <= sign * bound) return bound;
    const objective = zeros(this.size);
    objective[at >> 1] = sign;
    return sign * Math.max(sign * bound, safeMaximum(this.inequalities, this.box, objective, budget));
  }

  /** Null when it is plain that no point of the box meets them all. */
  static of(inequalities: readonly Inequality[], start: Box): Polyhedron | null {
    const box = start.slice();
    const finite = inequalities.filter(({ bound }) => bound < Infinity);
    if (!finite.every((inequality) => propagate(inequality, box))) return null;
    const relational = finite.filter(({ coefficients }) => coefficients.filter((each) => each !== 0).length > 1);
    return new Polyhedron(relational, box);
  }
}
