import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { UPTIME, withEditor } from './editor';

const SPELLINGS = {
  'plain text': UPTIME,
  'CRLF and non-ASCII text': UPTIME.replace('uptime++', '/* µs 時計 😀 */ uptime++').replaceAll('\n', '\r\n'),
};

const SCALE = 'int scale(int raw) {\n  int doubled = raw * 2;\n  return doubled;\n}\n';
const WHOLE = { start: { line: 0, character: 0 }, end: { line: 1000, character: 0 } };

describe('the language server', () => {
  for (const [spelling, text] of Object.entries(SPELLINGS)) {
    it(
      `gives an alarm, a hover, a lens and a fix in ${spelling}`,
      withEditor(async (editor) => {
        editor.open('a.c', text);
        const [alarm] = await editor.diagnostics('a.c', (all) => /248 days at 100 Hz/.test(all[0]?.message));
        assert.deepEqual([alarm.code, alarm.source, alarm.severity], ['int-overflow', 'driftbound', 2]);
        assert.equal(editor.text('a.c', alarm.range), 'uptime++');
        const manual = new URL(alarm.codeDescription.href);
        assert.match(readFileSync(manual, 'utf8'), new RegExp(`^#+ ${manual.hash.slice(1)}$`, 'm'));

        const hover = await editor.hover('a.c', 'uptime++');
        assert.match(editor.text('a.c', hover.range), /^uptime/);
        assert.match(hover.contents.value, /clock/);

        const lens = (await editor.ask('codeLens', 'a.c')).find((each) => each.range.start.line === 4);
        assert.match(lens.command.title, /Safe for .*248 days/);
        const plot = await editor.connection.sendRequest('driftbound/plot', lens.command.arguments[0]);
        assert.deepEqual([plot.title, plot.limit.value], ['uptime', 2 ** 31 - 1]);
        assert.match(plot.safeClockText, /248 days/);

        const [fix] = await editor.fixes('a.c', alarm);
        assert.match(fix.title, /max-clock.*248 days/);
        editor.apply(fix);
        assert.deepEqual(await editor.diagnostics('a.c'), []);
        assert.equal(/[^\r]\n/.test(editor.text('a.c')), !text.includes('\r'));
        assert.match((await editor.status('a.c', 'proved')).headline, /proved/);
        const limited = await editor.connection.sendRequest('driftbound/plot', lens.command.arguments[0]);
        assert.equal(limited.maxClock, plot.safeClock);
      }),
    );
  }

  it(
    'offers no max-clock where none helps, and reports an ignore that hides nothing',
    withEditor(async (editor) => {
      editor.open('a.c', 'volatile unsigned char n;\nint main(void) {\n  for (;;) n = 100 / n;\n}\n');
      const [alarm] = await editor.expect('a.c', 'division-by-zero');
      const fixes = await editor.fixes('a.c', alarm);
      assert.deepEqual(
        fixes.map((each) => each.title.split(' ')[0]),
        ['Ignore'],
      );
      editor.apply(fixes[0]);
      await editor.expect('a.c');
      assert.match(editor.text('a.c', fixes[0].command.arguments[0].range), /why/);
      editor.replace('a.c', '100 / n', '100 - n');
      await editor.expect('a.c', 'unused-ignore');
    }),
  );

  it(
    'folds alarms at an unbounded input, and writes its range',
    withEditor(async (editor) => {
      editor.open('a.c', SCALE);
      const [folded] = await editor.expect('a.c', 'unbounded-input');
      assert.match(folded.message, /`raw`/);
      assert.equal(editor.text('a.c', folded.relatedInformation[0].location.range), 'raw * 2');
      editor.apply((await editor.fixes('a.c', folded))[0]);
      await editor.expect('a.c');
    }),
  );

  it(
    'lists what the proof takes on trust',
    withEditor(async (editor) => {
      editor.open('a.c', 'int f(int n) {\n  // driftbound: assume n > 0\n  return 1 / n;\n}\n');
      const found = await editor.connection.sendRequest('driftbound/assumptions', { uri: editor.uri('a.c') });
      assert.ok(found.some(({ location }) => location.range.start.line === 1));
      assert.equal((await editor.status('a.c', 'proved')).assumptions, found.length);
    }),
  );

  it(
    'dims unreachable code',
    withEditor(async (editor) => {
      editor.open('a.c', 'int x;\nint main(void) {\n  if (x > 0)\n    x = 7;\n  return 0;\n}\n');
      const { diagnostics } = await editor.latest('textDocument/publishDiagnostics', 'a.c');
      assert.deepEqual(
        diagnostics.map((each) => [each.severity, each.tags, each.range.start.line]),
        [[4, [1], 3]],
      );
      editor.configure(() => ({ dimUnreachable: false }));
      await editor.latest('textDocument/publishDiagnostics', 'a.c', (each) => each.diagnostics.length === 0);
    }),
  );

  it(
    'shows inlay hints only when asked to',
    withEditor(async (editor) => {
      editor.open('a.c', `// driftbound: input raw in [1, 21]\n${SCALE}`);
      await editor.expect('a.c');
      assert.deepEqual(await editor.ask('inlayHint', 'a.c', { range: WHOLE }), []);
      editor.close('a.c');
      editor.configure(() => ({ inlayHints: true }));
      editor.open('a.c', `// driftbound: input raw in [1, 21]\n${SCALE}`);
      const [hint] = await editor.ask('inlayHint', 'a.c', { range: WHOLE });
      assert.equal(hint.position.line, 2);
      assert.match(hint.label, /^\[2, 42\]/);
    }),
  );

  it(
    'completes and explains directives',
    withEditor(async (editor) => {
      editor.open('a.c', 'int a;\r\n/* é */ // driftbound: \r\n// driftbound: tick-rate 5\r\n');
      const items = await editor.ask('completion', 'a.c', {
        position: editor.rangeOf('a.c', 'é */ // driftbound: ').end,
      });
      assert.match(items.find((each) => each.label === 'input').textEdit.newText, /^input \$\{1/);
      assert.deepEqual(await editor.ask('completion', 'a.c', { position: { line: 0, character: 4 } }), []);
      assert.match((await editor.hover('a.c', 'tick-rate')).contents.value, /Ticks a second/);
    }),
  );

  it(
    'never shows broken code as proved, and can be quiet about it',
    withEditor(async (editor) => {
      editor.open('a.c', 'int f(void) { return 1 +; }\nint g(void) { return ); }\n');
      assert.ok((await editor.expect('a.c', 'syntax', 'syntax')).every((each) => each.severity === 1));
      editor.configure(() => ({ syntaxErrors: 'quiet' }));
      assert.equal((await editor.expect('a.c', 'syntax'))[0].severity, 3);
      await editor.status('a.c', 'incomplete');
    }),
  );

  it(
    'serves models as it serves C',
    withEditor(async (editor) => {
      editor.open('a.drift', 'X = [0, 1];\nwhile (true) {\n  X = 1.5 * X;\n  tick;\n}\n', 'drift');
      const [alarm] = await editor.expect('a.drift', 'float-overflow');
      assert.match((await editor.hover('a.drift', 'X;')).contents.value, /clock/);
      assert.ok((await editor.ask('codeLens', 'a.drift')).some((each) => /Safe for/.test(each.command.title)));
      editor.apply((await editor.fixes('a.drift', alarm))[0]);
      await editor.expect('a.drift');
    }),
  );

  it(
    'keeps to plain LSP for a client that has nothing more',
    withEditor(
      async (editor) => {
        editor.open('a.c', UPTIME);
        const [{ command }] = await editor.ask('codeLens', 'a.c');
        await editor.connection.sendRequest('workspace/executeCommand', command);
        assert.match((await editor.latest('window/showMessage', null)).message, /uptime.*248 days/);
        const { contents } = await editor.hover('a.c', 'uptime++');
        assert.equal(contents.kind, 'plaintext');
        assert.doesNotMatch(contents.value, /\\|\*\*/);
        editor.notify('workspace/didChangeConfiguration', { settings: { driftbound: { enable: false } } });
        await editor.expect('a.c');
        assert.ok(
          editor.received.every(({ method }) => /^window\/(log|show)Message$|publishDiagnostics$/.test(method)),
        );
      },
      { capabilities: { textDocument: { hover: { contentFormat: ['plaintext'] } } } },
    ),
  );
});
