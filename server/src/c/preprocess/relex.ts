/** Lexes an edited file by reading only the lines that changed. Nothing is carried from one logical line to the next. */
import { type DirectiveComment, lex, type Lexed } from './lexer';
import { MAX_TOKENS } from './limits';
import { LINE_START } from './pp-token';

/** Strings are compared natively in pieces of this length, and then of half that, and so on. */
const FIRST_STRIDE = 1 << 16;

function commonLength(most: number, same: (from: number, to: number) => boolean): number {
  let length = 0;
  for (let stride = FIRST_STRIDE; stride >= 1; stride /= 2) {
    while (length + stride <= most && same(length, length + stride)) length += stride;
  }
  return length;
}

/** The index of the first item that starts at `offset` or later. */
export function firstFrom<Item>(items: readonly Item[], offset: number, startOf: (item: Item) => number): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (startOf(items[middle]) < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

function shiftInPlace(token: { start: number; end: number }, shift: number): void {
  token.start += shift;
  token.end += shift;
}

function moved(comment: DirectiveComment, shift: number, tokenShift: number): DirectiveComment {
  return {
    ...comment,
    start: comment.start + shift,
    end: comment.end + shift,
    position: comment.position + tokenShift,
  };
}

/**
 * Gives exactly what `lex(text, file)` would. It takes over the tokens of `old` and moves them, which spoils `old`:
 * to copy them would cost more than all the rest of an edit.
 */
export function relex(old: Lexed, oldText: string, text: string, file: string): Lexed {
  if (old.problem) return lex(text, file);
  const shorter = Math.min(oldText.length, text.length);
  const prefix = commonLength(shorter, (from, to) => oldText.slice(from, to) === text.slice(from, to));
  const tail = (whole: string, from: number, to: number) => whole.slice(whole.length - to, whole.length - from);
  const suffix = commonLength(shorter - prefix, (from, to) => tail(oldText, from, to) === tail(text, from, to));
  const shift = text.length - oldText.length;

  // Tokens [first, last] are read again. Both start a line, in text that has not changed.
  let first = firstFrom(old.tokens, prefix, (token) => token.end) - 1;
  while (first >= 0 && !(old.tokens[first].flags & LINE_START && old.tokens[first].kind !== 'other')) first--;
  let last = firstFrom(old.tokens, oldText.length - suffix, (token) => token.start);
  while (last < old.tokens.length && !(old.tokens[last].flags & LINE_START)) last++;
  const resumeAt = old.tokens.at(last);

  const from = first < 0 ? 0 : old.tokens[first].start;
  const middle = lex(text.slice(from, resumeAt && resumeAt.end + shift), file, from);
  const reached = middle.tokens.at(-1);
  const inStep = !resumeAt || (reached?.start === resumeAt.start + shift && reached.flags === resumeAt.flags);
  if (!inStep || middle.problem || old.tokens.length + middle.tokens.length > MAX_TOKENS) return lex(text, file);

  const kept = Math.max(first, 0);
  const after = old.tokens.slice(last + 1);
  if (shift !== 0) for (let index = 0; index < after.length; index++) shiftInPlace(after[index], shift);
  const tokenShift = kept + middle.tokens.length - (last + 1);
  const comments = [
    ...old.comments.filter((comment) => comment.start < from),
    ...middle.comments.map((comment) => moved(comment, 0, kept)),
    ...old.comments.filter((comment) => comment.position > last).map((comment) => moved(comment, shift, tokenShift)),
  ];
  return { tokens: old.tokens.slice(0, kept).concat(middle.tokens, after), comments, problem: null };
}
