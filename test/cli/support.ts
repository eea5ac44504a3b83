/** Runs the built command in a folder of its own. */
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

const COMMAND = join(__dirname, '../../dist/driftbound.js');

/** `files` are texts by name. */
export function run(words: string[], files: Record<string, string> = {}, environment = {}) {
  const cwd = mkdtempSync(join(tmpdir(), 'driftbound-'));
  try {
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(join(cwd, name)), { recursive: true });
      writeFileSync(join(cwd, name), text);
    }
    const env = { ...process.env, NO_COLOR: '', FORCE_COLOR: '', ...environment };
    return spawnSync(process.execPath, [COMMAND, ...words], { cwd, env, encoding: 'utf8' });
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

export function check(source: string, ...flags: string[]) {
  return run(['check', 'a.c', ...flags], { 'a.c': source });
}

export const COUNTER = 'int count;\nint main(void) {\n\tfor (;;) count += 1000;\n}\n';

/** A string in the alarm's operation holds a terminal escape, a link, a placeholder and a change of direction. */
export const AWKWARD_TEXT =
  'char get(const char *);\nint main(void) { return 1 / get("\x1b[2J\x9b [a](b) {0} \u202e`"); }\n';
