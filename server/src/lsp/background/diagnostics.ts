/** A result's diagnostics, in the protocol's form and at their places in the present text. */
import { isAbsolute, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as lsp from 'vscode-languageserver';
import type { Diagnostic, FileRange } from '../../analysis/api';
import { moved } from '../moves';
import type { Document, Result } from './program';
import type { Programs } from './programs';

/** The protocol's numbers, written out so that this thread need not load its library. */
const SEVERITY = { error: 1, warning: 2, information: 3, hint: 4 } as const;
const UNNECESSARY = 1;

const SOURCE = 'driftbound';

/** An editor slows down under more, and nobody reads so far. The status still counts them all. */
const MOST_DIAGNOSTICS_IN_A_FILE = 2000;
const MOST_RELATED_PLACES = 50;

const START = { line: 0, character: 0 };

export class Presenter {
  /** The manual is installed beside the bundles. */
  private readonly manual = pathToFileURL(join(__dirname, '..', 'docs', 'alarms.md')).href;

  constructor(private readonly programs: Programs) {}

  uriOf(path: string): string {
    return this.programs.document(path)?.uri ?? pathToFileURL(path).href;
  }

  /** Null in a built-in header, which no editor can open. */
  location(result: Result, where: FileRange): lsp.Location | null {
    if (!isAbsolute(where.file)) return null;
    return { uri: this.uriOf(where.file), range: moved(where, result.movesIn(where.file)) };
  }

  diagnostic(result: Result, { where, severity, code, message, related }: Diagnostic): lsp.Diagnostic {
    const location = this.location(result, where);
    return {
      range: location?.range ?? { start: START, end: START },
      severity: SEVERITY[severity],
      code,
      codeDescription: { href: `${this.manual}#${code}` },
      source: SOURCE,
      message: location ? message : `In ${where.file}: ${message}`,
      relatedInformation: related.slice(0, MOST_RELATED_PLACES).flatMap((each) => {
        const place = this.location(result, each.where);
        return place ? [{ location: place, message: each.message }] : [];
      }),
    };
  }

  /** By URI. `members` are the open documents of the result's program; each has an entry. */
  diagnostics(result: Result, members: readonly Document[]): Map<string, lsp.Diagnostic[]> {
    const byFile = new Map<string, Diagnostic[]>(members.map(({ path }) => [path, []]));
    for (const diagnostic of result.analysis.report.diagnostics) {
      const { file } = diagnostic.where;
      const path = isAbsolute(file) ? (this.programs.document(file)?.path ?? file) : members[0].path;
      if (!byFile.has(path)) byFile.set(path, []);
      byFile.get(path)?.push(diagnostic);
    }
    const byUri = new Map<string, lsp.Diagnostic[]>();
    for (const [path, found] of byFile) {
      const document = this.programs.document(path);
      if (document?.off) continue;
      const { syntaxErrors, dimUnreachable } = (document?.scope ?? members[0].scope)?.settings ?? {};
      const shown = syntaxErrors === 'quiet' && /\.[ch]$/i.test(path) ? quietened(found) : found;
      const dimmed = dimUnreachable && document && members.includes(document) ? unreachable(result, path) : [];
      const presented = shown.slice(0, MOST_DIAGNOSTICS_IN_A_FILE).map((each) => this.diagnostic(result, each));
      byUri.set(this.uriOf(path), [...presented, ...dimmed]);
    }
    return byUri;
  }
}

/** Another server shows the syntax errors, so one quiet line says what they mean for the proof. */
function quietened(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const first = diagnostics.find((each) => each.code === 'syntax');
  return diagnostics.flatMap((each) => {
    if (each.code !== 'syntax') return each;
    return each === first ? { ...each, severity: 'information', message: `Not analysed: ${each.message}` } : [];
  });
}

function unreachable(result: Result, path: string): lsp.Diagnostic[] {
  return result.analysis
    .unreachable(path)
    .slice(0, MOST_DIAGNOSTICS_IN_A_FILE)
    .map((range) => ({
      range: moved(range, result.movesIn(path)),
      severity: SEVERITY.hint,
      tags: [UNNECESSARY],
      code: 'unreachable',
      source: SOURCE,
      message: 'No run reaches this code.',
    }));
}
