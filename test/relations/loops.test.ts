import assert from 'node:assert/strict';
import { emptyPath } from '../../server/src/terms/path';
import { exact } from '../support/exact';
import { Random } from '../support/random';
import { allBut, FLOAT, INT, Workshop } from './workshop';

/**
 * Iterates the packs of a loop as the engine does, and leaves the workshop at the head of an arbitrary turn.
 * Each cell is `[type, first value, least, greatest]`.
 */
function solve(w: Workshop, cells, turn, disabled: string[] = []) {
  const entry = { terms: cells.map(([type, first]) => w.constant(type, first)), path: emptyPath() };
  let packs;
  for (let turns = 0; turns < 16; turns++) {
    const heads = { terms: cells.map(([type, , lo, hi]) => w.head(type, lo, hi)), path: entry.path };
    const start = (w.path = packs?.assume(heads) ?? heads.path);
    const ends = { terms: turn(heads.terms), path: w.path };
    if (packs === undefined) {
      packs = w.refiner(disabled).packs(entry, heads, ends, heads.terms);
      if (packs === null) return null;
    } else if (packs.advance(heads, ends) && !packs.narrow(heads, ends)) {
      w.path = start;
      return { heads: heads.terms, forms: start.conditionsSince(entry.path).map(({ form }) => form) };
    }
  }
  return assert.fail('the packs never came to rest');
}

describe('relational loop invariants', () => {
  it('octagons keep a count of some turns below the count of all', () => {
    const w = new Workshop();
    const turn = ([count, index]) => {
      w.assume(index, '<', 1000);
      const [counted] = w.branch(
        [w.input(INT, -9, 9), '>', 0],
        () => [w.op(count, '+', 1)],
        () => [count],
      );
      return [counted, w.op(index, '+', 1)];
    };
    const { heads } = solve(
      w,
      [
        [INT, 0, 0, 2e9],
        [INT, 0, 0, 1000],
      ],
      turn,
      allBut('octagons', 'partitioning'),
    );
    assert.ok(w.excludes(heads[0], 1001, 2e9));
    assert.ok(!w.excludes(heads[0], 1000, 2e9));
  });

  for (const [type, limit] of [
    [INT, 63 * 4095],
    [FLOAT, 64 * 4095],
  ] as const) {
    it(`polyhedra bound a total of type ${type.name} by its number of samples, across a reset`, () => {
      const w = new Workshop();
      const turn = ([total, taken]) => {
        const next = [w.op(total, '+', w.input(type, 0, 4095)), w.op(taken, '+', 1)];
        return w.branch(
          [next[1], '==', 64],
          () => [w.constant(type, 0), w.constant(INT, 0)],
          () => next,
        );
      };
      const { heads } = solve(
        w,
        [
          [type, 0, 0, 1e9],
          [INT, 0, 0, 63],
        ],
        turn,
      );
      assert.ok(w.excludes(heads[0], limit + 1, 1e9));
      assert.ok(!w.excludes(heads[0], 63 * 4095, 1e9));
    });
  }

  it('hold at every turn of real runs of random loops', () => {
    let relations = 0;
    for (let seed = 1; seed <= 15 * Number(process.env.RELATIONS_SEEDS ?? 1); seed++) {
      const random = new Random(seed);
      const cells = [0, 1, 2].map(() => [INT, random.integer(-2, 2), -1e6, 1e6] as const);
      const update = (cell: number) => ({
        from: random.chance(0.8) ? cell : random.integer(0, 2),
        step: random.integer(-1, 3),
        noise: random.integer(0, 1),
      });
      const sides = [0, 1].map(() => [0, 1, 2].map(update));
      const [left, right, offset] = [random.integer(0, 2), random.integer(0, 2), random.integer(-3, 30)];
      const w = new Workshop();
      const solved = solve(w, cells, (heads) => {
        w.assume(heads[0], '<', 50);
        const side = (at: number) => () =>
          sides[at].map(({ from, step, noise }) => w.op(heads[from], '+', w.input(INT, step, step + noise)));
        return w.branch([heads[left], '<', w.op(heads[right], '+', offset)], side(0), side(1));
      });
      let state: number[] = cells.map(([, first]) => first);
      for (let turn = 0; solved !== null && turn < 80; turn++) {
        for (const { atoms, coefficients, lo } of solved.forms) {
          const sum = atoms.reduce(
            (total, atom, at) => total.add(exact(coefficients[2 * at]).mul(state[solved.heads.indexOf(atom)])),
            exact(lo),
          );
          assert.ok(sum.compare(0) <= 0, `seed ${seed}, turn ${turn}`);
          if (atoms.length > 1) relations++;
        }
        if (state[0] >= 50) break;
        const before = state;
        state = sides[before[left] < before[right] + offset ? 0 : 1].map(
          ({ from, step, noise }) => before[from] + step + random.integer(0, noise),
        );
      }
    }
    assert.ok(relations > 100);
  });
});
