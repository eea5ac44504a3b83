/** Lenses: how long the program can run, on its clocked loop, and the bound of each variable that grows. */
import { boundAt } from '../../domains/progression/progression';
import type { ClockedLoop, GrowingVariable } from '../../engine/contract';
import type { Span } from '../../ir/source';
import { magnitude } from '../../numeric/interval';
import type { Findings } from '../build-report';
import type { Described } from '../diagnostics';
import type { Lens } from '../report';
import { siteAt, type Run } from '../run';
import { largestOf, upperText } from '../wording/numbers';
import { formula } from '../wording/progression';
import { counted, ticks } from '../wording/quantities';
import { printable } from '../wording/quoting';
import { causes, plotId, timedFindings } from './growth';

interface Placed extends Omit<Lens, 'range'> {
  readonly span: Span;
}

/** The elements of an array share a declaration. Beyond these, only the cause of the first failure gets a lens. */
const MOST_AT_ONE_PLACE = 3;

function plain(text: string): string {
  return printable(text.replaceAll('`', ''));
}

function programLens(run: Run, findings: Findings, span: Span): Placed[] {
  const { text, firstFailure } = findings.report.clock;
  if (text === null) return [];
  const first = findings.described.find((each) => each.reported === firstFailure);
  const variable = (first && run.result.growing.find((each) => causes(each, first))) ?? run.result.growing.at(0);
  const title = first ? `${text}; first to fail: ${first.reported.operation} (${first.finding.kind})` : text;
  return [{ span, title: plain(title), plot: variable ? plotId(variable) : null }];
}

function loopLens(run: Run, findings: Findings, loop: ClockedLoop): Placed[] {
  const { span } = siteAt(run, loop.location);
  if (loop.kind !== 'counted') return programLens(run, findings, span);
  const variable = run.result.growing.find((each) => each.lastTick === loop.lastTick);
  if (!variable || !Number.isFinite(loop.lastTick)) return [];
  return [
    {
      span,
      title: `The loop's count is the clock: at most ${ticks(loop.lastTick, run.settings.tickRate)}`,
      plot: plotId(variable),
    },
  ];
}

/** A module has no loop, so its lens stands on the function that is called each tick, or the one that fails first. */
function periodicLens(run: Run, findings: Findings): Placed[] {
  if (run.entry?.kind !== 'periodic' || run.result.loops.some((loop) => loop.kind !== 'counted')) return [];
  const { steps } = run.entry;
  const first = timedFindings(findings).at(0)?.finding;
  const key = steps.length === 1 ? steps[0] : ((first?.calls[0] ?? first?.location)?.function ?? steps[0]);
  const definition = run.program.functions.get(key);
  const worthShowing = first !== undefined || run.result.growing.length > 0 || run.loaded.project.step.length > 0;
  return definition && worthShowing ? programLens(run, findings, definition.nameSpan) : [];
}

function variableTitle(run: Run, variable: GrowingVariable, failure: Described | undefined): string {
  const { name, progression, lastTick, value, type } = variable;
  const { tickRate } = run.settings;
  const safeClock = failure?.reported.safeClock ?? null;
  if (failure && safeClock !== null)
    return `${name}: safe for ${ticks(safeClock, tickRate)}, then ${failure.finding.kind}`;
  if (failure) return `${name} may grow until ${failure.finding.kind}: ${formula(name, progression)}`;
  if (!Number.isFinite(lastTick)) return `${name} grows with the clock: ${formula(name, progression)}`;
  if (!run.result.usesClock) {
    return `|${name}| ≤ ${upperText(Math.min(boundAt(progression, lastTick), magnitude(value)))} after ${counted(lastTick, 'turn')}`;
  }
  // The loop turns once more before the tick that stops it.
  const bound = Math.min(boundAt(progression, lastTick + 1), largestOf(type));
  return `|${name}| ≤ ${upperText(type.kind === 'int' ? Math.floor(bound) : bound)} within ${ticks(lastTick, tickRate)}`;
}

/** On the declaration, unless that is in another file than the assignment that makes it grow. */
function variableSpan(run: Run, { global, location }: GrowingVariable): Span {
  const { span } = siteAt(run, location);
  const declared = global === null ? undefined : run.program.globals.get(global)?.span;
  return declared?.file === span.file ? declared : span;
}

export function lensesIn(run: Run, findings: Findings, file: string): Lens[] {
  const timed = timedFindings(findings);
  const untimed = findings.described.filter(
    (each) => each.reported.safeClock === null && each.finding.kind.endsWith('overflow'),
  );
  const failures = [...timed, ...untimed];
  const counts = new Map<number, number>();
  const variables = run.result.growing.flatMap((variable): Placed[] => {
    const span = variableSpan(run, variable);
    if (span.file !== file) return [];
    const failure = failures.find((each) => causes(variable, each));
    const earlier = counts.get(span.start) ?? 0;
    counts.set(span.start, earlier + 1);
    if (earlier >= MOST_AT_ONE_PLACE && (!failure || failure !== timed[0])) return [];
    return [{ span, title: plain(variableTitle(run, variable, failure)), plot: plotId(variable) }];
  });
  const all = [
    ...run.result.loops.flatMap((loop) => loopLens(run, findings, loop)),
    ...periodicLens(run, findings),
    ...variables,
  ];
  const distinct = new Map(
    all.filter(({ span }) => span.file === file).map((each) => [`${each.span.start}:${each.title}`, each]),
  );
  const text = run.sources.file(file);
  return [...distinct.values()]
    .sort((a, b) => a.span.start - b.span.start || (a.title < b.title ? -1 : 1))
    .map(({ span, title, plot }) => ({
      range: { start: text.position(span.start), end: text.position(span.end) },
      title,
      plot,
    }));
}
