/** A scripted editor that drives the bundled server over stdio. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { createMessageConnection } from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';

export const ROOT = join(__dirname, '..', '..');
const HINT = 4;

const CAPABILITIES = {
  textDocument: { hover: { contentFormat: ['markdown'] }, completion: { completionItem: { snippetSupport: true } } },
  workspace: {
    configuration: true,
    workspaceFolders: true,
    didChangeWatchedFiles: { dynamicRegistration: true },
  },
  experimental: { driftbound: true },
};

export const UPTIME = `#include <stdint.h>
// driftbound: tick-rate 100
static int32_t uptime;
int main(void) {
  for (;;) {
    uptime++;
  }
}
`;

export class Editor {
  readonly folder = realpathSync(mkdtempSync(join(tmpdir(), 'driftbound é ')));
  /** Every notification and request of the server, in order. */
  readonly received = [];
  /** What the editor answers when asked for the settings of a URI. */
  settingsFor = (_uri) => ({});
  readonly process;
  readonly connection;
  private readonly documents = new Map();
  private wake = () => {};

  constructor(command = [process.execPath, join(ROOT, 'dist', 'driftbound.js')]) {
    this.process = spawn(command[0], [...command.slice(1), 'lsp', '--stdio'], { stdio: ['pipe', 'pipe', 'inherit'] });
    this.connection = createMessageConnection(this.process.stdout, this.process.stdin);
    const record = (method, params) => {
      this.received.push({ method, params });
      this.wake();
      return method === 'workspace/configuration'
        ? params.items.map(({ scopeUri }) => this.settingsFor(scopeUri))
        : null;
    };
    this.connection.onNotification(record);
    this.connection.onRequest(record);
    this.connection.listen();
  }

  async initialize(params = {}) {
    const defaults = { processId: null, rootUri: this.uri(''), capabilities: CAPABILITIES };
    const result = await this.connection.sendRequest('initialize', { ...defaults, ...params });
    this.notify('initialized', {});
    return result;
  }

  async dispose() {
    this.connection.dispose();
    if (this.process.kill()) await once(this.process, 'exit');
    rmSync(this.folder, { recursive: true });
  }

  /** `name` is a URI, or a path in the workspace. */
  uri(name) {
    return /^\w+:/.test(name) ? name : pathToFileURL(join(this.folder, name)).href;
  }

  notify(method, params) {
    void this.connection.sendNotification(method, params);
  }

  write(files) {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(join(this.folder, name)), { recursive: true });
      writeFileSync(join(this.folder, name), content);
    }
  }

  /** With no text, it is read from the disk. */
  open(name, text = readFileSync(fileURLToPath(this.uri(name)), 'utf8'), languageId = 'c') {
    const uri = this.uri(name);
    this.documents.set(uri, TextDocument.create(uri, languageId, 1, text));
    this.notify('textDocument/didOpen', { textDocument: { uri, languageId, version: 1, text } });
  }

  close(name) {
    this.documents.delete(this.uri(name));
    this.notify('textDocument/didClose', { textDocument: { uri: this.uri(name) } });
  }

  text(name, range?) {
    return this.documents.get(this.uri(name)).getText(range);
  }

  /** Of the last place where `text` is written. */
  rangeOf(name, text) {
    const document = this.documents.get(this.uri(name));
    const offset = document.getText().lastIndexOf(text);
    if (offset < 0) throw new Error(`${name} does not hold ${text}`);
    return { start: document.positionAt(offset), end: document.positionAt(offset + text.length) };
  }

  change(name, contentChanges) {
    const document = this.documents.get(this.uri(name));
    const { uri, version } = TextDocument.update(document, contentChanges, document.version + 1);
    this.notify('textDocument/didChange', { textDocument: { uri, version }, contentChanges });
  }

  replace(name, old, text) {
    this.change(name, [{ range: this.rangeOf(name, old), text }]);
  }

  apply({ edit }) {
    for (const uri of Object.keys(edit.changes)) {
      if (!this.documents.has(uri)) this.open(uri);
      this.change(
        uri,
        edit.changes[uri].map(({ range, newText }) => ({ range, text: newText })),
      );
    }
  }

  configure(settingsFor) {
    this.settingsFor = settingsFor;
    this.notify('workspace/didChangeConfiguration', { settings: null });
  }

  ask(method, name, params = {}) {
    return this.connection.sendRequest(`textDocument/${method}`, { textDocument: { uri: this.uri(name) }, ...params });
  }

  hover(name, text) {
    return this.ask('hover', name, { position: this.rangeOf(name, text).start });
  }

  fixes(name, diagnostic) {
    return this.ask('codeAction', name, { range: diagnostic.range, context: { diagnostics: [diagnostic] } });
  }

  /** Waits until the server's latest message of this kind, about this document, is as `wanted`. */
  async latest(method, name, wanted = (_params) => true) {
    for (;;) {
      const found = this.received.findLast(
        (each) => each.method === method && (!name || each.params.uri === this.uri(name)),
      );
      if (found && wanted(found.params)) return found.params;
      await new Promise<void>((resolve) => (this.wake = resolve));
    }
  }

  /** Those of the present version, without dimmed code. */
  async diagnostics(name, wanted = (_diagnostics) => true) {
    const shown = ({ diagnostics }) => diagnostics.filter((each) => each.severity !== HINT);
    const isCurrent = ({ version }) => version === this.documents.get(this.uri(name))?.version;
    return shown(
      await this.latest('textDocument/publishDiagnostics', name, (each) => isCurrent(each) && wanted(shown(each))),
    );
  }

  /** Waits for exactly these kinds. */
  expect(name, ...codes) {
    return this.diagnostics(name, (all) => all.map((each) => each.code).join() === codes.join());
  }

  status(name, state) {
    return this.latest('driftbound/status', name, (each) => each.state === state);
  }
}

/** A test with a server of its own. */
export function withEditor(test, params?) {
  return async function () {
    const editor = new Editor();
    // Ahead of mocha's own limit, so that the server is ended and what it said is shown.
    let timer;
    const tooLate = new Promise((_, reject) => {
      const said = () => JSON.stringify(editor.received.slice(-6), null, 1);
      timer = setTimeout(
        () => reject(new Error(`Still waiting. The server last said ${said()}`)),
        this.timeout() * 0.8,
      );
    });
    try {
      await Promise.race([
        tooLate,
        (params === null ? Promise.resolve() : editor.initialize(params)).then(() => test(editor)),
      ]);
    } finally {
      clearTimeout(timer);
      await editor.dispose();
    }
  };
}
