/** The macros whose value depends on where they are used. */
import { basename } from 'node:path';
import { computedMacro, type Macro } from './macro';
import { escapeString, makeToken, type PpToken } from './pp-token';
import type { UnitReader } from './unit-reader';

export function computedMacros(reader: UnitReader, mainFile: string): Macro[] {
  const define = (name: string, valueAt: (use: PpToken) => number | string) =>
    computedMacro(name, (use) => {
      const value = valueAt(use);
      const at = { file: use.file, start: use.start, end: use.end, macro: use.macro ?? name };
      return typeof value === 'number'
        ? makeToken('number', String(value), at, 0)
        : makeToken('string', `"${escapeString(value)}"`, at, 0);
    });
  let counter = 0;
  return [
    define('__LINE__', (use) => Math.max(0, reader.current.file.lineOf(use.start) + reader.current.lineShift)),
    define('__FILE__', () => reader.current.presumedName),
    define('__FILE_NAME__', () => basename(reader.current.presumedName)),
    define('__BASE_FILE__', () => mainFile),
    define('__INCLUDE_LEVEL__', () => reader.depth - 1),
    define('__COUNTER__', () => counter++),
  ];
}
