/** Random edits of C text, as a user makes them and worse. */
const WORDS =
  `( ) { } [ ] ; , * & = ? : . -> ... 0 1 2.5f "s" 'c' int float char void struct union enum typedef static const extern volatile
  if else for while do switch case default goto return break sizeof x T __attribute__ __asm__ _Generic __typeof__ # ## @ /* */ // " \\`.split(
    /\s+/,
  );
const LINES = [
  '#define x 2',
  '#define T long',
  '#if 0',
  '#endif',
  '#pragma pack(1)',
  '#include "none.h"',
  '// driftbound: tick',
  '// driftbound: assume x',
  '// driftbound: input x in [0, 1]',
  '// driftbound: target avr',
  '',
];

/** `below(n)` is a random whole number less than n. */
export function edited(text: string, below: (limit: number) => number): string {
  const pieces = text.match(/\w+|\s+|[^]/g) ?? [];
  const [at, other] = [below(pieces.length + 1), below(pieces.length + 1)];
  const lines = text.split('\n');
  switch (below(6)) {
    case 0:
      return pieces.toSpliced(at, 1 + below(3)).join('');
    case 1:
      return pieces.toSpliced(at, below(2), ` ${WORDS[below(WORDS.length)]} `).join('');
    case 2:
      return pieces.toSpliced(at, below(2), ...pieces.slice(other, other + 1 + below(4))).join('');
    case 3:
      return lines.toSpliced(below(lines.length), 0, LINES[below(LINES.length)]).join('\n');
    case 4: {
      const moved = lines.splice(below(lines.length), 1 + below(4));
      return lines.toSpliced(below(lines.length + 1), 0, ...moved).join('\n');
    }
    default:
      return pieces
        .map((piece, index) => (index >= at && index < at + 9 && /^\d+$/.test(piece) ? below(300) : piece))
        .join('');
  }
}
