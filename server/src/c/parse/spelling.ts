/** Spells tokens for messages and for the names of inputs, in a way that does not depend on white space. */
import type { Range } from '../fault';
import type { Token } from '../tokens';

const SPACED = /^([<>=!]=|[<>?:]|&&|\|\|)$/;
const MAX_TOKENS = 200;

function sameUse(token: Token, other: Token | undefined): boolean {
  return other?.macro === token.macro && other?.start === token.start;
}

/** Takes in the parentheses of a macro that stands for just this. */
function widened(tokens: readonly Token[], { first, last }: Range): Range {
  const encloses = (before: Token | undefined, after: Token | undefined) =>
    before?.text === '(' && after?.text === ')' && before.macro !== undefined && sameUse(before, after);
  while (encloses(tokens[first - 1], tokens[last + 1]) && sameUse(tokens[first - 1], tokens[first])) {
    [first, last] = [first - 1, last + 1];
  }
  return { first, last };
}

/** A macro with no arguments is spelled by its name, where the range holds all of it. */
export function spell(tokens: readonly Token[], range: Range): string {
  const { first, last } = widened(tokens, range);
  let text = '';
  for (let index = first; index <= last && index < first + MAX_TOKENS; index++) {
    const token = tokens[index];
    let word = token.text;
    if (token.macro?.length === token.end - token.start && !sameUse(token, tokens[index - 1])) {
      let end = index;
      while (end <= last && sameUse(token, tokens[end + 1])) end++;
      if (end <= last) [word, index] = [token.macro, end];
    }
    if (SPACED.test(word)) text += ` ${word} `;
    else text += /\w$/.test(text.slice(-1)) && /^\w/.test(word) ? ` ${word}` : word;
  }
  return text;
}
