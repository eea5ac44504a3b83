/** Blocks with memory: filters, integrators, limiters and counters. */
import { bounded, type BlockContext, type Template } from './block';
import { INTEGER_TYPES, integerLiteral, magnitude, pole, signed } from './literals';

/** Runs the update always, or holds it, resets it, or disturbs one cell of it. */
function interrupted({ random, k }: BlockContext, cells: string[], update: string[]): string[] {
  const start = random.pick([k(0), 'u', 'v', k(signed(random))]);
  const restart = cells.map((cell) => `${cell} = ${start};`);
  return random.pick([
    update,
    update,
    update,
    ['if (reset) {', ...restart, '}', ...update],
    ['if (reset) {', ...restart, '} else {', ...update, '}'],
    [`if (${random.pick(['!reset', 'v > u'])}) {`, ...update, '}'],
    [...update, `if (reset) ${random.pick(cells)} = ${start};`],
    [...update.slice(0, -1), `if (!reset) ${update.at(-1)}`],
  ]);
}

function secondOrder({ random, k }: BlockContext) {
  const radius = random.chance(0.7) ? random.between(0.3, 0.97) : Math.abs(pole(random));
  const [b0, b1, b2] = [0, 1, 2].map(() => k(random.between(-0.5, 1)));
  return { b0, b1, b2, a1: k(2 * radius * Math.cos(random.between(0, Math.PI))), a2: k(radius * radius) };
}

