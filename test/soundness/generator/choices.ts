/** Recurrences in which a choice picks the state, the coefficients or the step. */
import type { BlockContext, Template } from './block';
import { INTEGER_TYPES, magnitude, pole, signed } from './literals';

/** Declares `channel`, which is sometimes one too great. */
function channelAmong({ random, state }: BlockContext, count: number): string[] {
  const turn = state('uint8_t', '0');
  return random.pick([
    [`int channel = ${turn};`, `${turn} = (${turn} + 1) % ${count};`],
    [`int channel = ${turn};`, `if (reset && ++${turn} >= ${count + random.pick([0, 0, 0, 1])}) ${turn} = 0;`],
    [`uint32_t channel = (uint32_t)n % ${count};`],
    [`int channel = u > v ? ${count - 1} : reset;`],
  ]);
}

function denominator({ random, k }: BlockContext): string[] {
  const radius = random.chance(0.85) ? random.between(0.2, 0.95) : Math.abs(pole(random));
  return [k(2 * radius * Math.cos(random.between(0, Math.PI))), k(radius * radius)];
}

export const CHOICES: Record<string, Template> = {
  channels(context) {
    const { random, array, k, type } = context;
    const count = random.pick([2, 3, 4, 8]);
    const [s1, s2] = [array(type, count), array(type, count)];
    const [a1, a2] = denominator(context);
    const other = random.pick(['channel', 'channel', 'channel', `${count - 1} - channel`, '0']);
    const between = random.pick([[], [], [`if (v > u) ${s2}[${other}] = v;`], [`if (reset) channel = ${other};`]]);
    return [
      ...channelAmong(context, count),
      `y = ${k(signed(random))} * u + ${s1}[channel];`,
      ...between,
      `${s1}[channel] = ${a1} * y + ${s2}[${other}];`,
      `${s2}[channel] = v - ${a2} * y;`,
    ];
  },

  pool(context) {
    const { random, array, k, type } = context;
    const count = random.pick([2, 5, 20, 700]);
    const cells = array(type, count);
    const [own, far] = [`${cells}[channel]`, `${cells}[${random.pick(['0', `${count - 1} - channel`])}]`];
    const update = random.pick([
      [`${own} += ${k(1 - pole(random))} * (u - ${own});`],
      [`${own} = u + ${k(pole(random))} * ${far};`],
      [`${own} = ${k(random.between(-0.6, 0.6))} * ${own} + ${k(random.between(-0.5, 0.5))} * ${far} - u;`],
      [`${own} = ${k(0.5)} * ${own} + ${k(signed(random))};`, `${far} = ${k(pole(random))} * ${own} + u;`],
      [`${own} = reset ? v : ${k(pole(random))} * (u > v ? ${far} : ${own}) + u;`],
    ]);
    return [...channelAmong(context, Math.min(count, 200)), ...update, `y = ${random.pick([own, far])};`];
  },

  tunings(context) {
    const { random, array, state, startUp, k, type } = context;
    const sets = [0, 1, 2].map(() => [k(signed(random)), ...denominator(context)]);
    const [gains, bank] = [array(type, 3), array(type, 9, sets.flat())];
    const assign = (set: string[]) => set.map((gain, index) => `${gains}[${index}] = ${gain};`);
    const fromBank = (row: string) => assign([0, 1, 2].map((column) => `${bank}[3 * ${row} + ${column}]`));
    const pick = 'int pick = button() + button();';
    startUp(
      random.pick([
        ['if (button()) {', ...assign(sets[0]), '} else {', ...assign(sets[1]), '}'],
        [
          ...assign(sets[0]),
          `if (button()) ${gains}[1] = ${sets[1][1]};`,
          `if (button()) ${gains}[2] = ${sets[1][2]};`,
        ],
        [pick, ...fromBank('pick')],
        [pick, ...assign(sets[2]), 'if (pick < 2) {', ...fromBank('(pick + 1)'), '}'],
        [
          `${type} radius = button() ? ${k(random.between(0.2, 0.6))} : ${k(random.between(0.6, 1))};`,
          ...assign([`${k(1)} - radius`, `${k(random.between(-2, 2))} * radius`, 'radius * radius']),
        ],
      ]),
    );
    const [s1, s2] = [state(), state()];
    const retune = random.chance(0.15) ? [`if (reset) ${gains}[1] = ${sets[2][1]};`] : [];
    return [...retune, `y = ${gains}[0] * u + ${s1};`, `${s1} = ${gains}[1] * y + ${s2};`, `${s2} = -${gains}[2] * y;`];
  },

  steering({ random, state, k, math, type }) {
    const [s, position] = [state(), state('int32_t', '0')];
    const step = k(magnitude(random));
    return random.pick([
      [
        `int32_t gap = n - ${position};`,
        `if (gap) ${position} += gap > 0 ? 1 : -${random.integer(0, 3)};`,
        `y = ${position};`,
      ],
      [`${position} += (n > ${position}) ${random.pick(['-', '+'])} (n < ${position});`, `y = ${position};`],
      [`${s} += u ${random.pick(['<', '>'])} ${s} ? ${step} : -${k(magnitude(random))};`, `y = ${s};`],
      [
        `${type} gap = u - ${s};`,
        `${s} += ${math('copysign')}(${math('fmin')}(${math('fabs')}(gap), ${step}), ${random.pick(['gap', 'gap', 'v'])});`,
        `y = ${s};`,
      ],
    ]);
  },

  conditionalIntegral({ random, state, k, math, type }) {
    const s = state();
    const [limit, gain] = [k(magnitude(random)), k(random.pick([0.01, 0.3, 1, 2.5]))];
    const test = random.pick([
      `${math('fabs')}(${s}) < ${limit} || ${s} * u < 0`,
      `${math('fabs')}(drive) < ${limit} || drive * ${random.pick(['u', 'u', 'v'])} < 0`,
      `${math('fabs')}(${s} + ${gain} * u) < ${math('fabs')}(${s}) || ${s} < ${limit}`,
    ]);
    return [`${type} drive = v + ${s};`, `if (${test}) ${s} += ${gain} * u;`, `y = ${s};`];
  },

  movingSum(context) {
    const { random, array, state, type } = context;
    const length = random.pick([2, 3, 8, 50]);
    const [entry, wide] = [
      random.pick(INTEGER_TYPES),
      random.pick(['int32_t', 'int32_t', 'uint32_t', 'uint16_t', 'int64_t']),
    ];
    const [buffer, total] = [array(entry, length), state(wide, random.pick(['0', '0', '7']))];
    const [slot, other] = [`${buffer}[channel]`, `${buffer}[${random.pick(['0', `${length - 1} - channel`])}]`];
    const update = random.pick([
      [`${total} += sample - ${slot};`, `${slot} = sample;`],
      [`${total} -= ${slot};`, `${slot} = sample;`, `${total} += ${slot};`],
      [`${total} += sample;`, `${total} -= ${slot};`, `${slot} = sample;`],
      [`${total} += sample - ${slot};`, `${other} = sample;`],
      [`${total} += sample - ${slot};`, `if (!reset) ${slot} = sample;`],
      [`${total} += sample - ${slot};`, `${slot} = sample;`, `${total} += 1 - ${other};`, `${other} = 1;`],
    ]);
    const [clear, zero] = [`memset(${buffer}, 0, sizeof ${buffer});`, `${total} = 0;`];
    const restart = random.pick([[], [], [clear, zero], [clear, zero], [clear], [zero]]);
    return [
      ...channelAmong(context, length),
      `${random.pick([entry, entry, 'int32_t'])} sample = ${random.pick(['n', 'n & 1023', 'n >> 2', 'reset'])};`,
      ...(restart.length > 0 ? ['if (reset && u > v) {', ...restart, '}'] : []),
      ...update,
      `y = (${type})${total};`,
    ];
  },

  triangle({ random, state, type }) {
    const [level, step] = [state('int32_t', '0'), state('int32_t', String(random.integer(1, 3)))];
    const top = random.integer(3, 40);
    const turn = random.pick([
      [`if (${level} <= 0 || ${level} >= ${top}) ${step} = -${step};`],
      [`if (${level} == ${top}) ${step} = -1;`, `if (${level} < -${top}) ${step} = 2;`],
      [`if (${level} > ${top} || reset) ${step} = -${step};`],
    ]);
    return [`${level} += ${step};`, ...turn, `y = (${type})${level};`];
  },

  fraction({ random, state, math, type }) {
    const phase = state();
    const whole = random.pick([`(${type})(int32_t)`, math('trunc'), math('floor'), 'floor']);
    return [
      `${phase} += ${random.pick(['u', `${math('fabs')}(u)`])};`,
      `${phase} -= ${whole}(${phase});`,
      `y = ${phase};`,
    ];
  },
};
