/** Blocks that lean on the model of memory, on calls in several contexts, and on irregular control flow. */
import { bounded, type Template } from './block';
import { magnitude, pole, signed } from './literals';

export const MEMORY_AND_CONTROL: Record<string, Template> = {
  lastingPointer({ random, state, array, k, type }) {
    const cells = array(type, random.pick([2, 3, 70]));
    const cursor = state(`${type} *`, cells);
    const move = random.pick([
      `${cursor} = &${cells}[reset];`,
      `if (++${cursor} == ${cells} + 2) ${cursor} = ${cells};`,
      `if (u > v) ${cursor} = ${cells} + 1;`,
    ]);
    const write = random.pick([
      `*${cursor} = u;`,
      `*${cursor} = ${k(pole(random))} * *${cursor} + u;`,
      `*${cursor} += ${k(signed(random))};`,
    ]);
    return [write, move, `y = ${random.pick([`*${cursor}`, `${cells}[1]`, `${cells}[0] - *${cursor}`])};`];
  },

  summarisedArray({ random, array, k, type }) {
    const length = random.pick([4, 40, 300, 5000]);
    const cells = array(type, length);
    const index = () => random.pick(['0', '1', `${length - 1}`, 'reset', `(uint32_t)n % ${length}`, '(n & 3)']);
    const step = () =>
      random.pick([
        () => `${cells}[${index()}] = ${random.pick(['u', 'v', k(signed(random))])};`,
        () => `${cells}[${index()}] = ${k(pole(random))} * ${cells}[${index()}] + u;`,
        () => `if (${cells}[${index()}] > v) y = ${cells}[${index()}] - v;`,
        () => `for (int i = ${Math.min(length, 40) - 1}; i > 0; i--) ${cells}[i] = ${cells}[i - 1];`,
        () => `memmove(${cells} + 1, ${cells}, 3 * sizeof *${cells});`,
        () => `if (reset) memset(${cells} + (n & 1), ${random.pick([0, 0, 63])}, 2 * sizeof *${cells});`,
      ])();
    return [step(), step(), step(), `y += ${cells}[${index()}] - ${cells}[${index()}];`];
  },

  records({ random, k, type }) {
    const index = () => random.pick(['0', '1', 'reset', '(n & 1)']);
    const step = () =>
      random.pick([
        () => `pairs[${index()}] = pairs[${index()}];`,
        () => `pairs[${index()}].parts[${index()}] = ${random.pick(['u', 'y', k(signed(random))])};`,
        () => `pairs[${index()}].whole = (int16_t)n;`,
        () => `y += (pairs + ${index()})->parts[${index()}] * ${k(signed(random))};`,
        () => `if (u > v) memset(&pairs[${index()}], 0, sizeof pairs[0]);`,
        () => `((uint8_t *)&pairs[${index()}])[${index()}] = 129;`,
      ])();
    const declaration = `struct { int16_t whole; ${type} parts[2]; } pairs[2] = { { 3, { u, v } }, { .parts = { ${k(1)} } } };`;
    return [declaration, step(), step(), step(), `y += pairs[${index()}].parts[${index()}] - pairs[${index()}].whole;`];
  },

  callsInContext({ random, state, k, helper }) {
    const [a, b] = [state(), state()];
    const place = () => random.pick([`&${a}`, `&${b}`, `&${a}`, '&u', '&y', `reset ? &${a} : &${b}`]);
    const value = () => random.pick(['u', 'v', a, b, k(signed(random))]);
    const call = () =>
      random.pick([
        () => `${helper('approach')}(${place()}, ${value()}, ${k(1 - pole(random))});`,
        () => `${helper('swap')}(${place()}, ${place()});`,
        () => `y = ${helper('clamp')}(${value()}, ${value()}, ${value()});`,
        () => `v = ${helper('previous')}(${value()});`,
        () => `u = (reset ? ${helper('previous')} : ${helper('halve')})(${value()});`,
      ])();
    return [call(), call(), `if (${random.pick(['reset', 'u > v', 'n > 1'])}) ${call()}`, call(), `y += ${a} - ${b};`];
  },

  whileLoops({ random, k, math, type }) {
    const period = k(magnitude(random));
    return random.pick([
      ['y = u;', `while (y > ${period}) y -= ${period};`, `while (y < ${k(0)}) y += ${period};`],
      [
        'int steps = 0;',
        'y = u;',
        `while (${math('fabs')}(y) > ${period} && steps < 200) {`,
        `y *= ${k(random.pick([0.5, -0.9, 0.99]))};`,
        'steps++;',
        '}',
        'y += steps;',
      ],
      [
        'uint32_t rest = (uint32_t)n;',
        'int bits = 0;',
        'do {',
        'bits += rest & 1;',
        'rest >>= 1;',
        '} while (rest != 0);',
        `y = (${type})bits;`,
      ],
      [
        'int low = 0, high = (n & 255) + 1;',
        `while (low ${random.pick(['<', '<=', '+ 1 <'])} high) {`,
        `low += ${random.integer(1, 3)};`,
        'if (u > v) high--;',
        'y += u;',
        '}',
        bounded(random, 'low - high'),
      ],
      [`for (${type} t = 0; t < ${k(1)}; t += ${k(random.pick([0.1, 0.25, 0.01]))}) y += t * u;`],
      [
        'int total = 0;',
        `for (uint8_t i = (uint8_t)n; i != ${random.integer(0, 9)}; i${random.pick(['++', '--'])}) total += 3;`,
        `y = (${type})total;`,
      ],
      [
        'for (int i = 0; i < (n & 15); i++) {',
        `for (int j = i; j < ${random.pick(['20', '2 * i', 'i + 40'])}; j++) y = ${k(pole(random))} * y + u;`,
        'y += v;',
        '}',
      ],
    ]);
  },

  stateMachine({ random, state, k }) {
    const [mode, timer, level] = [state('int', '0'), state('int32_t', '0'), state()];
    const action = () =>
      random.pick([
        `${timer}++;`,
        `${timer} += 2;`,
        `${timer} = 0;`,
        `${level} += u;`,
        `${level} = v;`,
        `${level} *= ${k(pole(random))};`,
      ]);
    const guard = () =>
      random.pick([
        'reset',
        'u > v',
        `${timer} > ${random.integer(1, 30)}`,
        `${timer} == ${random.integer(1, 9)}`,
        `${level} > ${k(magnitude(random))}`,
      ]);
    const cases = [0, 1, 2].flatMap((each) => [
      `case ${each}:`,
      action(),
      action(),
      `if (${guard()}) ${mode} = ${(each + random.integer(1, 2)) % 3};`,
      ...(random.chance(0.85) ? ['break;'] : []),
    ]);
    return [`switch (${mode}) {`, ...cases, '}', bounded(random, timer), `y = ${level};`];
  },
};
