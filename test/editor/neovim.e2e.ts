import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { ROOT, UPTIME } from '../lsp/editor';

describe('Neovim', () => {
  let scratch;
  before(() => (scratch = mkdtempSync(join(tmpdir(), 'driftbound-'))));
  after(() => rmSync(scratch, { recursive: true, force: true }));

  it('shows the alarm, the hover and the lens, and applies the fix, when set up as the manual says', () => {
    const [, setUp] = /```lua\n([^]*?)```/.exec(readFileSync(join(ROOT, 'docs', 'editors.md'), 'utf8'));
    writeFileSync(join(scratch, 'init.lua'), setUp);
    writeFileSync(join(scratch, 'a.c'), UPTIME.replace('uptime++', '/* 時計 😀 */ uptime++').replaceAll('\n', '\r\n'));
    symlinkSync(join(ROOT, 'dist', 'driftbound.js'), join(scratch, 'driftbound'));
    const env = {
      ...process.env,
      PATH: scratch + delimiter + process.env.PATH,
      XDG_CACHE_HOME: scratch,
      XDG_STATE_HOME: scratch,
    };
    const words = ['--headless', '-n', '-i', 'NONE', '-u', 'init.lua', 'a.c', '-S', join(__dirname, 'neovim.lua')];
    const seen = JSON.parse(execFileSync('nvim', words, { cwd: scratch, env, encoding: 'utf8', timeout: 120_000 }));
    assert.equal(seen.failure, undefined);
    assert.equal(seen.underlined, 'uptime++');
    assert.match(seen.hover, /clock/);
    assert.match(seen.lenses.join(), /Safe for .*248 days/);
    assert.match(seen.text, /^\/\/ driftbound: max-clock \d+$/m);
  });
});
