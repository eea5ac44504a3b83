import assert from 'node:assert/strict';
import { Analyser, Cancelled } from '../../server/src/analysis/api';
import { analyse, Workbench } from '../support/analyse';

const uptime = (directives = '', type = 'int32_t') => `#include <stdint.h>
${directives}
static ${type} uptime;
int main(void) {
  for (;;) {
    uptime++;
  }
}`;
const kinds = (findings) => findings.map((each) => each.kind);
const lines = (messages) => messages.map((each) => each.where.start.line + 1);

describe('messages', () => {
  it('say what may happen, when, the range and the limit', () => {
    const [alarm] = analyse(uptime('// driftbound: tick-rate 100')).report.alarms;
    assert.equal(
      alarm.message,
      '`uptime++` may overflow int32_t after 2,147,483,646 ticks (248 days at 100 Hz): ' +
        'the result is in [1, 2147483648], but must be at most 2147483647.',
    );
    assert.deepEqual(
      [alarm.where.start, alarm.where.end],
      [
        { line: 5, character: 4 },
        { line: 5, character: 12 },
      ],
    );
  });

  it('tell a certain failure from a possible one', () => {
    const [alarm] = analyse('int zero; int main(void) { return 1 / zero; }').report.alarms;
    assert.deepEqual([alarm.message, alarm.severity], ['`1 / zero` divides by zero: the divisor is 0.', 'error']);
  });

  it('name the macro', () => {
    const source = '#define RATE(n) (1000 / (n))\nvolatile unsigned char n;\nint main(void) { return RATE(n); }';
    assert.match(analyse(source).report.alarms[0].message, /^`RATE\(n\)` \(in macro `RATE`\) may divide by zero/);
  });

  it('name the pole of an unstable filter', () => {
    const source = 'volatile signed char u; float y; int main(void) { for (;;) y = 1.25f * y + u; }';
    assert.match(analyse(source).report.alarms[0].message, /The filter is unstable: it has a pole at 1\.25\./);
  });

  it('give the time and the remedy of a note, which leaves the program proved', () => {
    const { report } = analyse(`// driftbound: tick-rate 1
      // driftbound: max-clock 2592000
      // driftbound: input watts() in [1, 100]
      float watts(void), total_wh;
      int main(void) { for (;;) total_wh += watts() / 3600.0f; }`);
    assert.match(
      report.notes[0].message,
      /^From 8192 on, `total_wh` no longer changes for the smallest increment, 0\.00028\. It can get there after [\d.]+ \w+ at 1 Hz \([\d,]+ ticks\)\. Keep the total in a double or an integer\.$/,
    );
    assert.equal(report.verdict, 'proved');
  });

  it('show a failure more than a century away as information', () => {
    const severity = (directive, type?) => analyse(uptime(directive, type)).report.alarms[0].severity;
    assert.equal(severity('// driftbound: tick-rate 1'), 'warning');
    assert.equal(severity('// driftbound: tick-rate 0.5'), 'information');
    assert.equal(severity('', 'int64_t'), 'information');
  });

  it('lead from the growing variable through the calls to the operation', () => {
    const [alarm] = analyse(`volatile signed char error; float total; short out;
      void put(void) { out = (short)total; }
      void step(void) { total += error;
        put(); }
      int main(void) { for (;;) step(); }`).report.alarms;
    assert.deepEqual(
      alarm.related.slice(-3).map(({ where, message }) => [where.start.line + 1, message]),
      [
        [3, '`total` grows with the clock here.'],
        [5, '`main` calls `step` here.'],
        [4, '`step` calls `put` here.'],
      ],
    );
  });
});

describe('settings', () => {
  const maxClock = (directive, flags = {}) =>
    analyse({ 'main.c': uptime(directive), 'driftbound.json': '{ "max-clock": 30, "tick-rate": 10 }' }, { flags })
      .report.clock.maxClock;

  it('take a flag over a directive, and a directive over the configuration', () => {
    assert.equal(maxClock(''), 30);
    assert.equal(maxClock('// driftbound: max-clock 20'), 20);
    assert.equal(maxClock('// driftbound: max-clock 20', { maxClock: { ticks: 10 } }), 10);
  });

  it('turn a time into ticks at the rate in force', () => {
    assert.equal(maxClock('// driftbound: max-clock 1h'), 36000);
    assert.equal(maxClock('// driftbound: max-clock 1.1s', { tickRate: 100 }), 110);
  });

  it('refuse a time with no rate', () => {
    const { report } = analyse(uptime('// driftbound: max-clock 1h'));
    assert.match(report.errors[0].message, /is a time, but the tick rate is not known/);
    assert.deepEqual([report.verdict, lines(report.errors)], ['incomplete', [2]]);
  });
});

