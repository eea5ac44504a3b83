import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkWellFormed, compileCleanly, named, outcome, statementsOf, textOf } from './support';

const FOLDER = join(__dirname, 'programs');

describe('lowering C', () => {
  // Each checks itself with `assert`, and passes when GCC compiles it for x86_64.
  for (const name of readdirSync(FOLDER)) {
    it(`computes what GCC does in ${name}`, () => {
      const source = readFileSync(join(FOLDER, name), 'utf8');
      for (const forcedTarget of ['x86_64', 'arm32']) assert.equal(outcome(source, { forcedTarget }), 0);
      checkWellFormed(compileCleanly(source));
    });
  }

  const faults = [
    ['return 1 / 0;', 'division-by-zero at 1 / 0'],
    ['return 2147483647 + 1;', 'int-overflow at 2147483647 + 1'],
    ['return -(-2147483647 - 1);', 'int-overflow at -(-2147483647 - 1)'],
    ['return 1 << 32;', 'invalid-shift at 1 << 32'],
    ['return (int)1e10;', 'conversion-overflow at (int)1e10'],
    ['int n = 2147483647; n++;', 'int-overflow at n++'],
    ['int z = 0; (void)((1) % (z));', 'division-by-zero at (1) % (z)'],
    ['int a[2]; a[2] = 0;', 'index-out-of-bounds at a[2]'],
    ['struct { int x; } *p = 0; p->x;', 'invalid-pointer at p->x'],
    ['return 1 + RATIO(1, 0);', 'division-by-zero at RATIO(1, 0) in RATIO'],
    ['return RATIO(1 / 0, 1);', 'division-by-zero at 1 / 0'],
    ['return 1 / ZERO;', 'division-by-zero at 1 / ZERO'],
    ['assert(1 < 2 && 2 < 1);', 'assertion at 1 < 2 && 2 < 1'],
  ];
  for (const [code, expected] of faults) {
    it(`keeps the fault of ${code}`, () => {
      const source = `#include <assert.h>\n#define RATIO(a, b) a / b\n#define ZERO 0\nint main(void) { ${code} }`;
      assert.equal(outcome(source), expected);
    });
  }

  it('keeps a product in the sum that holds it, and rounds nothing ahead of time', () => {
    const [, sum, third] = statementsOf(
      compileCleanly('float g(void), a; void f(void) { a = a * a + g(); a = 1.0f / 3; }'),
      'f',
    );
    assert.deepEqual([sum.value.operator, sum.value.left.operator, third.value.operator], ['+', '*', '/']);
  });

  it('reads a volatile once for each time that it is written', () => {
    const source =
      'volatile struct { int at; } port; int a[4]; void f(void) { a[port.at]++; switch (port.at) { case 1: case 2:; } }';
    const reads = JSON.stringify(named(compileCleanly(source).functions, 'f').body).match(
      /"volatile":{"name":"port.at"}/g,
    );
    assert.equal(reads.length, 2);
  });

  it('names a register as it is written', () => {
    const source = `#define DATA (*(volatile int *)0x40)\n#define ADC ((struct adc *)0x80)
      struct adc { volatile int DR[2]; }; int f(void) { return DATA + ADC -> DR[1]; }`;
    const [{ value }] = statementsOf(compileCleanly(source), 'f');
    assert.deepEqual([value.left.volatile.name, value.right.volatile.name], ['DATA', 'ADC->DR[1]']);
  });

  it('marks loops, and those that are endless', () => {
    const source = 'void f(int n) { do {} while (0); while (n) {} for (;;) if (n) break; while (1 == 1) {} }';
    const { body, site } = named(compileCleanly(source).functions, 'f');
    const loops = body.blocks.flatMap(({ loop }) =>
      loop ? [[textOf(source, site(loop.site).span), loop.endless]] : [],
    );
    assert.deepEqual(loops, [
      ['while (n)', false],
      ['for (;;)', true],
      ['while (1 == 1)', true],
    ]);
  });

  it("calls the library's own function for a built-in one, and for one that is not declared", () => {
    const program = compileCleanly('float f(int n) { return __builtin_sqrtf(n) + fabs(n); }');
    assert.deepEqual([...program.declarations.keys()], ['sqrtf', 'fabs']);
    const calls = statementsOf(program, 'f').filter(({ kind }) => kind === 'call');
    assert.deepEqual(
      calls.map((call) => call.arguments[0].value.type.name),
      ['float', 'double'],
    );
  });

  it('makes the outputs of inline assembly and variable arguments unknown', () => {
    const source = `#include <stdarg.h>
      int pick(int n, ...) { va_list list; va_start(list, n); n = va_arg(list, int); va_end(list); return n; }
      int main(void) { int out = 1; __asm__ volatile("mrs %0, psp" : "=r"(out) : "r"(2) : "memory"); return out + pick(1, 2); }`;
    assert.equal(outcome(source, { unknown: (name) => ({ out: 40, 'va_arg()': 500 })[name] ?? 0 }), 540);
  });
});
