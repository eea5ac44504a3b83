import assert from 'node:assert/strict';
import { allBut, assertWithin, COSTLY, DOUBLE, FLOAT, INT, Workshop } from './workshop';

function newton(w: Workshop) {
  const a = w.input(DOUBLE, 4, 8);
  let x = w.constant(DOUBLE, 2);
  for (let step = 0; step < 5; step++) x = w.op(w.op(x, '/', 2), '+', w.op(a, '/', w.op(2, '*', x)));
  return x;
}

function norm(w: Workshop, components) {
  return w.call(
    'sqrt',
    components
      .map((each) => w.op(each, '*', each))
      .reduce((sum, square, at) => w.op(sum, '+', square, at === 1 ? 3 : 2)),
  );
}

function rateLimiter(w: Workshop, state) {
  const [target, step] = [w.input(FLOAT, -128, 128), w.input(FLOAT, 0, 16)];
  const distance = w.op(target, '-', state);
  const [lower] = w.branch(
    [distance, '<=', w.apply({ kind: 'negate' }, FLOAT, step)],
    () => [w.op(state, '-', step)],
    () => [target],
  );
  return w.branch(
    [distance, '>=', step],
    () => [w.op(state, '+', step)],
    () => [lower],
  )[0];
}

describe('slopes', () => {
  it("beat the paper's [1.8547, 3.0442] for five Newton steps", () => {
    const w = new Workshop('nearest', false);
    const root = newton(w);
    const { value, by } = w.refiner(allBut('slopes')).bound(root, w.path);
    assertWithin(value, 1.99, 2.835);
    assert.deepEqual(by, ['slopes']);
    assert.equal(w.range(root, COSTLY), w.cheap(root));
  });

  it('bound a smooth step', () => {
    const w = new Workshop();
    const t = w.input(FLOAT, 0, 1);
    const s = w.op(w.op(t, '*', t), '*', w.op(3, '-', w.op(2, '*', t), 2));
    assert.ok(w.excludes(s, 1.0001, 10, allBut('slopes')));
    assert.ok(!w.excludes(s, 1, 10));
  });

  it('know that a small term is absorbed, but not just below a power of two', () => {
    const w = new Workshop();
    const change = (large, small) =>
      w.range(w.op(w.op(large, '-', w.input(FLOAT, 0, small)), '-', large), allBut('slopes'));
    assertWithin(change(w.input(FLOAT, 1e4, 2e4), 1e-4), 0, 0);
    assert.ok(change(w.input(FLOAT, 1, 2), 2 ** -24).lo <= -(2 ** -24));
  });

  it('follow a sine and a cosine of one angle', () => {
    const w = new Workshop();
    const angle = w.input(FLOAT, -3.2, 3.2);
    const [sine, cosine] = [w.call('sin', angle), w.call('cos', angle)];
    const one = w.op(w.op(sine, '*', sine), '+', w.op(cosine, '*', cosine), 3);
    assert.ok(w.excludes(one, 0, 0.98) && w.excludes(one, 1.02, 2));
  });
});

describe('octagons', () => {
  it('carry an order through a chain of tests and roundings, exactly', () => {
    const w = new Workshop();
    const [low, middle, high] = [0, 1, 2].map(() => w.input(FLOAT, -1000, 1000));
    w.assume(low, '<=', middle);
    w.assume(middle, '<=', high);
    const width = w.op(w.op(high, '*', 0.1), '-', w.op(low, '*', 0.1));
    assert.equal(w.range(width, allBut('octagons')).lo, 0);
    assert.ok(w.range(width, ['octagons']).lo < 0);
  });

  it('keep the fraction of an interpolation within [0, 1]', () => {
    const w = new Workshop();
    const [from, x, to] = [0, 1, 2].map(() => w.input(FLOAT, -1000, 1000));
    w.assume(from, '<=', x);
    w.assume(x, '<', to);
    const width = w.op(to, '-', from);
    assert.ok(w.excludes(width, 0, 0, allBut('octagons')));
    assertWithin(w.range(w.op(w.op(x, '-', from), '/', width), allBut('octagons')), 0, 1);
  });

  it('know that no component exceeds a computed norm, unless its square underflows', () => {
    const ratio = (least: number) => {
      const w = new Workshop();
      const components = [0, 1, 2].map(() => w.input(FLOAT, -16, 16));
      const length = norm(w, components);
      w.assume(length, '>', least);
      return w.range(w.op(components[2], '/', length));
    };
    assertWithin(ratio(0.01), -1, 1);
    assert.ok(ratio(0).hi > 1.2);
    assertWithin(ratio(0), -2, 2);
  });

  it('are shown for two values that have been sorted', () => {
    const w = new Workshop();
    const [a, b] = [w.input(INT, 0, 100), w.input(INT, 0, 100)];
    const [low, high] = w.branch(
      [a, '>', b],
      () => [b, a],
      () => [a, b],
    );
    const terms = [
      { term: low, coefficient: 1 },
      { term: high, coefficient: -1 },
    ];
    assert.deepEqual(w.refiner().relate(low, [high, w.input(INT, 0, 9)], w.path), [
      { domain: 'octagons', terms, bound: 0 },
    ]);
  });
});

