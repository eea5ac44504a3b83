/** The solvers for loops against real execution: a value that a run reaches must not be proved out of reach. */
import assert from 'node:assert/strict';
import { analyse } from '../support/analyse';
import { Random } from '../support/random';

const single = Math.fround;
const literal = (x: number) => `(${x.toExponential(9)}f)`;
const NAMES = ['a', 'b', 'c'];

/** A statement as C, and as a function on the state and the inputs `u` and `k`. */
function randomStatement(random: Random) {
  const [x, y] = [random.pick(NAMES), random.pick(NAMES)];
  const gain = single(random.pick([1, 1, 0.5, 0.99, 1.002, -0.7, 0.3333334]));
  const weight = single(random.pick([0.01, -0.3, 1, 0.6]));
  const limit = single(random.between(-20, 20));
  const [g, w, l] = [gain, weight, limit].map(literal);
  return random.pick<[string, (s) => number]>([
    [`${x} = ${g} * ${x} + ${w} * u;`, (s) => (s[x] = single(single(gain * s[x]) + single(weight * s.u)))],
    [`${x} = ${g} * ${x} + ${w} * ${y};`, (s) => (s[x] = single(single(gain * s[x]) + single(weight * s[y])))],
    [`${x} += k * (u - ${x});`, (s) => (s[x] = single(s[x] + single(s.k * single(s.u - s[x]))))],
    [`${x} += ${w};`, (s) => (s[x] = single(s[x] + weight))],
    [`${x} = ${y};`, (s) => (s[x] = s[y])],
    [`if (${x} > ${l}) ${x} = ${l};`, (s) => (s[x] = Math.min(s[x], limit))],
    [`if (k > 0.8f) ${x} = u;`, (s) => (s[x] = s.k > single(0.8) ? s.u : s[x])],
    [`if (${y} < ${x}) ${x} -= ${w};`, (s) => (s[x] = s[y] < s[x] ? single(s[x] - weight) : s[x])],
  ]);
}

/** The least and the greatest value of each variable at the end of a turn. */
function extremes(random: Random, statements, turns: number) {
  const seen = NAMES.map(() => [Infinity, -Infinity]);
  for (const period of [1, 2, 3, 7, Infinity]) {
    for (const phase of [0, 1]) {
      for (const k of [0.125, 0.875, null]) {
        const state = { a: 0, b: 1, c: -2, u: 0, k: 0 };
        for (let turn = 0; turn < turns; turn++) {
          state.u = (Math.floor(turn / period) + phase) % 2 === 0 ? 3 : -1;
          state.k = k ?? random.pick([0.125, 0.875]);
          for (const [, run] of statements) run(state);
          if (!NAMES.every((name) => Math.abs(state[name]) < 1e30)) break;
          NAMES.forEach(
            (name, at) => (seen[at] = [Math.min(seen[at][0], state[name]), Math.max(seen[at][1], state[name])]),
          );
        }
      }
    }
  }
  return seen;
}

describe('recurrences', () => {
  for (const [where, declare] of [
    ['in the main loop', (body) => `int main(void) { for (;;) { ${body} `],
    ['in a function of their own', (body) => `void step(void) { ${body} } int main(void) { for (;;) { step(); `],
  ] as const) {
    it(`hold every value that a run reaches, ${where}`, () => {
      for (let seed = 0; seed < 25; seed++) {
        const random = new Random(seed + where.length * 1000);
        const statements = Array.from({ length: random.integer(2, 5) }, () => randomStatement(random));
        const turns = random.pick([3, 40, 600]);
        const checks = extremes(random, statements, turns).flatMap(([least, most], at) => [
          `${NAMES[at]} > ${literal(least)}`,
          `${NAMES[at]} < ${literal(most)}`,
        ]);
        const source = [
          `#include <assert.h>\n// driftbound: max-clock ${turns - 1}\n// driftbound: input in() in [-1, 3]\n// driftbound: input rate() in [0.125, 0.875]`,
          'float in(void), rate(void), a, b = 1, c = -2; int look(void);',
          declare(`float u = in(), k = rate(); ${statements.map(([text]) => text).join(' ')}`),
          ...checks.map((check) => `if (look()) assert(${check});`),
          '} }',
        ].join('\n');
        const { alarms, errors } = analyse(source, { search: false }).report;
        assert.deepEqual(errors, []);
        assert.equal(alarms.filter(({ kind }) => kind === 'assertion').length, checks.length, source);
      }
    });
  }
});