describe('the entry', () => {
  const library = 'int d;\nvoid init(void) { d = 2; }\nint step(void) { return 10 / d; }\n';
  const main = 'int main(void) { init(); return step(); }';

  it('is main, or the function asked for', () => {
    assert.deepEqual(kinds(analyse(library + main).report.alarms), []);
    assert.deepEqual(kinds(analyse(library + main, { flags: { entry: 'step' } }).report.alarms), ['division-by-zero']);
  });

  it('is every exported function of a module, in any order', () => {
    assert.deepEqual(kinds(analyse(library).report.alarms), ['division-by-zero']);
    assert.equal(
      analyse('static int half(int n) { return 1 / n; } int f(void) { return half(2); }').report.verdict,
      'proved',
    );
  });

  it('is init and then step, where the configuration says so', () => {
    assert.equal(
      analyse({ 'main.c': library, 'driftbound.json': '{ "init": "init", "step": "step" }' }).report.verdict,
      'proved',
    );
  });

  it('is every static function of a header', () => {
    const { report } = analyse({ 'rate.h': 'static inline int rate(char n) { return 1000 / n; }' });
    assert.deepEqual(kinds(report.alarms), ['division-by-zero']);
  });

  it('is an error when it does not exist', () => {
    const { report } = analyse(library, { flags: { entry: 'stpe' } });
    assert.match(report.errors[0].message, /Cannot start at `stpe`.*`step`/);
  });
});

describe('ignore', () => {
  const body = (text) => `volatile char a, b; int x;\nint main(void) {\n${text}\n}`;

  it('hides its kind on its own line or the next, and is counted', () => {
    const { report } = analyse(
      body(`x = 1 / a; // driftbound: ignore division-by-zero -- checked in hardware
        x = 2 / a;
        // driftbound: ignore division-by-zero -- likewise
        // A comment may stand between.
        x = 3 / b;`),
    );
    assert.deepEqual([lines(report.alarms), report.checks.ignored, report.unusedIgnores], [[4], 2, []]);
    const { total, proved, unreachable, ignored } = report.checks;
    assert.equal(total, proved + unreachable + ignored + report.alarms.length);
  });

  it('is reported when it hides nothing, and hides no other kind', () => {
    const { report } = analyse(body('// driftbound: ignore int-overflow -- stale\nx = 1 / a;'));
    assert.deepEqual(
      report.diagnostics.map((each) => each.code),
      ['unused-ignore', 'division-by-zero'],
    );
  });

  it('never lets the headline say that all is proved', () => {
    const { report } = analyse(body('x = 1 / a; // driftbound: ignore division-by-zero -- why'));
    assert.equal(report.verdict, 'proved');
    assert.match(report.headline, /^\d+ checks? proved, 1 ignored$/);
  });

  it('may be written in the configuration', () => {
    const ignore = [{ kind: 'division-by-zero', file: 'main.c', line: 3, reason: 'vendor code' }];
    const { report } = analyse({
      'main.c': body('x = 1 / a;\nx = 1 / b;'),
      'driftbound.json': JSON.stringify({ ignore }),
    });
    assert.deepEqual([report.errors, lines(report.alarms), report.checks.ignored], [[], [4], 1]);
  });
});

describe('nested operations', () => {
  const loop = (body) => `volatile signed char u; float x, y;\nint main(void) { for (;;) { ${body} } }`;

  it('that overflow from one cause are one alarm, whose safe clock proves them all', () => {
    const source = loop('x = (1.5f * x + u) * 4 / 4;');
    const { alarms, checks } = analyse(source).report;
    assert.deepEqual([alarms.length, checks.total], [1, checks.proved + 1]);
    assert.equal(analyse(source, { flags: { maxClock: { ticks: alarms[0].safeClock } } }).report.verdict, 'proved');
  });

  it('stay apart from their neighbours on the line', () => {
    assert.equal(analyse(loop('x = 1.5f * x + u; y = 1.5f * y + u;')).report.alarms.length, 2);
  });
});

