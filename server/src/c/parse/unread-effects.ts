/**
 * What text with a fault might write. While a line is typed it is faulty at most keystrokes, and to forget all of memory
 * each time would bury the one error under alarms. So only what it names is made unknown, where that can be told.
 */
import { Fault, type Range } from '../fault';
import { call } from '../meaning/access';
import { unknown } from '../meaning/conversions';
import { isLvalue, type Node } from '../meaning/tree';
import type { Token } from '../tokens';
import { isNumber, isVariable, unqualified, VOID } from '../types/types';
import { closes, opens } from './cursor';
import { expression } from './expressions';
import { KEYWORDS } from './keywords';
import type { Parser } from './parser';
import { spell } from './spelling';

/** Longer text is more than a line being typed, and each operator in it may cost a search. */
const MAX_TOKENS = 2000;

const ASSIGNS = /^([-+*/%&|^]|<<|>>)?=$/;

/** Nodes that do all that the text might; null where that cannot be told. */
type Effects = Node[] | null;

function isName({ kind, text }: Token): boolean {
  return kind === 'identifier' && !KEYWORDS.has(text);
}

function overwritten(parser: Parser, target: Node): Node {
  const [type, { at }] = [unqualified(target.type), target];
  return { kind: 'assign', type, at, target, value: unknown(spell(parser.tokens, at), type, at), form: 'plain' };
}

class Reading {
  private readonly tokens: readonly Token[];

  constructor(
    private readonly parser: Parser,
    private readonly text: Range,
  ) {
    this.tokens = parser.tokens;
  }

  effects(): Effects {
    const { tokens, text } = this;
    const declares = this.isTypeWord(text.first);
    const effects: Node[] = [];
    for (let index = text.first, depth = 0; index <= text.last; index++) {
      const word = tokens[index].text;
      let found: Effects = [];
      if (word === 'asm' || KEYWORDS.get(word) === 'assembly') return null;
      if (word === '(' && index > text.first) found = this.called(index - 1);
      else if (word === '++' || word === '--') found = this.stored(this.before(index) ?? this.after(index));
      else if (ASSIGNS.test(word) && !(declares && depth === 0)) found = this.stored(this.before(index));
      if (!found) return null;
      effects.push(...found);
      depth += opens(word) ? 1 : closes(word) ? -1 : 0;
    }
    return effects;
  }

  private isTypeWord(index: number): boolean {
    const { kind, text } = this.tokens[index];
    const role = KEYWORDS.get(text);
    return role ? role !== 'reserved' : kind === 'identifier' && this.parser.scope.find(text)?.kind === 'typedef';
  }

  /** The call, if it is one, whose callee ends at `index`. A function of numbers is called with unknown ones. */
  private called(index: number): Effects {
    const { parser, tokens } = this;
    const token = tokens[index];
    if (token.text === ')') return this.isTypeWord(index - 1) || tokens[index - 1].text === '*' ? [] : null;
    if (token.text === ']' || (isName(token) && /^(\.|->)$/.test(tokens[index - 1].text))) return null;
    const symbol = isName(token) ? parser.scope.find(token.text) : undefined;
    if (symbol?.kind === 'local' || symbol?.kind === 'object') return isNumber(symbol.type) ? [] : null;
    if (symbol?.kind !== 'function') return [];
    const { parameters, variadic } = symbol.type;
    if (variadic || !parameters?.every(isNumber)) return token.text === 'printf' ? [] : null;
    if (!symbol.defined && parser.unit.libraryFunction(symbol.name)) return [];
    const at = { first: index, last: index };
    const actuals = parameters.map((type) => unknown(`an argument of ${symbol.name}()`, type, at));
    return [call(parser.types, { kind: 'function', type: symbol.type, at, symbol }, actuals, at)];
  }

  /** The operand that ends just before `operator`: names, members and brackets, with any `*` ahead of them. */
  private before(operator: number): Range | null {
    const { tokens, text } = this;
    let first = operator;
    for (let depth = 0; first > text.first; first--) {
      const token = tokens[first - 1];
      if (depth === 0 && tokens[first].text === '*' && token.text !== '*') break;
      const startsOperand = depth === 0 && first < operator && isName(tokens[first]);
      if (startsOperand ? !/^(\.|->|\*)$/.test(token.text) : depth === 0 && !this.isPartOfOperand(token)) break;
      depth += closes(token.text) ? 1 : opens(token.text) ? -1 : 0;
    }
    return first < operator ? { first, last: operator - 1 } : null;
  }

  private isPartOfOperand(token: Token): boolean {
    return isName(token) || /^(\.|->|\*|\)|\])$/.test(token.text);
  }

  private after(operator: number): Range | null {
    const { tokens, text } = this;
    let last = operator;
    for (let depth = 0; last < text.last; last++) {
      const token = tokens[last + 1];
      if (depth === 0 && (closes(token.text) || !(opens(token.text) || this.isPartOfOperand(token)))) break;
      depth += opens(token.text) ? 1 : closes(token.text) ? -1 : 0;
    }
    return last > operator ? { first: operator + 1, last } : null;
  }

  private stored(operand: Range | null): Effects {
    // What starts so is a designator.
    if (!operand || /^[.[]$/.test(this.tokens[operand.first].text)) return [];
    const target = this.parsed(operand);
    if (target && isLvalue(target) && /^(int|float|pointer|record)$/.test(target.type.kind)) {
      return [overwritten(this.parser, target)];
    }
    const words = this.tokens.slice(operand.first, operand.last + 1).map(({ text }) => text);
    if (words[0] === '*' && words.length > 1) {
      // Before a number, it is a product that the line above has left open.
      const factor = this.parsed({ first: operand.first + 1, last: operand.last });
      return factor && isLvalue(factor) && isNumber(factor.type) ? [overwritten(this.parser, factor)] : null;
    }
    const root = this.parsed({ first: operand.first, last: operand.first });
    if (!root || words.includes('->') || words.includes('*')) return null;
    if (root.kind !== 'variable' || root.type.kind === 'unknown') return words.includes('[') ? null : [];
    // One index into an array of numbers stays within it. Any other may follow a pointer.
    const staysWithin = !words.includes('[') || (root.type.kind === 'array' && isNumber(root.type.element));
    return staysWithin && !isVariable(root.type) ? [overwritten(this.parser, root)] : null;
  }

  /** Reads an expression on trial, which leaves no trace. */
  private parsed({ first, last }: Range): Node | null {
    const { parser } = this;
    const { index, limit, nesting, scope, findings } = parser;
    const [{ depth }, complaints] = [scope, findings.complaints.length];
    parser.seek(first, last + 1);
    try {
      const node = expression(parser);
      return parser.atEnd ? node : null;
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      return null;
    } finally {
      parser.seek(index, limit);
      parser.nesting = nesting;
      scope.leaveTo(depth);
      findings.complaints.length = complaints;
    }
  }
}

export function unreadEffects(parser: Parser, at: Range): Node {
  if (at.first >= parser.limit) return unknown('', VOID, parser.here);
  const holdsStatements = () =>
    parser.tokens
      .slice(at.first, at.last)
      .some(({ text }, index) => text === '(' && parser.tokens[at.first + index + 1].text === '{');
  const effects = at.last - at.first > MAX_TOKENS || holdsStatements() ? null : new Reading(parser, at).effects();
  return effects ? unknown('', VOID, at, effects) : { kind: 'opaque', type: VOID, at };
}
