/** What a person is shown of the findings: alarms that rest on an unbounded input are folded into one at that input. */
import type { Finding, Origin } from '../engine/contract';
import { unboundedOrigins } from './explanation';
import type { Diagnostic, FileRange, ReportedFinding } from './report';
import { isNote, locationKey, siteAt, type Run } from './run';
import { compareRanges } from './sources';
import { counted, listed } from './wording/quantities';
import { quote } from './wording/quoting';

export interface Described {
  readonly finding: Finding;
  readonly reported: ReportedFinding;
}

/** What comes in at one place: a scalar, or the members of a struct that alarms depend on. */
export interface Input extends Pick<Origin, 'source' | 'location'> {
  readonly names: readonly string[];
}

/** A diagnostic with what it stands for, from which its fixes are made. */
export interface Shown {
  readonly diagnostic: Diagnostic;
  readonly findings: readonly Described[];
  readonly input: Input | null;
}

interface Fold {
  origin: Origin;
  where: FileRange;
  readonly names: Set<string>;
  readonly findings: Set<Described>;
}

/** A message names this many members of a struct. */
const MOST_NAMES = 3;

/** A function or a global is one input wherever it is read, but two functions may each have their own `dt`. */
function inputKey({ name, source, location }: Origin): string {
  if (source === 'call') return name.split('(')[0];
  return source === 'volatile' || source === 'global' ? name : locationKey(location);
}

/** Several elements of one array are named together, as `samples[]`. */
function withArraysWhole(names: ReadonlySet<string>): string[] {
  const elements = new Map<string, string[]>();
  for (const name of [...names].sort()) {
    const whole = name.replace(/\[[^[\]]*\]/g, '[]');
    elements.set(whole, [...(elements.get(whole) ?? []), name]);
  }
  return [...elements].map(([whole, parts]) => (parts.length === 1 ? parts[0] : whole));
}

function foldMessage({ names, source }: Input, operations: number): string {
  const subject = listed(names.map(quote), MOST_NAMES);
  const [it, is] = names.length === 1 ? ['it', 'it is'] : ['them', 'they are'];
  const cause =
    source === 'uninitialised'
      ? `${subject} may be read before ${is} set`
      : `No range is known for ${subject}${source === 'other' ? ' from here on' : ''}`;
  return `${cause}; ${counted(operations, 'operation depends', 'operations depend')} on ${it}.`;
}

function showFold({ origin: { source, location }, where, names, findings }: Fold): Shown {
  const input = { source, location, names: withArraysWhole(names) };
  const message = foldMessage(input, findings.size);
  const related = [...findings].map(({ reported }) => ({ where: reported.where, message: reported.message }));
  const category = 'unbounded-input';
  const diagnostic: Diagnostic = { category, code: category, severity: 'warning', where, message, related };
  return { diagnostic, findings: [...findings], input };
}

export function foldFindings(run: Run, findings: readonly Described[]): Shown[] {
  const shown: Shown[] = [];
  const folds = new Map<string, Fold>();
  const units = new Set(run.loaded.project.units.map((unit) => unit.file));
  // An input that is read in several places is shown at the first, and in a source file rather than in a header.
  const precedes = (a: FileRange, b: FileRange) =>
    (Number(units.has(b.file)) - Number(units.has(a.file)) || compareRanges(a, b)) < 0;
  for (const described of findings) {
    const { finding, reported } = described;
    // What fails for every value of an input is not mended by giving it a range.
    const inputs = isNote(finding) || finding.certain ? [] : unboundedOrigins(finding);
    if (inputs.length === 0) {
      const { kind: code, severity, where, message, related } = reported;
      const category = isNote(finding) ? 'note' : 'alarm';
      shown.push({
        diagnostic: { category, code, severity, where, message, related },
        findings: [described],
        input: null,
      });
    }
    for (const origin of inputs) {
      const where = run.sources.range(siteAt(run, origin.location).span);
      const fold = folds.get(inputKey(origin)) ?? { origin, where, names: new Set(), findings: new Set() };
      if (precedes(where, fold.where)) Object.assign(fold, { origin, where });
      fold.names.add(origin.name);
      fold.findings.add(described);
      folds.set(inputKey(origin), fold);
    }
  }
  return [...shown, ...[...folds.values()].map(showFold)];
}
