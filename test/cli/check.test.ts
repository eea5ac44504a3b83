import assert from 'node:assert/strict';
import { reportFailure } from '../../server/src/cli/check';
import { ProgressLine } from '../../server/src/cli/progress-line';
import { AWKWARD_TEXT, check, COUNTER, run } from './support';

const json = (source, ...flags) => JSON.parse(check(source, '--format', 'json', ...flags).stdout);

describe('the text report', () => {
  it('reads like a compiler, and ends with how long the program can run', () => {
    const { stdout, stderr, status } = check(COUNTER, '--tick-rate', '100');
    const lines = stdout.trimEnd().split('\n');
    assert.match(
      lines[0],
      /^a\.c:3:11: warning: `count \+= 1000` may overflow int after 2,147,482 ticks .* \[int-overflow\]$/,
    );
    assert.deepEqual(lines.slice(1, 3), ['    3 | \tfor (;;) count += 1000;', '      | \t         ^~~~~~~~~~~~~']);
    assert.deepEqual(lines.slice(-2), [
      'Safe for 2,147,482 ticks (5.9 hours at 100 Hz).',
      'First to fail: `count += 1000` at a.c:3:11 (int-overflow).',
    ]);
    assert.deepEqual([stderr, status], ['', 1]);
  });

  it('says when all is proved', () => {
    const { stdout, status } = check(COUNTER, '--max-clock', '1h', '--tick-rate', '10');
    assert.deepEqual(
      [stdout, status],
      ['1 check proved.\nSafe up to the max-clock of 36,000 ticks (1 hour at 10 Hz).\n', 0],
    );
  });

  it('lists an operation under one input only, and like assumptions together', () => {
    const { stdout } = check('int a(void), b(void);\nint main(void) { return a() * b(); }');
    assert.equal(stdout.match(/No range is known/g).length, 2);
    assert.equal(stdout.match(/may overflow/g).length, 1);
    assert.match(stdout, /Taken on trust:\n {2}Each of `a` and `b` has no body/);
  });

  it('is the same for a program that is large, or that needs a deep stack', () => {
    assert.equal(check(`${COUNTER}/* ${'.'.repeat(50_000)} */`).stdout, check(COUNTER).stdout);
    const chain = Array.from({ length: 900 }, (_, n) => `int f${n + 1}(int x){return f${n}(x);}`).join('\n');
    assert.equal(
      check(`int f0(int x){return 1/x;}\n${chain}\nint main(void){return f900(1);}`).stdout,
      '1 check proved.\n',
    );
  });

  it('never calls code proved that it could not read', () => {
    const { stdout, status } = check('int main(void) { return 1 +; }');
    assert.match(stdout, /^a\.c:1:\d+: error: .*the program is not proved/s);
    assert.equal(status, 2);
  });

  it('is coloured on request, and lets no source text steer the terminal', () => {
    assert.doesNotMatch(check(AWKWARD_TEXT).stdout, /(?!\n)[\p{Cc}\u202e]/u);
    assert.doesNotMatch(check(AWKWARD_TEXT, '--format', 'json').stdout, /(?!\n)[\p{Cc}\u202e]/u);
    assert.ok(run(['check', 'a.c'], { 'a.c': COUNTER }, { FORCE_COLOR: '1' }).stdout.includes('\x1b[33m'));
  });
});

describe('the JSON report', () => {
  it('has the fields that scripts rely on', () => {
    const { version, alarms, notes, errors, checks } = json(COUNTER);
    const { message, related, ...alarm } = alarms[0];
    assert.deepEqual(
      [version, notes, errors, checks],
      [1, [], [], { total: 1, proved: 0, unreachable: 0, ignored: 0 }],
    );
    const place = { file: 'a.c', line: 3, column: 11, endLine: 3, endColumn: 24 };
    assert.deepEqual(alarm, {
      kind: 'int-overflow',
      certain: false,
      ...place,
      safeClock: 2147482,
      unboundedInputs: [],
    });
    assert.ok(message.includes('count') && Array.isArray(related));
  });
});

describe('flags', () => {
  it('reach the preprocessor and the engine', () => {
    const files = {
      'a.c': '#include "k.h"\nint f(void) { return K * N; }\nint main(void) {}',
      'inc/k.h': '#define K 300',
    };
    const status = (...flags) => run(['check', 'a.c', '-I', 'inc', '-DN=300', ...flags], files).status;
    assert.deepEqual(
      [status('--entry', 'f'), status('--entry', 'f', '--target', 'avr'), status('--target', 'avr')],
      [0, 1, 0],
    );
  });

  it('may be left to driftbound.json', () => {
    const files = { 'src/a.c': COUNTER, 'driftbound.json': '{ "sources": ["src"], "max-clock": 10 }' };
    assert.deepEqual([run(['check'], files).status, run(['check', '--max-clock', '1e9'], files).status], [0, 1]);
  });

  for (const [words, message] of [
    [['check'], /nothing to check/],
    [['check', 'gone.c'], /no file gone\.c/],
    [['check', 'a.c', '--max-clock', 'soon'], /whole number of ticks/],
    [['check', 'a.c', '--disable', 'octagon'], /Did you mean octagons\?/],
    [['chek'], /Did you mean check\?/],
  ] as const) {
    it(`are refused in ${words.join(' ')}`, () => {
      const { stdout, stderr, status } = run([...words]);
      assert.match(stderr, message);
      assert.deepEqual([stdout, status], ['', 2]);
    });
  }
});

describe('a run that dies', () => {
  it('gives a report in the form that was asked for, and no proof', () => {
    const commandLine = {
      cwd: __dirname,
      files: ['../cases/core/first_order.c'],
      includePaths: [],
      defines: [],
      database: null,
    };
    const request = { commandLine, flags: {}, format: 'json' } as const;
    const { stdout, status } = reportFailure({ request, colours: false, showProgress: false }, 'it ran out of memory');
    assert.deepEqual(
      [JSON.parse(stdout).errors[0].message, status],
      ['The program was not analysed, because it ran out of memory.', 2],
    );
  });
});

describe('the progress line', () => {
  it('shows only in a long run, and is erased', () => {
    const written = [];
    let now = 0;
    const line = new ProgressLine(
      (text) => written.push(text),
      () => now,
    );
    for (now of [10, 900, 1000, 1050]) line.update({ stage: 'analysing', done: now, total: 2000 });
    line.erase();
    assert.deepEqual(written, ['\r\x1b[KAnalysing: 1,000 of 2,000 functions…', '\r\x1b[K']);
  });
});
