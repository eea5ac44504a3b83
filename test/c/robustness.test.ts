import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CFrontEnd } from '../../server/src/c/front-end';
import { Random } from '../support/random';
import { edited } from './edits';
import { checkWellFormed, compile, compileCleanly, contents, outcome } from './support';

const FOLDER = join(__dirname, 'programs');
const SOURCES = readdirSync(FOLDER).map((name) => readFileSync(join(FOLDER, name), 'utf8').replace(/#include.*/g, ''));
const times = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index)).join('');

function survive(source: string, frontEnd: CFrontEnd): void {
  const program = compile(source, {}, frontEnd);
  try {
    assert.deepEqual(
      program.problems.filter(({ code }) => code === 'internal'),
      [],
    );
    checkWellFormed(program);
    const spans = [...program.problems, ...contents(program).functions.flatMap(({ sites }) => sites)].map(
      ({ span }) => span,
    );
    assert(spans.every(({ start, end }) => start <= end && end <= source.length));
  } catch (error) {
    throw new Error(source, { cause: error });
  }
}

describe('the parser on bad input', () => {
  it('reads every prefix of a program', () => {
    const frontEnd = new CFrontEnd();
    for (const source of SOURCES) {
      for (const { index } of source.matchAll(/\w+|\S/g)) survive(source.slice(0, index), frontEnd);
    }
  });

  it('reads random edits', () => {
    const random = new Random(2);
    const frontEnd = new CFrontEnd();
    for (let turn = 0; turn < Number(process.env.FUZZ_TURNS ?? 300); turn++) {
      let source = random.pick(SOURCES);
      for (let edits = random.integer(1, 12); edits > 0; edits--)
        source = edited(source, (limit) => random.integer(0, limit - 1));
      survive(source, frontEnd);
    }
  });

  const DEEP = 5000;
  const bombs = {
    parentheses: `int f(int x) { return ${'('.repeat(DEEP)}x${')'.repeat(DEEP)}; }`,
    blocks: `void f(void) ${'{'.repeat(DEEP)}${'}'.repeat(DEEP)}`,
    'prefix operators': `int f(int x) { return ${'!(int)'.repeat(DEEP)}x; }`,
    'a long sum': `int f(int x) { return x${' + x'.repeat(DEEP)}; }`,
    'a long constant': `int a = 1${' + 1'.repeat(DEEP)};`,
    'a long path': `struct s { struct s *next; } *f(struct s *p) { return p${'->next'.repeat(DEEP)}; }`,
    'statement expressions': `int f(int x) { return ${'({'.repeat(DEEP)}x${';})'.repeat(DEEP)}; }`,
    declarators: `int ${'(*'.repeat(DEEP)}p${')'.repeat(DEEP)};`,
    structs: `${'struct {'.repeat(DEEP)}int a;${'} a;'.repeat(DEEP)}`,
    'structs by name': `struct s0 { int a; };${times(300, (n) => `struct s${n + 1} { struct s${n} a; };`)}`,
    braces: `int a = ${'{'.repeat(DEEP)}1${'}'.repeat(DEEP)};`,
    'a huge array': 'char a[1 << 30][1 << 30];',
    'a huge range': 'char a[1 << 30] = { [0 ... (1 << 30) - 1] = 1 };',
    'a long number': `double a = 0.${'1'.repeat(DEEP)};`,
  };
  for (const [name, source] of Object.entries(bombs)) {
    it(`stops at its limit on ${name}, and reads the rest`, () => {
      const { problems, functions } = compile(`${source}\nvoid after(void) {}`);
      assert.deepEqual([problems[0].code, functions.has('after')], ['limit', true]);
    });
  }

  it('gives up on text that it would go over again and again', () => {
    assert.equal(compile(`#include "none.h"\nvoid f(void) { ${'a(;'.repeat(30_000)} }`).problems.at(-1).code, 'limit');
  });

  it('has room for what generated code holds', () => {
    const chain = times(DEEP, (n) => `if (x == ${n}) return ${n}; else `);
    const labels = times(DEEP, (n) => `case ${n}:`);
    const table = times(DEEP, (n) => `[${DEEP - n}] = { ${n}, 1 },`);
    const source = `int table[][2] = { ${table} }; int f(int x) { ${chain} return 0; }
      int main(void) { int x = 1; switch (x) { ${labels} return f(table[1][0])${' + x'.repeat(1000)}; } }`;
    assert.equal(outcome(source), DEEP - 1 + 1000);
  });

  it('compares types whose parts are exponentially many', () => {
    const chain = (name) =>
      `typedef int ${name}0;${times(60, (n) => `typedef void (*${name}${n + 1})(${name}${n}, ${name}${n});`)}`;
    assert(compileCleanly(`${chain('a')}${chain('b')} a60 p; b60 p;`).globals.has('p'));
  });
});
