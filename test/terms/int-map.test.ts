import assert from 'node:assert/strict';
import { forEachDifference, insert, lookup, remove, type IntMap } from '../../server/src/terms/int-map';
import { trials } from '../numeric/samples';

describe('integer maps', () => {
  it('agree with plain maps, and visit exactly their differences, in order', () => {
    trials(300, (random) => {
      const keys = Array.from({ length: 12 }, () => random.integer(0, 2 ** random.pick([3, 8, 30]) - 1));
      const versions: [IntMap<number>, Map<number, number>][] = [[null, new Map()]];
      for (let step = 0; step < 30; step++) {
        const [tree, before] = random.pick(versions.slice(-4));
        const [key, item, plain] = [random.pick(keys), random.integer(0, 2), new Map(before)];
        if (item === 0) plain.delete(key);
        else plain.set(key, item);
        versions.push([item === 0 ? remove(tree, key) : insert(tree, key, item), plain]);
      }
      const [[a, plainA], [b, plainB]] = [random.pick(versions), random.pick(versions)];
      for (const key of keys) assert.equal(lookup(a, key), plainA.get(key));
      const visited: unknown[] = [];
      forEachDifference(a, b, (...difference) => visited.push(difference));
      const differing = [...new Set(keys)].filter((key) => plainA.get(key) !== plainB.get(key)).sort((x, y) => x - y);
      assert.deepEqual(
        visited,
        differing.map((key) => [key, plainA.get(key), plainB.get(key)]),
      );
    });
  });
});
