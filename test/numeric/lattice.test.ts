import assert from 'node:assert/strict';
import {
  boundedRange,
  clampValue,
  equalValues,
  includesValue,
  joinValues,
  makeValue,
  mayBeZero,
  meetValues,
  withBases,
} from '../../server/src/numeric/value';
import { widenValue } from '../../server/src/numeric/widening';
import {
  anyFloat,
  anySample,
  check,
  checkShape,
  constantOf,
  DOUBLE,
  FLOAT,
  holds,
  int,
  NUMBER_TYPES,
  sampleAround,
  trials,
} from './samples';

describe('the lattice of values', () => {
  it('joins, meets and orders sets as their members demand', () => {
    trials(8000, (random) => {
      const type = random.pick(NUMBER_TYPES);
      const a = anySample(random, type);
      const b = random.chance(0.5)
        ? anySample(random, type)
        : sampleAround(random, type, [random.pick(a.members), random.pick(a.members)]);
      const [joined, met] = [joinValues(a.value, b.value), meetValues(a.value, b.value)];
      const details = { a, b, joined, met };
      checkShape(type, joined, details);
      checkShape(type, met, details);
      for (const x of [...a.members, ...b.members]) {
        check(holds(joined, x), 'join', details);
        check(holds(met, x) || !holds(a.value, x) || !holds(b.value, x), 'meet', details);
        check(includesValue(a.value, constantOf(x)) === holds(a.value, x), 'inclusion of a constant', {
          ...details,
          x,
        });
      }
      check(!includesValue(a.value, b.value) || b.members.every((x) => holds(a.value, x)), 'inclusion', details);
      check(includesValue(joined, a.value) && includesValue(joined, b.value), 'a join is an upper bound', details);
      check(equalValues(joined, joinValues(b.value, a.value)), 'joins commute', details);
      check(equalValues(meetValues(a.value, joined), a.value), 'absorption', details);
      check(mayBeZero(a.value) === holds(a.value, 0), 'mayBeZero', details);
    });
  });

  it('clamps to reals without losing a member', () => {
    trials(5000, (random) => {
      const type = random.pick(NUMBER_TYPES);
      const { value, members } = anySample(random, type);
      const bound = () => (random.chance(0.5) ? anyFloat(random, DOUBLE) : Number(random.pick(members)) || 0);
      const [lo, hi] = [bound(), bound()].sort((x, y) => x - y);
      const clamped = clampValue(value, type, lo, hi);
      checkShape(type, clamped, { value, lo, hi });
      for (const x of members)
        check(holds(clamped, x) === !(x < lo || x > hi), 'clamp', { type, value, lo, hi, x, clamped });
    });
  });

  it('rounds the range of an input outward', () => {
    assert.ok(holds(boundedRange(FLOAT, 0, 0.1), Math.fround(0.1)));
    assert.deepEqual(boundedRange(int(8), -1000, 2.5), makeValue(-128, 2));
  });

  it('joins and meets the objects of pointers', () => {
    const [a, b] = [withBases(makeValue(0, 4), ['a', 'b']), withBases(makeValue(4, 8), ['b', 'c'])];
    assert.deepEqual(joinValues(a, b), withBases(makeValue(0, 8), ['a', 'b', 'c']));
    assert.deepEqual(meetValues(a, b), withBases(makeValue(4, 4), ['b']));
    assert.ok(!includesValue(a, withBases(a, ['c'])));
  });
});

describe('widening', () => {
  it('includes both values', () => {
    trials(8000, (random) => {
      const type = random.pick(NUMBER_TYPES);
      const [a, b] = [anySample(random, type).value, anySample(random, type).value];
      const thresholds = [0, 1, 2].map(() => anyFloat(random, DOUBLE)).sort((x, y) => x - y);
      const coarseness = random.integer(0, 4);
      const widened = widenValue(type, a, b, thresholds, coarseness);
      const details = { type, a, b, thresholds, coarseness, widened };
      check(includesValue(widened, a) && includesValue(widened, b), 'widening', details);
      checkShape(type, widened, details);
    });
  });

  it('stops at a threshold', () => {
    assert.equal(widenValue(int(32), makeValue(0, 70), makeValue(0, 71), [100], 0).hi, 100);
  });

  it('ends a growing and a shrinking sequence in few steps', () => {
    for (const [coarseness, most] of [
      [0, 140],
      [1, 40],
      [2, 12],
      [3, 2],
    ]) {
      for (const factor of [1.001, 0.999]) {
        let value = makeValue(1, 1);
        let steps = 0;
        for (; steps <= most; steps++) {
          const next = makeValue(Math.fround(value.lo * factor), Math.min(Math.fround(value.hi * factor), 2 ** 127));
          if (includesValue(value, next) || value.hi >= 2 ** 127) break;
          value = widenValue(FLOAT, value, next, [], coarseness);
        }
        check(steps <= most, 'too slow', { coarseness, factor, value });
      }
    }
  });
});
