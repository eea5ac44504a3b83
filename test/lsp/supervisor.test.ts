import assert from 'node:assert/strict';
import { EventEmitter, once } from 'node:events';
import { join } from 'node:path';
import { mock } from 'node:test';
import { CancellationToken } from 'vscode-languageserver/node';
import { Supervisor } from '../../server/src/lsp/supervisor';

const edit = (path) => ({ kind: 'edit' as const, path, version: 1, splices: [] });

describe('the supervisor', () => {
  let events, supervisor;
  beforeEach(async () => {
    events = new EventEmitter();
    supervisor = new Supervisor(join(__dirname, 'faulty-worker.mjs'), {
      history: () => [edit('history')],
      receive: (message) => events.emit(message.kind, message),
      died: (cause) => events.emit('died', cause),
    });
    supervisor.start();
    await once(events, 'log');
  });
  afterEach(() => {
    mock.restoreAll();
    supervisor.stop();
  });

  for (const [fault, cause] of Object.entries({ throw: /internal error: planted/, exit: /status 3/ })) {
    it(`names the cause of a death by ${fault}, leaves no question open, and starts again when needed`, async () => {
      supervisor.send(edit(fault));
      const answer = supervisor.ask({ kind: 'lenses', path: '', given: null }, CancellationToken.None);
      assert.match((await once(events, 'died'))[0], cause);
      assert.equal(await answer, null);
      supervisor.send(edit('next'));
      assert.equal((await once(events, 'log'))[0].text, 'history');
    });
  }

  it('replaces a thread that no longer answers', async () => {
    const timers = mock.method(globalThis, 'setTimeout');
    supervisor.send(edit('hang'));
    const [expire] = timers.mock.calls[0].arguments;
    expire();
    assert.equal((await once(events, 'log'))[0].text, 'history');
  });
});
