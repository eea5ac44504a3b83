import assert from 'node:assert/strict';
import * as intervals from '../../server/src/numeric/interval';
import * as rounding from '../../server/src/numeric/rounding';
import { exact, type Rational } from '../support/exact';
import type { Random } from '../support/random';
import { anyFloat, check, DOUBLE, neighbour, trials } from './samples';

function finiteDouble(random: Random): number {
  const x = anyFloat(random, DOUBLE);
  return Number.isFinite(x) ? x : Math.sign(x) * Number.MAX_VALUE;
}

const OPERATIONS = ['add', 'sub', 'mul', 'div'] as const;

describe('the exact reference', () => {
  it('rounds to nearest as the processor does', () => {
    trials(3000, (random) => {
      const [a, b] = [finiteDouble(random), finiteDouble(random)];
      assert.equal(exact(a).mul(b).round() + 0, a * b + 0);
      assert.equal(exact(a).add(b).round() + 0, a + b + 0);
      assert.equal(exact(a).round('single') + 0, Math.fround(a) + 0);
    });
  });
});

describe('directed rounding', () => {
  for (const name of OPERATIONS) {
    it(`gives the very next double for ${name}, at underflow and overflow too`, () => {
      trials(6000, (random) => {
        const [a, b] = [finiteDouble(random), finiteDouble(random)];
        if (name === 'div' && b === 0) return;
        const truth = exact(a)[name](b);
        const [up, down] = [rounding[`${name}Up`](a, b), rounding[`${name}Down`](a, b)];
        check(up === truth.round('double', 'up') && down === truth.round('double', 'down'), name, { a, b, up, down });
      });
    });
  }

  it('brackets a square root by neighbours, or finds it exactly', () => {
    trials(4000, (random) => {
      const x = Math.abs(finiteDouble(random));
      const [down, up] = [rounding.sqrtDown(x), rounding.sqrtUp(x)];
      const [below, above] = [exact(down).mul(down).compare(x), exact(up).mul(up).compare(x)];
      check(down === up ? below === 0 : below < 0 && above > 0 && neighbour(DOUBLE, down, 1) === up, 'sqrt', {
        x,
        down,
        up,
      });
    });
  });

  it('steps to the neighbouring double, and rounds to singles', () => {
    trials(6000, (random) => {
      const x = finiteDouble(random);
      check(rounding.nextUp(x) === (x === 0 ? Number.MIN_VALUE : neighbour(DOUBLE, x, Math.sign(x))), 'nextUp', { x });
      check(rounding.roundUpTo('single', x) === exact(x).round('single', 'up'), 'roundUpTo', { x });
      check(rounding.roundDownTo('single', x) === exact(x).round('single', 'down'), 'roundDownTo', { x });
    });
  });

  it('gives the weakest bound, never NaN, where there is no value', () => {
    assert.equal(rounding.addUp(Infinity, -Infinity), Infinity);
    assert.equal(rounding.addDown(Infinity, -Infinity), -Infinity);
    assert.equal(rounding.mulUp(0, Infinity), 0);
    assert.equal(rounding.divUp(Infinity, Infinity), Infinity);
  });
});

describe('intervals of reals', () => {
  it('hold every exact result', () => {
    trials(4000, (random) => {
      const [a, b] = [0, 1].map(() => {
        const [lo, member, hi] = [0, 1, 2].map(() => finiteDouble(random)).sort((x, y) => x - y);
        const range = intervals.interval(random.chance(0.1) ? -Infinity : lo, random.chance(0.1) ? Infinity : hi);
        return { range, member: random.pick([lo, member, hi]) };
      });
      const expect = (claim: string, truth: Rational, range: intervals.Interval) =>
        check(truth.within(range), claim, { a, b, range });
      for (const name of OPERATIONS) {
        if (name !== 'div' || b.member !== 0)
          expect(name, exact(a.member)[name](b.member), intervals[name](a.range, b.range));
      }
      expect('square', exact(a.member).mul(a.member), intervals.square(a.range));
      const centre = intervals.midpoint(a.range);
      const radius = intervals.radiusAbout(a.range, centre);
      expect('radius', exact(a.member).sub(centre), intervals.interval(-radius, radius));
    });
  });
});
