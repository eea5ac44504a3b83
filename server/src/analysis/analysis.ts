/** A finished run. It keeps the text it was made from, and stays valid through later runs. Files are absolute paths. */
import type { Detail, Finding } from '../engine/contract';
import type { Problem } from '../ir/source';
import { buildReport, type Findings } from './build-report';
import { applyIgnores, type Filtered } from './ignores';
import type { Control } from './options';
import { fixesIn } from './queries/fixes';
import { FunctionIndex } from './queries/function-index';
import { hoverAt } from './queries/hover';
import { inlayHintsIn } from './queries/inlay-hints';
import { lensesIn } from './queries/lenses';
import { plotOf } from './queries/plot';
import { unreachableIn } from './queries/unreachable';
import type { Fix, Hover, InlayHint, Lens, Plot, Position, Range, Report } from './report';
import type { Run } from './run';
import type { SafeClocks } from './safe-clock';

type Search = (findings: readonly Finding[], control: Control) => SafeClocks<Finding> | Problem;

const NO_CLOCKS: SafeClocks<Finding> = { byItem: new Map(), first: null };

export class Analysis {
  private readonly filtered: Filtered;
  private readonly functions: FunctionIndex;
  private findings: Findings;

  constructor(
    private readonly run: Run,
    private readonly search: Search,
  ) {
    this.filtered = applyIgnores(run);
    this.functions = new FunctionIndex(run.program);
    const worthSearching = run.result.usesClock && this.filtered.shown.length > 0;
    this.findings = buildReport(run, this.filtered, worthSearching ? null : NO_CLOCKS);
  }

  /** Replaced when `searchSafeClocks` returns. */
  get report(): Report {
    return this.findings.report;
  }

  /** Adds the confirmed safe clocks to the report, the lenses and the fixes. If cancelled, it may be called again. */
  searchSafeClocks(control: Control = {}): Report {
    if (!this.report.searchPending) return this.report;
    const { run, filtered } = this;
    const found = this.search(filtered.shown, control);
    this.findings =
      'code' in found
        ? buildReport({ ...run, problems: [...run.problems, found] }, filtered, NO_CLOCKS)
        : buildReport(run, filtered, found);
    return this.report;
  }

  /** The text that positions refer to; null for a file that cannot be read. */
  text(file: string): string | null {
    return this.run.sources.readable(file)?.text ?? null;
  }

  /** One line of that text, without its ending. */
  line(file: string, line: number): string {
    return this.run.sources.file(file).line(line);
  }

  hover(file: string, position: Position, detail: Detail = 'full'): Hover | null {
    return hoverAt(this.run, this.functions, file, position, detail);
  }

  lenses(file: string): Lens[] {
    return lensesIn(this.run, this.findings, file);
  }

  plot(id: string): Plot | null {
    return plotOf(this.run, this.findings, id);
  }

  inlayHints(file: string, range: Range): InlayHint[] {
    return inlayHintsIn(this.run, this.functions, file, range);
  }

  /** Code to dim. */
  unreachable(file: string): Range[] {
    return this.report.errors.length > 0 ? [] : unreachableIn(this.run, this.functions, file);
  }

  /** For the diagnostics that touch `range`. */
  fixes(file: string, range: Range): Fix[] {
    return fixesIn(this.run, this.findings, { ...range, file });
  }
}
