import assert from 'node:assert/strict';
import { compile, compileCleanly, named, outcome } from './support';

const handlersOf = (program) =>
  [...program.functions.values()].filter((each) => each.interruptHandler).map((each) => each.name);

describe('linking', () => {
  it('keeps static names apart and joins the others', () => {
    const files = {
      'a.h':
        'extern int table[]; int shared; inline int twice(int n) { return 2 * n; } static int own(void) { static int n; return ++n; }',
      'a.c':
        '#include "a.h"\nstatic int n = 1; int b(void); int main(void) { shared = 100; own(); return twice(b() + n); }',
      'b.c':
        '#include "a.h"\nstatic int n = 10; int table[] = {0, 1000}; int b(void) { return shared + n + table[own()]; }',
    };
    assert.equal(outcome(files), 2222);
  });

  it('prefers a strong definition to a weak one, in any order', () => {
    const weak =
      '__attribute__((weak)) int f(void) { return 1; }\n#pragma weak v\nint v = 10; int main(void) { return f() + v; }';
    const strong = 'int v = 20; int f(void) { return 2; }';
    assert.deepEqual(
      [outcome(weak), outcome({ 'a.c': weak, 'b.c': strong }), outcome({ 'a.c': strong, 'b.c': weak })],
      [11, 22, 22],
    );
  });

  it('reports two strong definitions', () => {
    const { problems } = compile({ 'a.c': 'int v = 1; void f(void) {}', 'b.c': 'int v = 2; void f(void) {}' });
    assert.deepEqual(
      problems.map(({ code, message }) => [code, /also defined in a\.c/.test(message)]),
      [
        ['link', true],
        ['link', true],
      ],
    );
  });

  it('knows nothing of what is only declared or is left as it was', () => {
    const { globals } =
      compileCleanly(`extern int a, unused; __no_init int b; int c @ 0x20, d __attribute__((section(".noinit"))), zero;
      int f(void) { return a; }`);
    assert.deepEqual([...globals.values()].map(({ name, initialisers }) => [name, initialisers]).sort(), [
      ['a', null],
      ['b', null],
      ['c', null],
      ['d', null],
      ['zero', []],
    ]);
  });

  it("leaves out a header's static functions unless they are used", () => {
    const header =
      'static int inner(void) { return 1; } static int outer(void) { return inner(); } static void idle(void) { goto *0; }';
    const { functions } = compileCleanly({ 'a.h': header, 'a.c': '#include "a.h"\nint (*p)(void) = outer;' });
    assert.deepEqual(
      [...functions.values()].map(({ name, inMainFile }) => [name, inMainFile]),
      [
        ['outer', false],
        ['inner', false],
      ],
    );
  });
});

describe("vendors' dialects", () => {
  const handlers = [
    '__interrupt void h(void) {}',
    'interrupt void h(void) {}',
    'void __attribute__((interrupt(3), used)) h(void) {}',
    'void h(void) __attribute__((signal)); void h(void) {}',
    'void h(void) __irq {}',
    'void h(void) interrupt 1 using 2 {}',
    'void h(void) __interrupt(1) __using(1) {}',
    'void __interrupt(high_priority) h(void) {}',
    '@far @interrupt void h(void) {}',
    '#pragma vector = 4\nvoid h(void) {}',
    '#pragma INTERRUPT(h, IRQ)\nvoid h(void) {}',
    'ISR(h, ISR_NOBLOCK) {}',
  ];
  for (const source of handlers) {
    it(`find the handler in ${source.replace('\n', ' ')}`, () => {
      assert.deepEqual(handlersOf(compileCleanly(`${source}\nvoid plain(void) {}`)), ['h']);
    });
  }

  it('find handlers by the names that CMSIS gives them', () => {
    const names = [
      'TIM2_IRQHandler',
      'SysTick_Handler',
      'TC0_Handler',
      'Error_Handler',
      'Reset_Handler',
      'Key_Handler',
    ];
    const source = `${names.map((name) => `void ${name}(void) {}`).join('')} void poll(void) { Key_Handler(); }`;
    assert.deepEqual(handlersOf(compileCleanly(source)), names.slice(0, 3));
  });

  it('read memory spaces, registers and assembly', () => {
    const { globals, functions } = compileCleanly(`sfr P0 = 0x80; sbit LED = P0 ^ 1; __sfr __at(0x90) P1; bit ready;
      unsigned char code table[2] = {1, 2}; xdata int far *near p _at_ 0x10; volatile char port @0x5000:2;
      __packed struct frame { char a; int b; } frame; __asm int fast(int x) { ADD r0, #1 }
      void f(int *data, int code) { data[code] * code; __asm { MOV code, 1 } __asm nop __endasm; asm("nop"); }`);
    assert.deepEqual(
      [globals.get('LED').initialisers, globals.get('table').layout.bits, globals.get('frame').layout.bits],
      [null, 16, 40],
    );
    assert.deepEqual([...functions.keys()], ['f']);
    assert.match(JSON.stringify(named(functions, 'f').body), /"unknown".*"name":"code"/);
  });
});
