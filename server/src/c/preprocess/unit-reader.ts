/** Reads a unit's files as one stream of tokens, obeying the `#` lines on the way (C11 6.10). */
import { quoted } from '../../ir/directives';
import type { Span } from '../../ir/source';
import type { SourceUnit } from '../sources';
import type { Target } from '../targets';
import type { CommentDirectives } from './comment-directives';
import { Conditionals } from './conditionals';
import type { Expansion, TokenSource } from './expander';
import { type Found, type HeaderName, type IncludeResolver, parseHeaderName } from './includes';
import type { LexedFile } from './lexed-file';
import { lex } from './lexer';
import { type Budget, MAX_INCLUDE_DEPTH, STEPS_PER_INCLUDE } from './limits';
import { type Macro, parseMacro } from './macro';
import { OpenFile } from './open-file';
import { makeToken, OPENS_DIRECTIVE, type PpToken, spanOver, spell, unquote } from './pp-token';

export interface ReaderServices {
  readonly unit: SourceUnit;
  readonly target: Target;
  readonly budget: Budget;
  readonly expansion: Expansion;
  readonly resolver: IncludeResolver;
  readonly comments: CommentDirectives;
  /** What has come out of expansion so far. */
  readonly output: { readonly length: number };
  lexed(path: string, text: string): LexedFile;
}

/** The pragmas that bear on layout, linkage or interrupts. The rest mean nothing to the analysis. */
const PRAGMAS_FOR_THE_PARSER = /^(pack|weak|vector|interrupt)\b/i;
const HARMLESS_DIRECTIVES = new Set([
  'warning',
  'warn',
  'info',
  'message',
  'ident',
  'sccs',
  'assert',
  'unassert',
  'region',
  'endregion',
]);

export class UnitReader implements TokenSource {
  private readonly stack: OpenFile[] = [];
  /** Files that are not to be entered again. */
  private readonly closed = new Set<string>();
  private readonly entered = new Set<string>();
  private readonly pushedMacros = new Map<string, (Macro | null)[]>();
  /** Tokens that a `#` line has left to be read. */
  private pending: PpToken[] = [];
  private readonly conditionals: Conditionals;

  constructor(private readonly services: ReaderServices) {
    this.conditionals = new Conditionals(
      services.expansion,
      services.target,
      (header, next) => this.find(header, next, !header.angled) !== null,
    );
  }

  get current(): OpenFile {
    return this.stack[this.stack.length - 1];
  }

  get depth(): number {
    return this.stack.length;
  }

  get hasPendingTokens(): boolean {
    return this.pending.length > 0;
  }

  enter(file: LexedFile, nextFolder = 0): void {
    this.services.budget.spend(file.lexed.tokens.length);
    this.entered.add(file.path);
    this.stack.push(new OpenFile(file, nextFolder, this.services.unit.insertedDirectives ?? []));
  }

  /** Goes back to the file that included the current one, which has ended. */
  leave(): void {
    const { file, conditionals } = this.current;
    const { problem } = file.lexed;
    const { expansion } = this.services;
    if (problem) expansion.problems.add(problem.code, problem.span, problem.message);
    else
      for (const { opening } of conditionals) expansion.report(opening, `This \`#${opening.text}\` has no \`#endif\`.`);
    this.stack.pop();
  }

  next(): PpToken | null {
    for (;;) {
      if (this.pending.length > 0) return this.pending.shift() ?? null;
      const open = this.current;
      const comment = open.takeComment();
      if (comment) {
        const placeholder = this.services.comments.read(comment, this.services.output.length);
        if (placeholder) return placeholder;
      } else if (open.index === open.tokens.length) {
        return null;
      } else if (open.tokens[open.index].flags & OPENS_DIRECTIVE) {
        this.obeyLine(open);
      } else {
        return open.tokens[open.index++];
      }
    }
  }

  nextIsOpenParenthesis(): boolean {
    const { tokens, index } = this.current;
    return this.pending.length === 0 && index < tokens.length && tokens[index].text === '(';
  }

  /** Obeys `#pragma` or `_Pragma`. Returns the token for the parser, if it needs one. */
  pragma(words: readonly PpToken[], at: Span): PpToken | null {
    const { macros } = this.services.expansion;
    const verb = words.at(0)?.text;
    const name = unquote(words.at(2)?.text ?? '');
    if (verb === 'once') {
      this.closed.add(this.current.file.path);
    } else if (verb === 'push_macro') {
      const saved = this.pushedMacros.get(name) ?? [];
      saved.push(macros.get(name));
      this.pushedMacros.set(name, saved);
    } else if (verb === 'pop_macro' && this.pushedMacros.get(name)?.length) {
      const macro = this.pushedMacros.get(name)?.pop();
      if (macro) macros.define(macro);
      else macros.undefine(name);
    }
    return PRAGMAS_FOR_THE_PARSER.test(verb ?? '') ? makeToken('pragma', spell(words), at, 0) : null;
  }

