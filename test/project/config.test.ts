import assert from 'node:assert/strict';
import fc from 'fast-check';
import schema from '../../schemas/driftbound.schema.json';
import { ALARM_KINDS, NOTE_KINDS, ROUNDINGS, TARGET_NAMES } from '../../server/src/ir/directives';
import { CONFIG_KEYS, editMaxClock, parseConfig } from '../../server/src/project/config';
import { loadForDocument, maxClockEdit, UsageError } from '../../server/src/project/project';
import { useFolders } from './support';

const FULL = `{
  // Everything at once.
  "version": 1, "sources": ["src/**/*.c", "!src/test", "gen\\\\model (1).c"], "include": "src", "defines": { "A": 1, "B": "x", "C": true },
  "forced-includes": "pre.h", "init": "setup", "step": ["fast", "slow"], "max-clock": "10h", "tick-rate": 100, "rounding": "any", "target": "avr",
  "input": { "gyro()": [-2e3, "MAX"], "big": [0, 18446744073709551615] },
  "ignore": [{ "kind": "stall", "file": "src/a.c", "line": 3, "reason": "reset daily" }],
  "assume": [{ "file": "src/a.c", "line": 1, "condition": "x > 0" }],
}`;
const TREE = {
  'src/a.c': 'x;',
  'src/a.h': '',
  'src/sub/b.c': '',
  'src/test/t.c': '',
  'gen/model (1).c': '',
  'other.c': '',
};

