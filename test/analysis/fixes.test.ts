import assert from 'node:assert/strict';
import { pathOf, WHOLE_FILE, Workbench } from '../support/analyse';

const COUNTER = 'int count;\nint main(void) { for (;;) count += 1000; }\n';

function open(sources, options?) {
  const bench = new Workbench();
  const analysis = bench.analyse(sources, options);
  const fixes = (kind) => analysis.fixes(pathOf(), WHOLE_FILE).filter((fix) => fix.kind === kind);
  return { bench, analysis, fixes };
}

describe('the max-clock fix', () => {
  it('inserts the directive, with the time in its title, and the alarm is gone', () => {
    const { bench, fixes } = open(`// driftbound: tick-rate 100\n${COUNTER}`);
    const [fix, ...others] = fixes('max-clock');
    assert.deepEqual([fix.title, others], ['Set max-clock to 2,147,482 (5.9 hours at 100 Hz)', []]);
    assert.equal(bench.apply(fix).report.verdict, 'proved');
    assert.ok(bench.texts['main.c'].startsWith('// driftbound: max-clock 2147482\n// driftbound: tick-rate 100\n'));
  });

  for (const [before, after] of [
    ['// driftbound: max-clock 1e9 -- a month', '// driftbound: max-clock 2147482 -- a month'],
    ['/* driftbound: max-clock 30 days */', '/* driftbound: max-clock 2147482 */'],
    ['void limit(void) { __ASTREE_max_clock((1000000000)); }', 'void limit(void) { __ASTREE_max_clock((2147482)); }'],
  ]) {
    it(`lowers the limit in ${before}`, () => {
      const { bench, fixes } = open(`${before}\n// driftbound: tick-rate 100\n${COUNTER}`);
      assert.match(fixes('max-clock')[0].title, /^Lower/);
      assert.equal(bench.apply(fixes('max-clock')[0]).report.verdict, 'proved');
      assert.equal(bench.texts['main.c'].split('\n')[0], after);
    });
  }

  it('edits the configuration when the limit is set there', () => {
    const { bench, fixes } = open({ 'main.c': COUNTER, 'driftbound.json': '{ "max-clock": 1e9 } // a month' });
    assert.equal(bench.apply(fixes('max-clock')[0]).report.verdict, 'proved');
    assert.deepEqual(bench.texts, { 'main.c': COUNTER, 'driftbound.json': '{ "max-clock": 2147482 } // a month' });
  });

  it("offers the whole program's clock too, where it differs", () => {
    const { bench, fixes } = open('int a, b;\nint main(void) { for (;;) { a += 1000; b += 2000; } }');
    const titles = fixes('max-clock').map((fix) => fix.title.replace(/ [\d,]+\d/, ' N'));
    assert.deepEqual(titles, [
      'Set max-clock to N',
      'Set max-clock to N, the safe clock of the whole program',
      'Set max-clock to N',
    ]);
    assert.equal(bench.apply(fixes('max-clock')[1]).report.verdict, 'proved');
  });

  it('is not offered where no limit helps, or where a flag would override it', () => {
    assert.deepEqual(open('volatile char n; int x; int main(void) { for (;;) x = 1 / n; }').fixes('max-clock'), []);
    assert.deepEqual(open(COUNTER, { flags: { maxClock: { ticks: 1e9 } } }).fixes('max-clock'), []);
  });

  it('keeps the line endings of the file', () => {
    const { fixes } = open(COUNTER.replaceAll('\n', '\r\n'));
    assert.equal(fixes('max-clock')[0].edits[0].text, '// driftbound: max-clock 2147482\r\n');
  });
});

describe('the input fix', () => {
  for (const [name, source] of [
    ['dt', 'int x;\n/* Steps\n once. */ void step(int dt) { x = dt * 2; }'],
    ['sensor()', 'int sensor(void), x;\nint main(void) { x = sensor() * 2; }'],
    ['port.level', 'volatile struct { int level; } port;\nint main(void) { return port.level * 2; }'],
  ]) {
    it(`gives ${name} a range`, () => {
      const { bench, fixes } = open(source);
      assert.equal(bench.apply(fixes('input')[0]).report.verdict, 'proved');
      assert.ok(bench.texts['main.c'].includes(`// driftbound: input ${name} in [-1000, 1000] -- TODO`));
    });
  }
});

describe('the input fix for several values', () => {
  it('writes one directive for each member, and one for a whole array', () => {
    const { bench, analysis, fixes } = open(
      'struct s { float k, v[3]; };\nfloat dot(struct s *p) { return p->k * (p->v[0] + p->v[2]); }',
    );
    assert.deepEqual(
      analysis.report.diagnostics.map((each) => each.message),
      ['No range is known for `p->k` and `p->v[]`; 2 operations depend on them.'],
    );
    const [fix] = fixes('input');
    assert.equal(bench.apply(fix).report.verdict, 'proved');
    const { start, end } = fix.placeholder;
    assert.equal(bench.texts['main.c'].split('\n')[start.line].slice(start.character, end.character), '-1000, 1000');
  });

  it('bounds every parameter of a function at once', () => {
    const { bench, fixes } = open('int area(int width, int height) { return width * height; }');
    assert.equal(fixes('input')[1].title, 'Give every input of area a range');
    assert.equal(bench.apply(fixes('input')[1]).report.verdict, 'proved');
  });

  it('bounds a register array whatever the index', () => {
    const { bench, fixes } = open(
      'volatile int adc[4]; int x;\nint main(void) { for (int i = 0; i < 4; i++) x = adc[i] * 2; }',
    );
    assert.equal(bench.apply(fixes('input')[0]).report.verdict, 'proved');
  });

  it('assumes a range for what a call writes, where the call is a statement of a block', () => {
    const source = (guard) =>
      `void get(int *); char ready(void);\nint main(void) {\n  int raw = 0;\n${guard}\n  get(&raw);\n  return raw * 2;\n}`;
    const { bench, fixes } = open(source(''));
    assert.equal(bench.apply(fixes('input')[0]).report.verdict, 'proved');
    assert.deepEqual(open(source('if (ready())')).fixes('input'), []);
  });
});

describe('the ignore fix', () => {
  it('writes the directive above the line, with a place for the reason', () => {
    const { bench, fixes } = open('volatile char n;\nint main(void) {\n\treturn 1 / n;\n}');
    const { report } = bench.apply(fixes('ignore')[0]);
    assert.equal(bench.texts['main.c'].split('\n')[2], '\t// driftbound: ignore division-by-zero -- TODO: say why');
    assert.deepEqual([report.diagnostics, report.checks.ignored], [[], 1]);
  });
});
