/** Helpers for writing the built-in headers. */

/** Each header's text is made only when it is first included. */
export type HeaderTable = Readonly<Record<string, () => string>>;

export function defines(definitions: Readonly<Record<string, string | number>>): string {
  return Object.entries(definitions)
    .map(([name, value]) => `#define ${name} ${value}\n`)
    .join('');
}

/** Joins `line(word)` for each of the space-separated `words`. */
export function forEach(words: string, line: (word: string, index: number) => string): string {
  return `${words.trim().split(/\s+/).map(line).join('\n')}\n`;
}

/** Defines the space-separated `names` as consecutive numbers. */
export function numbered(first: number, names: string): string {
  return forEach(names, (name, index) => `#define ${name} ${first + index}`);
}
