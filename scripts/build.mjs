/** Bundles the command line, the language server, its worker and the extension into dist/. */
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdir, readdir, readFile, rename, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import process from 'node:process';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const root = dirname(dirname(fileURLToPath(import.meta.url)));

/** Between them they run most of the code that a small program needs. */
const WARM_UP_FILES = ['examples/motor_drive.c', 'examples/energy_meter.c', 'examples/uptime.c'];

/** `check` must not pay for loading the language server, which stays a file of its own. */
const separateServer = {
  name: 'separate-server',
  setup(bundler) {
    bundler.onResolve({ filter: /\/lsp\/server$/ }, () => ({ path: './server.js', external: true }));
  },
};

/** Each of these takes several milliseconds to load, and `check` seldom calls it. */
const DEFERRED_FUNCTIONS = { 'node:crypto': ['createHash'], 'node:child_process': ['spawn'] };

const deferLoading = {
  name: 'defer-loading',
  setup(bundler) {
    bundler.onResolve({ filter: /^node:/ }, ({ path, namespace }) =>
      namespace === 'file' && path in DEFERRED_FUNCTIONS ? { path, namespace: 'deferred' } : null,
    );
    bundler.onLoad({ filter: /./, namespace: 'deferred' }, ({ path }) => ({
      contents: DEFERRED_FUNCTIONS[path]
        .map((name) => `export const ${name} = (...all) => require('${path}').${name}(...all);`)
        .join('\n'),
    }));
  },
};

/** What `check` loads is minified, since reading it is much of a small run. The others keep their names for stack traces. */
const BUNDLES = [
  {
    name: 'driftbound',
    entry: 'server/src/main.ts',
    plugins: [separateServer, deferLoading],
    minify: true,
    executable: true,
  },
  { name: 'check', entry: 'server/src/cli/check.ts', plugins: [deferLoading], minify: true },
  { name: 'check-thread', entry: 'server/src/cli/worker.ts' },
  { name: 'server', entry: 'server/src/lsp/server.ts' },
  { name: 'worker', entry: 'server/src/lsp/worker.ts' },
  { name: 'extension', entry: 'client/src/extension.ts' },
];

/** A server or a test that is running never sees half a bundle. */
async function writeAtomically(name, contents, mode = 0o644) {
  const path = join(root, 'dist', name);
  const temporary = `${path}.${process.pid}.tmp`;
  await mkdir(dirname(path), { recursive: true });
  await writeFile(temporary, contents, { mode });
  await rename(temporary, path);
}

async function compile(entry, plugins = [], minify = false) {
  const { outputFiles, metafile } = await build({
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
    plugins,
    minify,
    logLevel: 'warning',
    write: false,
    metafile: true,
  });
  const packages = Object.keys(metafile.inputs).flatMap(
    (path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
  );
  // esbuild leaves regular expressions as they are, and one wide character doubles the size of the source in memory.
  const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return { code: outputFiles[0].text.replace(/[\u0080-\uffff]/g, escape), packages };
}

async function bundle({ name, entry, plugins, minify, executable = false }) {
  const { code, packages } = await compile(entry, plugins, minify);
  const firstLine = executable ? '#!/usr/bin/env node' : `// ${createHash('sha256').update(code).digest('hex')}`;
  await writeAtomically(`${name}.js`, `${firstLine}\n${code}`, executable ? 0o755 : 0o644);
  return packages;
}

/** The licences of the bundled libraries ask that their notices go with them. */
async function saveNotices(packages) {
  const notices = [...new Set(packages)].sort().map(async (folder) => {
    const name = folder.split('node_modules/').at(-1);
    const file = (await readdir(join(root, folder))).find((each) => /^licen[cs]e/i.test(each));
    if (!file) throw new Error(`${name} is bundled, but has no licence file.`);
    return `${name}\n${'-'.repeat(name.length)}\n\n${(await readFile(join(root, folder, file), 'utf8')).trim()}\n`;
  });
  await writeAtomically('THIRD-PARTY.txt', [...new Set(await Promise.all(notices))].join('\n\n'));
}

/** See server/src/cli/code-cache.ts. */
async function saveBytecode() {
  const { code } = await compile('server/src/cli/warm-up.ts');
  const input = `__dirname = ${JSON.stringify(join(root, 'dist'))};\n${code}`;
  const options = { cwd: root, input, maxBuffer: Infinity };
  await writeAtomically('check.cache', execFileSync(process.execPath, ['-', ...WARM_UP_FILES], options));
}

const outcomes = await Promise.allSettled(BUNDLES.map(bundle));
const failures = outcomes.filter(({ status }) => status === 'rejected');
// esbuild has printed its own errors.
for (const { reason } of failures) if (!reason.errors) process.stderr.write(`${reason}\n`);
if (failures.length > 0) process.exitCode = 1;
else await Promise.all([saveNotices(outcomes.flatMap(({ value }) => value)), saveBytecode()]);
