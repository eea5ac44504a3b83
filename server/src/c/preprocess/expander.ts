/**
 * Macro expansion with rescanning (C11 6.10.3.4). Each expansion being read is a context on a stack, and its macro is
 * disabled until the context is left.
 */
import { quoted } from '../../ir/directives';
import { type Budget, countInWords, LimitExceeded, MAX_NESTING, MAX_STEPS_PER_MACRO_USE } from './limits';
import type { Macro } from './macro';
import type { MacroTable } from './macro-table';
import { PAINTED, PLACEHOLDER, type PpToken, SPACE_BEFORE, spacedLike, spanOver, withFlags } from './pp-token';
import type { Problems } from './problems';
import { Substitution, type SubstitutionServices, type Use } from './substitution';

/** Where tokens come from when no expansion is being read. */
export interface TokenSource {
  /** Null at the end of a file or a list, which a macro's arguments cannot cross. */
  next(): PpToken | null;
  nextIsOpenParenthesis(): boolean;
}

class TokenList implements TokenSource {
  index = 0;

  constructor(
    readonly tokens: readonly PpToken[],
    readonly macro: Macro | null,
  ) {}

  next(): PpToken | null {
    return this.index < this.tokens.length ? this.tokens[this.index++] : null;
  }

  nextIsOpenParenthesis(): boolean {
    return this.index < this.tokens.length && this.tokens[this.index].text === '(';
  }
}

/** What the expanders of one unit share. */
export class Expansion implements SubstitutionServices {
  readonly disabled = new Set<Macro>();
  private stepLimit = Infinity;
  private depth = 0;

  constructor(
    readonly macros: MacroTable,
    private readonly budget: Budget,
    readonly problems: Problems,
  ) {}

  readonly report: SubstitutionServices['report'] = (span, message) => {
    this.problems.add('syntax', span, message);
  };

  /** Starts the count for a macro use that is written in the source. */
  beginUse(): void {
    if (this.depth === 0) this.stepLimit = this.budget.spent + MAX_STEPS_PER_MACRO_USE;
  }

  spend(steps: number): void {
    this.budget.spend(steps);
    if (this.budget.spent > this.stepLimit) {
      throw new LimitExceeded(`takes more than ${countInWords(MAX_STEPS_PER_MACRO_USE)} steps to expand`, false);
    }
  }

  get withinArgument(): boolean {
    return this.depth > 0;
  }

  expandArgument(tokens: readonly PpToken[]): readonly PpToken[] {
    if (this.depth >= MAX_NESTING) throw new LimitExceeded(`nests macro calls more than ${MAX_NESTING} deep`, false);
    this.depth++;
    try {
      return this.expandAll(tokens);
    } finally {
      this.depth--;
    }
  }

  expandAll(tokens: readonly PpToken[]): readonly PpToken[] {
    if (!tokens.some((token) => token.kind === 'identifier' && this.macros.has(token.text))) return tokens;
    const expander = this.over(tokens);
    const result: PpToken[] = [];
    for (let token; (token = expander.next());) result.push(token);
    return result;
  }

  over(tokens: readonly PpToken[]): Expander {
    return new Expander(new TokenList(tokens, null), this);
  }
}

export class Expander {
  private readonly contexts: TokenList[] = [];
  /** The use, written in the source, whose expansion is being read. */
  private outermost: PpToken | null = null;

  constructor(
    private readonly source: TokenSource,
    private readonly shared: Expansion,
  ) {}

  /** Whether the next token comes straight from the source. */
  isIdle(): boolean {
    return this.currentContext() === undefined;
  }

  /** The next token that is not a macro's use. */
  next(): PpToken | null {
    try {
      return this.expandNext();
    } catch (error) {
      this.abandon();
      const use = this.outermost;
      if (!(error instanceof LimitExceeded) || error.wholeUnit || this.shared.withinArgument || !use) throw error;
      this.shared.problems.add('limit', use, `Macro ${quoted(use.text)} ${error.message}, so it was not expanded.`);
      return withFlags(use, use.flags | PAINTED);
    }
  }

