/** Splits a compiler's command line into words. Nothing in it is expanded or run. */
import { split } from 'shlex';

/** A drive letter, an `.exe`, or a backslash that can only be part of a path. */
export function looksLikeWindows(command: string): boolean {
  return /^\s*"?[a-z]:[\\/]|^\s*("[^"]*\.exe"|\S*\.exe\s)|(^|\s)(?:-I|-isystem)?"?[\w.:]+\\[\w.]/i.test(command);
}

/** The rules of Microsoft's C runtime: backslashes are special only before a double quote. */
function splitWindows(command: string): string[] {
  const words: string[] = [];
  let word: string | null = null;
  let inQuotes = false;
  for (const [piece, backslashes, quote] of command.matchAll(/(\\+)("?)|"|\s+|[^\s\\"]+/g)) {
    if (!inQuotes && piece.trim() === '') {
      if (word !== null) words.push(word);
      word = null;
    } else if (piece === '"' || quote) {
      const count = piece === '"' ? 0 : backslashes.length;
      word = (word ?? '') + '\\'.repeat(count >> 1) + (count % 2 === 1 ? '"' : '');
      if (count % 2 === 0) inQuotes = !inQuotes;
    } else {
      word = (word ?? '') + piece;
    }
  }
  return word === null ? words : [...words, word];
}

/** Null if a quote is never closed. */
export function splitCommand(command: string, windows: boolean): string[] | null {
  if (windows) return splitWindows(command);
  try {
    return split(command);
  } catch {
    return null;
  }
}
