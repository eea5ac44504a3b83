/** Keeps the thread that analyses: starts it when it is needed, and brings a new one up to date when it dies. */
import { Worker } from 'node:worker_threads';
import { LSPErrorCodes, ResponseError, type CancellationToken } from 'vscode-languageserver/node';
import { threadLimits } from '../analysis/thread-limits';
import type { FromWorker, Queries, Query, ToWorker } from './messages';

export interface Owner {
  /** What a new thread must be told. */
  history(): ToWorker[];
  receive(message: Exclude<FromWorker, { kind: 'answer' | 'busy' }>): void;
  /** `cause` follows the word "because". `busyWith` is empty if the thread was not analysing. */
  died(cause: string, busyWith: readonly string[]): void;
}

/** A thread at work speaks several times a second. One that ignores an edit for this long is stuck on an old text. */
const LONGEST_SILENCE_MS = 30_000;

function causeOf({ code, message }: NodeJS.ErrnoException): string {
  if (code !== 'ERR_WORKER_OUT_OF_MEMORY') return `of an internal error: ${message}`;
  return 'the analysis ran out of memory. Raise the setting driftbound.memoryLimit, or analyse fewer files together';
}

export class Supervisor {
  private thread: Worker | null = null;
  private heapMb: number | undefined;
  private busyWith: readonly string[] = [];
  private readonly waiting = new Map<number, (answer: unknown) => void>();
  private lastId = 0;

  private watchdog: NodeJS.Timeout | undefined;

  constructor(
    private readonly script: string,
    private readonly owner: Owner,
  ) {}

  get running(): boolean {
    return this.thread !== null;
  }

  /** The history must already hold what `message` says, since a new thread is given that instead. */
  send(message: ToWorker): void {
    if (this.thread) this.thread.postMessage(message);
    else this.start();
    if (message.kind === 'edit') this.watchdog ??= setTimeout(() => this.start(), LONGEST_SILENCE_MS);
  }

  /** Null where there is no answer. */
  async ask<Kind extends keyof Queries>(
    query: Query<Kind>,
    token: CancellationToken,
  ): Promise<Queries[Kind]['answer'] | null> {
    const { thread } = this;
    if (!thread) return null;
    const id = ++this.lastId;
    const answer = await new Promise((resolve, reject) => {
      this.waiting.set(id, resolve);
      thread.postMessage({ kind: 'ask', id, query: query as Query } satisfies ToWorker);
      const cancel = () => {
        thread.postMessage({ kind: 'withdraw', id } satisfies ToWorker);
        reject(new ResponseError(LSPErrorCodes.RequestCancelled, 'The request was cancelled.'));
      };
      if (token.isCancellationRequested) cancel();
      else token.onCancellationRequested(cancel);
    }).finally(() => this.waiting.delete(id));
    return answer as Queries[Kind]['answer'] | null;
  }

  /** A heap is sized when its thread starts, so another limit takes another thread. */
  limitMemory(heapMb: number | undefined): void {
    if (heapMb === this.heapMb) return;
    this.heapMb = heapMb;
    this.stop();
  }

  /** In place of the present thread, if there is one. */
  start(): void {
    this.stop();
    const thread = new Worker(this.script, { resourceLimits: threadLimits(this.heapMb) });
    const end = (cause: string) => {
      if (this.thread !== thread) return;
      const { busyWith } = this;
      this.stop();
      this.owner.died(cause, busyWith);
    };
    thread.on('message', (message: FromWorker) => this.thread === thread && this.receive(message));
    thread.on('error', (error) => end(causeOf(error)));
    thread.on('exit', (status) => end(`the analysis ended with status ${status}`));
    this.thread = thread;
    for (const message of this.owner.history()) thread.postMessage(message);
  }

  stop(): void {
    void this.thread?.terminate();
    this.thread = null;
    this.receive({ kind: 'idle' });
    for (const resolve of this.waiting.values()) resolve(null);
  }

  private receive(message: FromWorker): void {
    clearTimeout(this.watchdog);
    this.watchdog = undefined;
    if (message.kind === 'idle') this.busyWith = [];
    if (message.kind === 'answer') this.waiting.get(message.id)?.(message.answer);
    else if (message.kind === 'busy') this.busyWith = message.uris;
    else this.owner.receive(message);
  }
}
