import assert from 'node:assert/strict';
import { at } from '../preprocess/support';
import { Interpreter } from './interpreter';
import { compile, compileCleanly, named, outcome, statementsOf, textOf } from './support';

const configured = (...texts: string[]) => ({
  inputs: texts.map((text, index) => ({ text, file: at('driftbound.json'), start: index, end: index + 1 })),
});

describe('input directives', () => {
  it('bound a result, wherever the function and the bounds are declared', () => {
    const program = compileCleanly(`// driftbound: input gyro() in [-LIMIT, TOP * 2.5]
      #define LIMIT 2000\nenum { TOP = 3 }; int gyro(void); int f(void) { return gyro(); }`);
    assert.deepEqual(program.declarations.get('gyro').input, { low: -2000, high: 7 });
  });

  it('bound globals, fields, arrays and a field of every element', () => {
    const { globals } = compileCleanly(`struct { int a; float b; } s, list[2]; volatile unsigned char adc[4];
      // driftbound: input s.b in [0.5, 1]
      // driftbound: input list[].b in [1, 2]
      // driftbound: input adc in [-5, 1000]
      // driftbound: input adc[1] in [1, 1]`);
    const ranges = (key) => globals.get(key).inputs.map((range) => Object.values(range));
    assert.deepEqual(ranges('s'), [[32, 32, 0.5, 1]]);
    assert.deepEqual(ranges('list'), [
      [32, 32, 1, 2],
      [96, 32, 1, 2],
    ]);
    assert.deepEqual(ranges('adc'), [
      [8, 8, 1, 1],
      [0, 32, 0, 255],
    ]);
  });

  it('bound what is declared within a function', () => {
    const source = '// driftbound: input adc() in [0, 9]\nint f(void) { extern int adc(void); return adc(); }';
    assert.deepEqual(compileCleanly(source).declarations.get('adc').input, { low: 0, high: 9 });
  });

  it('take bounds as numbers, which do not wrap', () => {
    const source =
      '// driftbound: input a in [-0x8000, 1000 * 1000]\n// driftbound: input b in [-1u, ~0u]\nfloat a; long b;';
    const { globals } = compileCleanly(source, { forcedTarget: 'avr' });
    const bounds = ['a', 'b'].flatMap((key) => globals.get(key).inputs.map(({ low, high }) => [low, high]));
    assert.deepEqual(bounds, [
      [-32768, 1e6],
      [-1, 65535],
    ]);
  });

  it('bound registers', () => {
    const { registers } = compileCleanly(`// driftbound: input ADC->DR in [0, 4095]
      struct adc { volatile short SR, DR; };\n#define ADC ((struct adc *)0x100)`);
    assert.deepEqual(registers, [{ offset: 8 * 0x102, bits: 16, low: 0, high: 4095 }]);
  });

  it('bound the parameters of the function below, and what they point to', () => {
    const { functions } = compileCleanly(`struct pid { float kp, ki; }; void g(float dt) {}
      // driftbound: input dt in [1, 2]
      // driftbound: input p->ki in [3, 4]
      void f(struct pid *p, float dt) {}`);
    const [p, dt] = functions.get('f').body.locals;
    assert.deepEqual(dt.inputs, [{ offset: 0, bits: 32, low: 1, high: 2 }]);
    assert.deepEqual(p.pointeeInputs, [{ offset: 32, bits: 32, low: 3, high: 4 }]);
    assert.equal(functions.get('g').body.locals[0].inputs, undefined);
  });

  it('bound a static local from within its function', () => {
    const { globals } = compileCleanly(
      'int f(void) {\n// driftbound: input raw in [1, 2]\nstatic volatile int raw; return raw; }',
    );
    assert.deepEqual(named(globals, 'raw').inputs, [{ offset: 0, bits: 32, low: 1, high: 2 }]);
  });

  it('override the configuration, whose lines need hold in one file only', () => {
    const files = { 'a.c': '// driftbound: input a in [1, 2]\nint a;', 'b.c': 'int b; void f(float dt) {}' };
    const { globals, functions } = compileCleanly(files, configured('a in [5, 6]', 'b in [7, 8]', 'dt in [0, 9]'));
    const lists = [globals.get('a').inputs, globals.get('b').inputs, functions.get('f').body.locals[0].inputs];
    assert.deepEqual(
      lists.map((list) => list.map(({ high }) => high)),
      [[2], [8], [9]],
    );
    assert.match(compile(files, configured('c in [1, 2]')).problems[0].message, /`c` is not a function/);
  });

  const mistakes: [string, RegExp][] = [
    ['input levle in [0, 1]', /Did you mean `level`/],
    ['input level in [2, 1]', /empty/],
    ['input level in [0.2, 0.8]', /No value of the type `int`/],
    ['input level in [0, level]', /must be constant/],
    ['input s in [0, 1]', /bounds numbers/],
    ['input s.kq in [0, 1]', /nearest is `kp`/],
    ['input *p in [0, 1]', /write `assume`/],
    ['assert level > 0', /where a statement may stand/],
  ];
  for (const [directive, message] of mistakes) {
    it(`reject ${directive}`, () => {
      const source = `int level, *p; struct { int kp; } s;\n// driftbound: ${directive}\nint after;`;
      const { problems, globals } = compile(source);
      assert.deepEqual(
        problems.map(({ code }) => code),
        ['directive'],
      );
      assert.match(problems[0].message, message);
      assert.match(textOf(source, problems[0].span), /^driftbound/);
      assert(globals.has('after'));
    });
  }
});

