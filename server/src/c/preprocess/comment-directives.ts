/** Turns a unit's `driftbound:` comments into directives, with their expressions as expanded tokens. */
import { malformed, type Mistake, parseDirective } from '../../ir/directives';
import type { Span } from '../../ir/source';
import type { CompileRequest } from '../sources';
import type { Directive, DirectiveContent } from '../tokens';
import type { Expansion } from './expander';
import { type DirectiveComment, lex } from './lexer';
import { makeToken, PLACEHOLDER, type PpToken, SPACE_BEFORE } from './pp-token';

interface Input {
  readonly kind: 'input';
  readonly subject: readonly PpToken[];
  readonly low: readonly PpToken[];
  readonly high: readonly PpToken[];
}

/** Tokens get their own places only if `text` is written as it is at `offset`; otherwise all take `whole`. */
function tokensOf(text: string, whole: Span, offset: number | null): PpToken[] {
  const plain = text.replaceAll('−', '-');
  return lex(plain, whole.file, offset ?? 0).tokens.map((token) => {
    const digits = token.kind === 'number' ? token.text.replace(/(?<=[\da-f])_(?=[\da-f])/gi, '') : token.text;
    return makeToken(token.kind, digits, offset === null ? whole : token, token.flags & SPACE_BEFORE);
  });
}

/** input: subject `in` `[` low `,` high `]` */
function parseInput(tokens: readonly PpToken[]): Input | Mistake {
  const commas: number[] = [];
  let open = tokens.length - 1;
  for (let depth = 0; open >= 0; open--) {
    const { text } = tokens[open];
    if (text === ']' || text === ')') depth++;
    else if (text === '[' || text === '(') depth--;
    else if (text === ',' && depth === 1) commas.push(open);
    if (depth <= 0) break;
  }
  if (tokens.at(-1)?.text !== ']' || open < 1 || tokens[open].text !== '[' || tokens[open - 1].text !== 'in') {
    return malformed('input', '`input` must end with `in` and a range in square brackets.');
  }
  const subject = tokens.slice(0, open - 1);
  const [low, high] = [tokens.slice(open + 1, commas[0]), tokens.slice(commas[0] + 1, -1)];
  if (subject.length === 0)
    return malformed('input', '`input` needs the function, variable or register that it bounds.');
  if (commas.length !== 1 || low.length === 0 || high.length === 0) {
    return malformed('input', 'A range is two bounds with a comma between them.');
  }
  return { kind: 'input', subject, low, high };
}

export class CommentDirectives {
  private readonly directives: Directive[] = [];
  private readonly inputs = new Map<number, Input>();
  /** Statements that wait for their placeholder, whose text is the index here. */
  private readonly statements: (DirectiveContent & { readonly span: Span })[] = [];

  constructor(private readonly expansion: Expansion) {}

  /** For a directive that is a statement, returns a placeholder to `place` when it comes out of macro expansion. */
  read(comment: DirectiveComment, position: number): PpToken | null {
    const span = { file: comment.file, start: comment.start, end: comment.end };
    const parsed = parseDirective(comment.text);
    if (parsed.kind === 'mistake') {
      this.reject(span, parsed.message);
    } else if (parsed.kind === 'tick') {
      return this.hold(parsed, comment, span);
    } else if ('offset' in parsed) {
      const asWritten = comment.end - comment.start === comment.text.length;
      const tokens = tokensOf(parsed.text, span, asWritten ? comment.start + parsed.offset : null);
      if (parsed.kind === 'input') this.addInput(tokens, span, position);
      else return this.hold({ kind: parsed.kind, condition: this.expansion.expandAll(tokens) }, comment, span);
    } else {
      this.directives.push({ ...parsed, span, position });
    }
    return null;
  }

  place(placeholder: PpToken, position: number): void {
    this.directives.push({ ...this.statements[Number(placeholder.text)], position });
  }

  addConfigured(inputs: CompileRequest['inputs'], position: number): void {
    for (const { text, file, start, end } of inputs) {
      const span = { file, start, end };
      this.addInput(tokensOf(text, span, null), span, position);
    }
  }

  /** Inputs often stand at the top of a file, so they are expanded again with the macros defined since. */
  expandInputsAgain(): void {
    for (const [index, input] of this.inputs) {
      this.directives[index] = { ...this.directives[index], ...this.expand(input) };
    }
  }

  get list(): readonly Directive[] {
    return this.directives;
  }

  private addInput(tokens: readonly PpToken[], span: Span, position: number): void {
    const parsed = parseInput(tokens);
    if (parsed.kind === 'mistake') {
      this.reject(span, parsed.message);
      return;
    }
    const input = this.expand(parsed);
    this.inputs.set(this.directives.length, input);
    this.directives.push({ ...input, span, position });
  }

  private expand({ subject, low, high }: Input): Input {
    const { expansion } = this;
    return {
      kind: 'input',
      subject: expansion.expandAll(subject),
      low: expansion.expandAll(low),
      high: expansion.expandAll(high),
    };
  }

  private hold(content: DirectiveContent, comment: DirectiveComment, span: Span): PpToken | null {
    if (comment.inPreprocessorLine) {
      this.reject(span, `\`${content.kind}\` cannot stand in a \`#\` line. Put it where a statement may stand.`);
      return null;
    }
    return makeToken('other', String(this.statements.push({ ...content, span }) - 1), span, PLACEHOLDER);
  }

  private reject(span: Span, message: string): void {
    this.expansion.problems.add('directive', span, message);
  }
}
