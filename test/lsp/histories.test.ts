/** However the files were opened, edited, saved and closed, the editor ends up with what a new server would show. */
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { abilitiesOf } from '../../server/src/lsp/abilities';
import { Scheduler } from '../../server/src/lsp/background/scheduler';
import { OpenDocument } from '../../server/src/lsp/documents';
import { readSettings } from '../../server/src/lsp/settings';

const main = (body) => `#include "rate.h"\nint share(int);\nint main(void) { return ${body}; }\n`;
const TEXTS = {
  'main.c': [main('share(RATE)'), main('1 / RATE'), main('half(RATE)'), 'int main(void) { return }'],
  'share.c': ['int share(int n) { return 9 / n; }', '\nint share(int n) { return n; }'],
  'rate.h': ['#define RATE 0\n', '#define RATE 0\nstatic int half(int n) { return 2 / n; }\n', '#define RATE 5\n'],
  'driftbound.json': ['{}', '{ "sources": ["*.c"] }', '{ "sources": ["main.c"] }', '{ "sources": 1 }'],
};

/** An editor's side of the conversation. Its messages reach the scheduler a few checkpoints apart. */
class Client {
  readonly documents = new Map();
  private readonly shown = new Map();
  private readonly queue = [];
  private readonly scheduler;

  constructor(
    private readonly folder,
    gap,
  ) {
    let polls = 0;
    this.scheduler = new Scheduler(abilitiesOf(), {
      take: () => (polls++ % gap === 0 ? this.queue.shift() : undefined),
      post: (message) => {
        if (message.kind === 'diagnostics') this.shown.set(message.uri, message);
        if (message.kind === 'status') this.shown.set(`status of ${message.status.uri}`, message.status);
      },
    });
  }

  open(name, text) {
    const uri = pathToFileURL(join(this.folder, name)).href;
    const document = new OpenDocument({ uri, languageId: 'c', version: 1, text }, undefined);
    const scope = { settings: readSettings({}), folder: this.folder };
    this.documents.set(name, document);
    this.queue.push({ kind: 'open', document: document.whole }, { kind: 'configure', path: document.path, scope });
  }

  act({ action, name, choice }) {
    const [document, path] = [this.documents.get(name), join(this.folder, name)];
    const text = TEXTS[name][choice % TEXTS[name].length];
    if (action === 'type' && !document) this.open(name, text);
    else if (action === 'type') {
      const version = document.version + 1;
      this.queue.push({ kind: 'edit', path, version, splices: document.edit([{ text }], version) });
    } else if (action === 'close') {
      if (this.documents.delete(name)) this.queue.push({ kind: 'close', path });
    } else {
      this.settle();
      if (action === 'write') writeFileSync(path, text);
      else rmSync(path, { force: true });
      this.queue.push({ kind: 'disk', changed: [], createdOrDeleted: [path] });
    }
  }

  /** What is on the screen once the server is idle. */
  settle() {
    while (this.queue.length > 0) this.scheduler.wake(this.queue.shift());
    const screen = {};
    for (const [key, { diagnostics, stale }] of this.shown) {
      if (diagnostics?.length > 0) screen[key] = [stale, diagnostics.map((each) => JSON.stringify(each)).sort()];
    }
    for (const [name, { uri, version }] of this.documents) {
      assert.equal(this.shown.get(uri).version, version);
      // Of two open programs that include a header, either may speak for it.
      if (name !== 'rate.h') screen[name] = this.shown.get(`status of ${uri}`);
    }
    return screen;
  }
}

describe('any history of a workspace', () => {
  it('ends with the diagnostics and the statuses of a new server', () => {
    const step = fc.record({
      action: fc.constantFrom('type', 'type', 'type', 'close', 'write', 'delete'),
      name: fc.constantFrom(...Object.keys(TEXTS)),
      choice: fc.nat(11),
    });
    const history = fc.array(step, { maxLength: 14, size: 'max' });
    const property = fc.property(history, fc.integer({ min: 1, max: 9 }), (actions, gap) => {
      const folder = mkdtempSync(join(tmpdir(), 'driftbound-'));
      try {
        for (const [name, [text]] of Object.entries(TEXTS)) writeFileSync(join(folder, name), text);
        const [used, fresh] = [new Client(folder, gap), new Client(folder, 1)];
        for (const each of actions) used.act(each);
        for (const [name, document] of used.documents) fresh.open(name, document.whole.text);
        assert.deepEqual(used.settle(), fresh.settle());
      } finally {
        rmSync(folder, { recursive: true });
      }
    });
    const steps = (text) =>
      text
        .split(', ')
        .map((each) => each.split(' '))
        .map(([action, name]) => ({ action, name, choice: 5 }));
    const examples: [ReturnType<typeof steps>, number][] = [
      [steps('type main.c, type driftbound.json'), 2],
      [steps('delete main.c, type driftbound.json, type share.c, delete share.c'), 1],
    ];
    fc.assert(property, { seed: 1, numRuns: 150, examples });
  });
});
