import assert from 'node:assert/strict';
import { CFrontEnd } from '../../server/src/c/front-end';
import { checkWellFormed, compile, named, statementsOf, textOf } from './support';

const kindsOf = (program, name) => statementsOf(program, name).map(({ kind }) => kind);

describe('faults in C', () => {
  const statements: [string, string, RegExp][] = [
    ['x = 1 +;', ';', /Expected an expression before `;`/],
    ['x = 1', '1', /Expected `;`/],
    ['x = (1 + 2;', ';', /Expected `\)`/],
    ['if (x +) x = 2;', ')', /Expected an expression/],
    ['int y = 1 1;', '1', /Expected `;`/],
    ['x = s.cuont;', 's.cuont', /nearest is `count`/],
    ['x = s + 1;', 's + 1', /`\+` does not apply to `struct` and `int`/],
    ['x = 08;', '08', /not a valid number/],
    ['1 = x;', '1', /assigned to/],
    ['f(1);', 'f(1)', /takes 0 arguments, but is given 1/],
    ['break;', 'break', /not within a loop/],
    ['goto *&x;', 'goto', /computed `goto` cannot be analysed/],
    ['x = setjmp(0);', 'setjmp(0)', /cannot be analysed/],
    ['x = 1 // driftbound: tick\n+ 2;', 'driftbound: tick', /where a statement may stand/],
  ];
  for (const [code, culprit, message] of statements) {
    it(`report ${JSON.stringify(code)}, and spare what follows`, () => {
      const source = `int x; struct { int count; } s; void f(void) { ${code}\nx = 7; } void g(void) { x = 8; }`;
      const program = compile(source);
      checkWellFormed(program);
      assert.deepEqual(
        program.problems.map(({ span }) => textOf(source, span)),
        [culprit],
      );
      assert.match(program.problems[0].message, message);

      assert.deepEqual([statementsOf(program, 'f').at(-1).value.value, kindsOf(program, 'g')], [7, ['assign']]);
    });
  }

  const declarations: [string, RegExp][] = [
    ['int a', /Expected `;`/],
    ['int a[-1]; int f(void) { return a[0]; }', /not negative/],
    ['int a = 1 / 0;', /must be a constant/],
    ['struct s { int a; }', /Expected `;`/],
    ['struct s { int a b; int c; };', /Expected `;`/],
    ['u8 a;', /`u8` is not a known type/],
    ['REGISTER(a, 1)', /`REGISTER` is neither a macro/],
    ['int a; float a;', /another type/],
    ['}', /Expected a declaration/],
    ['void f(void) { if (1) { }', /never closed/],
    ['void f(int a,) { }', /Expected a parameter/],
    ['void f(void) { goto out; }', /`out` is not defined/],
    ['void f(int n) { int a[n] = {0}; }', /variable length/],
    ['double _Complex z; void f(void) { z++; }', /`_Complex` cannot be analysed/],
    ['_Static_assert(sizeof(int) == 2, "small");', /false for the target arm32: `small`/],
  ];
  for (const [code, message] of declarations) {
    it(`report ${code} once, and spare what follows`, () => {
      const program = compile(`${code}\nint x; void g(void) { x = 8; }`);
      assert.equal(program.problems.length, 1, JSON.stringify(program.problems));
      assert.match(program.problems[0].message, message);
      assert.deepEqual(kindsOf(program, 'g'), ['assign']);
    });
  }

  it('do not hide the standard types that a missing header would have brought', () => {
    const program = compile('#include "stm32.h"\n__IO uint16_t raw; __STATIC_INLINE bool f(void) { return raw; }');
    const [{ value }] = statementsOf(program, 'f');
    assert.deepEqual([value.operand.left.type.bits, value.operand.left.volatile], [16, { name: 'raw' }]);
  });

  it('let a store through a pointer of unknown type change anything, but not one to a device', () => {
    const program = compile('void f(Handle h) { h->count = 1; } void g(void) { TIMER->at[1] = 1; }');
    assert.deepEqual(
      ['f', 'g'].map((name) => kindsOf(program, name).includes('opaque')),
      [true, false],
    );
  });

  const writes: [string, string[]][] = [
    ['x = y * ;', ['x']],
    ['x += sqr(y;', ['x']],
    ['x = y = fabs((double)(y) +);', ['x', 'y']],
    ['if (++x >) y = 1;', ['x', 'y']],
    ['p->count = ;', ['p->count']],
    ['*q = 1 +;', ['*q']],
    ['a[x] = ;', ['a[x]']],
    ['a[x +] = 1;', ['a']],
    ['s.cuont = 1;', ['s']],
    ['float z = y-- * ;', ['y']],
    ['step(1, );', ['step']],
    ['p->cuont = 1;', ['opaque']],
    ['q[x +] = 1;', ['opaque']],
    ['fill(a, );', ['opaque']],
    ['p->run(;', ['opaque']],
  ];
  for (const [code, expected] of writes) {
    it(`take ${code} to write ${expected.join(' and ')}`, () => {
      const source = `int x, y, a[2], *q; struct { int count; void (*run)(void); } s, *p;
      double fabs(double); void step(int), fill(int *); void f(void) { ${code} }`;
      const program = compile(source);
      checkWellFormed(program);
      const { site } = named(program.functions, 'f');
      const effects = statementsOf(program, 'f').filter(({ kind }) => kind !== 'declare');
      assert.deepEqual(
        effects.map((each) => (each.kind === 'opaque' ? each.kind : textOf(source, site(each.site).span))),
        expected,
      );
    });
  }

  it('leave the other functions and the globals as they were, at every keystroke', () => {
    const frontEnd = new CFrontEnd();
    const typing = (text: string) =>
      compile(`float x, y; void f(void) {\n${text}\nx = 1; } void g(void) { y = x; }`, {}, frontEnd);
    const before = typing('');
    const line = 'if (y > 2) { x = (float)(y * 3); }';
    for (let length = 1; length < line.length; length++) {
      const program = typing(line.slice(0, length));
      assert(
        program.problems.length > 0 || length === 'if (y > 2) '.length || length === 'if (y > 2)'.length,
        line.slice(0, length),
      );
      assert(!kindsOf(program, 'f').includes('opaque'), line.slice(0, length));
      assert.equal(program.functions.get('g').body, before.functions.get('g').body);
    }
  });

  it('declare nothing with the statements after a stray brace', () => {
    const { globals, problems } = compile('float x; void f(void) { } x = 1; f(); }');
    assert.deepEqual([globals.get('x').layout.kind, problems.length], ['float', 3]);
  });

  it('leave a function that cannot be read with an opaque body', () => {
    assert.deepEqual(kindsOf(compile(`int f(int x) { return x${'+x'.repeat(2000)}; }`), 'f'), ['opaque']);
  });

  it('are only the missing header, when there is one', () => {
    const source = `#include "board.h"
      STATIC_INLINE void RAM_FUNC idle(void) { WAIT(); }
      static Handle uart = { .baud = BAUD }; static int gains[COUNT] = { GAIN }; enum { A = BASE, B };
      typedef struct { Pin pin; int level; } Input; Input input;
      LOG_GROUP(motor) LOG_ADD(LOG_FLOAT, speed, &input)
      Status poll(const Bus *bus, Mode mode) {
        Tick now = (Tick)clock_now(); GPIOA->AFR[1] |= PIN_5; uart.busy = 1;
        switch (mode) { case FAST: input.level = B; }
        CRITICAL_SECTION() { input.level = 100 / input.level; }
        return OK;
      }`;
    const program = compile({ 'a.c': source, 'b.c': '#include "board.h"' });
    checkWellFormed(program);
    assert.deepEqual(
      program.problems.map(({ code }) => code),
      ['missing-header'],
    );
    assert.deepEqual([kindsOf(program, 'idle'), named(program.globals, 'gains').initialisers], [['call'], null]);
    assert(!kindsOf(program, 'poll').includes('opaque'));
    assert(statementsOf(program, 'poll').some(({ value }) => value?.operator === '/'));
  });
});
