/** A macro's body with its arguments put in, and `#` and `##` applied (C11 6.10.3.1 to 6.10.3.3). */
import { quoted } from '../../ir/directives';
import type { Span } from '../../ir/source';
import { lex } from './lexer';
import { closingParenthesis, isOptionalGroup, type Macro } from './macro';
import {
  DIGRAPH,
  escapeString,
  makeToken,
  type PpToken,
  type Report,
  SPACE_BEFORE,
  spacedLike,
  spell,
  spelling,
  withFlags,
} from './pp-token';

/** The span and the name of the outermost macro's use, which every token of the body takes. */
export type Use = Span & { readonly macro: string };

export interface SubstitutionServices {
  readonly report: Report;
  expandArgument(tokens: readonly PpToken[]): readonly PpToken[];
  spend(steps: number): void;
}

/** Pasting lexes, which costs about as much as moving this many tokens. */
const STEPS_PER_PASTE = 10;

export class Substitution {
  private readonly expanded: (readonly PpToken[] | undefined)[] = [];

  /** `actuals` lacks the variable arguments when the use leaves them out, comma and all. */
  constructor(
    private readonly macro: Macro,
    private readonly actuals: readonly (readonly PpToken[])[],
    private readonly use: Use,
    private readonly services: SubstitutionServices,
  ) {}

  run(from = 0, to = this.macro.body.length): PpToken[] {
    const { body, parameterAt } = this.macro;
    const result: PpToken[] = [];
    /** Where the operand to the left of a `##` starts in `result`. */
    let leftStart = 0;
    let pasting = false;
    let spaceOwed = 0;
    this.services.spend(to - from);
    for (let index = from; index < to; index++) {
      const token = body[index];
      if (token.text === '##') {
        pasting = true;
        continue;
      }
      const last = this.endOfOperand(index);
      const operand = this.operand(index, last, pasting || body[last + 1]?.text === '##');
      let next = 0;
      if (!pasting) {
        leftStart = result.length;
      } else if (this.isVariableArguments(index) && body[index - 2].text === ',' && parameterAt[index - 2] < 0) {
        // GNU: `, ## __VA_ARGS__` pastes nothing, and drops the comma when there are no variable arguments.
        if (this.actuals.length <= parameterAt[index]) result.pop();
        if (operand.length > 0) result.push(operand[next++]);
      } else if (operand.length > 0 && result.length > leftStart) {
        this.pasteOnto(result, operand[next++]);
      }
      if (!pasting) spaceOwed |= token.flags & SPACE_BEFORE;
      if (next === 0 && operand.length > 0) {
        const first = operand[next++];
        result.push(withFlags(first, (first.flags & ~SPACE_BEFORE) | spaceOwed));
      }
      if (operand.length > 0) spaceOwed = 0;
      while (next < operand.length) result.push(operand[next++]);
      pasting = false;
      index = last;
    }
    return result;
  }

  private isVariableArguments(index: number): boolean {
    return this.macro.variadic && this.macro.parameterAt[index] + 1 === this.macro.parameterCount;
  }

  private endOfOperand(index: number): number {
    const { macro } = this;
    const start = macro.parameterCount !== null && macro.body[index].text === '#' ? index + 1 : index;
    return isOptionalGroup(macro, start) ? closingParenthesis(macro.body, start + 1) : start;
  }

  /** What the body's tokens [first, last] stand for. A `raw` argument is not expanded first. */
  private operand(first: number, last: number, raw: boolean): readonly PpToken[] {
    const { macro } = this;
    const token = macro.body[first];
    if (last > first) {
      if (token.text === '#') return [this.stringify(this.operand(first + 1, last, true))];
      return this.expandedArgument((macro.parameterCount ?? 0) - 1).length > 0 ? this.run(first + 2, last) : [];
    }
    const parameter = macro.parameterAt[first];
    if (parameter < 0) return [makeToken(token.kind, token.text, this.use, token.flags)];
    const tokens = raw ? (this.actuals.at(parameter) ?? []) : this.expandedArgument(parameter);
    this.services.spend(tokens.length);
    return tokens;
  }

  private expandedArgument(parameter: number): readonly PpToken[] {
    return (this.expanded[parameter] ??= this.services.expandArgument(this.actuals.at(parameter) ?? []));
  }

  private stringify(tokens: readonly PpToken[]): PpToken {
    const text = spell(tokens, (token) => {
      this.services.spend(token.text.length);
      return token.kind === 'string' || token.kind === 'character' ? escapeString(token.text) : spelling(token);
    });
    return makeToken('string', `"${text}"`, this.use, 0);
  }

  private pasteOnto(result: PpToken[], right: PpToken): void {
    const left = result[result.length - 1];
    const text = spelling(left) + spelling(right);
    this.services.spend(STEPS_PER_PASTE + text.length);
    if (left.kind === 'identifier' && /^\w+$/.test(right.text)) {
      result[result.length - 1] = makeToken('identifier', text, this.use, left.flags & SPACE_BEFORE);
      return;
    }
    const { tokens } = lex(text, this.use.file);
    if (tokens.length === 1 && tokens[0].end - tokens[0].start === text.length) {
      const [{ kind, text: pasted, flags }] = tokens;
      result[result.length - 1] = spacedLike(makeToken(kind, pasted, this.use, flags & DIGRAPH), left);
    } else if (tokens.length === 2 && tokens[0].text === left.text) {
      // GCC refuses `a ## .b`, but vendors' compilers keep the two tokens, and their headers rely on it.
      result.push(right);
    } else {
      this.services.report(
        this.use,
        `Pasting ${quoted(left.text)} and ${quoted(right.text)} in macro ${quoted(this.macro.name)} does not give a token.`,
      );
      result.push(right);
    }
  }
}
