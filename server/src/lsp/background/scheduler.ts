/** Decides what to analyse next, and gives way to the editor at every checkpoint. There is no debounce. */
import { Cancelled, type Analysis, type Progress } from '../../analysis/api';
import type { Abilities } from '../abilities';
import type { Post, ToWorker } from '../messages';
import { Answers } from './answers';
import { Presenter } from './diagnostics';
import { Result, type Program } from './program';
import { Programs } from './programs';
import { Publisher } from './publisher';
import { Questions } from './questions';

/** A small program's diagnostics wait this long for their safe clocks, so that its messages do not change twice. */
const SEARCH_GRACE_MS = 250;
const MOST_CHECKS_IN_A_SMALL_PROGRAM = 100;
/** A result that comes sooner than this needs no old diagnostics moved ahead of it. */
const MOVE_AFTER_MS = 250;
/** Work that ends sooner than this shows no progress; after that, progress is sent this often. */
const PROGRESS_AFTER_MS = 1000;
const PROGRESS_EVERY_MS = 250;

export interface Port {
  readonly post: Post;
  /** The next message, if one is waiting. */
  take(): ToWorker | undefined;
}

export class Scheduler {
  private readonly programs = new Programs();
  private readonly publisher: Publisher;
  private readonly questions: Questions;
  /** Whether a text or a setting has changed since the run in hand began. */
  private interrupted = false;
  private publishAt = Infinity;
  private progressAt = Infinity;

  constructor(
    abilities: Abilities,
    private readonly port: Port,
  ) {
    const presenter = new Presenter(this.programs);
    this.publisher = new Publisher(this.programs, presenter, port.post);
    this.questions = new Questions(
      this.programs,
      new Answers(this.programs, presenter, abilities),
      abilities,
      port.post,
    );
  }

  /** Takes a message while idle, and works until all is up to date. */
  wake(message: ToWorker): void {
    this.receive(message);
    this.progressAt = performance.now() + PROGRESS_AFTER_MS;
    for (let program = this.next(); program; program = this.next()) {
      this.port.post({ kind: 'busy', uris: this.programs.members(program).map(({ uri }) => uri) });
      this.interrupted = false;
      try {
        if (program.current) this.search(program, program.current.analysis);
        else this.analyse(program);
      } catch (error) {
        if (!(error instanceof Cancelled)) throw error;
      }
    }
    if (this.publishAt < Infinity) this.publish();
    this.questions.serve();
    this.port.post({ kind: 'idle' });
  }

  /** Every program's diagnostics come before any program's safe clocks. */
  private next(): Program | null {
    this.drain();
    this.programs.place();
    this.publisher.publishStatuses();
    return this.programs.mostUrgent((each) => each.stale) ?? this.programs.mostUrgent((each) => each.searchPending);
  }

  private analyse(program: Program): void {
    const started = performance.now();
    const loaded = this.programs.load(program);
    if (!loaded) return this.finish();
    program.host = loaded.host;
    const analysis = program.analyser.analyse(loaded, {
      checkpoint: (progress) => this.checkpoint(progress),
    });
    program.result = new Result(analysis, loaded.host);
    program.stale = false;
    const { headline, searchPending, checks } = analysis.report;
    const searchIsQuick = checks.total <= MOST_CHECKS_IN_A_SMALL_PROGRAM && !program.searchIsSlow;
    if (searchPending && searchIsQuick) this.publishAt = performance.now() + SEARCH_GRACE_MS;
    else this.finish();
    this.port.post({
      kind: 'log',
      level: 'log',
      text: `${program.key}: ${headline} (${Math.round(performance.now() - started)} ms)`,
    });
  }

  private search(program: Program, analysis: Analysis): void {
    const started = performance.now();
    try {
      analysis.searchSafeClocks({ checkpoint: (progress) => this.checkpoint(progress) });
      program.searchIsSlow = false;
    } finally {
      if (performance.now() - started > SEARCH_GRACE_MS) program.searchIsSlow = true;
    }
    this.finish();
  }

  private finish(): void {
    this.programs.place();
    this.publish();
    this.questions.serve();
    this.port.post({ kind: 'refresh' });
  }

  private publish(): void {
    this.publishAt = Infinity;
    this.publisher.publish();
  }

  private checkpoint(progress: Progress): void {
    this.drain();
    if (this.interrupted) throw new Cancelled();
    const now = performance.now();
    if (now >= this.publishAt) this.publish();
    this.questions.serve();
    if (now < this.progressAt) return;
    this.progressAt = now + PROGRESS_EVERY_MS;
    this.port.post({ kind: 'progress', progress });
  }

  private drain(): void {
    for (let message = this.port.take(); message; message = this.port.take()) this.receive(message);
  }

  private receive(message: ToWorker): void {
    if (message.kind === 'ask') return this.questions.add(message.id, message.query);
    if (message.kind === 'withdraw') return this.questions.withdraw(message.id);
    // Most of what a build writes concerns no program.
    if (message.kind === 'disk' && !this.programs.diskChanged(message.changed, message.createdOrDeleted)) return;
    this.apply(message);
    this.interrupted = true;
    this.publishAt = Math.min(this.publishAt, performance.now() + MOVE_AFTER_MS);
  }

  private apply(message: ToWorker): void {
    if (message.kind === 'rescan') this.programs.rescan();
    if (message.kind === 'open') {
      this.programs.open(message.document);
      this.publisher.forgetVersion(message.document.uri);
    }
    const document = 'path' in message && this.programs.document(message.path);
    if (!document) return;
    if (message.kind === 'edit') this.programs.edit(document, message.version, message.splices);
    if (message.kind === 'close') this.programs.close(document);
    if (message.kind === 'configure') {
      this.programs.configure(document, message.scope);
      this.port.post({ kind: 'refresh' });
    }
  }
}
