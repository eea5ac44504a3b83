/** Source text inside a message. Whatever it holds, it stays text. */

/** Enough to recognise an operation by; its place is shown anyway. */
const LONGEST_QUOTE = 60;

/** Control characters steer a terminal, and bidirectional marks reorder what is around them. */
const UNPRINTABLE = /(?!\t)[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;

/** Keeps the length, so that columns stay right. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, '\uFFFD');
}

export function quote(text: string): string {
  const line = text.slice(0, 20 * LONGEST_QUOTE).replace(/\\\r?\n/g, '').replace(/\s+/g, ' ').trim();
  const characters = [...printable(line).replaceAll('`', "'")];
  return `\`${characters.length > LONGEST_QUOTE ? `${characters.slice(0, LONGEST_QUOTE - 1).join('')}…` : characters.join('')}\``;
}

/** A message from an earlier stage, which may hold any text of the source. */
export function sentence(message: string): string {
  const text = printable(message.replace(/[\r\n]+/g, ' '));
  return text.replace(/^[a-z]+(?= )/, (word) => word[0].toUpperCase() + word.slice(1)) + (/[.?!]$/.test(text) ? '' : '.');
}
