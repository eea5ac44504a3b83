import assert from 'node:assert/strict';
import { components } from '../../server/src/engine/graph';
import { MemoryObject } from '../../server/src/engine/memory/objects';
import { orderOf } from '../../server/src/engine/program/order';
import { forEachDifference, insert, lookup, remove } from '../../server/src/terms/int-map';
import { commonAncestor, emptyPath, Path } from '../../server/src/terms/path';
import { Random } from '../support/random';

const range = (length: number) => Array.from({ length }, (_, index) => index);

function randomGraph(random: Random) {
  const size = random.integer(2, 12);
  return range(size).map(() => range(random.integer(0, 2)).map(() => random.integer(1, size - 1)));
}

function reachable(edges: number[][], from: number) {
  const found = new Set([from]);
  for (const node of found) for (const next of edges[node]) found.add(next);
  return found;
}

describe('persistent maps', () => {
  it('agree with Map, and list exactly the keys at which two differ', () => {
    const random = new Random(1);
    const versions = [{ map: null, model: new Map() }];
    for (let turn = 0; turn < 2000; turn++) {
      const { map, model } = random.pick(versions.slice(-20));
      const [key, item, next] = [random.integer(0, 70), random.integer(0, 3), new Map(model)];
      const removes = random.chance(0.3);
      if (removes) next.delete(key);
      else next.set(key, item);
      const changed = removes ? remove(map, key) : insert(map, key, item);
      assert.equal(lookup(changed, key), next.get(key));
      const other = random.pick(versions);
      const keys = [];
      forEachDifference(changed, other.map, (each) => keys.push(each));
      assert.deepEqual(
        keys,
        range(71).filter((each) => next.get(each) !== other.model.get(each)),
      );
      versions.push({ map: changed, model: next });
    }
  });
});

describe('paths', () => {
  it('have the common ancestor that a walk up their parents finds', () => {
    const random = new Random(2);
    const paths = [emptyPath()];
    const lineOf = (path) => (path === null ? [] : [path, ...lineOf(path.parent)]);
    for (let turn = 0; turn < 600; turn++) {
      paths.push(new Path(random.pick(paths.slice(-4)), null, null));
      const [a, b] = [random.pick(paths), random.pick(paths)];
      const line = new Set(lineOf(b));
      assert.equal(
        commonAncestor(a, b),
        lineOf(a).find((each) => line.has(each)),
      );
    }
  });
});

describe('graphs', () => {
  it('fall into the sets of nodes that reach each other, each after those it leads to', () => {
    for (const seed of range(300)) {
      const edges = randomGraph(new Random(seed));
      const found = components(range(edges.length), (node) => edges[node]);
      const home = (node) => found.findIndex((component) => component.includes(node));
      for (const from of range(edges.length)) {
        for (const to of reachable(edges, from)) {
          assert.ok(home(to) <= home(from));
          assert.equal(home(to) === home(from), reachable(edges, to).has(from));
        }
      }
    }
  });

  it('are ordered so that every edge leads forward, or to the head of a loop around it', () => {
    for (const seed of range(300)) {
      const edges = randomGraph(new Random(seed));
      const blocks = edges.map(([first, second = first]) => ({
        statements: [],
        end: first === undefined ? { kind: 'return' } : { kind: 'branch', ifTrue: first, ifFalse: second },
      }));
      const heads = new Map();
      const walk = (elements, around) => {
        for (const element of elements) {
          if (typeof element === 'number') heads.set(element, around);
          else walk([element.head, ...element.body], [...around, element.head]);
        }
      };
      walk(orderOf({ blocks }), []);
      const order = [...heads.keys()];
      assert.deepEqual(new Set(order), reachable(edges, 0));
      for (const from of order) {
        for (const to of edges[from])
          assert.ok(order.indexOf(to) > order.indexOf(from) || heads.get(from).includes(to));
      }
    }
  });
});

describe('the cells of an object', () => {
  const int = (bits) => ({ kind: 'int', bits, signed: true, name: 'int' });
  const array = (element, length) => ({ kind: 'array', bits: element.bits * length, element, length });
  const pair = {
    kind: 'record',
    bits: 64,
    fields: [
      { name: 'a', offset: 0, layout: int(16) },
      { name: 'b', offset: 32, layout: int(32) },
    ],
  };
  const objectOf = (layout) => new MemoryObject('x', 'x', layout, { kind: 'global', exposure: 0 });

  it('are apart in a small array, and absent from padding', () => {
    const object = objectOf(array(pair, 4));
    assert.deepEqual(
      object.piecesIn(64, 128).map(({ cell }) => cell.suffix),
      ['[1].a', '[1].b', '[2].a', '[2].b'],
    );
    assert.deepEqual(object.piecesIn(16, 16), []);
  });

  it('are shared by the elements of a large one, field by field', () => {
    const object = objectOf(array(array(pair, 1000), 1000));
    const [[first], [later]] = [object.piecesIn(32, 32), object.piecesIn(64 * 123456 + 32, 32)];
    assert.equal(first.cell, later.cell);
    assert.deepEqual(
      object.piecesIn(0, 64e6).map(({ cell, count }) => [cell.suffix, cell.count, count]),
      [
        ['[].a', 1e6, 1e6],
        ['[].b', 1e6, 1e6],
      ],
    );
  });
});
