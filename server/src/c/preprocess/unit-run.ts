/** Preprocesses one unit, from the predefined macros to the end of its main file. */
import { quoted } from '../../ir/directives';
import type { Span } from '../../ir/source';
import type { CompileRequest, SourceUnit } from '../sources';
import type { Target } from '../targets';
import { isAstreeWord, type PreprocessedUnit } from '../tokens';
import { CommentDirectives } from './comment-directives';
import { computedMacros } from './computed-macros';
import { Expander, Expansion } from './expander';
import { IncludeResolver } from './includes';
import type { LexedFile } from './lexed-file';
import { lex } from './lexer';
import { Budget, countInWords, LimitExceeded, MAX_TOKENS } from './limits';
import { macroFromText, type MacroTable } from './macro-table';
import { OPENS_DIRECTIVE, PLACEHOLDER, type PpToken, spanOver, unquote } from './pp-token';
import { Problems } from './problems';
import { TokenOutput } from './token-output';
import { UnitReader } from './unit-reader';

function needsAttention(word: string): boolean {
  return word === '_Pragma' || isAstreeWord(word);
}

export class UnitRun {
  readonly resolver: IncludeResolver;
  private readonly output = new TokenOutput();
  private hasSettingTokens = false;
  private readonly problems = new Problems();
  private readonly comments: CommentDirectives;
  private readonly reader: UnitReader;
  private readonly expander: Expander;
  /** Where faults of the command line are shown. */
  private readonly top: Span;

  constructor(
    private readonly unit: SourceUnit,
    private readonly target: Target,
    private readonly request: CompileRequest,
    private readonly macros: MacroTable,
    private readonly lexed: (path: string, text: string) => LexedFile,
  ) {
    const budget = new Budget(request.checkpoint);
    const expansion = new Expansion(this.macros, budget, this.problems);
    const resolver = (this.resolver = new IncludeResolver(unit, request.host));
    const comments = (this.comments = new CommentDirectives(expansion));
    this.reader = new UnitReader({ unit, target, budget, expansion, resolver, comments, output: this.output, lexed });
    this.expander = new Expander(this.reader, expansion);
    this.top = { file: unit.file, start: 0, end: 0 };
  }

  run(): PreprocessedUnit {
    const content = this.resolver.read(this.unit.file);
    try {
      if (content.kind === 'text') this.readUnit(content.text);
      else
        this.problems.add(
          'unsupported',
          this.top,
          `The file cannot be read: ${content.kind === 'missing' ? 'it does not exist' : content.reason}.`,
        );
    } catch (error) {
      if (!(error instanceof LimitExceeded)) throw error;
      const open = this.reader.depth > 0 ? this.reader.current : null;
      const at = open?.tokens[Math.max(0, open.index - 1)] ?? this.top;
      this.problems.add('limit', at, `${error.message}, so the rest of the file was not read.`);
    }
    this.checkTarget();
    const { hasSettingTokens } = this;
    return {
      tokens: this.output.joined(),
      directives: this.comments.list,
      problems: this.problems.list,
      hasSettingTokens,
    };
  }

  private readUnit(text: string): void {
    const { reader, unit } = this;
    for (const macro of computedMacros(reader, unit.file)) this.macros.define(macro);
    for (const name of unit.undefines ?? []) this.macros.undefine(name);
    for (const definition of unit.defines) this.define(definition);
    for (const name of unit.forcedIncludes) {
      reader.include({ name: name.replaceAll('\\', '/'), angled: false }, this.top);
      this.readDownTo(0);
    }
    reader.enter(this.lexed(unit.file, text));
    this.readDownTo(1);
    // The main file stays open for a `__LINE__` or `__FILE__` in these.
    this.comments.expandInputsAgain();
    this.comments.addConfigured(this.request.inputs, this.output.length);
    reader.leave();
  }

  private define(definition: string): void {
    const text = definition.includes('=') ? definition.replace('=', ' ') : `${definition} 1`;
    const macro = macroFromText(text);
    if (macro) this.macros.define(macro);
    else
      this.problems.add(
        'syntax',
        this.top,
        `The definition ${quoted(definition)} is not a valid NAME, NAME=VALUE or NAME(a)=VALUE.`,
      );
  }

  /** Reads to the end of the outermost open file, and leaves `depth` files open. */
  private readDownTo(depth: number): void {
    const { reader, expander } = this;
    while (reader.depth > 0) {
      if (expander.isIdle() && !reader.hasPendingTokens) this.copyPlainTokens();
      if (this.output.length > MAX_TOKENS)
        throw new LimitExceeded(`Preprocessing gives more than ${countInWords(MAX_TOKENS)} tokens`, true);
      const token = expander.next();
      if (token) this.emit(token);
      else if (reader.depth > depth) reader.leave();
      else return;
    }
  }

  /** The fast path: most tokens are no macro, and go straight to the output. */
  private copyPlainTokens(): void {
    const { macros, output } = this;
    const open = this.reader.current;
    const { tokens, nextStop } = open;
    let { index } = open;
    for (; index < nextStop; index++) {
      const token = tokens[index];
      if (
        token.kind === 'identifier'
          ? macros.has(token.text) || needsAttention(token.text)
          : token.flags & OPENS_DIRECTIVE
      )
        break;
    }
    output.copy(tokens, open.index, index);
    open.index = index;
  }

  private emit(token: PpToken): void {
    this.hasSettingTokens ||= token.kind === 'pragma' || needsAttention(token.text);
    if (token.flags & PLACEHOLDER) this.comments.place(token, this.output.length);
    else if (token.text === '_Pragma') this.obeyPragmaOperator(token);
    else this.output.push(token);
  }

  private obeyPragmaOperator(name: PpToken): void {
    const { expander } = this;
    const literal = expander.next()?.text === '(' ? expander.next() : null;
    const close = literal?.kind === 'string' ? expander.next() : null;
    if (!literal || close?.text !== ')') {
      this.problems.add('syntax', name, '`_Pragma` needs a string in parentheses.');
      return;
    }
    const token = this.reader.pragma(lex(unquote(literal.text), name.file).tokens, spanOver(name, close));
    if (token) this.output.push(token);
  }

  private checkTarget(): void {
    if (this.request.forcedTarget !== null) return;
    for (const directive of this.comments.list) {
      if (directive.kind !== 'target' || directive.name === this.target.name) continue;
      this.problems.add(
        'directive',
        directive.span,
        `This \`target ${directive.name}\` conflicts with \`target ${this.target.name}\` elsewhere in the program.`,
      );
    }
  }
}
