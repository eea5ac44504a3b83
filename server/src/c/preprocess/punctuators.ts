/** The punctuators of C, matched longest first. */

export interface Punctuator {
  readonly written: string;
  /** Differs from `written` for a digraph. */
  readonly text: string;
}

const DIGRAPHS: Readonly<Record<string, string>> = {
  '%:%:': '##',
  '<:': '[',
  ':>': ']',
  '<%': '{',
  '%>': '}',
  '%:': '#',
};

// prettier-ignore
const LONGEST_FIRST = [
  '%:%:', '...', '<<=', '>>=', '->', '++', '--', '<<', '>>', '<=', '>=', '==', '!=', '&&', '||', '*=', '/=', '%=', '+=',
  '-=', '&=', '^=', '|=', '##', '<:', ':>', '<%', '%>', '%:', '[', ']', '(', ')', '{', '}', '.', '&', '*', '+', '-', '~',
  '!', '/', '%', '<', '>', '^', '|', '?', ':', ';', '=', ',', '#',
];

const BY_FIRST_CHARACTER: readonly (readonly Punctuator[])[] = (() => {
  const table = Array.from({ length: 128 }, (): Punctuator[] => []);
  for (const written of LONGEST_FIRST)
    table[written.charCodeAt(0)].push({ written, text: DIGRAPHS[written] ?? written });
  return table;
})();

/** `code` is the ASCII character at `start`. */
export function punctuatorAt(text: string, start: number, code: number): Punctuator | null {
  const candidates = BY_FIRST_CHARACTER[code];
  for (let index = 0; index < candidates.length; index++) {
    const { written } = candidates[index];
    let length = 1;
    while (length < written.length && written.charCodeAt(length) === text.charCodeAt(start + length)) length++;
    if (length === written.length) return candidates[index];
  }
  return null;
}
