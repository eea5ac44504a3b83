/** Quick fixes, as plain text edits. */
import type { Origin } from '../../engine/contract';
import type { Span } from '../../ir/source';
import { maxClockEdit, type TextEdit } from '../../project/project';
import type { Findings } from '../build-report';
import type { Described, Shown } from '../diagnostics';
import type { FileRange, Fix } from '../report';
import { siteAt, type Run } from '../run';
import { comparePositions } from '../sources';
import { grouped, timeAt } from '../wording/quantities';
import { printable } from '../wording/quoting';

type Proposal = Omit<Fix, 'diagnostic' | 'edits' | 'placeholder'> & {
  readonly edit: TextEdit;
  /** The part of the edit's first line that the user is to overwrite. */
  readonly blank?: string;
};

/** Only a start for the user to edit; it fits every type wide enough to lack a meaningful range. */
const PLACEHOLDER_BOUND = 1000;

/** Puts `comment` on a line of its own above the line of `span`, indented like it. */
function lineAbove(run: Run, span: Span, comment: string): TextEdit {
  const file = run.sources.file(span.file);
  let { line } = file.position(span.start);
  const indent = /^[ \t]*/.exec(file.line(line))?.[0] ?? '';
  // A line comment in the middle of spliced lines would end a macro, or swallow the next line.
  while (line > 0 && file.line(line - 1).endsWith('\\')) line--;
  const start = file.offset({ line, character: 0 });
  const before = file.text.slice(start, span.start);
  if (before.split('/*')[0].includes('*/')) {
    // The line starts inside a block comment.
    return { span: { ...span, end: span.start }, text: `// ${comment}${file.newline}${indent}` };
  }
  return { span: { file: span.file, start, end: start }, text: `${indent}// ${comment}${file.newline}` };
}

/** Replaces only the value, so that a remark after it stays. */
function updateDirective(run: Run, span: Span, clock: number): TextEdit | null {
  const text = run.sources.text(span);
  const value = /(?<=max-clock\s+)\S.*?(?=\s*(?:\/\/|\s--(?:\s|$)|$))|(?<=max_clock\s*\(\s*\().*(?=\)\s*\))/s.exec(
    text,
  );
  if (!value) return null;
  const start = span.start + value.index;
  return { span: { file: span.file, start, end: start + value[0].length }, text: String(clock) };
}

/** Beside the tick rate if that is in the file, or else at its top, where no `#if` can hide it. */
function insertDirective(run: Run, near: Span, clock: number): TextEdit {
  const { units } = run.loaded.project;
  const { file } = units.find((unit) => unit.file === near.file) ?? units[0];
  const rate = run.program.settings.tickRate?.span;
  const besideRate =
    rate?.file === file && /^\s*\/\//.test(run.sources.file(file).line(run.sources.range(rate).start.line));
  return lineAbove(run, besideRate ? rate : { file, start: 0, end: 0 }, `driftbound: max-clock ${clock}`);
}

function maxClockProposals(run: Run, near: Span, clock: number, purpose: string, preferred: boolean): Proposal[] {
  const { maxClock, maxClockFrom, tickRate } = run.settings;
  // A limit of 0 stops the program at once, a flag cannot be edited, and the user's own limit is never raised.
  if (clock === 0 || maxClockFrom === 'flag' || clock >= maxClock) return [];
  const verb = maxClockFrom === null ? 'Set' : 'Lower';
  const title = `${verb} max-clock to ${grouped(clock)}${tickRate === null ? '' : ` (${timeAt(clock, tickRate)})`}`;
  const proposal = (edit: TextEdit | null, place: string, isPreferred: boolean): Proposal[] =>
    edit ? [{ kind: 'max-clock', title: `${title}${place}${purpose}`, preferred: isPreferred, edit }] : [];
  const inConfiguration = (isPreferred: boolean) =>
    proposal(maxClockEdit(run.loaded, clock), ' in driftbound.json', isPreferred);

  const written = run.program.settings.maxClock;
  if (written) return proposal(updateDirective(run, written.span, clock), '', preferred);
  if (maxClockFrom === 'configuration') return inConfiguration(preferred);
  return [...proposal(insertDirective(run, near, clock), '', preferred), ...inConfiguration(false)];
}

function clockProposals(run: Run, findings: Findings, { finding, reported }: Described): Proposal[] {
  const own = reported.safeClock;
  if (own === null) return [];
  const { span } = siteAt(run, finding.location);
  const whole = findings.report.clock.safeClock ?? own;
  return [
    ...maxClockProposals(run, span, own, '', true),
    ...(whole < own ? maxClockProposals(run, span, whole, ', the safe clock of the whole program', false) : []),
  ];
}

function inputProposal(run: Run, { name, source, location }: Origin): Proposal[] {
  const definition = run.program.functions.get(location.function);
  if (!definition || source === 'uninitialised' || source === 'other' || /[\r\n]/.test(name)) return [];
  const type = run.result.factsAt(location)?.type;
  const low = type?.kind === 'int' && !type.signed ? 0 : -PLACEHOLDER_BOUND;
  const blank = `${low}, ${PLACEHOLDER_BOUND}`;
  const directive = `driftbound: input ${name} in [${blank}] -- TODO: state the real range`;
  const title = `Give ${printable(name)} a range with an input directive`;
  return [{ kind: 'input', title, preferred: true, blank, edit: lineAbove(run, definition.span, directive) }];
}

function ignoreProposal(run: Run, { finding }: Described): Proposal {
  const blank = 'TODO: say why';
  const edit = lineAbove(run, siteAt(run, finding.location).span, `driftbound: ignore ${finding.kind} -- ${blank}`);
  return { kind: 'ignore', title: `Ignore ${finding.kind} on this line, with a reason`, preferred: false, edit, blank };
}

function proposalsFor(run: Run, findings: Findings, { input, findings: [first] }: Shown): Proposal[] {
  return input ? inputProposal(run, input) : [...clockProposals(run, findings, first), ignoreProposal(run, first)];
}

function touch(a: FileRange, b: FileRange): boolean {
  return a.file === b.file && comparePositions(a.start, b.end) <= 0 && comparePositions(b.start, a.end) <= 0;
}

function toFix(run: Run, { edit, blank, ...proposal }: Proposal, { diagnostic }: Shown): Fix {
  const where = run.sources.range(edit.span);
  const fix = { ...proposal, edits: [{ where, text: edit.text }], diagnostic };
  if (blank === undefined) return fix;
  const { line } = where.start;
  const character = where.start.character + edit.text.lastIndexOf(blank);
  return {
    ...fix,
    placeholder: { ...where, start: { line, character }, end: { line, character: character + blank.length } },
  };
}

export function fixesIn(run: Run, findings: Findings, range: FileRange): Fix[] {
  return findings.shown
    .filter(({ diagnostic }) => touch(diagnostic.where, range))
    .flatMap((shown) => proposalsFor(run, findings, shown).map((proposal) => toFix(run, proposal, shown)));
}
