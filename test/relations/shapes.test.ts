/** Octagons and polyhedra on their own: every operation keeps each point that exact arithmetic says it must. */
import assert from 'node:assert/strict';
import { Budget } from '../../server/src/domains/budget';
import { Octagon } from '../../server/src/domains/octagon/octagon';
import { formOf, sidesOfBox } from '../../server/src/domains/pack-form';
import { Polyhedron } from '../../server/src/domains/polyhedron/polyhedron';
import { exact, type Rational } from '../support/exact';
import { Random } from '../support/random';

const budget = () => new Budget(20_000);
const THRESHOLDS = [-10, 0, 10];
const dot = (coefficients, point) => point.reduce((sum, x, at) => sum.add(x.mul(coefficients[at])), exact(0));

class Trial {
  readonly random: Random;
  readonly size: number;
  readonly scale: number;

  constructor(seed: number) {
    this.random = new Random(seed);
    this.size = this.random.integer(2, 4);
    this.scale = this.random.pick([1, 1, 1e-9, 1e12]);
  }

  points(): Rational[][] {
    return Array.from({ length: 3 }, () =>
      Array.from({ length: this.size }, () => exact(this.scale * this.random.between(-5, 5))),
    );
  }

  boxAround(points: Rational[][]): number[] {
    const room = () => this.random.pick([0, 0, this.scale, this.scale, Infinity]);
    return points[0].flatMap((_, at) => [
      Math.min(...points.map((point) => point[at].round('double', 'down'))) - room(),
      Math.max(...points.map((point) => point[at].round('double', 'up'))) + room(),
    ]);
  }

  /** A form with interval coefficients, and one choice within them. */
  form() {
    const { random } = this;
    const chosen = Array.from({ length: this.size }, () => random.pick([0, 1, -1, random.between(-3, 3)]));
    const blur = () => random.pick([0, 0, 0, 1e-7, 0.3]);
    return { chosen, form: { lo: 0, hi: 0, coefficients: chosen.flatMap((each) => [each - blur(), each + blur()]) } };
  }

  /** A form that may be at least 0 at each point, and only just at one. */
  testPassedBy(points: Rational[][]) {
    const { chosen, form } = this.form();
    const constant = Math.max(...points.map((point) => dot(chosen, point).neg().round('double', 'up')));
    return { ...form, lo: constant, hi: constant };
  }
}

const DOMAINS = {
  octagons: {
    fromBox: (box) => Octagon.fromBox(box),
    assume: (shape, form) => shape.assume(form),
    assignFirst: (shape, form) => shape.assign(0, form),
    inequalities: (shape) => shape.relations(),
  },
  polyhedra: {
    fromBox: (box) => Polyhedron.fromBox(box),
    assume: (shape, form) => shape.assume([form], budget()),
    assignFirst: (shape, form, size) => {
      const kept = (variable) => formOf(Array.from({ length: size }, (_, at) => Number(at === variable)));
      return shape.assign(
        Array.from({ length: size }, (_, variable) => (variable === 0 ? form : kept(variable))),
        budget(),
      );
    },
    inequalities: (shape) => shape.inequalities,
  },
};

for (const [name, domain] of Object.entries(DOMAINS)) {
  describe(`${name}, against exact arithmetic`, () => {
    const holds = (shape, points) =>
      shape !== null &&
      [...sidesOfBox(shape.box), ...domain.inequalities(shape)].every(({ coefficients, bound }) =>
        points.every((point) => dot(coefficients, point).compare(bound) <= 0),
      );

    function shapeAround(trial: Trial, points) {
      let shape = domain.fromBox(trial.boxAround(points));
      for (let count = trial.random.integer(1, 4); count > 0 && shape !== null; count--)
        shape = domain.assume(shape, trial.testPassedBy(points));
      return shape;
    }

    function forTrials(check) {
      for (let seed = 1; seed <= 120 * Number(process.env.RELATIONS_SEEDS ?? 1); seed++) {
        const trial = new Trial(seed);
        const points = trial.points();
        assert.ok(check(trial, points, shapeAround(trial, points)), `seed ${seed}`);
      }
    }

    it('a test keeps the points that pass it', () => forTrials((_, points, shape) => holds(shape, points)));

    it('a maximum is at least the value at each point', () =>
      forTrials((trial, points, shape) => {
        const { chosen, form } = trial.form();
        const maximum = shape.maximum(form, budget());
        return points.every((point) => dot(chosen, point).compare(maximum) <= 0);
      }));

    it('an assignment holds the image of each point', () =>
      forTrials((trial, points, shape) => {
        const { chosen, form } = trial.form();
        return holds(
          domain.assignFirst(shape, form, trial.size),
          points.map((point) => [dot(chosen, point), ...point.slice(1)]),
        );
      }));

    it('a join and a widening hold both sides and what lies between; inclusion is never claimed wrongly', () =>
      forTrials((trial, points, shape) => {
        const others = trial.points();
        const other = shapeAround(trial, others);
        const all = [...points, ...others, points[0].map((x, at) => x.add(others[0][at]).div(2))];
        return (
          holds(shape.join(other, budget()), all) &&
          holds(shape.widen(other, THRESHOLDS, budget()), all) &&
          (!shape.includes(other, budget()) || holds(shape, others))
        );
      }));

    it('a widening includes what it was widened by', () =>
      forTrials((trial, _, start) => {
        let shape = start;
        for (let turn = 0; turn < 4; turn++) {
          const next = shapeAround(trial, trial.points());
          if (shape.includes(next, budget())) continue;
          shape = shape.widen(next, THRESHOLDS, budget());
          if (!shape.includes(next, budget())) return false;
        }
        return shape.includes(start, budget());
      }));

    it('finds a cycle of strict orders empty', () => {
      const orders = [
        [1, -1, 0],
        [0, 1, -1],
        [-1, 0, 1],
      ].map((coefficients) => formOf(coefficients, -1e-3));
      assert.equal(
        orders.reduce((shape, form) => domain.assume(shape, form), domain.fromBox([-9, 9, -9, 9, -9, 9])),
        null,
      );
    });
  });
}

describe('the convex hull', () => {
  it('of a point and a segment is their triangle', () => {
    const hull = Polyhedron.fromBox([0, 0, 0, 0]).join(Polyhedron.fromBox([1, 1, 0, 4095]), budget());
    assert.ok(hull.maximum(formOf([-4095, 1]), budget()) < 1e-6);
  });
});
