/** Applies the `ignore` directives and those of the configuration, and finds the ones that hide nothing. */
import type { Finding } from '../engine/contract';
import type { Ignore } from '../ir/program';
import type { ConfiguredIgnore } from '../project/project';
import { withNestedMerged } from './nested-alarms';
import type { FileRange } from './report';
import { functionName, siteAt, type Run } from './run';

export interface Filtered {
  readonly shown: readonly Finding[];
  readonly hidden: readonly Finding[];
  readonly unused: readonly Ignore[];
}

interface Placed {
  readonly finding: Finding;
  readonly where: FileRange;
}

/** A line that holds nothing but a comment, such as another directive. */
const COMMENT_LINE = /^\s*(\/\/.*|\/\*((?!\*\/).)*\*\/\s*)$/;

/** A directive speaks of its own line or, if nothing is found there, of the next line of code. */
function hiddenByDirective(run: Run, ignore: Ignore, inFile: readonly Placed[]): Placed[] {
  const candidates = inFile.filter(({ finding }) => ignore.kinds.includes(finding.kind));
  if (candidates.length === 0) return [];
  const { start, end } = run.sources.range(ignore.span);
  const file = run.sources.file(ignore.span.file);
  const covering = (line: number) =>
    candidates.filter(({ where }) => where.start.line <= line && line <= where.end.line);
  const here = COMMENT_LINE.test(file.line(start.line)) ? [] : covering(start.line);
  if (here.length > 0) return here;
  let next = end.line + 1;
  while (COMMENT_LINE.test(file.line(next))) next++;
  const below = candidates.filter(({ where }) => where.start.line === next);
  return below.length > 0 ? below : covering(next);
}

function matches(run: Run, ignore: ConfiguredIgnore, { finding, where }: Placed): boolean {
  return (
    ignore.kinds.includes(finding.kind) &&
    (ignore.file === null || ignore.file === where.file) &&
    (ignore.function === null || ignore.function === functionName(run, finding.location)) &&
    (ignore.line === null || ignore.line === where.start.line + 1)
  );
}

/** A header serves other programs too, which may call what this one does not. */
function inUncalledHeaderFunction(run: Run, { span }: Ignore): boolean {
  if (run.loaded.project.units.some((unit) => unit.file === span.file)) return false;
  for (const { key, span: around } of run.program.functions.values()) {
    if (around.file === span.file && around.start <= span.start && span.end <= around.end) {
      return run.result.unreachableIn(key) === null;
    }
  }
  return false;
}

export function applyIgnores(run: Run): Filtered {
  const findings = [...withNestedMerged(run, run.result.alarms), ...run.result.notes];
  const configured = run.loaded.project.ignores;
  if (run.program.ignores.length + configured.length === 0) return { shown: findings, hidden: [], unused: [] };

  const placed = findings.map((finding) => ({ finding, where: run.sources.range(siteAt(run, finding.location).span) }));
  const hidden = new Set<Finding>();
  const unused: Ignore[] = [];
  const hide = (found: readonly Placed[]): boolean => {
    for (const { finding } of found) hidden.add(finding);
    return found.length > 0;
  };
  for (const ignore of run.program.ignores) {
    const inFile = placed.filter(({ where }) => where.file === ignore.span.file);
    if (!hide(hiddenByDirective(run, ignore, inFile)) && !inUncalledHeaderFunction(run, ignore)) unused.push(ignore);
  }
  for (const ignore of configured) {
    const inView = ignore.file === null || run.loaded.host.dependencies.has(ignore.file);
    if (!hide(placed.filter((each) => matches(run, ignore, each))) && inView) unused.push(ignore);
  }

  // Code that was not analysed may hold the very alarm that an ignore is for.
  const complete = run.problems.length + run.result.errors.length === 0;
  return { shown: findings.filter((each) => !hidden.has(each)), hidden: [...hidden], unused: complete ? unused : [] };
}
