/** Lenses, plots, inlay hints and dimmed code. */
import assert from 'node:assert/strict';
import { analyse, pathOf, positionOf, WHOLE_FILE } from '../support/analyse';

const integrator = (directive = '') => `// driftbound: tick-rate 100
${directive}
volatile signed char error;
int total;
int main(void) {
  for (;;) total += error;
}`;
const titles = (analysis) => analysis.lenses(pathOf()).map(({ range, title }) => [range.start.line + 1, title]);

describe('lenses', () => {
  it('say how long the program and each growing variable are safe', () => {
    const [variable, loop] = titles(analyse(integrator()));
    assert.match(
      variable.join(' '),
      /^4 total: safe for 16,7\d\d,\d{3} ticks \(46\.\d hours at 100 Hz\), then int-overflow$/,
    );
    assert.match(loop.join(' '), /^6 Safe for 16,7.*; first to fail: total \+= error \(int-overflow\)$/);
  });

  it('give the bound at the maximum clock', () => {
    assert.deepEqual(titles(analyse(integrator('// driftbound: max-clock 10s'))), [
      [4, '|total| ≤ 128128 within 1,000 ticks (10 seconds at 100 Hz)'],
      [6, 'Safe up to the max-clock of 1,000 ticks (10 seconds at 100 Hz)'],
    ]);
  });

  it('never call a program safe while the search is pending or code is not analysed', () => {
    assert.equal(titles(analyse(integrator(), { search: false })).at(-1)[1], 'Finding the safe clock…');
    assert.match(
      titles(analyse('int main(void) { for (;;) {} }\nvoid broken(void) { 1 +; }'))[0][1],
      /could not be analysed/,
    );
  });

  it('show no bound for what overflows within a counted loop', () => {
    const source = 'float x = 1;\nint main(void) { for (int k = 0; k < 100000; k++) x = 1.01f * x; }';
    assert.match(titles(analyse(source))[0][1], /^x may grow until float-overflow: \|x\| ≤ .*1\.01\d*\^clock$/);
  });

  it('stand on the function of a module', () => {
    assert.match(
      titles(analyse('static int calls;\nvoid step(void) { calls++; }')).at(-1).join(' '),
      /^2 Safe for 2,147,48/,
    );
  });
});

describe('a counted loop', () => {
  const doubling = 'for (int i = 0; i < 1000; i++) x *= 2;';
  function shown(body, directive = '') {
    const source = `${directive}\nfloat x = 1; int up;\nint main(void) {\n${body}\n}`;
    const analysis = analyse(source);
    const hovers = ['x *= 2', 'up++'].map((needle) =>
      source.includes(needle) ? analysis.hover(pathOf(), positionOf(source, needle)).markdown : '',
    );
    return [...titles(analysis).flat(), ...hovers].join('\n');
  }

  it('is the clock where nothing ticks', () => {
    assert.match(shown(doubling), /count is the clock: at most 1,000 ticks[^]*Clock: `\|x\| ≤ /);
  });

  for (const [place, body, directive] of [
    ['inside a short loop', `for (int c = 0; c < 3; c++) ${doubling}`],
    ['inside a main loop that turns once', `for (;;) ${doubling}`, '// driftbound: max-clock 0'],
    ['before an endless loop', `${doubling} for (;;) up++;`],
    ['before a loop on a flag', `int running = 1; ${doubling} while (running) up++;`],
    ['before a written tick', `${doubling} for (;;) { up++;\n// driftbound: tick\n}`],
  ]) {
    it(`is not the clock ${place}`, () => {
      // With this guard some runs get past the loop.
      const text = shown(body.replace('x *= 2', 'if (*(volatile int *)0x4000) x *= 2'), directive);
      assert.doesNotMatch(text, /count is the clock|\|x\| ≤/);
      if (body.includes('up++')) assert.match(text, /up: safe for 2,147,48[^]*Clock: `\|up\| ≤ /);
    });
  }
});

describe('a plot', () => {
  it('rises to the limit of the type at the safe clock', () => {
    const analysis = analyse(integrator());
    const { points, limit, safeClock, tickRate } = analysis.plot(analysis.lenses(pathOf())[0].plot);
    assert.deepEqual([limit.value, tickRate, safeClock], [2147483647, 100, analysis.report.clock.safeClock]);
    assert.ok(points.every((point, index) => index === 0 || point.bound > points[index - 1].bound));
    assert.ok(Math.abs(points.find((point) => point.clock === safeClock).bound / limit.value - 1) < 0.01);
  });

  it('follows its variable when the code moves, and is gone with it', () => {
    const id = analyse(integrator()).lenses(pathOf())[0].plot;
    assert.equal(analyse(integrator('\n\n// driftbound: max-clock 500')).plot(id).maxClock, 500);
    assert.equal(analyse(integrator().replace('+=', '=')).plot(id), null);
  });
});

describe('inlay hints', () => {
  it('follow each target that is not given a literal', () => {
    const analysis = analyse(
      'volatile unsigned char adc;\nint main(void) {\nint a = 1;\nint bb = adc + a;\nreturn bb; }',
    );
    assert.deepEqual(analysis.inlayHints(pathOf(), WHOLE_FILE), [
      { position: { line: 3, character: 6 }, label: '[1, 256]' },
    ]);
  });
});

describe('unreachable code', () => {
  const source =
    'volatile unsigned char adc; int x;\nint main(void) {\nif (adc > 300) {\nx = 1;\nx = 2;\n}\nx = 3; }\n';
  const dimmed = (text) =>
    analyse(text)
      .unreachable(pathOf())
      .map(({ start, end }) => [start.line + 1, end.line + 1]);

  it('is a branch that no run takes, or a function that no run calls', () => {
    assert.deepEqual(dimmed(`${source}static void spare(void) {\n}`), [
      [4, 5],
      [8, 9],
    ]);
  });

  it('is not claimed where some code was not understood', () => {
    assert.deepEqual(dimmed(`${source}void broken(void) { 1 +; }`), []);
  });
});
