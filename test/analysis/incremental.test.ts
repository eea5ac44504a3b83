import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Cancelled } from '../../server/src/analysis/api';
import { analyse, pathOf, WHOLE_FILE, Workbench } from '../support/analyse';

describe('after an edit', () => {
  const source = `volatile short adc[2];
static float speed, heat;
short out[2];
static void motor(void) { speed = 0.5f * speed + adc[0]; out[0] = (short)(speed / 4); }
static void heater(void) { heat = 0.25f * heat + adc[1]; out[1] = (short)(heat / 4); }
int main(void) { for (;;) { motor(); heater(); } }`;

  function analysedAfter(edited) {
    const bench = new Workbench();
    bench.analyse(source);
    assert.ok(bench.analysed.some((key) => key.includes('heater')));
    bench.analyse(edited);
    return ['motor', 'heater'].filter((name) => bench.analysed.some((key) => key.includes(name)));
  }

  it('to one function, an unrelated one is not analysed again', () => {
    assert.deepEqual(analysedAfter(source.replace('0.5f', '0.625f')), ['motor']);
  });

  it('to a comment or to white space, no function is analysed again', () => {
    assert.deepEqual(
      analysedAfter(`/* Two loops. */\n\n${source.replace('0.5f * speed', '0.5f /* pole */ *\n speed')}`),
      [],
    );
  });
});

/** Each part of the program has several forms, and an edit chooses another form for one part. */
const PARTS = {
  gain: ['0.5f', '0.9f', '1.0f', '1.01f'],
  limit: ['100', '30000', '70000'],
  sample: ['short', 'signed char', 'int'],
  counter: ['int', 'unsigned short', 'short'],
  padding: ['', 'double spare;'],
  clock: ['', '// driftbound: max-clock 1000', '// driftbound: max-clock 1h'],
  rate: ['// driftbound: tick-rate 100', '// driftbound: tick-rate 1000', ''],
  input: ['// driftbound: input sensor() in [-1, 1]', '// driftbound: input sensor() in [0, LIMIT]', ''],
  rounding: ['', '// driftbound: rounding any'],
  comment: ['', '/* Größe\n   des Schritts */', '\n\n'],
  name: ['filter', 'smooth'],
  parameter: ['float', 'int', 'double'],
  clamp: ['if (level > LIMIT) level = LIMIT; if (level < -LIMIT) level = -LIMIT;', '', 'if (level > LIMIT) level = 0;'],
  count: ['state.ticks++;', 'if (state.ticks < LIMIT) state.ticks += 2;', 'state.ticks = 7;', 'state.ticks += ;'],
  divide: [
    'out = 1000 / (adc | 1);',
    'out = 1000 / adc;',
    'out = 1000 / adc; // driftbound: ignore division-by-zero -- test',
  ],
  calls: ['count(); report();', 'report(); count();', 'report();', 'count(); count(); report();'],
  tick: ['', '// driftbound: tick'],
  brace: ['}', '}', ''],
  order: ['as written', 'reversed'],
};

function render(chosen) {
  const part = (name) => PARTS[name][(chosen[name] ?? 0) % PARTS[name].length];
  const functions = [
    `void ${part('name')}(void) {\n level = ${part('gain')} * level + scale(sensor());\n ${part('clamp')}\n${part('brace')}`,
    `void count(void) {\n ${part('count')}\n}`,
    `${part('comment')}void report(void) {\n shown = (short)level;\n ${part('divide')}\n}`,
  ];
  return {
    'plant.h': `#define LIMIT ${part('limit')}
typedef ${part('sample')} sample_t;
struct state { ${part('padding')} ${part('counter')} ticks; };
float scale(${part('parameter')} raw);\n`,
    'scale.c': `#include "plant.h"\nfloat scale(${part('parameter')} raw) { return raw * 0.5f; }\n`,
    'main.c': `#include "plant.h"
${['clock', 'rate', 'input', 'rounding'].map(part).join('\n')}
float sensor(void);
volatile sample_t adc;
static struct state state;
static float level;
short shown; int out;
${(part('order') === 'reversed' ? functions.reverse() : functions).join('\n')}
int main(void) {
  for (;;) {
    ${part('name')}(); ${part('calls')}
    ${part('tick')}
  }
}\n`,
  };
}

/** All that an editor can show. */
function view(analysis, texts) {
  const files = Object.entries(texts).map(([name, text]) => {
    const file = pathOf(name);
    const words = (text as string)
      .split('\n')
      .flatMap((content, line) =>
        [...content.matchAll(/\w+|[-+*/]/g)].map(({ index }) => ({ line, character: index })),
      );
    const lenses = analysis.lenses(file);
    return {
      lenses,
      plots: lenses.map(({ plot }) => plot && analysis.plot(plot)),
      hovers: words.map((position) => analysis.hover(file, position)),
      hints: analysis.inlayHints(file, WHOLE_FILE),
      dimmed: analysis.unreachable(file),
      fixes: analysis.fixes(file, WHOLE_FILE),
    };
  });
  return { report: analysis.report, files };
}

function analyseUntilCancelled(bench, texts, checkpoints) {
  const checkpoint = () => {
    if (checkpoints-- === 0) throw new Cancelled();
  };
  try {
    bench.analyse(texts, { checkpoint, search: false }).searchSafeClocks({ checkpoint });
  } catch (error) {
    assert.ok(error instanceof Cancelled);
  }
}

describe('after random edits', () => {
  it('alarms, hovers, lenses and fixes equal those of a fresh analysis', () => {
    const edit = fc.record({
      part: fc.constantFrom(...Object.keys(PARTS)),
      step: fc.integer({ min: 1, max: 2 }),
      cancelAt: fc.option(fc.nat(12), { freq: 2 }),
    });
    const property = fc.property(fc.array(edit, { minLength: 10, maxLength: 10 }), (edits) => {
      const bench = new Workbench();
      const chosen = {};
      let previous = { analysis: bench.analyse(render(chosen)), texts: render(chosen), view: null };
      for (const { part, step, cancelAt } of edits) {
        chosen[part] = (chosen[part] ?? 0) + step;
        const texts = render(chosen);
        if (cancelAt !== null) analyseUntilCancelled(bench, texts, cancelAt);
        const analysis = bench.analyse(texts);
        const fresh = view(analyse(texts), texts);
        assert.deepEqual(view(analysis, texts), fresh);
        assert.ok(fresh.report.errors.every((error) => error.code !== 'internal'));
        // The editor asks the last finished run while the next one is under way.
        if (previous.view) assert.deepEqual(view(previous.analysis, previous.texts), previous.view);
        previous = { analysis, texts, view: fresh };
      }
    });
    fc.assert(property, { seed: 6, numRuns: Number(process.env.EDIT_RUNS ?? 3) });
  }).timeout(0);
});
