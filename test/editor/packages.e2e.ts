/** What is shipped holds what it needs, and works outside the checkout. */
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { listFiles, PackageManager } from '@vscode/vsce';
import { Editor, ROOT, UPTIME } from '../lsp/editor';

describe('the packages', () => {
  let scratch;
  before(() => (scratch = mkdtempSync(join(tmpdir(), 'driftbound-'))));
  after(() => rmSync(scratch, { recursive: true, force: true }));

  const run = (command, words, cwd) => execFileSync(command, words, { cwd, encoding: 'utf8', stdio: 'pipe' });

  async function tryInstall(name, source) {
    const folder = join(scratch, name);
    mkdirSync(folder);
    writeFileSync(join(folder, 'package.json'), '{}');
    writeFileSync(join(folder, 'a.c'), `// driftbound: max-clock 1h\n${UPTIME}`);
    run('npm', ['install', '--no-audit', '--no-fund', '--prefer-offline', source], folder);
    const command = join(folder, 'node_modules', '.bin', 'driftbound');
    assert.match(run(command, ['check', 'a.c'], folder), /proved/);
    const editor = new Editor([command]);
    try {
      await editor.initialize();
      editor.open('a.c', UPTIME);
      const [alarm] = await editor.expect('a.c', 'int-overflow');
      assert.match(readFileSync(new URL(alarm.codeDescription.href), 'utf8'), /int-overflow/);
    } finally {
      await editor.dispose();
    }
  }

  it('make a small .vsix with every file that its manifest names, and no source', async () => {
    assert.ok(statSync(join(ROOT, 'driftbound.vsix')).size < 2e6);
    const files = await listFiles({ cwd: ROOT, packageManager: PackageManager.None });
    const { main, icon, contributes } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
    const named = JSON.stringify([main, icon, contributes]).match(/\w[\w/-]*\/[\w.-]+\.(js|json|png|md)(?=")/g);
    assert.deepEqual(
      named.filter((file) => !files.includes(file)),
      [],
    );
    assert.deepEqual(
      files.filter((file) => /\.(ts|map)$|^(test|node_modules)\//.test(file)),
      [],
    );
  });

  it('install from the tarball', async () => {
    const [{ filename }] = JSON.parse(run('npm', ['pack', '--json', '--silent', '--pack-destination', scratch], ROOT));
    await tryInstall('from-tarball', join(scratch, filename));
  });

  it('install from the last commit, by a git URL', () => tryInstall('from-git', `git+${pathToFileURL(ROOT)}`));
});
