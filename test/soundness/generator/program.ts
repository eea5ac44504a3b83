/** Wires blocks into a control program: inputs, signals, the ways of calling a block, and the main loop. */
import { Random } from '../../support/random';
import { bounded, type BlockContext, type Template } from './block';
import { CHOICES } from './choices';
import { FORMULAS, freeCode } from './formulas';
import { integerRange, realLiteral, realRange, signed, type Real } from './literals';
import { MEMORY_AND_CONTROL } from './memory';
import { RECURRENCES } from './recurrences';

const TEMPLATES = [RECURRENCES, CHOICES, FORMULAS, MEMORY_AND_CONTROL].flatMap((group) => Object.values(group));

/** `T` is the real type. */
const HELPERS = {
  clamp: ['T $(T x, T low, T high) {', 'return x < low ? low : x > high ? high : x;'],
  approach: ['void $(T *value, T target, T gain) {', '*value += gain * (target - *value);'],
  swap: ['void $(T *a, T *b) {', 'T held = *a;', '*a = *b;', '*b = held;'],
  exchange: ['T $(T *a, T *b) {', '*a = *a + 1;', '*b = *b * 2;', 'return *a - *b;'],
  previous: ['T $(T x) {', 'static T held;', 'T old = held;', 'held = x;', 'return old;'],
  halve: ['T $(T x) {', 'if (x > 1) return x / 2;', 'return -x;'],
  sum: [
    'T $(const T *values, int count) {',
    'T total = 0;',
    'for (int i = 0; i < count; i++) total += values[i];',
    'return total;',
  ],
};

const TYPES = {
  Pun: 'typedef union { float real; uint32_t word; int16_t halves[2]; uint8_t bytes[4]; } Pun;',
  Packed: 'typedef struct { uint32_t low : 5; int32_t high : 7; } Packed;',
};

type Style = 'global' | 'static' | 'instance' | 'inline';

class ProgramWriter {
  private readonly top: string[] = [];
  private readonly helpers = new Set<string>();
  private readonly mainLocals: string[] = [];
  private readonly startUp: string[][] = [];
  /** What a block may read, and the real cells at file scope that other code may overwrite. */
  private readonly signals: string[] = [];
  private readonly shared: string[] = [];
  private readonly isModule: boolean;

  constructor(
    private readonly random: Random,
    private readonly mostBlocks: number,
  ) {
    this.isModule = random.chance(0.08);
  }

  write(): string[] {
    const { random } = this;
    const settings = [
      '#include <assert.h>',
      '#include <math.h>',
      '#include <stdbool.h>',
      '#include <stdint.h>',
      '#include <string.h>',
    ];
    if (random.chance(0.3)) settings.push('// driftbound: rounding any');
    if (random.chance(0.6))
      settings.push(`// driftbound: max-clock ${random.pick([0, 1, 2, 5, 20, 20, 100, 100, 400, 3600000])}`);
    const sampling = this.inputs();
    const count = Math.min(this.mostBlocks, random.pick([1, 2, 2, 3, 3, 4]));
    const outputs = Array.from({ length: count }, (_, index) => `out${index}`);
    this.top.push(...outputs.map((name) => `static ${this.realType()} ${name};`));
    if (random.chance(0.2)) this.signals.push(random.pick(outputs));
    const steps = outputs.map((output, index) => this.block(`block${index}`, output));
    const code = this.isModule ? this.exported([...this.startUp, sampling, ...steps]) : this.main([sampling, ...steps]);
    const types = Object.entries(TYPES).filter(([name]) =>
      [...this.top, ...code].some((line) => line.startsWith(name)),
    );
    return [...settings, ...types.map(([, definition]) => definition), ...this.top, ...code];
  }

  private realType(): Real {
    return this.random.chance(0.75) ? 'float' : 'double';
  }

  private inputs(): string[] {
    const { random, top } = this;
    const input = (type: string, name: string, range: number[] | null) => {
      if (range)
        top.push(
          `// driftbound: input ${name}() in [${range.map((end) => (Math.abs(end) > 2 ** 53 ? end.toExponential() : end)).join(', ')}]`,
        );
      top.push(`extern ${type} ${name}(void);`);
      return `${name}()`;
    };
    top.push('static int reset;', 'static int32_t count;');
    const sampling = [
      `reset = ${input('int', 'button', [0, 1])};`,
      `count = ${input('int32_t', 'pulses', integerRange(random))};`,
    ];
    for (const name of ['in0', 'in1']) {
      const type = this.realType();
      top.push(`static ${type} ${name};`);
      this.signals.push(name);
      if (random.chance(0.1)) {
        top.push(`volatile int16_t adc_${name};`);
        sampling.push(`${name} = (${type})adc_${name} / ${realLiteral(32768, type)};`);
        continue;
      }
      const read = input(type, `read_${name}`, random.chance(0.07) ? null : realRange(random));
      sampling.push(`${random.chance(0.1) ? 'if (!reset) ' : ''}${name} = ${read};`);
      if (random.chance(0.3)) this.signals.push(read);
    }
    return sampling;
  }

