/** Quick fixes, as plain text edits. */
import type { FunctionDefinition } from '../../ir/program';
import type { Span } from '../../ir/source';
import { maxClockEdit, type TextEdit } from '../../project/project';
import type { Findings } from '../build-report';
import type { Described, Input, Shown } from '../diagnostics';
import type { FileRange, Fix } from '../report';
import { functionName, siteAt, type Run } from '../run';
import { comparePositions } from '../sources';
import { grouped, timeAt } from '../wording/quantities';
import { printable } from '../wording/quoting';
import { linesAbove, linesBelow } from './comment-edits';

type Proposal = Omit<Fix, 'diagnostic' | 'edits' | 'placeholder'> & {
  readonly edit: TextEdit;
  /** The part of the edit's first line that the user is to overwrite. */
  readonly blank?: string;
};

/** Only a start for the user to edit. */
const PLACEHOLDER_BOUND = 1000;
const RANGE_REMINDER = '-- TODO: state the real range';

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
  return linesAbove(run, besideRate ? rate : { file, start: 0, end: 0 }, [`max-clock ${clock}`]);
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

/** An `input` directive reaches neither a member of a call's result nor what a local points to. */
function canBeBounded({ body }: FunctionDefinition, name: string): boolean {
  const root = /[\p{L}_$][\p{L}\d_$]*/u.exec(name)?.[0];
  const throughLocal = body.locals.slice(body.parameterCount).some((local) => local.name === root);
  return !throughLocal && !/[\r\n]|\(\)./.test(name) && !name.endsWith(')()');
}

function inputProposals(run: Run, { names, location }: Input): Proposal[] {
  const definition = run.program.functions.get(location.function);
  if (!definition || !names.every((name) => canBeBounded(definition, name))) return [];
  const blank = `-${PLACEHOLDER_BOUND}, ${PLACEHOLDER_BOUND}`;
  const subjects = names.map((name) => name.replace(/\[[^[\]]*[^\d[\]][^[\]]*\]/g, '[]'));
  const directives = subjects.map((subject) => `input ${subject} in [${blank}] ${RANGE_REMINDER}`);
  const title =
    names.length === 1
      ? `Give ${printable(subjects[0])} a range with an input directive`
      : `Give these ${names.length} values a range with input directives`;
  return [{ kind: 'input', title, preferred: true, blank, edit: linesAbove(run, definition.span, directives) }];
}

/** One fix for a whole signature, where several of its parameters lack a range. */
function signatureProposals(run: Run, { shown }: Findings, { source, location }: Input): Proposal[] {
  if (source !== 'parameter') return [];
  const siblings = shown
    .flatMap(({ input }) => (input?.source === source && input.location.function === location.function ? [input] : []))
    .sort((a, b) => a.location.site - b.location.site);
  if (siblings.length < 2) return [];
  const title = `Give every input of ${printable(functionName(run, location))} a range`;
  const all = { source, location, names: siblings.flatMap(({ names }) => names) };
  return inputProposals(run, all).map((each) => ({ ...each, title, preferred: false }));
}

/** What a function with no body writes through a pointer can only be bounded after the call. */
function assumeProposals(run: Run, { names, location }: Input): Proposal[] {
  const { span } = siteAt(run, location);
  const words = run.sources.text(span).split(/\W+/);
  if (!names.every((name) => /^[\w.]+$/.test(name) && words.includes(name.split('.')[0]))) return [];
  const blank = `-${PLACEHOLDER_BOUND}`;
  const directives = names.map(
    (name) => `assume ${name} >= ${blank} && ${name} <= ${PLACEHOLDER_BOUND} ${RANGE_REMINDER}`,
  );
  const edit = linesBelow(run, span, directives);
  const title = `Assume a range for ${names.length === 1 ? names[0] : `these ${names.length} values`} after the call`;
  return edit ? [{ kind: 'input', title, preferred: true, blank, edit }] : [];
}

function ignoreProposal(run: Run, { finding }: Described): Proposal {
  const blank = 'TODO: say why';
  const edit = linesAbove(run, siteAt(run, finding.location).span, [`ignore ${finding.kind} -- ${blank}`]);
  return { kind: 'ignore', title: `Ignore ${finding.kind} on this line, with a reason`, preferred: false, edit, blank };
}

function proposalsFor(run: Run, findings: Findings, { input, findings: folded }: Shown): Proposal[] {
  const clockOf = ({ reported }: Described) => reported.safeClock ?? Infinity;
  const first = folded.reduce((earliest, each) => (clockOf(each) < clockOf(earliest) ? each : earliest));
  if (!input) return [...clockProposals(run, findings, first), ignoreProposal(run, first)];
  if (input.source === 'uninitialised') return [];
  const ranges = input.source === 'other' ? assumeProposals(run, input) : inputProposals(run, input);
  return [
    ...ranges,
    ...signatureProposals(run, findings, input),
    ...clockProposals(run, findings, first).map((each) => ({ ...each, preferred: false })),
  ];
}

function touch(a: FileRange, b: FileRange): boolean {
  return a.file === b.file && comparePositions(a.start, b.end) <= 0 && comparePositions(b.start, a.end) <= 0;
}

function toFix(run: Run, { edit, blank, ...proposal }: Proposal, { diagnostic }: Shown): Fix {
  const where = run.sources.range(edit.span);
  const fix = { ...proposal, edits: [{ where, text: edit.text }], diagnostic };
  if (blank === undefined) return fix;
  const { line } = where.start;
  const character = where.start.character + edit.text.indexOf(blank);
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
