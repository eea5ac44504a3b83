/** Finds what a mistyped word was meant to be. */
import { distance } from 'fastest-levenshtein';

/** Longer words are near nothing that we know, and comparing them costs time. */
const MAX_WORD_LENGTH = 64;

/** Case and separators do not count, so `maxClock` is at distance 0 from `max-clock`. */
export function spellingDistance(word: string, other: string): number {
  const plain = (text: string) => text.slice(0, MAX_WORD_LENGTH).toLowerCase().replace(/[-_ ]/g, '');
  const [left, right] = [plain(word), plain(other)];
  const edits = distance(left, right);
  const abbreviated = Math.min(left.length, right.length) >= 3 && (left.includes(right) || right.includes(left));
  return abbreviated ? Math.min(edits, 2 + edits / MAX_WORD_LENGTH) : edits;
}

/** The first of the closest candidates, of which there must be at least one. */
export function nearest<Name extends string>(word: string, candidates: readonly Name[]): Name {
  return candidates.reduce((best, each) => (spellingDistance(word, each) < spellingDistance(word, best) ? each : best));
}
