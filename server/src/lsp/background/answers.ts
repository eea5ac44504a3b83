/** Answers a question about a document from its last result. What comes from a stale result says so. */
import type * as lsp from 'vscode-languageserver';
import type { Fix, Lens } from '../../analysis/api';
import { ticks } from '../../analysis/wording/quantities';
import type { Abilities } from '../abilities';
import { hoverFor } from '../markup';
import type { Queries, Query } from '../messages';
import { moved, origin } from '../moves';
import { SELECT, SHOW_PLOT, type PlotTarget } from '../protocol';
import type { Presenter } from './diagnostics';
import type { Document, Result } from './program';
import type { Programs } from './programs';

type Answer<Kind extends keyof Queries> = Queries[Kind]['answer'] | null;

const STALE_HOVER = '*From before the last change; Driftbound is analysing.*';
const STALE_LENS = 'Analysing… was: ';

export class Answers {
  constructor(
    private readonly programs: Programs,
    private readonly presenter: Presenter,
    private readonly abilities: Abilities,
  ) {}

  answer({ kind, given }: Query, document: Document): Answer<keyof Queries> {
    const { result, current } = document.program ?? {};
    if (!result) return null;
    if (kind === 'hover') return this.hover(document, result, given, !current);
    if (kind === 'lenses') return this.lenses(document, result, !current);
    // The rest would edit the wrong text, or have no room to say that they are stale.
    if (!current) return null;
    switch (kind) {
      case 'hints':
        return this.hints(document, result, given);
      case 'fixes':
        return result.analysis.fixes(document.path, given.range).map((fix) => this.action(result, fix));
      case 'plot':
        return this.plot(result, given);
      case 'assumptions':
        return result.analysis.report.assumptions.flatMap(({ where, message }) => {
          const location = this.presenter.location(result, where);
          return location ? [{ location, message }] : [];
        });
    }
  }

  private hover({ path }: Document, result: Result, position: lsp.Position, stale: boolean): Answer<'hover'> {
    const moves = result.movesIn(path);
    const before = origin(position, moves);
    // A stale answer is not worth holding up the analysis that will replace it.
    const found = before && result.analysis.hover(path, before, stale ? 'quick' : 'full');
    if (!found) return null;
    const markdown = stale ? `${STALE_HOVER}\n\n${found.markdown}` : found.markdown;
    return hoverFor({ range: moved(found.range, moves), markdown }, this.abilities);
  }

  private lenses({ uri, path, scope }: Document, result: Result, stale: boolean): Answer<'lenses'> {
    if (!scope?.settings.codeLens) return [];
    const command = ({ title, plot }: Lens): lsp.Command => ({
      title: stale ? STALE_LENS + title : title,
      command: plot === null ? '' : SHOW_PLOT,
      arguments: plot === null ? undefined : [{ uri, id: plot } satisfies PlotTarget],
    });
    return result.analysis
      .lenses(path)
      .map((lens) => ({ range: moved(lens.range, result.movesIn(path)), command: command(lens) }));
  }

  private hints({ path, scope }: Document, result: Result, range: lsp.Range): Answer<'hints'> {
    if (!scope?.settings.inlayHints) return [];
    return result.analysis.inlayHints(path, range).map((hint) => ({ ...hint, paddingLeft: true }));
  }

  private plot({ analysis }: Result, id: string): Answer<'plot'> {
    const plot = analysis.plot(id);
    if (!plot) return null;
    const text = (clock: number | null) => (clock === null ? null : ticks(clock, plot.tickRate));
    return { ...plot, safeClockText: text(plot.safeClock), maxClockText: text(plot.maxClock) };
  }

  private action(result: Result, { title, preferred, edits, diagnostic, placeholder }: Fix): lsp.CodeAction {
    const documentChanges = [...new Set(edits.map(({ where }) => where.file))].map((file) => ({
      textDocument: { uri: this.presenter.uriOf(file), version: this.programs.document(file)?.version ?? null },
      edits: edits
        .filter(({ where }) => where.file === file)
        .map(({ where: { start, end }, text }) => ({ range: { start, end }, newText: text })),
    }));
    const changes = Object.fromEntries(documentChanges.map((each) => [each.textDocument.uri, each.edits]));
    const selection = placeholder && this.abilities.extensions && this.presenter.location(result, placeholder);
    return {
      title,
      kind: 'quickfix',
      isPreferred: preferred,
      diagnostics: [this.presenter.diagnostic(result, diagnostic)],
      edit: this.abilities.versionedEdits ? { documentChanges } : { changes },
      command: selection ? { title: 'Select', command: SELECT, arguments: [selection] } : undefined,
    };
  }
}