describe('driftbound.json', () => {
  const folderWith = useFolders();

  it('describes a project', () => {
    const { load, at, sourcesOf } = folderWith({ ...TREE, 'driftbound.json': FULL });
    const loaded = load([], { includePaths: ['flag'], defines: ['A=2'] });
    const { problems, units, settings, target, init, step, inputs, ignores } = loaded.project;
    assert.deepEqual(problems, []);
    assert.deepEqual(sourcesOf(loaded), ['src/a.c', 'src/sub/b.c', 'gen/model (1).c']);
    assert.deepEqual(
      [units[0].includePaths, units[0].defines, units[0].forcedIncludes],
      [[at('flag'), at('src')], ['A=1', 'B=x', 'C=1', 'A=2'], [at('pre.h')]],
    );
    assert.deepEqual(
      [settings.maxClock?.value, settings.tickRate?.value, settings.rounding?.value, target],
      [{ seconds: 36000 }, 100, 'any', 'avr'],
    );
    assert.deepEqual(
      [...init, ...step].map(({ name }) => name),
      ['setup', 'fast', 'slow'],
    );
    assert.deepEqual(
      inputs.map(({ text }) => text),
      ['gyro() in [-2e3, MAX]', 'big in [0, 18446744073709551615]'],
    );
    assert.deepEqual(
      { ...ignores[0], span: null },
      { kinds: ['stall'], file: at('src/a.c'), function: null, line: 3, reason: 'reset daily', span: null },
    );
    assert.deepEqual(units[0].insertedDirectives, [{ text: 'assume x > 0', file: at('src/a.c'), line: 1 }]);
  });

  it('gives its settings, but not its entry, to a part of the program', () => {
    const { load } = folderWith({ ...TREE, 'driftbound.json': FULL });
    const { target, step, units } = load(['src/sub/b.c']).project;
    assert.deepEqual([target, step, units.length], ['avr', [], 1]);
  });

  it('gives an editor the program for one of its sources, and any other file alone', () => {
    const { files, at, root, sourcesOf } = folderWith({ ...TREE, 'driftbound.json': FULL });
    const counts = ['src/a.c', 'driftbound.json', 'src/a.h', 'other.c'].map(
      (name) => sourcesOf(loadForDocument(files, at(name), root)).length,
    );
    assert.deepEqual(counts, [3, 3, 1, 1]);
    files.setOverlay(at('driftbound.json'), '{ "tick-rate": 5 }');
    assert.deepEqual(sourcesOf(loadForDocument(files, at('src/a.c'), root)), ['src/a.c']);
  });

  it('stands for every C file under it when it lists none', () => {
    const { load, sourcesOf } = folderWith({ 'driftbound.json': '', 'a.c': '', 'sub/b.c': '', 'b.h': '' });
    assert.deepEqual(
      [sourcesOf(load()), sourcesOf(load(['driftbound.json'])), sourcesOf(load(['sub']))],
      [['a.c', 'sub/b.c'], ['a.c', 'sub/b.c'], ['sub/b.c']],
    );
  });

  it('is not needed, but something to check is', () => {
    const { load } = folderWith({});
    assert.throws(() => load(), UsageError);
    assert.throws(() => load(['gone.c']), /There is no file gone.c/);
  });

  const faults: [string, string, RegExp][] = [
    ['{ "maxClock": 1 }', '"maxClock"', /Did you mean `max-clock`/],
    ['{ "includePaths": [] }', '"includePaths"', /Did you mean `include`/],
    ['{ "max-clock": -1 }', '-1', /`"max-clock": "10h"`/],
    ['{ "target": "avr8" }', '"avr8"', /Did you mean `"target": "avr"`/],
    ['{ "sources": ["a.c", 3] }', '3', /takes text/],
    ['{ "sources": ["a.c", "b.c"] }', '"b.c"', /does not exist/],
    ['{ "sources": "x/*.c" }', '"x/*.c"', /matches no C file/],
    ['{ "sources": "*a*a*a*a*a*a*a*b" }', '"*a*a*a*a*a*a*a*b"', /more than 6 wildcards/],
    ['{ "include": ["nowhere"] }', '"nowhere"', /no folder/],
    ['{ "compile-commands": "build" }', '"build"', /no compilation database/],
    ['{ "defines": ["-DX"] }', '"-DX"', /not NAME/],
    ['{ "version": 2 }', '2', /reads version 1/],
    ['{ "entry": "a", "entry": "b" }', '"entry"', /twice/],
    ['{ "entry": "a", "step": "b" }', '"a"', /not both/],
    ['{ "init": "a" }', '"a"', /needs `step`/],
    ['{ "input": { "x": [1] } }', '[1]', /\[LOW, HIGH\]/],
    ['{ "ignore": [{ "kind": "stal" }] }', '"stal"', /Did you mean `stall`/],
    ['{ "ignore": [{ "kind": "stall", "fle": "a.c" }] }', '"fle"', /Did you mean `file`/],
    ['{ "tick": { "file": "a.c", "line": 9 } }', '{ "file": "a.c", "line": 9 }', /no line 9/],
    ['{ "entry": "a" "target": "avr" }', '"target"', /expected `,`/],
    ['{ "include": "..\\inc" }', '"..\\inc"', /backslash/],
    ['[]', '[]', /must be an object/],
    ['['.repeat(100000), '[', /too deeply/],
  ];
  for (const [text, culprit, message] of faults) {
    it(`points at the fault in ${text.slice(0, 50)}`, () => {
      const { problems, ignores } = folderWith({ 'driftbound.json': text, 'a.c': '' }).load().project;
      assert.deepEqual([problems.map(({ span }) => text.slice(span.start, span.end)), ignores], [[culprit], []]);
      assert.match(problems[0].message, message);
    });
  }

  it('has a schema with the same keys and choices, each described', () => {
    const { properties, definitions } = schema;
    assert.deepEqual(Object.keys(properties), CONFIG_KEYS);
    assert.deepEqual(
      [properties.target.enum, properties.rounding.enum, definitions.kind.enum],
      [TARGET_NAMES, ROUNDINGS, [...ALARM_KINDS, ...NOTE_KINDS]],
    );
    for (const [key, property] of Object.entries(properties)) {
      assert.ok(property.description);
      const example = 'examples' in property ? { [key]: property.examples[0] } : {};
      assert.deepEqual(parseConfig('driftbound.json', JSON.stringify(example)).problems, []);
    }
  });

  it('has its max-clock set with all else kept', () => {
    const edited = (text) => {
      const edit = editMaxClock('driftbound.json', text, 42);
      return edit && text.slice(0, edit.span.start) + edit.text + text.slice(edit.span.end);
    };
    assert.equal(edited('{ "max-clock": "10h" /* shift */ }'), '{ "max-clock": 42 /* shift */ }');
    assert.equal(
      edited('{\r\n\t"entry": "f" // start\r\n}'),
      '{\r\n\t"max-clock": 42,\r\n\t"entry": "f" // start\r\n}',
    );
    assert.equal(
      edited('{\r\n\t// start\r\n\t"entry": "f"\r\n}'),
      '{\r\n\t"max-clock": 42,\r\n\t// start\r\n\t"entry": "f"\r\n}',
    );
    assert.deepEqual(['{}', '', '[]'].map(edited), ['{ "max-clock": 42 }', '{ "max-clock": 42 }\n', null]);
    assert.equal(maxClockEdit(folderWith({ 'a.c': '' }).load(['a.c']), 42), null);
  });

  it('survives every prefix and random edits', () => {
    const { load, files, at } = folderWith({ ...TREE, 'driftbound.json': '' });
    const check = (text) => {
      files.setOverlay(at('driftbound.json'), text);
      for (const { span } of load(['other.c']).project.problems)
        assert.ok(span.start <= span.end && span.start <= text.length);
    };
    for (let length = 0; length < FULL.length; length++) check(FULL.slice(0, length));
    const pieces = FULL.match(/"[^"]*"|\w+|[^]/g) ?? [];
    const inserted = fc.constantFrom(
      '',
      'null',
      '[]',
      '{}',
      '""',
      '"!"',
      '"{[*"',
      '"\\u0000"',
      '"__proto__"',
      '-1',
      ...pieces,
    );
    fc.assert(
      fc.property(fc.array(fc.tuple(fc.nat(pieces.length - 1), inserted), { maxLength: 3 }), (edits) => {
        check(edits.reduce((all, [index, piece]) => all.with(index, piece), [...pieces]).join(''));
      }),
      { seed: 3, numRuns: Number(process.env.FUZZ_RUNS ?? 500) },
    );
  });
});
