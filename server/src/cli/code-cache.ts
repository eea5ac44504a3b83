/**
 * Loads the bundle of `check` with the bytecode that the build saved, since compiling takes longer than a small
 * analysis. Another version of Node refuses the bytecode, and compiles as usual.
 */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import type * as check from './check';

type ModuleFunction = (module: { exports: unknown }, load: NodeJS.Require) => void;

export interface LoadedBundle {
  readonly exports: typeof check;
  /** What to save as `check.cache`: the bytecode of all that has run so far. */
  cache(): Buffer;
}

/** V8 compares only the length of the source, so a cache starts with the bundle's first line, which holds its hash. */
function savedBytecode(stamp: Buffer): Buffer | undefined {
  const path = join(__dirname, 'check.cache');
  const saved = existsSync(path) ? readFileSync(path) : undefined;
  return saved?.subarray(0, stamp.length).equals(stamp) ? saved.subarray(stamp.length) : undefined;
}

/** The build writes the bundle in ASCII. */
export function loadCheck(): LoadedBundle {
  const filename = join(__dirname, 'check.js');
  const source = readFileSync(filename);
  const stamp = source.subarray(0, source.indexOf('\n') + 1);
  const script = new Script(`(function (module, require) {${source.toString('latin1')}\n})`, {
    filename,
    cachedData: savedBytecode(stamp),
  });
  const module = { exports: {} as typeof check };
  (script.runInThisContext() as ModuleFunction)(module, require);
  return { exports: module.exports, cache: () => Buffer.concat([stamp, script.createCachedData()]) };
}