describe('unbounded inputs', () => {
  it('say nothing of time where they only wait a tick to fail', () => {
    const { alarms, clock } = analyse(
      'static int last;\nint step(int now) { int twice = 2 * last; last = now; return twice; }',
    ).report;
    assert.doesNotMatch(alarms[0].message, /tick/);
    assert.deepEqual([clock.text, clock.firstFailure], ['No safe clock is known until the inputs have ranges', null]);
  });

  it('get one diagnostic each, while every alarm stays in the report', () => {
    const { report } = analyse(`int x, y;
      void f(int dt) { x = dt + 1;
        y = dt * 2; }
      void g(int dt) { x = dt - 1; }`);
    assert.deepEqual(
      report.alarms.map((each) => each.unboundedInputs),
      [['dt'], ['dt'], ['dt']],
    );
    assert.deepEqual(
      report.diagnostics.map(({ where, message, related }) => [where.start.line + 1, message, lines(related)]),
      [
        [2, 'No range is known for `dt`; 2 operations depend on it.', [2, 3]],
        [4, 'No range is known for `dt`; 1 operation depends on it.', [4]],
      ],
    );
  });
});

describe('safe clocks', () => {
  const two = 'int a, b;\nint main(void) { for (;;) {\n a += 1000;\n b += 2000; } }';

  it('come in a second step, and are each confirmed by a run with that limit', () => {
    const analysis = analyse(two, { search: false });
    assert.deepEqual([analysis.report.searchPending, analysis.report.alarms[0].safeClock], [true, null]);
    const { alarms, clock, searchPending } = analysis.searchSafeClocks();
    assert.equal(searchPending, false);
    const linesUnder = (ticks) => lines(analyse(two, { flags: { maxClock: { ticks } }, search: false }).report.alarms);
    for (const alarm of alarms) {
      assert.ok(!linesUnder(alarm.safeClock).includes(lines([alarm])[0]));
      assert.ok(linesUnder(Math.ceil(alarm.safeClock * 1.01)).includes(lines([alarm])[0]));
    }
    assert.deepEqual([clock.firstFailure, linesUnder(clock.safeClock)], [alarms[1], []]);
  });

  it('are absent where no limit helps, even if a limit of 0 stops short of the operation', () => {
    const { report } = analyse(
      'volatile char n; int x; int main(void) { for (;;) {\n// driftbound: tick\nx = 1 / n; } }',
    );
    assert.deepEqual([report.alarms[0].safeClock, report.clock.safeClock], [null, null]);
    assert.match(report.clock.text, /^No safe clock/);
  });

  it('can be asked for again after a cancellation', () => {
    const analysis = analyse(two, { search: false });
    const checkpoint = ({ done }) => {
      if (done === 1) throw new Cancelled();
    };
    assert.throws(() => analysis.searchSafeClocks({ checkpoint }), Cancelled);
    assert.deepEqual(analysis.searchSafeClocks(), analyse(two).report);
  });
});

describe('an internal fault', () => {
  it('becomes an error, never a proof, and leaves the analyser usable', () => {
    const analyser = new Analyser();
    const loaded = new Workbench().load('int main(void) { return 0; }');
    const onAnalyse = () => assert.fail('planted');
    const { report } = analyser.analyse(loaded, { onAnalyse });
    assert.equal(report.verdict, 'incomplete');
    assert.match(report.errors[0].message, /internal error.*planted/);
    assert.equal(analyser.analyse(loaded).report.verdict, 'proved');
  });
});

describe('a report', () => {
  it('is plain data', () => {
    const { report } = analyse(uptime());
    assert.deepEqual(structuredClone(report), report);
  });

  it('lists a function with no body as taken on trust', () => {
    const { report } = analyse('void kick(void); int main(void) { kick(); kick(); }');
    assert.deepEqual(
      report.assumptions.map(({ message }) => message.includes('kick')),
      [true],
    );
  });
});
