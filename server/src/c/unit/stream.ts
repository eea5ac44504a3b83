/**
 * Prepares a unit's tokens for the parser. Pragmas and directives that are statements become tokens where they apply,
 * so that the meaning of a declaration or a body depends on its own tokens alone.
 */
import { parseClockLimit } from '../../ir/directives';
import type { Problem, Span } from '../../ir/source';
import { isAstreeWord, type Directive, type PreprocessedUnit, type Token, type TokenKind } from '../tokens';

export interface Stream {
  readonly tokens: readonly Token[];
  /** Those that are no statements, with positions in `tokens`. */
  readonly directives: readonly Directive[];
  readonly problems: readonly Problem[];
  /** Named by `#pragma weak` and by TI's `#pragma INTERRUPT`. */
  readonly weak: ReadonlySet<string>;
  readonly handlers: ReadonlySet<string>;
}

/** The parser reads these. The other directives of Astrée may stand anywhere, and are taken out here. */
const ASTREE_STATEMENT = /^__ASTREE_(assert|known_fact|known_range|modify|wait_for_clock)$/;

function made(kind: TokenKind, text: string, { file, start, end }: Span): Token {
  return { kind, text, file, start, end };
}

function isStatement({ kind }: Directive): boolean {
  return kind === 'tick' || kind === 'assume' || kind === 'assert';
}

/** Splits at each `,` or `;` outside brackets. */
function split(tokens: readonly Token[]): Token[][] {
  const parts: Token[][] = [[]];
  let depth = 0;
  for (const token of tokens) {
    const { text } = token;
    depth += text === '(' || text === '[' ? 1 : text === ')' || text === ']' ? -1 : 0;
    if (depth === 0 && (text === ',' || text === ';')) parts.push([]);
    else parts[parts.length - 1].push(token);
  }
  return parts;
}

class StreamBuilder {
  readonly tokens: Token[] = [];
  readonly directives: Directive[] = [];
  readonly problems: Problem[] = [];
  readonly weak = new Set<string>();
  readonly handlers = new Set<string>();
  /** In bytes; 0 when there is no limit. */
  private pack = 0;
  private readonly savedPacks: number[] = [];

  constructor({ tokens, directives }: PreprocessedUnit) {
    // A statement between a header and its `{` belongs just inside.
    const placed = directives.map((directive) => {
      const { position } = directive;
      const opensBlock =
        isStatement(directive) && tokens[position - 1]?.text === ')' && tokens.at(position)?.text === '{';
      return opensBlock ? { ...directive, position: position + 1 } : directive;
    });
    const waiting = placed.reverse().sort((a, b) => b.position - a.position);
    for (let index = 0; index <= tokens.length; index++) {
      while (waiting.length > 0 && waiting[waiting.length - 1].position <= index) this.directive(waiting.pop());
      if (index === tokens.length) break;
      const token = tokens[index];
      if (token.kind === 'pragma') this.pragma(token);
      else if (isAstreeWord(token.text) && tokens.at(index + 1)?.text === '(' && !ASTREE_STATEMENT.test(token.text))
        index = this.astree(tokens, index);
      else this.tokens.push(token);
      if (this.pack > 0 && (token.text === 'struct' || token.text === 'union')) {
        this.tokens.push(made('pragma', `pack ${this.pack}`, token));
      }
    }
  }

  private directive(directive: Directive | undefined): void {
    if (directive?.kind === 'tick' || directive?.kind === 'assume' || directive?.kind === 'assert') {
      const { kind, span } = directive;
      this.tokens.push(made('pragma', `driftbound ${kind}`, span), made('punctuator', '(', span));
      if (kind !== 'tick') for (const token of directive.condition) this.tokens.push(token);
      this.tokens.push(made('punctuator', ')', span));
    } else if (directive) {
      this.directives.push({ ...directive, position: this.tokens.length });
    }
  }

  private pragma(token: Token): void {
    const [verb, ...words] = token.text.match(/\w+/g) ?? [];
    if (verb === 'pack') {
      if (words[0] === 'push') this.savedPacks.push(this.pack);
      if (words[0] === 'pop') this.pack = this.savedPacks.pop() ?? 0;
      const bytes = words.find((word) => /^\d/.test(word)) ?? (words.length === 0 ? '0' : null);
      if (bytes === null ? !/^(push|pop|show)$/.test(words[0]) : !/^(0|1|2|4|8|16)$/.test(bytes)) {
        this.reject(token, 'syntax', '`#pragma pack` takes 1, 2, 4, 8 or 16, `push` or `pop`.');
      } else if (bytes !== null) {
        this.pack = Number(bytes);
      }
    } else if (verb === 'weak') {
      this.weak.add(words[0]);
    } else if (verb !== 'vector' && words.length > 0 && !/^(saveall|called|on|off)$/.test(words[0])) {
      this.handlers.add(words[0]);
    } else if (/^[;}]?$/.test(this.tokens.at(-1)?.text ?? '')) {
      this.tokens.push(made('identifier', '__interrupt', token));
    }
  }

  /** name `((` arguments `))`. Returns the index of the last token that it takes. */
  private astree(tokens: readonly Token[], first: number): number {
    let last = first + 1;
    for (let depth = 0; last < tokens.length; last++) {
      const { text } = tokens[last];
      depth += text === '(' ? 1 : text === ')' ? -1 : 0;
      if (depth <= 0) break;
    }
    const name = tokens[first];
    if (last === tokens.length || last < first + 4 || tokens[first + 2].text !== '(') {
      this.reject(name, 'directive', `\`${name.text}\` needs its arguments in two pairs of parentheses.`);
      return Math.min(last, tokens.length - 1);
    }
    const span = { file: name.file, start: name.start, end: Math.max(name.end, tokens[last].end) };
    const position = this.tokens.length;
    const parts = split(tokens.slice(first + 3, last - 1));
    if (name.text === '__ASTREE_max_clock') {
      const limit = parseClockLimit(parts[0].map(({ text }) => text.replace(/^[()]$|(?<=\d)[ul]+$/i, '')).join(''));
      if (limit) this.directives.push({ kind: 'max-clock', limit, span, position });
      else this.reject(span, 'directive', `\`${name.text}\` takes a whole number of ticks.`);
    } else if (name.text === '__ASTREE_volatile_input' && parts.length > 1) {
      const range = parts.pop() ?? [];
      const [low, high] = split(range.slice(1, -1));
      if (range.at(0)?.text !== '[' || !high) this.reject(span, 'directive', 'A range is `[LOW, HIGH]`.');
      else for (const subject of parts) this.directives.push({ kind: 'input', subject, low, high, span, position });
    }
    return last;
  }

  private reject({ file, start, end }: Span, code: Problem['code'], message: string): void {
    this.problems.push({ span: { file, start, end }, code, message });
  }
}

export function streamOf(unit: PreprocessedUnit): Stream {
  const { tokens, directives } = unit;
  const plain = !directives.some(isStatement);
  if (!plain || unit.hasSettingTokens) return new StreamBuilder(unit);
  return { tokens, directives, problems: [], weak: new Set(), handlers: new Set() };
}
