/** What a person is shown of the findings: alarms that rest on an unbounded input are folded into one at that input. */
import type { Finding, Origin } from '../engine/contract';
import { unboundedOrigins } from './explanation';
import type { Diagnostic, FileRange, ReportedFinding } from './report';
import { isNote, siteAt, type Run } from './run';
import { compareRanges } from './sources';
import { counted } from './wording/quantities';
import { quote } from './wording/quoting';

export interface Described {
  readonly finding: Finding;
  readonly reported: ReportedFinding;
}

/** A diagnostic with what it stands for, from which its fixes are made. */
export interface Shown {
  readonly diagnostic: Diagnostic;
  readonly findings: readonly Described[];
  readonly input: Origin | null;
}

interface Fold {
  origin: Origin;
  where: FileRange;
  readonly findings: Set<Described>;
}

/** Two functions may each have their own `dt`. */
function inputKey({ name, source, location }: Origin): string {
  return source === 'parameter' || source === 'uninitialised' ? `${location.function}#${name}` : name;
}

function showFold({ origin, where, findings }: Fold): Shown {
  const name = quote(origin.name);
  const cause =
    origin.source === 'uninitialised' ? `${name} may be read before it is set` : `No range is known for ${name}`;
  const message = `${cause}; ${counted(findings.size, 'operation depends', 'operations depend')} on it.`;
  const related = [...findings].map(({ reported }) => ({ where: reported.where, message: reported.message }));
  const category = 'unbounded-input';
  return {
    diagnostic: { category, code: category, severity: 'warning', where, message, related },
    findings: [...findings],
    input: origin,
  };
}

export function foldFindings(run: Run, findings: readonly Described[]): Shown[] {
  const shown: Shown[] = [];
  const folds = new Map<string, Fold>();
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
      const fold = folds.get(inputKey(origin)) ?? { origin, where, findings: new Set() };
      if (compareRanges(where, fold.where) < 0) Object.assign(fold, { origin, where });
      fold.findings.add(described);
      folds.set(inputKey(origin), fold);
    }
  }
  return [...shown, ...[...folds.values()].map(showFold)];
}
