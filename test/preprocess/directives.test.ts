import assert from 'node:assert/strict';
import { findTargetDirective } from '../../server/src/c/preprocess/preprocessor';
import { DIRECTIVES, parseClockLimit, parseDirective } from '../../server/src/ir/directives';
import { at, onlyProblem, preprocess, requestFor, words, written } from './support';

/** Each directive's content, with token lists as text. */
function read(source, options = {}) {
  const { directives, problems } = preprocess(source, options);
  assert.deepEqual(problems, []);
  const plain = ([key, value]) => [key, value[0]?.text === undefined ? value : words(value)];
  return directives.map((each) =>
    Object.fromEntries(
      Object.entries(each)
        .filter(([key]) => key !== 'span')
        .map(plain),
    ),
  );
}

describe('directives', () => {
  it('take numbers and times in each spelling', () => {
    for (const text of ['3600000', '3_600_000']) assert.deepEqual(parseClockLimit(text), { ticks: 3.6e6 });
    for (const text of ['1,5', '_1', '-1', '1e999', '']) assert.equal(parseClockLimit(text), null);
    assert.deepEqual(['3.6e6', '10h', '1.5 days', '90min', '1.5', '1M'].map(parseClockLimit), [
      { ticks: 3.6e6 },
      { seconds: 36000 },
      { seconds: 129600 },
      { seconds: 5400 },
      null,
      null,
    ]);
  });

  it('have help whose forms are valid', () => {
    for (const { name, form } of DIRECTIVES) assert.equal(parseDirective(`driftbound: ${form}`).kind, name);
  });

  it('are read from any kind of comment, at their place among the tokens', () => {
    const source =
      '/// driftbound: tick-rate 1kHz\r\na /* driftbound: tick */ b\n/**\n * Prose.\n * driftbound: rounding any\n * driftbound:max-clock 10h -- a shift\n **/';
    assert.deepEqual(read(source), [
      { kind: 'tick-rate', hertz: 1000, position: 0 },
      { kind: 'tick', position: 1 },
      { kind: 'rounding', rounding: 'any', position: 2 },
      { kind: 'max-clock', limit: { seconds: 36000 }, position: 2 },
    ]);
    assert.deepEqual(
      preprocess(source)
        .directives.slice(0, 2)
        .map(({ span }) => written(source, span)),
      ['driftbound: tick-rate 1kHz', 'driftbound: tick'],
    );
  });

  it('are not read from skipped code, strings, prose or a comment that is commented out', () => {
    const source =
      '#if 0\n// driftbound: tick\n#endif\n"// driftbound: tick"\n// Driftbound proves this.\n// Driftbound: an example\n// // driftbound: tick';
    assert.deepEqual(read(source), []);
  });

  it('expand a condition with the macros of its place, and keep its spans', () => {
    const source = '#define N 1\n// driftbound: assume x > N // why\n#undef N';
    assert.deepEqual(read(source), [{ kind: 'assume', condition: 'x > 1', position: 0 }]);
    const [directive] = preprocess(source).directives;
    assert.deepEqual('condition' in directive && directive.condition.map((token) => written(source, token)), [
      'x',
      '>',
      'N',
    ]);
  });

  it("travel with a macro's argument", () => {
    const source = '#define TWICE(body) a body body\nTWICE(b; // driftbound: tick\n c;)';
    assert.deepEqual(
      read(source).map(({ position }) => position),
      [3, 7],
    );
  });

  it('expand an input with macros defined later', () => {
    const source = '// driftbound: input REG[1] in [-MAX(1, 2), 3_600]\n#define REG port\n#define MAX(a, b) b';
    assert.deepEqual(read(source), [{ kind: 'input', subject: 'port [ 1 ]', low: '- 2', high: '3600', position: 0 }]);
  });

  it('list what is ignored, and why', () => {
    assert.deepEqual(read('// driftbound: ignore int-overflow, stall -- wraps -- by design'), [
      { kind: 'ignore', kinds: ['int-overflow', 'stall'], reason: 'wraps -- by design', position: 0 },
    ]);
  });

  it("include the configuration's inputs and statements", () => {
    const inputs = [{ text: 'f() in [0, N]', file: 'driftbound.json', start: 5, end: 9 }];
    const unit = { insertedDirectives: [{ text: 'assert a < N', file: at('main.c'), line: 3 }] };
    assert.deepEqual(read('#define N 4\na;\nb;', { inputs, unit }), [
      { kind: 'assert', condition: 'a < 4', position: 2 },
      { kind: 'input', subject: 'f ( )', low: '0', high: '4', position: 4 },
    ]);
  });

  const mistakes: [string, RegExp][] = [
    ['driftbound: maxclock 10', /Unknown directive `maxclock`. Write `driftbound: max-clock 3600000`/],
    ['driftbound: rate 10', /`driftbound: tick-rate 100`/],
    ['driftbound: tick 100', /`driftbound: tick-rate 100`/],
    ['driftbond: tick', /starts with `driftbound:`/],
    ['Driftbound max-clock 5', /starts with `driftbound:`/],
    ['driftbound:', /name must follow/],
    ['driftbound: max-clock 3,600', /not `3,600`/],
    ['driftbound: tick-rate 0', /positive/],
    ['driftbound: target arm', /Did you mean `target arm32`/],
    ['driftbound: rounding', /nearest, any/],
    ['driftbound: ignore int-overflw', /Did you mean `int-overflow`/],
    ['driftbound: ignore stall it is fine', /reason must follow `--`/],
    ['driftbound: input x [0, 1]', /`driftbound: input NAME in \[LOW, HIGH\]`/],
    ['driftbound: input x in [0; 1]', /two bounds/],
    ['driftbound: input x in [0,5, 1,5]', /two bounds/],
    ['driftbound: input x in (0, 1]', /square brackets/],
    ['driftbound: assume', /`driftbound: assume CONDITION`/],
  ];
  for (const [text, message] of mistakes) {
    it(`name the valid form for "${text}"`, () => {
      const problem = onlyProblem(`// ${text}\n`);
      assert.match(problem.message, message);
      assert.deepEqual([problem.code, written(`// ${text}`, problem.span)], ['directive', text]);
    });
  }

  it('refuse a statement within a # line', () => {
    assert.match(onlyProblem('#define WAIT() /* driftbound: tick */ wait()').message, /cannot stand in a `#` line/);
  });

  it('choose the target from active code, headers included', () => {
    const files = {
      'main.c': '#if 0\n// driftbound: target x86_64\n#endif\n#include "a.h"',
      'a.h': '// driftbound: target avr',
    };
    assert.deepEqual(
      [findTargetDirective(requestFor(files)), findTargetDirective(requestFor({ 'main.c': '' }))],
      ['avr', null],
    );
  });

  it('report a second target, unless a flag overrides both', () => {
    const source = '// driftbound: target arm32\n// driftbound: target avr';
    assert.match(onlyProblem(source).message, /`target avr` conflicts with `target arm32`/);
    assert.equal(read(source, { forcedTarget: 'msp430' }).length, 2);
  });
});
