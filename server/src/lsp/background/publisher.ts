/** Keeps the client's diagnostics and statuses in step with the programs, and sends only what has changed. */
import type { Diagnostic } from 'vscode-languageserver';
import type { Post } from '../messages';
import type { Status } from '../protocol';
import type { Presenter } from './diagnostics';
import type { Document } from './program';
import type { Programs } from './programs';

interface Gathered {
  /** By content, since two programs may find the same thing in a header that they share. */
  readonly diagnostics: Map<string, Diagnostic>;
  stale: boolean;
}

interface Sent {
  readonly content: string;
  /** The version for which it was sent as current, if any. */
  readonly version: number | undefined;
}

function statusOf({ uri, off, program }: Document): Status {
  if (off) return { uri, state: 'off', headline: 'off', detail: off, assumptions: 0 };
  if (!program?.current) return { uri, state: 'analysing', headline: 'analysing', detail: null, assumptions: 0 };
  const { verdict, headline, clock, assumptions } = program.current.analysis.report;
  return { uri, state: verdict, headline, detail: clock.text, assumptions: assumptions.length };
}

export class Publisher {
  private readonly sent = new Map<string, Sent>();
  private readonly statuses = new WeakMap<Document, string>();

  constructor(
    private readonly programs: Programs,
    private readonly presenter: Presenter,
    private readonly post: Post,
  ) {}

  /** A document that is opened again may repeat a version. */
  forgetVersion(uri: string): void {
    const sent = this.sent.get(uri);
    if (sent) this.sent.set(uri, { ...sent, version: undefined });
  }

  publishStatuses(): void {
    for (const document of this.programs.documents) {
      const status = statusOf(document);
      const content = JSON.stringify(status);
      if (this.statuses.get(document) !== content) this.post({ kind: 'status', status });
      this.statuses.set(document, content);
    }
  }

  publish(): void {
    const documents = new Map(this.programs.documents.map((each) => [each.uri, each]));
    const gathered = this.gather();
    // Withdrawals come first, since a file's URI may be spelled differently once it is closed.
    for (const uri of new Set([...this.sent.keys(), ...documents.keys(), ...gathered.keys()])) {
      const document = documents.get(uri);
      const { diagnostics, stale }: Gathered = gathered.get(uri) ?? { diagnostics: new Map(), stale: false };
      const awaited = document !== undefined && !document.off && !document.program?.current;
      // Until a document has a result of its own, what it shows stays.
      if (awaited && !document.program?.result) continue;
      const now = { content: [...diagnostics.keys()].join(), version: stale ? undefined : document?.version };
      const before = this.sent.get(uri) ?? { content: '', version: undefined };
      if (now.content === before.content && (stale || now.version === before.version)) continue;
      this.post({
        kind: 'diagnostics',
        uri,
        diagnostics: [...diagnostics.values()],
        version: document?.version,
        // A closed file has no version to hold back.
        stale: stale && document !== undefined,
      });
      if (document || diagnostics.size > 0) this.sent.set(uri, now);
      else this.sent.delete(uri);
    }
    this.publishStatuses();
  }

  private gather(): Map<string, Gathered> {
    const gathered = new Map<string, Gathered>();
    for (const program of this.programs.all) {
      if (!program.result) continue;
      for (const [uri, diagnostics] of this.presenter.diagnostics(program.result, this.programs.members(program))) {
        const entry = gathered.get(uri) ?? { diagnostics: new Map(), stale: false };
        for (const each of diagnostics) entry.diagnostics.set(JSON.stringify(each), each);
        entry.stale ||= program.stale;
        gathered.set(uri, entry);
      }
    }
    return gathered;
  }
}
