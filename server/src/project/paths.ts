/** Paths as people and build tools write them. */
import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';

/** Equal for two spellings of one path on Windows, where editors and build tools disagree about case. */
export function pathKey(path: string): string {
  return sep === '\\' ? path.toLowerCase() : path;
}

/** Backslashes separate folders on every system, so that a project written on Windows works anywhere. */
export function resolveWritten(base: string, written: string): string {
  return resolve(base, written.replaceAll('\\', '/'));
}

export function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** `folder` and each folder above it, nearest first. */
export function foldersUpFrom(folder: string): string[] {
  const parent = dirname(folder);
  return parent === folder ? [folder] : [folder, ...foldersUpFrom(parent)];
}