  /** Declares the block, and gives the statements that run it. */
  private block(name: string, output: string): string[] {
    const { random, top } = this;
    const type = this.realType();
    const style = random.pick<Style>(['global', 'global', 'static', 'instance', this.isModule ? 'global' : 'inline']);
    const cells: { declaration: string; initial: string }[] = [];
    const body = [
      ...(random.chance(0.2) ? freeCode : random.pick<Template>(TEMPLATES))(this.context(name, type, style, cells)),
    ];
    if (random.chance(0.5)) body.push(bounded(random, 'y'));
    const [u, v] = [random.pick(this.signals.slice(-3)), random.pick(this.signals)];
    const locals = ['int32_t n = count;', `${type} y = 0;`];
    const whole = [`${type} u = ${u};`, `${type} v = ${v};`, ...locals, ...body, `${output} = y;`];
    const definitions = cells.map(({ declaration, initial }) => `${declaration} = ${initial};`);
    const statics = definitions.map((definition) => `static ${definition}`);
    let run = [`${name}();`];
    if (style === 'global') top.push(...statics, `static void ${name}(void) {`, ...whole, '}');
    else if (style === 'static') top.push(`static void ${name}(void) {`, ...statics, ...whole, '}');
    else if (style === 'inline') {
      this.mainLocals.push(...definitions);
      run = ['{', ...whole, '}'];
    } else {
      const initial = `{ ${['0', ...cells.map((cell) => cell.initial)].join(', ')} }`;
      top.push(`typedef struct { int8_t tag; ${cells.map((cell) => `${cell.declaration}; `).join('')}} State_${name};`);
      top.push(`static State_${name} ${name}_states[2] = { ${initial}, ${initial} };`);
      top.push(
        `static ${type} ${name}(State_${name} *self, ${type} u, ${type} v) {`,
        ...locals,
        ...body,
        'return y;',
        '}',
      );
      const call = (index: string, first: string) =>
        `${output} = ${name}(&${name}_states[${index}], ${first}, ${v.endsWith(')') ? 'in1' : v});`;
      const copy = `if (reset) ${name}_states[0] = ${name}_states[1];`;
      run = random.pick([
        [call('0', u)],
        [call('0', u), call('1', output)],
        [call('reset', u)],
        [call('1', 'in0'), copy, call('0', u)],
      ]);
    }
    this.signals.push(output);
    return [...this.schedule(run), ...this.aftermath(output)];
  }

  private context(
    name: string,
    type: Real,
    style: Style,
    cells: { declaration: string; initial: string }[],
  ): BlockContext {
    const { random, top } = this;
    const k = (value: number) => realLiteral(value, type);
    return {
      random,
      type,
      k,
      startUp: (lines) => void this.startUp.push(['{', ...lines, '}']),
      math: (base) => (type === 'float' ? `${base}f` : base),
      state: (cellType = type, initial = k(random.chance(0.7) ? 0 : signed(random))) => {
        const cell = `${style === 'instance' ? '' : `${name}_`}s${cells.length}`;
        cells.push({ declaration: `${cellType} ${cell}`, initial });
        if (style === 'global' && cellType === type) this.shared.push(cell);
        return style === 'instance' ? `self->${cell}` : cell;
      },
      array: (element, length, values) => {
        const array = `${name}_table${top.length}`;
        top.push(
          values
            ? `static const ${element} ${array}[${length}] = { ${values.join(', ')} };`
            : `static ${element} ${array}[${length}];`,
        );
        return array;
      },
      helper: (base) => {
        const helper = `${base}_${type}`;
        const [header, ...body] = HELPERS[base].map((line) => line.replaceAll('T', type).replace('$', helper));
        if (!this.helpers.has(helper)) top.push(`static ${header}`, ...body, '}');
        this.helpers.add(helper);
        return helper;
      },
    };
  }

