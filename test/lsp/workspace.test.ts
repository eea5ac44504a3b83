import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { UPTIME, withEditor } from './editor';

const MAIN = '#include "rate.h"\nint main(void) { return 1000 / RATE; }\n';
const [CREATED, CHANGED, DELETED] = [1, 2, 3];

const report = (editor, name, type) =>
  editor.notify('workspace/didChangeWatchedFiles', { changes: [{ uri: editor.uri(name), type }] });

describe('the language server in a workspace', () => {
  it(
    'follows a header on the disk and in a buffer',
    withEditor(async (editor) => {
      editor.open('main.c', MAIN);
      await editor.diagnostics('main.c', (all) => all[0]?.code === 'missing-header');
      editor.write({ 'include/rate.h': '#define RATE 0\n' });
      report(editor, 'include/rate.h', CREATED);
      await editor.expect('main.c', 'division-by-zero');

      editor.open('include/rate.h');
      editor.replace('include/rate.h', '0', '10');
      await editor.expect('main.c');
      editor.close('include/rate.h');
      await editor.expect('main.c', 'division-by-zero');

      editor.write({ 'include/rate.h': '#define RATE 50\n' });
      report(editor, 'include/rate.h', CHANGED);
      await editor.expect('main.c');
      rmSync(join(editor.folder, 'include'), { recursive: true });
      report(editor, 'include', DELETED);
      await editor.status('main.c', 'incomplete');
    }),
  );

  it(
    'looks at the disk on a save, when the editor watches nothing',
    withEditor(
      async (editor) => {
        editor.open('main.c', MAIN);
        await editor.diagnostics('main.c', (all) => all[0]?.code === 'missing-header');
        editor.write({ 'include/rate.h': '#define RATE 1\n' });
        editor.notify('textDocument/didSave', { textDocument: { uri: editor.uri('main.c') } });
        await editor.expect('main.c');
      },
      { capabilities: {} },
    ),
  );

  it(
    'analyses a header alone, or in the open program that includes it',
    withEditor(async (editor) => {
      editor.write({ 'twice.h': 'static inline int twice(int n) { return 2 * n; }\n' });
      editor.open('twice.h');
      await editor.expect('twice.h', 'unbounded-input');
      editor.open('main.c', '#include "twice.h"\nint main(void) { return twice(21); }\n');
      await editor.expect('twice.h');
      assert.match((await editor.hover('twice.h', 'n; }')).contents.value, /21/);
      editor.close('main.c');
      await editor.expect('twice.h', 'unbounded-input');
    }),
  );

  it(
    'leaves a C++ header alone',
    withEditor(async (editor) => {
      editor.open('motor.h', 'class Motor {\n};\n', 'cpp');
      assert.match((await editor.status('motor.h', 'off')).detail, /C\+\+/);
      assert.deepEqual(await editor.diagnostics('motor.h'), []);
    }),
  );

  it(
    'reports in the files of a program that are not open, until it is closed',
    withEditor(async (editor) => {
      editor.write({
        'driftbound.json': '{ "sources": ["*.c"] }',
        'main.c': 'int share(int);\nint main(void) { return share(0); }\n',
        'share.c': 'int share(int n) { return 100 / n; }\n',
      });
      editor.open('main.c');
      await editor.expect('share.c', 'division-by-zero');
      await editor.status('main.c', 'alarms');
      editor.replace('main.c', '(0)', '(4)');
      await editor.expect('share.c');
      editor.replace('main.c', '(4)', '(0)');
      await editor.expect('share.c', 'division-by-zero');
      editor.close('main.c');
      await editor.expect('share.c');
    }),
  );

  it(
    'analyses a new source of a program that is proved already',
    withEditor(async (editor) => {
      editor.write({ 'driftbound.json': '{ "sources": ["*.c"] }', 'a.c': 'void a(void) {}', 'b.c': 'void b(void) {}' });
      editor.open('a.c');
      await editor.status('a.c', 'proved');
      editor.write({ 'new.c': 'int zero; int c(void) { return 1 / zero; }' });
      editor.open('new.c');
      assert.deepEqual(
        (await editor.diagnostics('new.c')).map((each) => each.code),
        ['division-by-zero'],
      );
    }),
  );

  it(
    'follows the configuration, and lowers the max-clock there',
    withEditor(async (editor) => {
      editor.write({ 'driftbound.json': '{ "max-clock": 3e9 }' });
      editor.open('a.c', UPTIME);
      const [alarm] = await editor.expect('a.c', 'int-overflow');
      const [fix] = await editor.fixes('a.c', alarm);
      assert.deepEqual(Object.keys(fix.edit.changes), [editor.uri('driftbound.json')]);
      editor.apply(fix);
      await editor.expect('a.c');
      editor.replace('driftbound.json', 'max-clock', 'max-clok');
      const [mistake] = await editor.expect('driftbound.json', 'directive');
      assert.match(mistake.message, /max-clock/);
      await editor.status('a.c', 'incomplete');
    }),
  );

  it(
    'gives each folder its own settings, with no restart',
    withEditor(async (editor) => {
      await editor.initialize({ workspaceFolders: ['one', 'two'].map((name) => ({ name, uri: editor.uri(name) })) });
      editor.write({ 'one/slow/rate.h': '#define RATE 0\n', 'one/fast/rate.h': '#define RATE 9\n', 'two/rate.h': '' });
      const inOne = (uri) => uri.startsWith(editor.uri('one'));
      editor.configure((uri) => (inOne(uri) ? { includePaths: ['slow'] } : { defines: ['RATE=0'] }));
      editor.open('one/main.c', MAIN);
      editor.open('two/main.c', MAIN);
      await editor.expect('one/main.c', 'division-by-zero');
      await editor.expect('two/main.c', 'division-by-zero');

      editor.configure((uri) => (inOne(uri) ? { includePaths: ['fast'] } : { enable: false }));
      await editor.status('one/main.c', 'proved');
      await editor.status('two/main.c', 'off');
      await editor.expect('two/main.c');
      assert.equal(await editor.ask('codeLens', 'two/main.c'), null);
    }, null),
  );
});
