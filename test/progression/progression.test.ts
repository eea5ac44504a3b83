import assert from 'node:assert/strict';
import {
  affine,
  boundAt,
  fromMagnitude,
  grows,
  includesProgression,
  joinProgressions,
  lastClockWithin,
  makeProgression,
  tickProgression,
  UNBOUNDED,
  type Progression,
} from '../../server/src/domains/progression/progression';
import { narrowProgression, widenProgression } from '../../server/src/domains/progression/widening';
import { check, trials } from '../numeric/samples';
import { exact, type Rational } from '../support/exact';
import type { Random } from '../support/random';

/** The definition, in exact arithmetic. */
function trueBound({ initial, gain, offset, gainPerTick, offsetPerTick }: Progression, clock: number): Rational {
  let reached = exact(initial);
  for (let tick = 0; tick < clock; tick++) reached = reached.mul(gainPerTick).add(offsetPerTick);
  return reached.mul(gain).add(offset);
}

function anySize(random: Random): number {
  return random.pick([
    0,
    1,
    random.fraction(),
    random.between(1, 100),
    1 + random.integer(1, 4) * 2 ** -52,
    2 ** random.between(-60, 60),
  ]);
}

function anyProgression(random: Random): Progression {
  const [initial, gain, offset, perTick, step] = [0, 1, 2, 3, 4].map(() => anySize(random));
  return makeProgression(initial, gain, offset, Math.max(perTick, 1), step);
}

function covers(p: Progression, clock: number, truth: Rational): boolean {
  return trueBound(p, clock).compare(truth) >= 0;
}

const scaledBy = (coefficient: number, progression: Progression, constant = 0) =>
  affine([{ coefficient, progression }], constant);

/** Iterates a loop as the engine does. */
function invariant(start: Progression, turn: (p: Progression) => Progression): [Progression, number] {
  let head = start;
  let count = 0;
  while (!includesProgression(head, turn(head))) head = widenProgression(head, turn(head), count++);
  return [head, count];
}

describe('progressions', () => {
  it('bound a weighted sum', () => {
    trials(2000, (random) => {
      const terms = Array.from({ length: random.integer(0, 3) }, () => ({
        coefficient: anySize(random),
        progression: anyProgression(random),
      }));
      const [constant, clock] = [anySize(random), random.integer(0, 6)];
      const truth = terms.reduce(
        (sum, term) => sum.add(trueBound(term.progression, clock).mul(term.coefficient)),
        exact(constant),
      );
      check(covers(affine(terms, constant), clock, truth), 'affine', { terms, constant, clock });
    });
  });

  it('bound the same value after either kind of tick', () => {
    trials(2000, (random) => {
      const [p, clock, carryGain] = [anyProgression(random), random.integer(0, 6), random.chance(0.5)];
      check(covers(tickProgression(p, carryGain), clock + 1, trueBound(p, clock)), 'tick', { p, clock, carryGain });
    });
  });

  it('join, widen, narrow and order as their bounds demand', () => {
    trials(2000, (random) => {
      const [a, b, clock] = [anyProgression(random), anyProgression(random), random.integer(0, 6)];
      for (const above of [joinProgressions(a, b), widenProgression(a, b, random.integer(0, 12))]) {
        const includesBoth = [a, b].every(
          (p) => includesProgression(above, p) && covers(above, clock, trueBound(p, clock)),
        );
        check(includesBoth, 'upper bound', { a, b, above });
      }
      check(!includesProgression(a, b) || covers(a, clock, trueBound(b, clock)), 'inclusion', { a, b });
      check(covers(a, clock, trueBound(narrowProgression(a, b), clock)), 'narrowing', { a, b });
    });
  });

  it('round the bound up, by a few ulps', () => {
    trials(1000, (random) => {
      const p = anyProgression(random);
      const clock = random.integer(0, p.gainPerTick > 100 ? 8 : 70);
      const [truth, bound] = [trueBound(p, clock), boundAt(p, clock)];
      check(truth.compare(bound) <= 0 && truth.mul(1 + 1e-13).compare(bound) >= 0, 'boundAt', { p, clock, bound });
      check(grows(p) === trueBound(p, 1).compare(trueBound(p, 0)) > 0, 'grows', { p });
      assert.equal(boundAt(p, Infinity), grows(p) ? Infinity : bound);
    });
  });

  it('find the last clock within a limit', () => {
    trials(300, (random) => {
      const p = anyProgression(random);
      const limit = 2 ** random.between(-4, 128);
      const last = lastClockWithin(p, limit);
      check(last < 0 || boundAt(p, last) <= limit, 'too late', { p, limit, last });
      check(last >= 2 ** 53 || boundAt(p, last + 1) > limit, 'too early', { p, limit, last });
    });
    assert.equal(lastClockWithin(makeProgression(0, 1, 0, 1, 1), 2 ** 31 - 1), 2 ** 31 - 1);
  });

  it('say nothing once any part is unbounded', () => {
    const top = fromMagnitude(Infinity);
    for (const p of [
      top,
      scaledBy(0.5, top),
      scaledBy(Infinity, fromMagnitude(1)),
      tickProgression(top, true),
      joinProgressions(fromMagnitude(1), top),
    ]) {
      assert.equal(p, UNBOUNDED);
    }
    assert.deepEqual(
      [boundAt(top, 0), lastClockWithin(top, 1e300), boundAt(scaledBy(0, top, 2), 9)],
      [Infinity, -1, 2],
    );
  });
});

describe('the rules that the paper misprints', () => {
  it('scales an offset with its term', () => {
    assert.equal(boundAt(scaledBy(3, makeProgression(0, 1, 1, 1, 0)), 0), 3);
  });

  it('keeps an offset whole when a small gain is carried over a tick', () => {
    assert.equal(boundAt(tickProgression(makeProgression(0, 0.5, 1, 1, 0), true), 1), 1);
  });

  it('keeps an offset under a gain of zero', () => {
    assert.equal(boundAt(tickProgression(makeProgression(7, 0, 5, 1, 0), true), 1), 5);
  });

  it('loses nothing to cancellation when the gain is an ulp above 1', () => {
    const clock = 2 ** 40;
    const truth = Math.expm1(clock * Math.log1p(2 ** -52)) * 2 ** 52;
    const bound = boundAt(makeProgression(0, 1, 0, 1 + 2 ** -52, 1), clock);
    assert.ok(Math.abs(bound / truth - 1) < 1e-13, String(bound));
  });
});

describe('iterating progressions', () => {
  const ROUNDED = 1 + 2 ** -23;

  it('finds the rate of an unstable gain with no loss', () => {
    const [p] = invariant(fromMagnitude(0), (head) => tickProgression(scaledBy(1.001, head, 1), false));
    assert.deepEqual(p, makeProgression(0, 1, 0, 1.001, 1));
  });

  it('undoes a gain in a later tick', () => {
    const [p] = invariant(fromMagnitude(100), (head) => {
      const buffer = tickProgression(scaledBy(3.7 * ROUNDED, head, 2 ** -149), true);
      return tickProgression(scaledBy(ROUNDED / 3.7, buffer, 2 ** -149), false);
    });
    assert.ok(boundAt(p, 3_600_000) < 240);
  });

  it('ends, however the parts move', () => {
    const turns = [
      (p: Progression) => tickProgression(scaledBy(2, p, 1), true),
      (p: Progression) => ({ ...p, initial: p.initial + 1 }),
      (p: Progression) => ({ ...p, gainPerTick: p.gainPerTick * ROUNDED }),
    ];
    for (const turn of turns) assert.ok(invariant(fromMagnitude(1), turn)[1] <= 17);
  });
});