  private schedule(run: string[]): string[] {
    const { random } = this;
    if (random.chance(0.6)) return run;
    return random.pick([
      [`if (${random.pick(['!reset', 'count > 1', 'in0 > in1'])}) {`, ...run, '}'],
      [...run, ...run],
      [...run, 'if (in1 > in0) {', 'in0 = -in0;', ...run, '}'],
      [`for (int pass = 0; pass < ${random.pick(['2', '3', '30', '(count & 3)'])}; pass++) {`, ...run, '}'],
    ]);
  }

  /** What other code does with a block's output and state. */
  private aftermath(output: string): string[] {
    const { random, shared } = this;
    const lines = [];
    if (shared.length > 0 && random.chance(0.2)) {
      const cell = random.pick(shared);
      this.signals.push(cell);
      lines.push(
        random.pick([
          `if (reset) ${cell} = in1;`,
          `${cell} += in0;`,
          `${cell} = -${cell};`,
          `if (count > 2) ${cell} *= 1.5f;`,
        ]),
      );
    }
    if (random.chance(0.25)) {
      const type = random.pick(['int16_t', 'int32_t', 'int32_t', 'int64_t', 'uint32_t']);
      this.top.push(`${type} bus_${output};`);
      lines.push(`bus_${output} = (${type})(${output} * ${random.pick(['1.0f', '100.0f', '65536.0f'])});`);
    }
    if (random.chance(0.2)) lines.push(bounded(random, random.pick([output, `${output} - in0`])));
    return lines;
  }

  private exported(steps: string[][]): string[] {
    return steps.flatMap((step, index) => [`void task${index}(void) {`, ...step, '}']);
  }

  private main(steps: string[][]): string[] {
    const { random } = this;
    const clock = random.pick(['written', 'written', 'endless', 'endless', 'counted']);
    const tick = ['// driftbound: tick'];
    if (clock === 'written') {
      steps.splice(
        random.chance(0.6) ? steps.length : random.integer(0, steps.length),
        0,
        random.chance(0.9) ? tick : ['if (!reset) {', ...tick, '}'],
      );
      if (random.chance(0.1)) steps.splice(random.integer(0, steps.length), 0, tick);
      if (random.chance(0.15)) {
        this.top.push('static void wait(void) {', ...tick, '}');
        const waiting = random.pick([
          ['wait();'],
          ['for (int pause = 0; pause < (count & 3); pause++) wait();'],
          ['while (button()) wait();'],
        ]);
        steps.splice(random.integer(0, steps.length), 0, waiting);
      }
    }
    if (random.chance(0.1))
      steps.splice(random.integer(1, steps.length), 0, [
        `if (reset && count > 2) ${clock === 'counted' ? 'break' : 'continue'};`,
      ]);
    const header =
      clock === 'counted'
        ? `for (int32_t cycle = 0; cycle < ${random.pick([3, 20, 100, 400, 100000])}; cycle++) {`
        : random.pick(['for (;;) {', 'while (1) {']);
    const after = clock === 'counted' ? [bounded(random, 'out0')] : [];
    return [
      'int main(void) {',
      ...this.mainLocals,
      ...this.startUp.flat(),
      header,
      ...steps.flat(),
      '}',
      ...after,
      'return 0;',
      '}',
    ];
  }
}

function indent(lines: string[]): string {
  let depth = 0;
  const indented = lines.map((line) => {
    if (line.startsWith('}')) depth--;
    const text = '  '.repeat(depth) + line;
    if (line.endsWith('{')) depth++;
    return text;
  });
  return `${indented.join('\n')}\n`;
}

/** Every program whose seed is a multiple of this is the one before it with one number changed, to try the caches. */
const EDIT_PERIOD = 5;

export function generateProgram(seed: number, mostBlocks: number): string {
  const random = new Random(seed);
  if (seed % EDIT_PERIOD !== 0) return indent(new ProgramWriter(random, mostBlocks).write());
  const text = generateProgram(seed - 1, mostBlocks);
  const numbers = [
    ...text.matchAll(/(?<![\w.])\d+\.\d+(?=f?[^\w.])|(?<=max-clock )\d+|(?<=pulses\(\) in \[-?\d+, )\d{1,5}(?=])/g),
  ].filter(({ index }) => !/input read_[^\n]*$/.test(text.slice(0, index)));
  if (numbers.length === 0) return text;
  const { index, 0: old } = random.pick(numbers);
  const changed = old.includes('.') ? (Number(old) * 1.5 + 0.25).toFixed(4) : String(Number(old) * 3 + 1);
  return text.slice(0, index) + changed + text.slice(index + old.length);
}