export const RECURRENCES: Record<string, Template> = {
  firstOrder(context) {
    const { random, state, k } = context;
    const s = state();
    const update = random.pick([
      `${s} = ${k(pole(random))} * ${s} + ${k(signed(random))} * u;`,
      `${s} += ${k(1 - pole(random))} * (u - ${s});`,
      `${s} = (${s} + u) * ${k(pole(random))} + ${k(signed(random))};`,
      `${s} = ${k(pole(random))} * ${context.math('fabs')}(${s}) - u;`,
    ]);
    return [...interrupted(context, [s], [update]), `y = ${s};`];
  },

  varyingLag(context) {
    const { random, state, k, math, type } = context;
    const s = state();
    const gain = random.pick([
      `${math('fabs')}(v) / (${math('fabs')}(v) + ${k(magnitude(random))})`,
      `${math('fmin')}(${math('fabs')}(v), ${k(random.pick([0.5, 1, 1, 1.5, 2.1]))})`,
      `u > ${s} ? ${k(1 - pole(random))} : ${k(1 - pole(random))}`,
      `${k(random.between(0.3, 0.6))} + ${k(0.5)} * ${math('sin')}(v)`,
    ]);
    const update = random.pick([
      `${s} += gain * (u - ${s});`,
      `${s} = (${k(1)} - gain) * ${s} + gain * u;`,
      `${s} = gain * ${s} + (${k(1)} - gain) * u;`,
      `${s} = (${k(1)} - gain) * ${s} + gain * u + ${k(0.01)} * v;`,
    ]);
    return [`${type} gain = ${gain};`, ...interrupted(context, [s], [update]), `y = ${s};`];
  },

  directForm(context) {
    const { b0, b1, b2, a1, a2 } = secondOrder(context);
    const cells = [0, 1, 2, 3].map(() => context.state());
    const [x1, x2, y1, y2] = cells;
    const sum = `y = ${b0} * u + ${b1} * ${x1} + ${b2} * ${x2} + ${a1} * ${y1} - ${a2} * ${y2};`;
    return interrupted(context, cells, [sum, `${x2} = ${x1};`, `${x1} = u;`, `${y2} = ${y1};`, `${y1} = y;`]);
  },

  canonicalForm(context) {
    const { b0, b1, b2, a1, a2 } = secondOrder(context);
    const [w1, w2] = [context.state(), context.state()];
    const update = [
      `${context.type} w = u + ${a1} * ${w1} - ${a2} * ${w2};`,
      `y = ${b0} * w + ${b1} * ${w1} + ${b2} * ${w2};`,
      `${w2} = ${w1};`,
      `${w1} = w;`,
    ];
    return interrupted(context, [w1, w2], update);
  },

  transposedForm(context) {
    const { b0, b1, b2, a1, a2 } = secondOrder(context);
    const [s1, s2] = [context.state(), context.state()];
    const saturation = context.random.chance(0.15) ? [`if (y > ${context.k(0.5)}) y = ${context.k(0.5)};`] : [];
    return interrupted(
      context,
      [s1, s2],
      [
        `y = ${b0} * u + ${s1};`,
        ...saturation,
        `${s1} = ${b1} * u + ${a1} * y + ${s2};`,
        `${s2} = ${b2} * u - ${a2} * y;`,
      ],
    );
  },

  stateSpace({ random, array, k, type }) {
    const order = random.integer(2, 4);
    const matrix = array(
      type,
      order * order,
      Array.from({ length: order * order }, () => k(random.between(-1.5, 1.5) / order)),
    );
    const [x, next] = [array(type, order), array(type, order)];
    return [
      `for (int i = 0; i < ${order}; i++) {`,
      `${next}[i] = i == 0 ? u : ${random.pick(['v', k(0)])};`,
      `for (int j = 0; j < ${order}; j++) ${next}[i] += ${matrix}[i * ${order} + j] * ${x}[j];`,
      '}',
      random.pick([`memcpy(${x}, ${next}, sizeof ${x});`, `for (int i = 0; i < ${order}; i++) ${x}[i] = ${next}[i];`]),
      `y = ${x}[0] - ${x}[1];`,
    ];
  },

  barycentre(context) {
    const { random, state, k } = context;
    const [a, b, c] = [state(), state(), state()];
    const weight = random.pick([0.2, 0.25, 0.3333334, 0.1]);
    const mean = `${a} = ${k(random.pick([1, 1, 1.001, 0.99]) - 2 * weight)} * ${a} + ${k(weight)} * ${b} + ${k(weight)} * ${c};`;
    return [
      'if (v > u) {',
      `${c} = ${b};`,
      `${b} = ${a};`,
      '}',
      'if (reset) {',
      ...[a, b, c].map((cell) => `${cell} = u;`),
      `} else ${mean}`,
      `y = ${a};`,
    ];
  },

  thereAndBack({ random, state, k, type }) {
    const [s, buffer] = [state(), state()];
    const unit = k(random.pick([3, 3.7, 0.01, 100, magnitude(random)]));
    const offset = k(random.pick([0.02, 0.1, magnitude(random)]));
    const round = random.pick([
      [`${s} = ${s} / ${unit};`, `${s} = ${s} * ${unit};`],
      [`${s} = ${s} + v;`, `${s} = ${unit} * ${s};`, `y = ${s};`, `${s} = ${s} / ${unit};`],
      [
        `${type} held = ${s};`,
        `${s} = ${buffer} / ${unit};`,
        `${buffer} = ${unit} * held${random.pick(['', ' + v'])};`,
      ],
      [`${s} = ${buffer} * ${unit};`, `${buffer} = ${s} / ${unit} + v;`],
      [`${s} += ${offset};`, `${s} += ${offset};`, `${s} -= ${k(2)} * ${offset};`],
    ]);
    return [`if (reset) ${s} = u;`, ...round, `y += ${s};`];
  },

  integrator(context) {
    const { random, state, k, helper } = context;
    const [speed, position] = [state(), state()];
    const [dt, limit] = [k(random.pick([0.001, 0.01, 0.1, 1])), magnitude(random)];
    const guard = random.pick([
      [],
      [],
      [`if (${speed} > ${k(limit)}) ${speed} = ${k(limit)};`],
      [`${speed} = ${helper('clamp')}(${speed}, ${k(-limit)}, ${k(limit)});`],
      [`if (${speed} >= ${k(limit)}) ${speed} -= ${k(limit)};`],
    ]);
    const update = [`${speed} ${random.pick(['+=', '-='])} ${dt} * u;`, ...guard, `${position} += ${speed} * ${dt};`];
    return [
      ...interrupted(context, [speed], update),
      `y = ${random.pick([speed, position, `${position} - ${speed}`])};`,
    ];
  },

  rateLimiter({ random, state, k, math, type, helper }) {
    const s = state();
    const step = `${type} step = ${random.pick([k(magnitude(random)), `${math('fabs')}(v)`, 'v'])};`;
    const limit = random.pick([
      [
        `${type} gap = u - ${s};`,
        'y = u;',
        `if (gap <= -step) y = ${s} - step;`,
        `if (gap >= step) y = ${s} + step;`,
        `${s} = y;`,
      ],
      [`${s} += ${helper('clamp')}(u - ${s}, -step, step);`],
      [`${s} = ${math('fmin')}(${math('fmax')}(u, ${s} - step), ${s} + step);`],
      [`if (u > ${s}) ${s} += step;`, `else ${s} -= step;`],
      [`${helper('approach')}(&${s}, u, ${k(1 - pole(random))});`],
    ]);
    return [step, ...limit, `y = ${s};`];
  },

  kalman({ random, state, k, type }) {
    const [estimate, variance] = [state(), state(type, k(1))];
    return [
      `${variance} += ${k(magnitude(random))};`,
      `${type} gain = ${variance} / (${variance} + ${k(magnitude(random))});`,
      `${estimate} += gain * (u - ${estimate});`,
      `${variance} *= ${k(1)} - gain;`,
      bounded(random, variance),
      `y = ${estimate};`,
    ];
  },

  counter({ random, state, type }) {
    const kind = random.pick([...INTEGER_TYPES, 'int32_t', 'int32_t']);
    const [count, other] = [
      state(kind, random.pick(['0', '0', '100', `(${kind})2147483600`, `(${kind})-90`])),
      state(kind, '0'),
    ];
    const step = random.pick([
      `${count}++;`,
      `${count}--;`,
      `${count} += n;`,
      `${count} += ${integerLiteral(random)};`,
      `${count} += n - (${count} >> ${random.integer(1, 6)});`,
      `${count} = ${count} * 2 + 1;`,
      `${count} = (${count} + 3) % ${random.integer(2, 50)};`,
    ]);
    const limit = random.integer(2, 120);
    const guard = random.pick([
      [],
      [`if (reset) ${count} = 0;`],
      [`if (${count} ${random.pick(['>=', '=='])} ${limit}) ${count} = 0;`],
      [`if (reset) ${other} = ${count};`],
      [`${other} += ${count};`],
      [`if (${count} - ${other} >= ${limit}) ${other} = ${count};`],
      [`${other} += ${random.pick(['1', 'n'])};`, `if (${other} > ${limit}) ${count} = ${other} = 0;`],
    ]);
    return [
      random.chance(0.3) ? `if (u > v) ${step}` : step,
      ...guard,
      `int32_t age = (int32_t)(${count} - ${other});`,
      bounded(random, 'age'),
      `y = (${type})${random.pick([count, other, 'age'])};`,
    ];
  },

  window({ random, array, state, k, type, helper }) {
    const length = random.pick([2, 4, 5, 16, 100, 600]);
    const [samples, next, total] = [array(type, length), state('int32_t', '0'), state()];
    const advance = random.pick([
      `${next} = (${next} + 1) % ${length};`,
      `if (++${next} >= ${length}) ${next} = 0;`,
      `${next} = ${next} < ${length - random.pick([1, 1, 0])} ? ${next} + 1 : 0;`,
    ]);
    const result = random.pick([
      `${total} / ${k(length)}`,
      `${helper('sum')}(${samples}, ${Math.min(length, 20) + random.pick([0, 0, 0, 0, 1])})`,
      `${samples}[${next}] - ${samples}[0]`,
    ]);
    const clear = random.chance(0.2)
      ? [`if (reset) memset(${samples}, 0, sizeof ${samples}${random.pick(['', ' / 2'])});`]
      : [];
    return [...clear, `${total} += u - ${samples}[${next}];`, `${samples}[${next}] = u;`, advance, `y = ${result};`];
  },
};
