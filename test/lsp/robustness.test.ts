import assert from 'node:assert/strict';
import { once } from 'node:events';
import { CancellationTokenSource } from 'vscode-languageserver/node';
import { UPTIME, withEditor } from './editor';

const ORIGIN = { line: 0, character: 0 };
const BEYOND = { line: 9999, character: 9999 };

/** Far more than fits the smallest heap. */
const LARGE = Array.from({ length: 60_000 }, (_, n) => `short v${n}; int f${n}(void) { return v${n} + ${n}; }`).join(
  '\n',
);

describe('the language server, used oddly', () => {
  it(
    'keeps to the life cycle of the protocol',
    withEditor(async (editor) => {
      editor.open('a.c', UPTIME);
      await assert.rejects(editor.ask('hover', 'a.c', { position: ORIGIN }), { code: -32002 });
      await editor.initialize();
      await assert.rejects(editor.initialize(), { code: -32600 });
      await assert.rejects(editor.ask('rename', 'a.c'), { code: -32601 });
      await assert.rejects(editor.ask('hover', 'a.c', { position: { line: -1 } }), { code: -32602 });
      await assert.rejects(editor.connection.sendRequest('textDocument/codeLens', {}), { code: -32602 });
      assert.equal(await editor.connection.sendRequest('shutdown'), null);
      await assert.rejects(editor.ask('codeLens', 'a.c'), { code: -32600 });
      editor.notify('exit', undefined);
      assert.deepEqual(await once(editor.process, 'exit'), [0, null]);
    }, null),
  );

  it(
    'ends when its editor goes away',
    withEditor(async (editor) => {
      editor.process.stdin.end();
      assert.deepEqual(await once(editor.process, 'exit'), [1, null]);
    }),
  );

  it(
    'copes with documents that are not open, and positions past the end',
    withEditor(async (editor) => {
      const textDocument = { uri: editor.uri('never.c'), version: 2 };
      editor.notify('textDocument/didChange', { textDocument, contentChanges: [{ text: 'x' }] });
      editor.notify('textDocument/didClose', { textDocument });
      editor.notify('textDocument/didOpen', {});
      assert.equal(await editor.ask('hover', 'never.c', { position: ORIGIN }), null);

      editor.open('a.c', 'int a;');
      editor.open('a.c', 'int zero;\n');
      editor.change('a.c', [{ range: { start: BEYOND, end: BEYOND }, text: 'int f(void) { return 1 / zero; }\n' }]);
      const [alarm] = await editor.expect('a.c', 'division-by-zero');
      assert.equal(alarm.range.start.line, 1);
      assert.equal(await editor.ask('hover', 'a.c', { position: BEYOND }), null);
      assert.deepEqual(await editor.ask('completion', 'a.c', { position: BEYOND }), []);
      assert.deepEqual(await editor.fixes('a.c', { range: { start: BEYOND, end: BEYOND } }), []);
      editor.close('a.c');
      await editor.expect('a.c');
      assert.equal(await editor.ask('codeLens', 'a.c'), null);
    }),
  );

  it(
    'serves untitled buffers and Windows URIs under their own names',
    withEditor(async (editor) => {
      for (const uri of [
        'untitled:Untitled-1',
        'file:///c%3A/Program%20Files/a.c',
        'file:///D:/b.c',
        'file://host/share/c.c',
      ]) {
        editor.open(uri, UPTIME);
        const [alarm] = await editor.expect(uri, 'int-overflow');
        assert.deepEqual(Object.keys((await editor.fixes(uri, alarm))[0].edit.changes), [uri]);
      }
    }),
  );

  it(
    'ends a burst of edits with the result of the last',
    withEditor(async (editor) => {
      const source = (divisor) => `int main(void) { return 1 / ${divisor}; }`;
      editor.open('a.c', source(0));
      for (let turn = 1; turn <= 200; turn++) editor.change('a.c', [{ text: source(turn % 2) }]);
      await editor.expect('a.c', 'division-by-zero');
      for (const { method, params } of editor.received) {
        if (method.endsWith('publishDiagnostics') && params.version)
          assert.equal(params.diagnostics.length, params.version % 2);
      }
    }),
  );

  it(
    'answers a request that is cancelled',
    withEditor(async (editor) => {
      editor.open('a.c', LARGE);
      const source = new CancellationTokenSource();
      const params = { textDocument: { uri: editor.uri('a.c') } };
      const lenses = editor.connection.sendRequest('textDocument/codeLens', params, source.token);
      source.cancel();
      await assert.rejects(lenses, { code: -32800 });
    }),
  );

  it(
    'says so when the analysis runs out of memory, and recovers',
    withEditor(async (editor) => {
      editor.configure(() => ({ memoryLimit: 48 }));
      editor.open('small.c', UPTIME);
      await editor.expect('small.c', 'int-overflow');
      editor.open('large.c', LARGE);
      const lenses = editor.ask('codeLens', 'large.c');
      assert.match((await editor.expect('large.c', 'internal'))[0].message, /out of memory/);
      assert.match((await editor.latest('window/showMessage', null)).message, /out of memory/);
      await editor.status('large.c', 'incomplete');
      assert.equal(await lenses, null);

      editor.replace('small.c', 'uptime++', 'uptime = 1');
      await editor.expect('small.c');
      editor.change('large.c', [{ text: UPTIME }]);
      await editor.expect('large.c', 'int-overflow');
    }),
  );
});
