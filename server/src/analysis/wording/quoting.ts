/** Source text inside a message. Whatever it holds, it stays text. */

/** Enough to recognise an operation by; its place is shown anyway. */
const LONGEST_QUOTE = 60;

/** Control characters steer a terminal, and bidirectional marks reorder what is around them. */
const UNPRINTABLE = /(?!\t)[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;

/** Keeps the length, so that columns stay right. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, '\uFFFD');
}

function oneLine(text: string): string {
  return text
    .replace(/\\\r?\n/g, '')
    .replace(/\s+/g, ' ')
    .trim();
}

/** Also a code span of Markdown: with no backquote or line break inside, nothing in it can be markup. */
export function code(text: string): string {
  return `\`${printable(oneLine(text)).replaceAll('`', "'") || ' '}\``;
}

/** The same, cut short. */
export function quote(text: string): string {
  const characters = [...oneLine(text.slice(0, 20 * LONGEST_QUOTE))];
  return code(
    characters.length > LONGEST_QUOTE ? `${characters.slice(0, LONGEST_QUOTE - 1).join('')}…` : characters.join(''),
  );
}

/** A message from an earlier stage, which may hold any text of the source. */
export function sentence(message: string): string {
  const text = printable(message.replace(/[\r\n]+/g, ' '));
  return (
    text.replace(/^[a-z]+(?= )/, (word) => word[0].toUpperCase() + word.slice(1)) + (/[.?!]$/.test(text) ? '' : '.')
  );
}