  /** Drops the expansions being read, which enables their macros again. */
  abandon(): void {
    while (this.contexts.length > 0) this.leaveContext();
  }

  nextUnexpanded(): PpToken | null {
    const context = this.currentContext();
    const token = context ? context.next() : this.source.next();
    if (token?.kind !== 'identifier' || this.shared.disabled.size === 0) return token;
    const macro = this.shared.macros.get(token.text);
    return macro && this.shared.disabled.has(macro) ? withFlags(token, token.flags | PAINTED) : token;
  }

  private expandNext(): PpToken | null {
    for (let spaceOwed = 0; ;) {
      const fromSource = this.isIdle();
      let token = this.nextUnexpanded();
      if (!token) return null;
      token = withFlags(token, token.flags | spaceOwed);
      const macro = token.kind === 'identifier' && !(token.flags & PAINTED) && this.shared.macros.get(token.text);
      if (!macro) return token;
      if (macro.compute) return spacedLike(macro.compute(token), token);
      if (macro.parameterCount !== null && !(this.currentContext() ?? this.source).nextIsOpenParenthesis())
        return token;
      if (fromSource) {
        this.outermost = token;
        this.shared.beginUse();
      }
      const replacement = this.replace(macro, token);
      if (!replacement) return withFlags(token, token.flags | PAINTED);
      if (replacement.length > 0) replacement[0] = spacedLike(replacement[0], token);
      spaceOwed = token.flags & SPACE_BEFORE;
      this.contexts.push(new TokenList(replacement, macro));
      this.shared.disabled.add(macro);
    }
  }

  private replace(macro: Macro, name: PpToken): PpToken[] | null {
    this.shared.spend(1);
    const call = macro.parameterCount === null ? { actuals: [], close: name } : this.readArguments(macro, name);
    if (!call) return null;
    const { file, start, end } = spanOver(name, call.close);
    const use: Use = { file, start, end, macro: name.macro ?? name.text };
    return new Substitution(macro, call.actuals, use, this.shared).run();
  }

  private readArguments(macro: Macro, name: PpToken): { actuals: PpToken[][]; close: PpToken } | null {
    const expected = macro.parameterCount ?? 0;
    let actual: PpToken[] = [];
    const actuals = [actual];
    for (let depth = 0, count = 0, token; (token = this.nextUnexpanded()); count++) {
      if (token.text === '(' && depth++ === 0) continue;
      if (token.text === ')' && --depth === 0) {
        this.shared.spend(count);
        return this.checkCount(macro, name, actuals) ? { actuals, close: token } : null;
      }
      const separates = token.text === ',' && depth === 1 && !(macro.variadic && actuals.length === expected);
      if (separates) actuals.push((actual = []));
      else actual.push(token);
    }
    this.shared.report(name, `The arguments of macro ${quoted(macro.name)} are never closed with \`)\`.`);
    return null;
  }

  /** Also turns the one empty argument of `F()` into none, where `F` has no named parameter. */
  private checkCount(macro: Macro, name: PpToken, actuals: PpToken[][]): boolean {
    const named = (macro.parameterCount ?? 0) - (macro.variadic ? 1 : 0);
    if (named === 0 && actuals.length === 1 && actuals[0].length === 0) actuals.pop();
    if (macro.variadic ? actuals.length >= named : actuals.length === named) return true;
    const wanted = `${macro.variadic ? 'at least ' : ''}${named} argument${named === 1 ? '' : 's'}`;
    const hasComment = actuals.some((actual) => actual.some((token) => token.flags & PLACEHOLDER));
    const given = hasComment ? `${actuals.length}, counting a directive` : actuals.length;
    this.shared.report(name, `Macro ${quoted(macro.name)} takes ${wanted}, but is given ${given}.`);
    return false;
  }

  private currentContext(): TokenList | undefined {
    const { contexts } = this;
    while (contexts.length > 0) {
      const context = contexts[contexts.length - 1];
      if (context.index < context.tokens.length) return context;
      this.leaveContext();
    }
    return undefined;
  }

  private leaveContext(): void {
    const macro = this.contexts.pop()?.macro;
    if (macro) this.shared.disabled.delete(macro);
  }
}
