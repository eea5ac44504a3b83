/** Questions that wait a little for a better answer: a result of the present text, with its safe clocks. */
import type { Abilities } from '../abilities';
import type { Post, Query } from '../messages';
import type { Answers } from './answers';
import type { Document } from './program';
import type { Programs } from './programs';

/** Enough for most edits, and short enough that other servers' answers, which an editor shows with ours, are not late. */
const SHORT_WAIT_MS = 1000;
/** For a user who has asked for the fix of one of our diagnostics. */
const LONG_WAIT_MS = 15_000;

interface Question {
  readonly query: Query;
  readonly askedAt: number;
}

export class Questions {
  private readonly waiting = new Map<number, Question>();

  constructor(
    private readonly programs: Programs,
    private readonly answers: Answers,
    private readonly abilities: Abilities,
    private readonly post: Post,
  ) {}

  add(id: number, query: Query): void {
    this.waiting.set(id, { query, askedAt: performance.now() });
  }

  withdraw(id: number): void {
    this.waiting.delete(id);
  }

  /** Answers those that have nothing more to wait for. */
  serve(): void {
    for (const [id, question] of this.waiting) {
      const document = this.programs.document(question.query.path);
      if (document && !document.off && performance.now() < this.deadline(question, document)) continue;
      this.waiting.delete(id);
      this.post({ kind: 'answer', id, answer: document ? this.answer(question.query, document) : null });
    }
  }

  private answer(query: Query, document: Document): unknown {
    try {
      return this.answers.answer(query, document);
    } catch (error) {
      this.post({ kind: 'log', level: 'error', text: `Internal error in ${query.kind}: ${(error as Error).stack}` });
      return null;
    }
  }

  private deadline({ query, askedAt }: Question, { program, scope, path, openedAt }: Document): number {
    const current = program?.current;
    if (current && !program.searchPending) return 0;
    // A client that cannot be told to ask again would keep an early answer.
    const unlessRefreshed = (refresh: boolean) => (refresh ? askedAt + SHORT_WAIT_MS : Infinity);
    switch (query.kind) {
      case 'hover':
        return program?.result ? 0 : openedAt + SHORT_WAIT_MS;
      case 'lenses':
        return scope?.settings.codeLens === false ? 0 : unlessRefreshed(this.abilities.lensRefresh);
      case 'hints':
        return current || scope?.settings.inlayHints === false ? 0 : unlessRefreshed(this.abilities.hintRefresh);
      case 'fixes': {
        if (!current) return askedAt + (query.given.atDiagnostic ? LONG_WAIT_MS : SHORT_WAIT_MS);
        return current.analysis.fixes(path, query.given.range).length === 0 ? 0 : askedAt + LONG_WAIT_MS;
      }
      case 'assumptions':
        return current ? 0 : Infinity;
      case 'plot':
        return Infinity;
    }
  }
}
