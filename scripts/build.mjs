/** Bundles the command line, the language server, its worker and the extension into dist/. */
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdir, rename, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import process from 'node:process';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const root = dirname(dirname(fileURLToPath(import.meta.url)));

const BUNDLES = [
  { name: 'driftbound', entry: 'server/src/main.ts', executable: true },
  { name: 'check', entry: 'server/src/cli/check.ts' },
  { name: 'check-thread', entry: 'server/src/cli/worker.ts' },
  { name: 'server', entry: 'server/src/lsp/server.ts' },
  { name: 'worker', entry: 'server/src/lsp/worker.ts' },
  { name: 'extension', entry: 'client/src/extension.ts' },
];

/** Between them they run most of the code that a small program needs. */
const WARM_UP_FILES = ['examples/motor_drive.c', 'examples/energy_meter.c', 'examples/uptime.c'];

/** `check` must not pay for loading the language server, which stays a file of its own. */
const separateServer = {
  name: 'separate-server',
  setup(bundler) {
    bundler.onResolve({ filter: /\/lsp\/server$/ }, () => ({ path: './server.js', external: true }));
  },
};

/** A server or a test that is running never sees half a bundle. */
async function writeAtomically(name, contents, mode = 0o644) {
  const path = join(root, 'dist', name);
  const temporary = `${path}.${process.pid}.tmp`;
  await mkdir(dirname(path), { recursive: true });
  await writeFile(temporary, contents, { mode });
  await rename(temporary, path);
}

async function compile(entry) {
  const { outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: [entry],
    bundle: true,
    platform: 'node',
    format: 'cjs',
    target: 'node20',
    // The UMD builds of some libraries load their parts in a way that cannot be bundled.
    mainFields: ['module', 'main'],
    supported: { 'dynamic-import': false },
    external: ['vscode'],
    plugins: [separateServer],
    logLevel: 'warning',
    write: false,
  });
  return outputFiles[0].text;
}

async function bundle({ name, entry, executable = false }) {
  const code = await compile(entry);
  const firstLine = executable ? '#!/usr/bin/env node' : `// ${createHash('sha256').update(code).digest('hex')}`;
  await writeAtomically(`${name}.js`, `${firstLine}\n${code}`, executable ? 0o755 : 0o644);
}

/** See server/src/cli/code-cache.ts. */
async function saveBytecode() {
  const input = `__dirname = ${JSON.stringify(join(root, 'dist'))};\n${await compile('server/src/cli/warm-up.ts')}`;
  const options = { cwd: root, input, maxBuffer: Infinity };
  await writeAtomically('check.cache', execFileSync(process.execPath, ['-', ...WARM_UP_FILES], options));
}

const failures = (await Promise.allSettled(BUNDLES.map(bundle))).filter(({ status }) => status === 'rejected');
// esbuild has printed its own errors.
for (const { reason } of failures) if (!reason.errors) process.stderr.write(`${reason}\n`);
if (failures.length > 0) process.exitCode = 1;
else await saveBytecode();
