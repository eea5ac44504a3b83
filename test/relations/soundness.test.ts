import assert from 'node:assert/strict';
import { Budget } from '../../server/src/domains/budget';
import { OCTAGONS } from '../../server/src/domains/octagon/domain';
import { chooseSplit, partsOf } from '../../server/src/domains/partition/splitting';
import { POLYHEDRA } from '../../server/src/domains/polyhedron/domain';
import { MAGNITUDES } from '../../server/src/domains/polyhedron/magnitudes';
import { Case } from '../../server/src/domains/slice/case';
import { propagate } from '../../server/src/domains/slice/propagation';
import { sliceFor } from '../../server/src/domains/slice/slicing';
import { View } from '../../server/src/domains/slice/view';
import { SLOPES } from '../../server/src/domains/slope/domain';
import { includesValue, makeValue } from '../../server/src/numeric/value';
import { exact } from '../support/exact';
import { programs } from './programs';
import { allBut, COSTLY, FLOAT, Workshop } from './workshop';

const holds = (value, number: number) => includesValue(value, makeValue(number, number));

/** Closes in on one run by ever narrower ranges, and checks at each step that the domain keeps it. */
function followRun(seed: number, program, domain) {
  const { random, path, pool, builder } = program;
  const run = random.pick(program.alive);
  const slice = sliceFor(
    { path, targets: pool.slice(-2), doubted: [] },
    random.pick([4, 12, 60]),
    builder.settings.rounding,
  );
  const budget = new Budget(Infinity);
  const numberOf = (node) => (node.term === null || node.type.bits === 1 ? undefined : program.valueIn(node.term, run));
  let state = Case.of(slice);
  for (let step = 0; step < 10; step++) {
    const kept = propagate(state, budget) && domain.narrow(new View(state), budget) && propagate(state, budget);
    assert.ok(kept, `seed ${seed}: the run is lost at step ${step}`);
    const known = state.liveNodes.filter((node) => numberOf(node) !== undefined);
    for (const node of known) {
      const { lo, hi } = state.valueOf(node);
      assert.ok(
        holds(state.valueOf(node), numberOf(node)),
        `seed ${seed}: node ${node.id} is ${numberOf(node)}, not in [${lo}, ${hi}]`,
      );
    }
    const split = chooseSplit(new View(state), new Set(['partitioning', 'slopes']));
    if (split !== null && known.includes(split.node) && random.chance(0.4)) {
      state = partsOf(state, split).find((part) => holds(part.valueOf(split.node), numberOf(split.node)));
      assert.ok(state, `seed ${seed}: no part holds the run`);
      continue;
    }
    const node = random.pick(known);
    const [number, { lo, hi }] = [numberOf(node), state.valueOf(node)];
    const share = () => random.pick([0, 1e-6, 0.01, 0.3, 1]);
    state.confine(node, { lo: number - share() * (number - lo), hi: number + share() * (hi - number) });
  }
}

describe('the costly domains, against real runs of random programs', () => {
  for (const [name, domain] of Object.entries({ SLOPES, OCTAGONS, POLYHEDRA, MAGNITUDES })) {
    it(`${name.toLowerCase()} never lose a run`, () => {
      for (const [seed, program] of programs(300)) followRun(seed, program, domain);
    });
  }

  const choices = [[], ...COSTLY.map((name) => allBut(name))];

  it('bounds hold every run, and are never wider than the cheap ones', () => {
    for (const [seed, program] of programs(150, 1000)) {
      const term = program.pool.at(-1);
      const value = program.range(term, choices[seed % choices.length]);
      assert.ok(includesValue(program.cheap(term), value), `seed ${seed}`);
      for (const run of program.alive) assert.ok(holds(value, program.valueIn(term, run)), `seed ${seed}`);
    }
  });

  it('a value that a run reaches is never refuted', () => {
    for (const [seed, program] of programs(150, 2000)) {
      const term = program.pool.at(-1);
      const number = program.valueIn(term, program.random.pick(program.alive));
      assert.ok(!program.excludes(term, number, number, choices[seed % choices.length]), `seed ${seed}`);
    }
  });

  it('the constraints shown on hover hold exactly in every run', () => {
    const domains = new Set();
    for (const [seed, program] of programs(120, 3000)) {
      for (const { domain, terms, bound } of program
        .refiner()
        .relate(program.pool.at(-1), program.pool, program.path)) {
        domains.add(domain);
        for (const run of program.alive) {
          const sum = terms.reduce(
            (total, { term, coefficient }) => total.add(exact(coefficient).mul(program.valueIn(term, run))),
            exact(0),
          );
          assert.ok(sum.compare(bound) <= 0, `seed ${seed}`);
        }
      }
    }
    assert.equal(domains.size, 2);
  });
});

describe('a product that may be fused into a sum', () => {
  const x = Math.fround(1.1);
  const residue = x * x - Math.fround(x * x);

  it('leaves its rounding error behind, though the rounded products cancel', () => {
    const w = new Workshop();
    const factor = w.input(FLOAT, 1, 2);
    const difference = w.op(w.op(factor, '*', factor), '-', w.op(factor, '*', factor), 1);
    w.assume(factor, '==', x);
    assert.ok(holds(w.range(difference), residue));
  });

  it('does not keep the order of a sum that is not fused', () => {
    const w = new Workshop();
    const [factor, other] = [w.input(FLOAT, 1, 2), w.input(FLOAT, -2, -1)];
    const square = w.op(factor, '*', factor);
    const change = w.op(w.op(square, '+', other, 1), '-', w.op(square, '+', other));
    assert.notEqual(residue, 0);
    assert.ok(holds(w.range(change), residue));
  });
});
