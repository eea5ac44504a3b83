/** Blocks that lean on guards, relations, non-linear arithmetic and memory. */
import { bounded, type Template } from './block';
import { FreeCode } from './free-code';
import { INTEGER_TYPES, magnitude, signed } from './literals';

export const freeCode: Template = ({ random, type, state }) => {
  const reals = ['u', 'v', 'y', state()];
  const integers = ['n', state(random.pick(INTEGER_TYPES), '1'), state('int32_t', '0')];
  return new FreeCode(random, { type, reals, integers }).statements(random.integer(2, 4), 2);
};

export const FORMULAS: Record<string, Template> = {
  cancellation({ random, k, type }) {
    const big = k(random.pick([1, 1024, 11100, 2 ** 24, magnitude(random)]));
    return random.pick([
      [`${type} part = ${k(signed(random))} * u;`, 'y = u - part;'],
      [`${type} sum = u + v;`, 'y = sum - u;', bounded(random, 'y - v')],
      [`y = (u + ${big}) - ${big};`, bounded(random, 'y - u')],
      [`${type} product = u * v;`, 'y = u * v - product;'],
      ['y = u * u - u * u;', `y += (u * v + ${big}) - (u * v + ${big});`],
      [
        `y = ${big};`,
        `for (int i = 0; i < ${random.pick([3, 50, 1000])}; i++) y ${random.pick(['+=', '-='])} u * ${k(random.pick([2 ** -24, 1e-4, 1e-8]))};`,
      ],
      [`y = u * ${k(1e-38)} * ${k(1e-6)};`, `y = y * ${k(1e30)} * ${k(1e14)} - u;`],
      [`y = (${type})(int32_t)u;`, bounded(random, 'u - y')],
    ]);
  },

  guardedDivision({ random, k, math, type, state }) {
    const edge = k(magnitude(random) / 16);
    const test = random.pick([
      `v > ${edge} || v < -${edge}`,
      `${math('fabs')}(v) > ${edge}`,
      `v != ${k(0)}`,
      `!(v <= ${edge})`,
      `v * v > ${edge}`,
      'u < v',
    ]);
    const flag = random.chance(0.3) ? state('bool', '0') : 'usable';
    const spoil = random.pick([
      [],
      [],
      [],
      ['if (reset) v = u;'],
      [`v -= ${edge};`],
      [`if (reset) ${flag} = !${flag};`],
    ]);
    const division = `if (${flag}) y = ${random.pick(['u / v', `${k(1)} / v`, 'u / (v - u)'])};`;
    const steps = [`${flag} = ${test};`, ...spoil, division];
    return [
      `${random.pick(['bool', 'int', 'uint8_t'])} usable = 0;`,
      ...(random.chance(0.15) ? steps.reverse() : steps),
      `if (n != 0) y += (${type})(1000 / n);`,
    ];
  },

  tableSearch({ random, array, k, type, helper }) {
    const length = random.integer(3, 7);
    let position = -magnitude(random) % 100;
    const at = array(
      type,
      length,
      Array.from({ length }, () => k((position += random.chance(0.03) ? 0 : random.between(0.1, 5)))),
    );
    const value = array(
      type,
      length,
      Array.from({ length }, () => k(signed(random))),
    );
    const search = random.pick([
      [`while (i < ${length - random.pick([2, 2, 2, 2, 1])} && u > ${at}[i + 1]) i++;`],
      [`for (i = ${length - 2}; i > 0; i--) {`, `if (u >= ${at}[i]) break;`, '}'],
      [
        `int top = ${length - 1};`,
        'while (top - i > 1) {',
        'int middle = (i + top) / 2;',
        `if (u < ${at}[middle]) top = middle;`,
        'else i = middle;',
        '}',
      ],
    ]);
    const clamp = random.chance(0.8) ? [`u = ${helper('clamp')}(u, ${at}[0], ${at}[${length - 1}]);`] : [];
    return [
      ...clamp,
      'int i = 0;',
      ...search,
      `y = ${value}[i] + (u - ${at}[i]) * (${value}[i + 1] - ${value}[i]) / (${at}[i + 1] - ${at}[i]);`,
    ];
  },

  clamp({ random, k, math }) {
    const [low, high] = [k(-magnitude(random)), k(magnitude(random))];
    return random.pick([
      ['y = u - v;', `if (y > ${high}) y = ${high};`, `if (y < ${low}) y = ${low};`],
      [`y = u >= ${low} ? (u <= ${high} ? u : ${high}) : ${low};`],
      [`y = ${math('fmax')}(${low}, ${math('fmin')}(u, v));`, bounded(random, 'y - v')],
      [`y = ${random.pick(['isfinite(u)', '!isnan(u)', 'u == u', '!isinf(u)'])} ? u : ${high};`],
      [`y = u < ${k(0)} ? -u : u;`, `if (y < ${high}) y = ${high};`, 'y = v / y;'],
    ]);
  },

  normalise({ random, k, math, type }) {
    const squares = random.pick([
      'u * u + v * v',
      'u * u + v * v',
      `u * u + ${k(0.25)} * v * v`,
      `${k(0.5)} * u * u + v * v`,
      'u * u + u * v + v * v',
      'u * u',
    ]);
    const quotient = random.pick(['u / norm', `v * (${k(1)} / norm)`, '(u + v) / norm', 'u * v / norm']);
    return [
      `${type} norm = ${math('sqrt')}(${squares});`,
      `if (norm > ${k(random.pick([0, 1e-30, 0.01]))}) y = ${quotient};`,
    ];
  },

  polynomial({ random, k, math, type }) {
    const c = () => k(signed(random));
    return random.pick([
      [`y = u * u * (${k(3)} - ${k(2)} * u);`],
      [`y = ((${c()} * u + ${c()}) * u + ${c()}) * u - v * u;`],
      [`y = u / (${k(1)} + u * u) + v / (${math('fabs')}(v) + ${k(magnitude(random))});`],
      [
        `${type} a = ${math('fabs')}(u) + ${k(1)};`,
        `y = ${k(2)};`,
        `for (int i = 0; i < ${random.integer(1, 5)}; i++) y = y / ${k(2)} + a / (${k(2)} * y);`,
      ],
      [`y = u * ${math('cos')}(v) + ${c()} * ${math('sin')}(v);`],
      [`y = ${math('sqrt')}(u * u + ${k(1)}) - u;`],
    ]);
  },

  budget({ random, k, type, helper }) {
    const total = `${k(random.integer(1, 4))} * u + ${k(random.integer(-3, 3))} * v + w`;
    const shrink = ['u', 'v', 'w'].map((name) => `${name} *= ${k(random.pick([0.25, 0.25, 0.5, -0.1]))};`);
    return random.pick([
      [
        `${type} w = (${type})n;`,
        `if (${total} > ${k(magnitude(random))}) {`,
        ...shrink,
        '}',
        bounded(random, total),
        `y = ${total};`,
      ],
      [`if (u > v) ${helper('swap')}(&u, &${random.pick(['v', 'v', 'y', 'u'])});`, 'y = v - u;'],
      [`y = ${helper('exchange')}(&u, ${random.pick(['&v', '&u', 'reset ? &u : &v', 'n > 0 ? &v : 0'])});`, 'y -= u;'],
      [`${type} *chosen = reset ? &u : &v;`, `if (u < v) *chosen += ${k(signed(random))};`, 'y = u - v;'],
    ]);
  },

  bits({ random, type }) {
    const change = random.pick([
      '&= 0x7fffffffu',
      '^= 0x80000000u',
      '>>= 1',
      '+= 1u',
      '|= 0x00400000u',
      '&= 0xffff0000u',
      '= 0x5f3759dfu - (word >> 1)',
    ]);
    return random.pick([
      [
        'float single = (float)u;',
        'uint32_t word = 0;',
        'memcpy(&word, &single, sizeof word);',
        `word ${change};`,
        'memcpy(&single, &word, sizeof word);',
        'y = single;',
      ],
      [
        'Pun pun;',
        'pun.real = (float)u;',
        'uint32_t word = pun.word;',
        `if (reset) pun.word ${change};`,
        'y = pun.real;',
      ],
      [
        'Pun pun;',
        'pun.word = (uint32_t)n;',
        `pun.bytes[${random.pick(['0', '3', 'n & 3'])}] = (uint8_t)${random.pick(['n', '200'])};`,
        `y = (${type})pun.halves[${random.integer(0, 1)}] + pun.word;`,
      ],
      [
        'Packed packed = { 0 };',
        'packed.low = n;',
        'packed.high = n >> 1;',
        'packed.low += 3;',
        `y = (${type})(packed.low - packed.high);`,
      ],
    ]);
  },
};
