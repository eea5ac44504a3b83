/** How a report names a file. */
import { isAbsolute, relative, resolve, sep } from 'node:path';
import type { CommandLine } from '../project/project';

/** Null for a file outside `folder`. */
export function pathWithin(folder: string, file: string): string | null {
  const path = relative(folder, file);
  return isAbsolute(path) || path.split(sep)[0] === '..' ? null : path;
}

/** As the user typed it, or else from the current folder if it is inside. */
export function fileNamer({ cwd, files }: Pick<CommandLine, 'cwd' | 'files'>): (file: string) => string {
  const names = new Map(files.map((typed) => [resolve(cwd, typed), typed]));
  return (file) => {
    if (!names.has(file)) names.set(file, (isAbsolute(file) && pathWithin(cwd, file)) || file);
    return names.get(file) ?? file;
  };
}
