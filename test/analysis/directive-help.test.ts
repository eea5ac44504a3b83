import assert from 'node:assert/strict';
import { directiveCompletions, directiveHover } from '../../server/src/analysis/directive-help';
import { DIRECTIVES, parseDirective } from '../../server/src/ir/directives';

/** `|` marks the cursor. */
const at = (marked) => [marked.replace('|', ''), { line: 3, character: marked.indexOf('|') }] as const;
const labels = (marked) => directiveCompletions(...at(marked)).map((each) => each.label);
const hover = (marked) => directiveHover(...at(marked))?.markdown ?? null;

function accept(marked, label) {
  const [text] = at(marked);
  const { range, insertText } = directiveCompletions(...at(marked)).find((each) => each.label === label);
  return (
    text.slice(0, range.start.character) + insertText.replace(/\$\{\d:(\w+)\}/g, '$1') + text.slice(range.end.character)
  );
}

describe('completion in a directive', () => {
  it('offers the marker at the start of a comment only', () => {
    assert.equal(accept('x++; // dri|', 'driftbound:'), 'x++; // driftbound: ');
    assert.deepEqual(['// |', '// the dri|', 'dri|', '// drive|', '// drift|bound: tick'].flatMap(labels), []);
  });

  it('offers every directive, in a form that parses', () => {
    assert.deepEqual(
      labels('/* driftbound: | */'),
      DIRECTIVES.map((each) => each.name),
    );
    for (const { name } of DIRECTIVES.filter((each) => !each.choices)) {
      assert.equal(parseDirective(accept('// driftbound:|', name).slice(3)).kind, name);
    }
  });

  it('replaces the whole word, and keeps a value that is there', () => {
    assert.equal(accept('// driftbound: max-c|lok 10h', 'max-clock'), '// driftbound: max-clock 10h');
  });

  it('offers the values of a closed set', () => {
    assert.deepEqual(labels('// driftbound: rounding |'), ['nearest', 'any']);
    assert.ok(labels(' * driftbound: ignore stall, int-|').includes('int-overflow'));
  });

  it('is silent in a reason, in a value and after the comment', () => {
    const places = [
      '// driftbound: ignore stall -- see |',
      '// driftbound: target avr |',
      '/* driftbound: */ |',
      '// driftbound: max-clock |',
    ];
    assert.deepEqual(places.flatMap(labels), []);
  });
});

describe('hover in a directive', () => {
  it('explains the directive and the kind', () => {
    assert.match(hover('// driftbound: tick-r|ate 100'), /Ticks a second/);
    assert.match(hover('// driftbound: tick-rate 1|00'), /Ticks a second/);
    assert.match(hover('// driftbound: ignore sta|ll -- why'), /absorbs its increment/);
  });

  it('leaves conditions, prose and code alone', () => {
    assert.deepEqual(
      ['// driftbound: assert |x > 0', '// a ti|ck', 'ti|ck();', '// driftbound: constr|uctor'].map(hover),
      [null, null, null, null],
    );
  });
});
