/** Real VS Code with no desktop: code-server on the loopback address, shown in headless Chromium. */
import { execSync, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { ROOT } from '../lsp/editor';

const VERSION = '4.100.3';
export const HOME = join(ROOT, '.editor-test');
const PACKAGE = join(HOME, 'node_modules', 'code-server');
const ENTRY = join(PACKAGE, 'out', 'node', 'entry.js');

/** Its own install script fails offline, on a download that only the file search needs. */
function install() {
  const marker = join(HOME, `installed-${VERSION}-node-${process.versions.modules}`);
  if (existsSync(marker)) return;
  mkdirSync(HOME, { recursive: true });
  writeFileSync(join(HOME, 'package.json'), '{ "private": true }\n');
  const npm = (words, cwd) =>
    execSync(`npm ${words}`, { cwd, stdio: 'inherit', env: { ...process.env, npm_config_build_from_source: 'true' } });
  const quietly = '--omit=dev --ignore-scripts --no-audit --no-fund';
  const vscode = join(PACKAGE, 'lib', 'vscode');
  npm(`install code-server@${VERSION} ${quietly}`, HOME);
  npm(`install ${quietly}`, vscode);
  npm(`install ${quietly}`, join(vscode, 'extensions'));
  npm('rebuild @vscode/spdlog native-watchdog', vscode);
  npm('rebuild argon2', HOME);
  writeFileSync(marker, '');
}

function findChromium() {
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const found = process.env.PATH.split(delimiter)
    .flatMap((folder) => names.map((name) => join(folder, name)))
    .find(existsSync);
  if (!found) throw new Error(`The editor test needs one of these on the PATH: ${names.join(', ')}.`);
  return found;
}

function addressOf(server) {
  return new Promise<string>((resolve, reject) => {
    let output = '';
    server.stdout.on('data', (chunk) => {
      const address = /http:\/\/127\.0\.0\.1:\d+(?=\/)/.exec((output += chunk));
      if (address) resolve(address[0]);
    });
    server.once('exit', () => reject(new Error(`code-server did not start: ${output}`)));
  });
}

/** Installs the packaged extension in a new profile under `scratch`. */
export async function startVsCode(scratch, settings) {
  install();
  const executablePath = findChromium();
  const data = join(scratch, 'data');
  mkdirSync(join(data, 'User'), { recursive: true });
  writeFileSync(join(data, 'User', 'settings.json'), JSON.stringify(settings));
  const command = [
    ENTRY,
    '--user-data-dir',
    data,
    '--extensions-dir',
    join(scratch, 'extensions'),
    '--config',
    join(scratch, 'config.yaml'),
  ];
  const env = { ...process.env, EXTENSIONS_GALLERY: '{}', XDG_DATA_HOME: scratch };
  execFileSync(process.execPath, [...command, '--install-extension', join(ROOT, 'driftbound.vsix')], { env });

  const flags =
    '--auth none --bind-addr 127.0.0.1:0 --disable-telemetry --disable-update-check --disable-workspace-trust';
  // No name resolves, so that nothing leaves the machine. A webview's files come from its service worker.
  const offline = [
    '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
    '--no-proxy-server',
    '--disable-background-networking',
    '--disable-quic',
  ];
  const browser = await chromium.launch({ executablePath, args: [...offline, '--disable-gpu'] });
  // In a group of its own, so that the extension host and the language server end with it.
  const server = spawn(process.execPath, [...command, ...flags.split(' ')], {
    env,
    detached: true,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const stop = async () => {
    await browser.close();
    if (server.exitCode !== null) return;
    process.kill(-server.pid, 'SIGKILL');
    await once(server, 'exit');
  };
  try {
    const address = await addressOf(server);
    const page = await browser.newPage({ viewport: { width: 1200, height: 680 }, deviceScaleFactor: 1.5 });
    await page.route(
      (url) => url.origin !== address,
      (route) => route.abort(),
    );
    page.setDefaultTimeout(60_000);
    return { page, address, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
