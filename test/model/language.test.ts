import assert from 'node:assert/strict';
import fc from 'fast-check';
import { ModelFrontEnd } from '../../server/src/model/front-end';
import { analyse, pathOf, positionOf } from '../support/analyse';
import { assertExpectations } from '../support/expectations';

const holds = (source) => assertExpectations(source, { name: 'law.drift' });
const compile = (source) => new ModelFrontEnd().compile('law.drift', source);

/** The constant that `X = expression` stores. */
function bounds(expression) {
  const { value } = compile(`X = ${expression}`).functions.get('main').body.blocks[0].statements.at(-1);
  return value.kind === 'float' ? [value.value] : [value.low, value.high];
}

describe('the model language', () => {
  it('keeps a number that a double holds, and encloses one that it does not', () => {
    assert.deepEqual(bounds('1_000.25'), [1000.25]);
    assert.deepEqual(bounds('0.1'), [0.09999999999999999, 0.1]);
    assert.deepEqual(bounds('0.3'), [0.3, 0.30000000000000004]);
    assert.deepEqual(bounds('9007199254740993'), [9007199254740992, 9007199254740994]);
    assert.deepEqual(bounds('1e-999'), [0, Number.MIN_VALUE]);
    assert.deepEqual(bounds('0e999999999'), [0]);
  });

  it('computes constants outward', () => {
    assert.deepEqual(bounds('1 / 3'), [0.3333333333333333, 0.33333333333333337]);
    assert.deepEqual(bounds('[1; 2] × −[3, 4] + 1'), [-7, -2]);
  });

  it('draws from an interval afresh at each use', () => {
    holds('const I = [-1, 1]\nX = I\nassert(X - X == 0)\nY = I\nassert(X - Y == 0) // expect: assertion');
  });

  it('follows tests, loops and assumptions', () => {
    holds(`X = real; Y = 0
      // driftbound: assume X >= -5 && !(X > 5)
      if (X ≥ 0) { Y = X } else if (X < -4 || false) { Y = 4 } else { Y = -X }
      assert(Y >= 0 && Y <= 5)
      while (Y < 10) { Y = Y + 1 }
      // driftbound: assert Y >= 10 && Y <= 11
      Z = 1 / X // expect: division-by-zero`);
  });

  it('has the clock, its directives, hover and lenses', () => {
    const source = `// driftbound: tick-rate 10
      // driftbound: input U in [-1, 1]
      X = 0
      while (true) {
        X = X + U
        assert(X <= 1000 && X >= -1000) // expect: assertion safe-clock 990..999
        tick
      }`;
    const analysis = holds(source);
    const file = pathOf('law.drift');
    assert.match(analysis.lenses(file)[0].title, /^Safe for 99\d ticks \(1\.6 minutes at 10 Hz\)/);
    assert.match(analysis.hover(file, positionOf(source, 'X + |U')).markdown, /\[-1, 1\]/);
  });

  for (const [source, message] of [
    ['X = ', /Expected a number, a name or an interval, but found the end of the file/],
    ['X = 1 Y = 2', /Expected `;`, but found `Y`/],
    ['X = 1 }', /closes nothing/],
    ['speed = 1; X = sped', /`sped` is never given a value. Did you mean `speed`\?/],
    ['X = [2, 1]', /empty/],
    ['X = 1e999', /range of a double/],
    ['X = 1; Y = [0, X]', /bounds of an interval/],
    ['const K = 1; K = 2', /already a constant/],
    ['const K = 1 / 0', /not divide by zero/],
    ['X = 1; while (X) { skip }', /Expected a condition/],
    ['X = 1 > 0', /Expected a number/],
    ['clock = 0', /Only `tick` changes the clock/],
    ['X = 1 @', /Unexpected character `@`/],
    ['/* open', /never closed/],
    ['// driftbound: max-clok 5', /max-clock/],
    [`X = ${'('.repeat(5000)}`, /nested more than/],
  ] as const) {
    it(`refuses ${source.slice(0, 30)}`, () => {
      const { report } = analyse({ 'law.drift': source });
      assert.equal(report.verdict, 'incomplete');
      assert.match(report.errors[0].message, message);
    });
  }

  it('reports each faulty line', () => {
    assert.equal(compile('X = *\nY = 1\nwhile (Y > 0) {\n Y = )\n}').problems.length, 2);
  });

  it('gives a program or a problem for any text', () => {
    const word = fc.constantFrom(
      ...'X Y = ; { } ( ) [ ] , + - * / >= && ! 1 0.1 if else while tick const real true assert \n /* // driftbound: input in'.split(
        ' ',
      ),
    );
    const property = fc.property(fc.array(word, { maxLength: 30 }), (words) => {
      const { functions, problems } = compile(words.join(' '));
      assert.equal(functions.size === 1, problems.length === 0);
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });
});
