/** Expands the line of an `#if`, and answers `defined` and the `__has_…` queries in it. */
import { ConditionError } from './condition';
import type { Expander, Expansion } from './expander';
import { type HeaderName, parseHeaderName } from './includes';
import type { MacroTable } from './macro-table';
import { makeToken, type PpToken } from './pp-token';

/**
 * Attributes are all accepted, and some change layouts. Denying every built-in function makes headers fall back to
 * plain C, which can be analysed.
 */
const FIXED_ANSWERS = new Map([
  ['__has_attribute', true],
  ['__has_c_attribute', false],
  ['__has_builtin', false],
]);

function isQuery(name: string): boolean {
  return name === '__has_include' || name === '__has_include_next' || FIXED_ANSWERS.has(name);
}

export function isDefined(name: string, macros: MacroTable): boolean {
  return macros.has(name) || isQuery(name);
}

function operandOfDefined(expander: Expander): string {
  const first = expander.nextUnexpanded();
  const name = first?.text === '(' ? expander.nextUnexpanded() : first;
  if (name?.kind !== 'identifier' || (name !== first && expander.nextUnexpanded()?.text !== ')')) {
    throw new ConditionError('`defined` needs the name of a macro');
  }
  return name.text;
}

function operandOfQuery(name: string, expander: Expander): PpToken[] {
  const operand: PpToken[] = [];
  if (expander.nextUnexpanded()?.text === '(') {
    for (let depth = 1, token; (token = expander.nextUnexpanded()); operand.push(token)) {
      if (token.text === '(') depth++;
      else if (token.text === ')' && --depth === 0) return operand;
    }
  }
  throw new ConditionError(`\`${name}\` needs an operand in parentheses`);
}

/** Throws `ConditionError`. */
export function expandCondition(
  line: readonly PpToken[],
  expansion: Expansion,
  hasHeader: (header: HeaderName, next: boolean) => boolean,
): PpToken[] {
  const expander = expansion.over(line);
  const answer = (name: string): boolean => {
    if (name === 'defined') return isDefined(operandOfDefined(expander), expansion.macros);
    const operand = operandOfQuery(name, expander);
    const fixed = FIXED_ANSWERS.get(name);
    if (fixed !== undefined) return fixed;
    const header = parseHeaderName(operand) ?? parseHeaderName(expansion.expandAll(operand));
    if (!header) throw new ConditionError(`\`${name}\` needs "FILE" or <FILE>`);
    return hasHeader(header, name === '__has_include_next');
  };
  const result: PpToken[] = [];
  try {
    for (let token; (token = expander.next());) {
      const asks = token.text === 'defined' || isQuery(token.text);
      result.push(asks ? makeToken('number', answer(token.text) ? '1' : '0', token, 0) : token);
    }
  } finally {
    expander.abandon();
  }
  return result;
}
