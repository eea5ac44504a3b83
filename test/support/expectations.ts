/**
 * Compares a report with the verdicts written in its source:
 *
 *     // expect: KIND                        must be reported on this line
 *     // expect: KIND safe-clock LOW..HIGH   with its safe clock in this range
 *     // allow: KIND                         a false alarm that is tolerated
 *
 * Any other alarm, and any error, is a fault. Other notes are faults only with `quiet`.
 */
import assert from 'node:assert/strict';
import { analyse } from './analyse';

const VERDICT = /\/\/ (expect|allow): ([a-z-]+)(?: safe-clock (\d+)\.\.(\d+))?/g;

function faultsOf(source: string, report, quiet: boolean): string[] {
  const verdicts = source.split('\n').flatMap((text, line) =>
    [...text.matchAll(VERDICT)].map(([, verb, kind, low, high]) => ({
      line,
      required: verb === 'expect',
      kind,
      low,
      high,
    })),
  );
  const matches = (found, verdict) => found.where.start.line === verdict.line && found.kind === verdict.kind;
  const faults = report.errors.map(({ where, message }) => `line ${where.start.line + 1}: error: ${message}`);
  for (const verdict of verdicts.filter((each) => each.required)) {
    const { line, kind, low, high } = verdict;
    const found = [...report.alarms, ...report.notes].filter((each) => matches(each, verdict));
    const clock = Math.min(...found.map((each) => each.safeClock ?? -1));
    if (found.length === 0) faults.push(`line ${line + 1}: missed ${kind}`);
    else if (low && (clock < +low || clock > +high)) {
      faults.push(`line ${line + 1}: safe clock ${clock < 0 ? 'absent' : clock}, wanted ${low}..${high}`);
    }
  }
  for (const found of [...report.alarms, ...(quiet ? report.notes : [])]) {
    if (verdicts.some((verdict) => matches(found, verdict))) continue;
    faults.push(`line ${found.where.start.line + 1}: false ${found.kind}: ${found.message}`);
  }
  return faults;
}

/** Returns the analysis, for further questions. `name` gives the language; `flags` are those of the command line. */
export function assertExpectations(source: string, { name = 'main.c', quiet = false, flags = {} } = {}) {
  const analysis = analyse({ [name]: source }, { flags, search: source.includes(' safe-clock ') });
  const faults = faultsOf(source, analysis.report, quiet);
  assert.ok(faults.length === 0, faults.join('\n'));
  return analysis;
}
