/** Turns a run into its report. */
import type { Finding, Remark } from '../engine/contract';
import { foldFindings, type Described, type Shown } from './diagnostics';
import { explain, unboundedOrigins } from './explanation';
import type { Filtered } from './ignores';
import type { AnalysisError, ClockSummary, Diagnostic, Message, Report, ReportedFinding } from './report';
import { functionName, isNote, siteAt, type Run } from './run';
import type { SafeClocks } from './safe-clock';
import { compareRanges } from './sources';
import { findingMessage, operationText } from './wording/findings';
import { beyondLifetime } from './wording/quantities';
import { quote, sentence } from './wording/quoting';
import { clockSentence, headline } from './wording/summary';

/** A report, with the ties to the engine's findings that lenses and fixes need. */
export interface Findings {
  readonly report: Report;
  readonly described: readonly Described[];
  readonly shown: readonly Shown[];
}

function byPlace(a: Message, b: Message): number {
  return compareRanges(a.where, b.where) || (a.message < b.message ? -1 : Number(a.message > b.message));
}

/** A header is read once for each file that includes it, and so are its faults. */
function sortedOnce<Item extends Message>(items: Item[]): Item[] {
  return items.sort(byPlace).filter((item, index) => index === 0 || byPlace(items[index - 1], item) !== 0);
}

function severityOf(run: Run, finding: Finding, clock: number | null): ReportedFinding['severity'] {
  if (isNote(finding) || (clock !== null && beyondLifetime(clock, run.settings.tickRate))) return 'information';
  return finding.certain ? 'error' : 'warning';
}

/** An input with no range that is stored in one tick and fails in the next says nothing of how long a run can be. */
function isTimeless(finding: Finding, safeClock: number | null): boolean {
  return safeClock === 0 && unboundedOrigins(finding).length > 0;
}

function describe(run: Run, findings: readonly Finding[], clocks: SafeClocks<Finding> | null): Described[] {
  const placed = findings.map((finding) => {
    const { span } = siteAt(run, finding.location);
    return { finding, span, where: run.sources.range(span) };
  });
  placed.sort((a, b) => compareRanges(a.where, b.where) || a.finding.location.site - b.finding.location.site);
  const repeats = new Map<string, number>();
  return placed.map(({ finding, span, where }) => {
    const safeClock = clocks?.byItem.get(finding) ?? null;
    const operation = [
      finding.kind,
      functionName(run, finding.location),
      run.sources.text(span).replace(/\s+/g, ''),
    ].join('|');
    const repeat = repeats.get(where.file + operation) ?? 0;
    repeats.set(where.file + operation, repeat + 1);
    const reported: ReportedFinding = {
      kind: finding.kind,
      certain: finding.certain,
      operation: operationText(run, finding),
      // Until the search ends, the estimate keeps a distant failure from flashing up as a warning.
      severity: severityOf(run, finding, clocks ? safeClock : finding.clockHint),
      where,
      message: findingMessage(run, finding, isTimeless(finding, safeClock) ? null : safeClock),
      safeClock,
      unboundedInputs: [...new Set(unboundedOrigins(finding).map((origin) => origin.name))],
      related: explain(run, finding),
      identity: `${operation}|${repeat}`,
    };
    return { finding, reported };
  });
}

function remark(run: Run, { location, message }: Remark): Message {
  return { where: run.sources.range(siteAt(run, location).span), message: sentence(message) };
}

function errorsOf(run: Run): AnalysisError[] {
  return sortedOnce([
    ...run.problems.map(({ span, message, code }) => ({
      where: run.sources.range(span),
      message: sentence(message),
      code,
    })),
    ...run.result.errors.map((each): AnalysisError => ({ ...remark(run, each), code: 'unsupported' })),
  ]);
}

function assumptionsOf(run: Run): Message[] {
  return sortedOnce([
    ...run.loaded.host.guesses.map(({ span, message }) => ({
      where: run.sources.range(span),
      message: sentence(message),
    })),
    ...run.result.assumptions.map((each) => remark(run, each)),
  ]);
}

/** `clocks` is null while the search is still to be made. */
export function buildReport(run: Run, filtered: Filtered, clocks: SafeClocks<Finding> | null): Findings {
  const described = describe(run, filtered.shown, clocks);
  const alarms = described.map((each) => each.reported).filter((each) => !isNote(each));
  const notes = described.map((each) => each.reported).filter(isNote);
  const errors = errorsOf(run);
  const ignoredNotes = filtered.hidden.filter(isNote).length;
  const { proved, unreachable } = run.result.checks;
  const ignored = filtered.hidden.length - ignoredNotes;
  const checks = { total: proved + unreachable + ignored + alarms.length, proved, unreachable, ignored };
  const unusedIgnores = sortedOnce(
    filtered.unused.map(({ span, kinds }) => ({
      where: run.sources.range(span),
      message: `This ignore hides nothing: there is no ${kinds.map(quote).join(' or ')} where it applies.`,
    })),
  );

  const shown = foldFindings(run, described);
  const diagnostics = [
    ...errors.map((each): Diagnostic => ({ ...each, category: 'error', severity: 'error', related: [] })),
    ...shown.map((each) => each.diagnostic),
    ...unusedIgnores.map((each): Diagnostic => ({
      ...each,
      category: 'unused-ignore',
      code: 'unused-ignore',
      severity: 'information',
      related: [],
    })),
  ].sort(byPlace);

  const searchPending = clocks === null;
  const first = described.find((each) => each.finding === clocks?.first);
  const timeless = first !== undefined && isTimeless(first.finding, first.reported.safeClock);
  const firstFailure = first && !timeless ? first.reported : null;
  const atAnyClock = searchPending ? [] : alarms.filter((each) => each.safeClock === null);
  const onInputsAlone = atAnyClock.length > 0 && atAnyClock.every((each) => each.unboundedInputs.length > 0);
  const waitsForInputs = timeless || (!first && onInputsAlone);
  const limits = {
    maxClock: Number.isFinite(run.settings.maxClock) ? run.settings.maxClock : null,
    tickRate: run.settings.tickRate,
    safeClock: firstFailure?.safeClock ?? null,
    alarmsAtAnyClock: atAnyClock.length,
  };
  const text = clockSentence({
    ...limits,
    waitsForInputs,
    errors: errors.length,
    ignored: checks.ignored,
    searchPending,
  });
  const clock: ClockSummary = { ...limits, firstFailure, text: run.result.usesClock ? text : null };

  const report: Report = {
    verdict: errors.length > 0 ? 'incomplete' : alarms.length > 0 ? 'alarms' : 'proved',
    headline: headline(checks, { errors: errors.length, alarms: alarms.length, notes: notes.length }),
    diagnostics,
    alarms,
    notes,
    errors,
    assumptions: assumptionsOf(run),
    unusedIgnores,
    checks,
    ignoredNotes,
    clock,
    searchPending,
  };
  return { report, described, shown };
}
