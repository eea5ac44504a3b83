/** Takes lines and blocks out of a program for as long as it still shows its fault. */
import type { Subject, Tester } from './tester';
import type { Trial } from './trial';

/** The line that closes the block opened at `first`, past any `else`. */
function closing(lines: readonly string[], first: number): number {
  let depth = 0;
  return lines.findIndex((line, index) => {
    if (index < first) return false;
    depth += line.split('{').length - line.split('}').length;
    return depth <= 0;
  });
}

/** Taking away one of these could leave a run that C does not define, or one that the harness reads otherwise. */
function isNeeded(line: string): boolean {
  return /^\s*(#|}|return\b|int main|\/\/ driftbound: input)/.test(line);
}

function smallerVersions(lines: readonly string[], first: number): string[][] {
  if (lines[first].startsWith('// driftbound: input') && !lines[first + 1].startsWith('extern'))
    return [lines.toSpliced(first, 1)];
  if (isNeeded(lines[first])) return [];
  const last = closing(lines, first);
  const without = lines.toSpliced(first, last - first + 1);
  const canUnwrap = last > first && /^\s+(if|for|\{)/.test(lines[first]);
  return canUnwrap ? [without, lines.toSpliced(last, 1).toSpliced(first, 1)] : [without];
}

export function reduce(tester: Tester, { source, seed }: Subject): Trial {
  let [best] = tester.test([{ source, seed }]);
  const kind = best.faults[0]?.kind;
  if (!kind) return best;
  const sameError = (message: string) => kind !== 'error' || message === best.faults[0].message;
  for (let size = Infinity; best.source.length < size;) {
    size = best.source.length;
    for (let first = best.source.split('\n').length - 2; first >= 0; first--) {
      for (const lines of smallerVersions(best.source.split('\n'), first)) {
        const [trial] = tester.test([{ source: lines.join('\n'), seed }]);
        if (trial.faults[0]?.kind !== kind || !sameError(trial.faults[0].message)) continue;
        best = trial;
        break;
      }
    }
  }
  return best;
}
