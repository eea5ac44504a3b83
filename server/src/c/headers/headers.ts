/** Our own standard headers. They have paths that no file has, so that spans can point into them. */
import { EXTENSION_HEADERS } from './extension-headers';
import type { HeaderTable } from './header-text';
import { LANGUAGE_HEADERS } from './language-headers';
import { LIBRARY_HEADERS } from './library-headers';
import { MATH_HEADERS } from './math-headers';

const FOLDER = '<built-in>/';
const HEADERS: HeaderTable = { ...LANGUAGE_HEADERS, ...MATH_HEADERS, ...LIBRARY_HEADERS, ...EXTENSION_HEADERS };

/** Case does not count, since code written on Windows has `<Math.h>`. */
export function builtInHeaderPath(name: string): string | null {
  return Object.hasOwn(HEADERS, name.toLowerCase()) ? FOLDER + name.toLowerCase() : null;
}

/** Null if `path` is not one that `builtInHeaderPath` gave. */
export function readBuiltInHeader(path: string): string | null {
  const name = path.slice(FOLDER.length);
  if (!path.startsWith(FOLDER) || !Object.hasOwn(HEADERS, name)) return null;
  // C lets `assert.h` be included again, to define `assert` anew.
  return (name === 'assert.h' ? '' : '#pragma once\n') + HEADERS[name]();
}
