/** The JSON report. Lines and columns start at 1, and an end is the position after the last character. */
import type { FileRange, Message, Report, ReportedFinding } from '../analysis/api';

export function jsonReport(report: Report, nameOf: (file: string) => string): object {
  const place = ({ file, start }: FileRange) => ({
    file: nameOf(file),
    line: start.line + 1,
    column: start.character + 1,
  });
  const remark = ({ where, message }: Message) => ({ ...place(where), message });
  const finding = ({ kind, certain, message, where, safeClock, unboundedInputs, related }: ReportedFinding) => ({
    kind,
    certain,
    message,
    ...place(where),
    endLine: where.end.line + 1,
    endColumn: where.end.character + 1,
    safeClock,
    unboundedInputs,
    related: related.map(remark),
  });
  const { maxClock, tickRate, safeClock, firstFailure, alarmsAtAnyClock } = report.clock;
  return {
    version: 1,
    alarms: report.alarms.map(finding),
    notes: report.notes.map(finding),
    errors: report.errors.map(remark),
    assumptions: report.assumptions.map(remark),
    checks: report.checks,
    unusedIgnores: report.unusedIgnores.map(remark),
    clock: {
      maxClock,
      tickRate,
      safeClock,
      firstFailure: firstFailure && { kind: firstFailure.kind, ...place(firstFailure.where) },
      alarmsAtAnyClock,
    },
  };
}
