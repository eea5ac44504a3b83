/** What happens in the middle of an analysis. Messages are slipped in at chosen checkpoints, and the clock is ours. */
import assert from 'node:assert/strict';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { mock } from 'node:test';
import { pathToFileURL } from 'node:url';
import { abilitiesOf } from '../../server/src/lsp/abilities';
import { Scheduler } from '../../server/src/lsp/background/scheduler';
import { OpenDocument } from '../../server/src/lsp/documents';
import { readSettings } from '../../server/src/lsp/settings';
import { UPTIME } from './editor';

class Bench {
  readonly posted = [];
  readonly document;
  private readonly scheduler;
  private queue = [];
  /** Given the number of the checkpoint, from 0; it returns the messages that arrive there. */
  private during = (_checkpoint) => [];
  private checkpoints = 0;
  private busy = false;

  constructor(text) {
    const uri = pathToFileURL(join(tmpdir(), 'driftbound-nowhere', 'a.c')).href;
    this.document = new OpenDocument({ uri, languageId: 'c', version: 1, text }, undefined);
    this.scheduler = new Scheduler(abilitiesOf({ workspace: { codeLens: { refreshSupport: true } } }), {
      post: (message) => {
        this.posted.push(message);
        this.busy = message.kind === 'busy' || (this.busy && message.kind !== 'idle');
      },
      take: () => {
        const next = this.queue.shift();
        if (!next && this.busy) this.queue = this.during(this.checkpoints++);
        return next;
      },
    });
    this.send({ kind: 'open', document: this.document.whole });
    this.send({ kind: 'configure', path: this.document.path, scope: { settings: readSettings({}), folder: null } });
  }

  /** Returns what was posted until the thread was idle again. */
  send(message, during = (_checkpoint) => []) {
    const before = this.posted.length;
    [this.during, this.checkpoints] = [during, 0];
    this.scheduler.wake(message);
    return this.posted.slice(before);
  }

  edit(text) {
    const version = this.document.version + 1;
    return { kind: 'edit', path: this.document.path, version, splices: this.document.edit([{ text }], version) };
  }

  ask(id, kind, given) {
    return { kind: 'ask', id, query: { kind, path: this.document.path, given } };
  }
}

const only = (kind, messages) => messages.filter((each) => each.kind === kind);
const MOVED = `int pad(void) { return 1; }\n${UPTIME}`;

describe('the scheduler', () => {
  /** Makes each look at the clock take this long. */
  const slowDown = (milliseconds) => {
    let now = performance.now();
    mock.method(performance, 'now', () => (now += milliseconds));
  };
  afterEach(() => mock.restoreAll());

  it('gives up a run at a new edit, and ends with the result of a fresh one', () => {
    const final = UPTIME.replace('uptime++', 'uptime += 7');
    const fresh = only('diagnostics', new Bench(final).posted).at(-1);
    for (const checkpoint of [0, 1, 2, 4]) {
      const bench = new Bench(UPTIME);
      const posted = bench.send(bench.edit(MOVED), (at) => (at === checkpoint ? [bench.edit(final)] : []));
      assert.deepEqual(only('diagnostics', posted).at(-1), { ...fresh, version: 3 });
      if (checkpoint === 0) assert.ok(only('diagnostics', posted).every((each) => each.stale || each.version === 3));
    }
  });

  it('answers a hover at once from the last result, at its new place, and says that it is old', () => {
    const bench = new Bench(UPTIME);
    const question = bench.ask(1, 'hover', { line: 6, character: 5 });
    const [{ answer }] = only(
      'answer',
      bench.send(bench.edit(MOVED), (at) => (at === 0 ? [question] : [])),
    );
    assert.equal(answer.range.start.line, 6);
    assert.match(answer.contents.value, /before the last change[^]*clock/);
    assert.doesNotMatch(only('answer', bench.send(question))[0].answer.contents.value, /before the last change/);
  });

  it('moves old diagnostics through a long run, marked as stale, and reports progress', () => {
    const bench = new Bench(UPTIME);
    slowDown(2000);
    const posted = bench.send(bench.edit(MOVED), (at) => (at === 0 ? [bench.ask(1, 'lenses', null)] : []));
    const published = only('diagnostics', posted);
    assert.deepEqual([published[0].stale, published.at(-1).stale], [true, false]);
    for (const { diagnostics } of published) {
      assert.equal(diagnostics.find((each) => each.code === 'int-overflow').range.start.line, 6);
    }
    assert.deepEqual(
      only('status', posted)
        .map(({ status }) => status.state)
        .slice(0, 2),
      ['analysing', 'alarms'],
    );
    assert.match(only('answer', posted)[0].answer[0].command.title, /^Analysing/);
    assert.ok(only('progress', posted).length > 0);
  });

  it('does not hold diagnostics back for a slow search of the safe clock', () => {
    slowDown(2000);
    const messages = only('diagnostics', new Bench(UPTIME).posted).map(({ diagnostics }) => diagnostics[0].message);
    assert.deepEqual(
      messages.map((each) => /248 days/.test(each)),
      [false, true],
    );
  });

  it('offers a fix only from a result of the present text', () => {
    const bench = new Bench(UPTIME);
    const range = { start: { line: 6, character: 5 }, end: { line: 6, character: 5 } };
    const question = bench.ask(1, 'fixes', { range, atDiagnostic: true });
    const [{ answer }] = only(
      'answer',
      bench.send(bench.edit(MOVED), (at) => (at === 0 ? [question] : [])),
    );
    assert.match(answer[0].title, /max-clock/);
    assert.equal(Object.values(answer.at(-1).edit.changes)[0][0].range.start.line, 6);
  });

  it('is not disturbed by files that no program reads', () => {
    const bench = new Bench(UPTIME);
    const build = { kind: 'disk', changed: [], createdOrDeleted: [join(tmpdir(), 'driftbound-nowhere', 'a.o')] };
    assert.deepEqual(bench.send(build), [{ kind: 'idle' }]);
  });
});