describe('directives that are statements', () => {
  const main = (code: string) => `int main(void) { int x = 1;\n${code}\nreturn x; }`;

  it('do not take the place of the statement after them', () => {
    assert.equal(outcome(main('if (x == 0)\n// driftbound: assert x == 0\nx = 5;')), 1);
    assert.equal(outcome(main('if (x) x = 2; // driftbound: assert x == 3\nelse x = 4;')), 'assertion at x == 3');
  });

  it("keep their order, and may follow a function's header", () => {
    assert.equal(outcome(main('// driftbound: assume x == 2\n// driftbound: assert x == 2')), 'stop');
    assert.equal(outcome(main('// driftbound: assert x == 2\n// driftbound: assume x == 2')), 'assertion at x == 2');
    assert.equal(outcome('int main(void) // driftbound: assume 0\n{ return 1; }'), 'stop');
  });

  it('tick where they stand', () => {
    const machine = new Interpreter(compileCleanly(main('while (x < 4) { x++; // driftbound: tick\n}')));
    machine.call('main');
    assert.equal(machine.ticks, 3);
  });

  it('list an assumption, and stop where it is false', () => {
    const source = main('// driftbound: assume x>1');
    assert.equal(outcome(source), 'stop');
    assert.equal(statementsOf(compileCleanly(source), 'main')[1].message, '`x > 1` is assumed.');
  });

  it('cannot assign', () => {
    assert.match(compile(main('// driftbound: assume x = 1')).problems[0].message, /cannot assign/);
  });

  const dialects: [string, number, number | string][] = [
    ['x = Frama_C_interval(2, 5);', 5, 5],
    ['x = Frama_C_interval(2, 5);', 6, 'stop'],
    ['x = 4 * Frama_C_float_interval(0, 1);', 0.5, 2],
    ['x = Frama_C_nondet(7, 8);', 0, 8],
    ['__VERIFIER_assume(x > 1);', 0, 'stop'],
    ['if (x) reach_error();', 0, 'assertion at reach_error()'],
    ['__ASTREE_modify((x; [3, 4]));', 4, 4],
    ['__ASTREE_modify((x));', 9, 9],
    ['__ASTREE_known_fact((x < 0));', 0, 'stop'],
    ['__ASTREE_assert((x < 0));', 0, 'assertion at x < 0'],
    ['__ASTREE_log_vars((x; inter)); __ASTREE_unroll((3)) while (x < 3) x++;', 0, 3],
  ];
  for (const [code, choice, expected] of dialects) {
    it(`include ${code} with a choice of ${choice}`, () => {
      assert.equal(outcome(main(code), { unknown: () => choice }), expected);
    });
  }
});

describe('settings', () => {
  it("are read from comments and from Astrée's forms", () => {
    const { settings, globals, ignores } = compileCleanly(`volatile float in; // driftbound: tick-rate 100
      __ASTREE_max_clock((1000)); __ASTREE_volatile_input((in; [-2.0, 2.0])); // driftbound: ignore stall -- why`);
    assert.deepEqual([settings.maxClock.value, settings.tickRate.value], [{ ticks: 1000 }, 100]);
    assert.deepEqual(globals.get('in').inputs, [{ offset: 0, bits: 32, low: -2, high: 2 }]);
    assert.deepEqual(
      ignores.map(({ kinds, reason }) => [kinds, reason]),
      [[['stall'], 'why']],
    );
  });

  it('may be repeated but not contradicted', () => {
    const set = (rate) => `// driftbound: tick-rate ${rate}\n`;
    assert.match(
      compile({ 'a.c': set(1), 'b.c': set(1), 'c.c': set(2) })
        .problems.map((each) => each.span.file)
        .join(),
      /^[^,]*c\.c$/,
    );
  });
});