describe('polyhedra', () => {
  it('bring the rate limiter to its true bound', () => {
    const w = new Workshop();
    const output = rateLimiter(w, w.head(FLOAT, -128, 128));
    assertWithin(w.range(output), -128.0001, 128.0001);
    const roomy = w.head(FLOAT, -128.01, 128.01);
    assertWithin(w.range(rateLimiter(w, roomy)), roomy.value.lo, roomy.value.hi);
  });

  it('keep a weighted sum across a join', () => {
    const w = new Workshop();
    const power = ([a, b, c]) => w.op(w.op(w.op(2, '*', a), '+', w.op(3, '*', b), 3), '+', c);
    const wanted = [0, 1, 2].map(() => w.input(DOUBLE, 0, 100));
    const total = power(
      w.branch(
        [power(wanted), '>', 150],
        () => wanted.map((each) => w.op(0.25, '*', each)),
        () => wanted,
      ),
    );
    assert.ok(w.excludes(total, 150.001, 1e9));
    assert.ok(!w.excludes(total, 149.999, 1e9));
  });

  it('are shown for a weighted sum that has been tested', () => {
    const w = new Workshop();
    const [a, b] = [w.input(INT, 0, 100), w.input(INT, 0, 100)];
    w.assume(w.op(w.op(2, '*', a), '+', w.op(6, '*', b)), '<=', 150);
    const terms = [
      { term: a, coefficient: 1 },
      { term: b, coefficient: 3 },
    ];
    assert.deepEqual(w.refiner(['octagons']).relate(a, [b], w.path), [{ domain: 'polyhedra', terms, bound: 75 }]);
  });

  it('bound a vector that is scaled by the inverse of its norm', () => {
    const w = new Workshop('nearest', false);
    const components = [0, 1, 2, 3].map(() => w.input(FLOAT, -1e6, 1e6));
    const length = norm(w, components);
    w.assume(length, '>', 1e-3);
    const scaled = w.op(components[1], '*', w.op(30, '/', length));
    assertWithin(w.range(scaled), -30.001, 30.001);
    assert.ok(w.excludes(scaled, 30.001, 1e30, allBut('polyhedra')));
    assert.ok(!w.excludes(scaled, 30.001, 1e30, ['polyhedra']));
  });
});

describe('partitioning', () => {
  it('takes a table one index at a time', () => {
    const w = new Workshop();
    const index = w.input(INT, 0, 3);
    const sources = [0, 800, 2000, 4500, 7000].map((each) => w.constant(FLOAT, each));
    const entry = (at, first: number) =>
      w.builder.oneOf(
        FLOAT,
        {
          kind: 'select',
          offset: w.op(at, '*', 4),
          first: 4 * first,
          step: 4,
          sources: sources.slice(first, first + 4),
        },
        w.path,
      );
    const width = w.op(entry(w.op(index, '+', 1), 1), '-', entry(index, 0));
    assertWithin(w.range(width, allBut('partitioning')), 800, 2500);
    assert.ok(w.cheap(width).lo < 0);
  });

  it('sees through fmin and fmax', () => {
    const w = new Workshop();
    const state = w.head(FLOAT, -6001, 6001);
    const ramped = w.call(
      'fmin',
      w.call('fmax', w.input(FLOAT, -6000, 6000), w.op(state, '-', 5)),
      w.op(state, '+', 5),
    );
    assertWithin(w.range(ramped), -6001, 6001);
  });
});

describe('the refiner', () => {
  it('gives up quickly on a real error', () => {
    const w = new Workshop();
    assert.ok(!w.excludes(newton(w), 2.8, 100));
    assert.ok(w.steps < 10_000, `${w.steps} steps`);
  });

  it('stays within its budget where it can prove nothing', () => {
    const w = new Workshop();
    const inputs = Array.from({ length: 10 }, () => w.input(FLOAT, -3, 3));
    const sum = inputs.map((x) => w.op(w.call('sin', x), '*', w.call('cos', x))).reduce((a, b) => w.op(a, '+', b));
    assert.ok(!w.excludes(sum, 4.999, 100));
    assert.ok(w.steps < 140_000, `${w.steps} steps`);
  });
});
