/** Invariants by mode, against every state that random state machines can reach. */
import assert from 'node:assert/strict';
import { analyse } from '../support/analyse';
import { Random } from '../support/random';

const STATES = 3;
/** The search for reachable states stops at counts beyond this. */
const HORIZON = 40;
const QUESTIONS = 5;

/** Both C and JavaScript. */
function stepOf(random: Random): string {
  const number = () => random.integer(0, 12);
  const test = () =>
    random.pick([
      `input`,
      `!input`,
      `count == ${number()}`,
      `count > ${number()}`,
      `count < ${number()}`,
      `count == limit`,
      `count < limit`,
    ]);
  const action = () =>
    random.pick([
      `count++;`,
      `count++;`,
      `count--;`,
      `count += 2;`,
      `count = ${number()};`,
      `limit = ${number()} + input;`,
      `count = limit;`,
      ``,
    ]);
  const move = () => `if (${test()}) { state = ${random.integer(0, STATES - 1)}; ${action()} ${action()} }`;
  const bodies = Array.from(
    { length: STATES },
    () => `${action()} ${move()} else { ${action()} ${random.chance(0.4) ? move() : ''} }`,
  );
  return bodies.map((body, state) => `if (state == ${state}) { ${body} }`).join(' else ');
}

function reachable(step: string): number[][] {
  const next = new Function('state', 'count', 'limit', 'input', `${step}; return [state, count, limit];`);
  const found = new Map([['0,0,0', [0, 0, 0]]]);
  for (const values of found.values()) {
    if (Math.abs(values[1]) <= HORIZON)
      for (const input of [0, 1]) found.set(String(next(...values, input)), next(...values, input));
  }
  return [...found.values()];
}

describe('random state machines', () => {
  it('no state that a machine reaches is ruled out', () => {
    for (let seed = 1; seed <= 20 * Number(process.env.RELATIONS_SEEDS ?? 1); seed++) {
      const random = new Random(seed);
      const step = stepOf(random);
      const states = reachable(step).sort((a, b) => a[1] - b[1]);
      const asked = [states[0], states.at(-1), ...Array.from({ length: QUESTIONS - 2 }, () => random.pick(states))];
      const questions = asked.map(
        ([state, count, limit], at) =>
          `if (question == ${at} && state == ${state} && limit == ${limit}) assert(count != ${count});`,
      );
      const source = [
        '#include <assert.h>',
        `// driftbound: input choose() in [0, ${QUESTIONS}]`,
        'extern int choose(void); static int state, count, limit;',
        'int main(void) { for (;;) { int question = choose(), input = choose() > 0;',
        ...questions,
        `${step} } }`,
      ].join('\n');
      const { alarms } = analyse(source, { search: false }).report;
      assert.equal(alarms.filter(({ kind }) => kind === 'assertion').length, QUESTIONS, `seed ${seed}\n${source}`);
    }
  });
});
