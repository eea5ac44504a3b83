/** Bundles the command line, the language server, its worker and the extension into dist/. */
import { existsSync } from 'node:fs';
import { mkdir, rename, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import process from 'node:process';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const root = dirname(dirname(fileURLToPath(import.meta.url)));

const BUNDLES = [
  { name: 'driftbound', entry: 'server/src/main.ts', executable: true },
  { name: 'check', entry: 'server/src/cli/worker.ts' },
  { name: 'server', entry: 'server/src/lsp/server.ts' },
  { name: 'worker', entry: 'server/src/lsp/worker.ts' },
  { name: 'extension', entry: 'client/src/extension.ts' },
];

/** `check` must not pay for loading the language server, which stays a file of its own. */
const separateServer = {
  name: 'separate-server',
  setup(bundler) {
    bundler.onResolve({ filter: /\/lsp\/server$/ }, () => ({ path: './server.js', external: true }));
  },
};

/** A server or a test that is running never sees half a bundle. */
async function writeAtomically(path, contents, mode) {
  const temporary = `${path}.${process.pid}.tmp`;
  await mkdir(dirname(path), { recursive: true });
  await writeFile(temporary, contents, { mode });
  await rename(temporary, path);
}

async function bundle({ name, entry, executable = false }) {
  const { outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: [entry],
    outfile: `dist/${name}.js`,
    bundle: true,
    platform: 'node',
    format: 'cjs',
    target: 'node20',
    // The UMD builds of some libraries load their parts in a way that cannot be bundled.
    mainFields: ['module', 'main'],
    supported: { 'dynamic-import': false },
    external: ['vscode'],
    banner: executable ? { js: '#!/usr/bin/env node' } : {},
    plugins: [separateServer],
    logLevel: 'warning',
    write: false,
  });
  for (const file of outputFiles) await writeAtomically(file.path, file.contents, executable ? 0o755 : 0o644);
}

const outcomes = await Promise.allSettled(BUNDLES.filter(({ entry }) => existsSync(`${root}/${entry}`)).map(bundle));
for (const { status, reason } of outcomes) {
  if (status === 'fulfilled') continue;
  process.exitCode = 1;
  // esbuild has printed its own errors.
  if (!reason.errors) process.stderr.write(`${reason}\n`);
}