  include(header: HeaderName, at: Span, next = false): void {
    const { problems, macros } = this.services.expansion;
    this.services.budget.spend(STEPS_PER_INCLUDE);
    const found = this.find(header, next, true);
    const name = quoted(header.name);
    if (!found) {
      const message = `Cannot find the header ${name}. Add its folder to "include" in driftbound.json, or pass -I FOLDER.`;
      problems.add('missing-header', at, message, header.name);
    } else if (found.content.kind === 'unreadable') {
      problems.add('missing-header', at, `The header ${name} cannot be read: ${found.content.reason}.`, header.name);
    } else if (this.closed.has(found.path)) {
      return;
    } else if (this.depth > MAX_INCLUDE_DEPTH) {
      problems.add(
        'limit',
        at,
        `Includes are nested more than ${MAX_INCLUDE_DEPTH} deep at ${name}. Does a header include itself with no guard?`,
      );
      // Otherwise a file that includes itself twice would be read 2^200 times.
      for (const open of this.stack) this.closed.add(open.file.path);
    } else {
      const file = this.services.lexed(found.path, found.content.text);
      const guard = this.entered.has(file.path) ? file.guard : null;
      if (guard === null || !macros.has(guard)) this.enter(file, found.nextFolder);
    }
  }

  private find(header: HeaderName, next: boolean, guess: boolean): Found | null {
    const { resolver, unit } = this.services;
    const open = this.stack.at(-1);
    return resolver.resolve(
      header,
      open?.file.path ?? unit.file,
      next ? (open?.nextFolder ?? 0) : null,
      guess && !next,
    );
  }

  private obeyLine(open: OpenFile): void {
    const start = open.index;
    open.index = open.file.endOfLine(start);
    const known = open.file.macros.get(start);
    if (known) {
      this.services.expansion.macros.define(known);
    } else if (open.index > start + 1) {
      const name = open.tokens[start + 1];
      const line = open.tokens.slice(start + 2, open.index);
      if (!this.conditionals.obey(name, line, open)) this.obey(name, line, open, start);
    }
  }

  private obey(name: PpToken, line: readonly PpToken[], open: OpenFile, start: number): void {
    const { expansion } = this.services;
    const whole = spanOver(open.tokens[start], line.at(-1) ?? name);
    switch (name.text) {
      case 'define':
      case 'undef': {
        if (line.at(0)?.kind !== 'identifier' || line[0].text === 'defined') {
          expansion.report(whole, `\`#${name.text}\` needs the name of a macro.`);
        } else if (name.text === 'undef') {
          expansion.macros.undefine(line[0].text);
        } else {
          const macro = parseMacro(line, expansion.report);
          if (macro) expansion.macros.define(macro);
          if (macro) open.file.macros.set(start, macro);
        }
        break;
      }
      case 'include':
      case 'include_next': {
        const header = parseHeaderName(line) ?? parseHeaderName(expansion.expandAll(line));
        if (header) this.include(header, spanOver(line[0], line[line.length - 1]), name.text === 'include_next');
        else expansion.problems.addUnlessHeaderIsMissing(whole, `\`#${name.text}\` needs "FILE" or <FILE>.`);
        break;
      }
      case 'error':
        expansion.problems.addUnlessHeaderIsMissing(whole, `#error ${spell(line)}`.trimEnd());
        break;
      case 'line':
        this.renumber(expansion.expandAll(line), open, whole);
        break;
      case 'asm':
        this.skipAssembly(open, whole);
        break;
      case 'pragma': {
        if (line.length === 1 && line[0].text.toLowerCase() === 'asm') this.skipAssembly(open, whole);
        const token = this.pragma(line, whole);
        if (token) this.pending.push(token);
        break;
      }
      default:
        if (name.kind === 'number') this.renumber([name, ...line], open, whole);
        else if (!HARMLESS_DIRECTIVES.has(name.text))
          expansion.report(whole, `Unknown preprocessor directive ${quoted(`#${name.text}`)}.`);
    }
  }

  /** Only `__LINE__` and `__FILE__` follow `#line`. Findings stay where the text is. */
  private renumber(line: readonly PpToken[], open: OpenFile, whole: Span): void {
    if (!/^\d{1,10}$/.test(line.at(0)?.text ?? '')) {
      this.services.expansion.report(whole, '`#line` needs a line number.');
      return;
    }
    open.lineShift = Number(line[0].text) - open.file.lineOf(whole.end) - 1;
    if (line.at(1)?.kind === 'string') open.presumedName = unquote(line[1].text);
  }

  /** Cosmic's `#asm` and Keil's `#pragma asm` blocks become one GNU assembly statement that may write memory. */
  private skipAssembly(open: OpenFile, at: Span): void {
    const { file, tokens } = open;
    for (let index = open.index; index < tokens.length; index = file.endOfLine(index)) {
      const name = file.directiveAt(index);
      if ((name === 'pragma' ? tokens.at(index + 2)?.text : name)?.toLowerCase() !== 'endasm') continue;
      open.skipTo(file.endOfLine(index));
      this.pending = lex('__asm__("block" ::: "memory");', at.file).tokens.map(({ kind, text }) =>
        makeToken(kind, text, at, 0),
      );
      return;
    }
    open.skipTo(tokens.length);
    this.services.expansion.report(at, 'This block of assembly has no `endasm`.');
  }
}
