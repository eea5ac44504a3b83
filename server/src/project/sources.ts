/** The files that the patterns of `sources` name. */
import { relative, sep } from 'node:path';
import picomatch from 'picomatch';
import { quoted } from '../ir/directives';
import type { Written } from '../ir/program';
import type { Problem } from '../ir/source';
import { isWithin, resolveWritten } from './paths';
import type { Snapshot } from './snapshot';

/** Matching backtracks, at a cost that multiplies with each wildcard; real patterns have a few. */
const MAX_WILDCARDS = 6;
const MAX_PATTERN_LENGTH = 1000;
/** Parentheses are common in folder names, so they are not special. */
const OPTIONS = { noextglob: true, nonegate: true };

interface Pattern {
  /** The part before the first wildcard, as an absolute path. */
  readonly base: string;
  /** Null if `base` is the file itself. */
  readonly matches: ((path: string) => boolean) | null;
}

function compile(host: Snapshot, folder: string, written: string): Pattern {
  const whole = resolveWritten(folder, written);
  if (host.files.isFolder(whole)) return { base: whole, matches: (path) => /\.c$/i.test(path) };
  const parts = written.split(/[\\/]/);
  const firstWild = parts.findIndex((part) => /[*?[{]/.test(part));
  if (firstWild < 0 || host.files.exists(whole)) return { base: whole, matches: null };
  const base = resolveWritten(folder, parts.slice(0, firstWild).join('/'));
  const isMatch = picomatch(
    parts
      .slice(firstWild)
      .join('/')
      .replace(/[()|+]/g, '\\$&'),
    OPTIONS,
  );
  return { base, matches: (path) => /\.c$/i.test(path) && isMatch(relative(base, path).replaceAll(sep, '/')) };
}

/** In the order of the patterns. One that starts with `!` removes files, and a folder stands for the C files under it. */
export function expandSources(
  host: Snapshot,
  folder: string,
  patterns: readonly Written<string>[],
  problems: Problem[],
): string[] {
  const found = new Set<string>();
  for (const { value, span } of patterns) {
    const reject = (fault: string) => problems.push({ span, message: `${quoted(value)} ${fault}.`, code: 'directive' });
    if (value.length > MAX_PATTERN_LENGTH || (value.match(/\*+|\{/g) ?? []).length > MAX_WILDCARDS) {
      reject(`is longer than ${MAX_PATTERN_LENGTH} characters or has more than ${MAX_WILDCARDS} wildcards`);
      continue;
    }
    const { base, matches } = compile(host, folder, value.replace(/^!/, ''));
    if (value.startsWith('!')) {
      for (const path of found) if (matches ? isWithin(base, path) && matches(path) : path === base) found.delete(path);
    } else if (matches) {
      const tree = host.sourceTree(base);
      const paths = tree.files.filter(matches);
      if (!tree.complete) reject('covers too many files to search; name narrower folders');
      else if (paths.length === 0) reject('matches no C file');
      for (const path of paths) found.add(path);
    } else if (host.read(base).kind === 'missing') {
      reject('does not exist');
    } else {
      found.add(base);
    }
  }
  return [...found];
}
