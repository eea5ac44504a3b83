/** The directives that are statements: ours, and those of Frama-C, SV-COMP and Astrée. */
import { quoted } from '../../ir/directives';
import { Fault, type Range } from '../fault';
import { converted, integer, sequence, truth, unknown } from '../meaning/conversions';
import { assignment, binary, conditional, withValue } from '../meaning/operators';
import type { Node, Statement } from '../meaning/tree';
import { CHAR_RANK, INT_RANK, LONG_LONG_RANK, LONG_RANK, SHORT_RANK, type TypeSystem } from '../types/type-system';
import { type CType, VOID } from '../types/types';
import { argumentList, assignmentExpression, expression } from './expressions';
import type { Parser } from './parser';
import { spell } from './spelling';

export function assertion(types: TypeSystem, condition: Node, at = condition.at): Node {
  return { kind: 'assert', type: VOID, at, condition: truth(types, condition) };
}

export function restriction(types: TypeSystem, condition: Node): Node {
  return { kind: 'restrict', type: VOID, at: condition.at, condition: truth(types, condition) };
}

function assumption(parser: Parser, condition: Node, at: Range): Node {
  const message = `${quoted(spell(parser.tokens, condition.at))} is assumed.`;
  return sequence({ kind: 'trust', type: VOID, at, message }, restriction(parser.types, condition));
}

function between(types: TypeSystem, value: Node, low: Node, high: Node, at: Range): Node {
  return binary(types, '&&', binary(types, '>=', value, low, at), binary(types, '<=', value, high, at), at);
}

/** Any value of `type` from `low` to `high`. */
export function anyBetween(types: TypeSystem, type: CType, low: Node, high: Node, at: Range): Node {
  return withValue(types, unknown('', type, at), (value) => {
    const inRange = between(types, value, converted(types, low, type), converted(types, high, type), at);
    return sequence(restriction(types, inRange), value);
  });
}

/** A comment's directive, which stands among the tokens as its name and `(` [ condition ] `)`. */
export function directiveStatement(parser: Parser): Statement {
  const { here: at, sideEffects } = parser;
  const { text } = parser.take();
  const end = parser.afterBrackets(parser.index);
  if (text === 'driftbound tick') {
    parser.seek(end);
    return { kind: 'expression', at, value: { kind: 'tick', type: VOID, at } };
  }
  parser.expect('(');
  const condition = expression(parser);
  parser.expect(')');
  if (parser.sideEffects > sideEffects) {
    throw new Fault(condition.at, "A directive's condition cannot assign. To compare, write `==`.", 'directive');
  }
  const value = text === 'driftbound assert' ? assertion(parser.types, condition) : assumption(parser, condition, at);
  return { kind: 'expression', at, value };
}

const RANKS: Readonly<Record<string, number>> = {
  char: CHAR_RANK,
  short: SHORT_RANK,
  int: INT_RANK,
  long: LONG_RANK,
  longlong: LONG_LONG_RANK,
};

/** The type that is part of a name, as in `__VERIFIER_nondet_uchar` and `Frama_C_unsigned_long_interval`. */
export function typeInName(types: TypeSystem, word: string): CType {
  const [, unsigned, base] = /^(unsigned|u)?(.*)$/.exec(word.replaceAll('_', '')) ?? [];
  if (base === 'float' || base === 'double' || base === 'bool') return types[base];
  if (base === 'sizet') return types.size;
  if (base === 'pointer') return types.pointerTo(VOID);
  if (base === 'char' && !unsigned) return types.char;
  if (/^(8|16|32|64)$/.test(base)) return types.ofWidth(Number(base), false);
  return types.integer(Object.hasOwn(RANKS, base) ? RANKS[base] : INT_RANK, !unsigned);
}

/** [ ( `,` | `;` ) `[` low ( `,` | `;` ) high `]` ] */
function optionalRange(parser: Parser): [Node, Node] | null {
  if (!parser.accept('[')) return null;
  const low = assignmentExpression(parser);
  if (!parser.accept(';')) parser.expect(',');
  const high = assignmentExpression(parser);
  parser.expect(']');
  return [low, high];
}

/** `((` subject { `,` subject } [ range ] `))` */
function astree(parser: Parser, verb: string, first: number): Node {
  const { types } = parser;
  const at = { first, last: parser.afterBrackets(parser.index) - 1 };
  if (verb === 'wait_for_clock') {
    parser.skipBrackets();
    return { kind: 'tick', type: VOID, at };
  }
  parser.expect('(');
  parser.expect('(');
  const subjects: Node[] = [];
  do subjects.push(assignmentExpression(parser));
  while ((parser.accept(',') || parser.accept(';')) && !parser.is('[') && !parser.accept('full_range'));
  const range = optionalRange(parser);
  parser.expect(')');
  parser.expect(')');
  const effects = subjects.map((subject) => {
    if (verb === 'modify') {
      const name = spell(parser.tokens, subject.at);
      const value = range ? anyBetween(types, subject.type, ...range, at) : unknown(name, subject.type, subject.at);
      return assignment(types, subject, value, at);
    }
    const condition = range
      ? between(types, subject, ...range, { first: subject.at.first, last: at.last - 2 })
      : subject;
    return verb === 'assert' ? assertion(types, condition) : assumption(parser, condition, at);
  });
  return effects.reduce((left, right) => sequence(left, right, at));
}

/** They mean the same whether or not the file defines them, as SV-COMP's tasks do. */
const FAILURES = new Set([
  'reach_error',
  '__VERIFIER_error',
  '__assert_fail',
  '__assert_func',
  '__builtin_unreachable',
]);
const ASSERTIONS = new Set(['__driftbound_assert', 'assert', '__VERIFIER_assert']);
const ASSUMPTIONS = new Set(['__VERIFIER_assume', '__builtin_assume']);
const STOPS = new Set(['Frama_C_abort', '__builtin_trap']);

export function fixedArguments(parser: Parser, count: number, first: number): Node[] {
  const actuals = argumentList(parser);
  if (actuals.length === count) return actuals;
  throw new Fault(parser.since(first), `This takes ${count} argument${count === 1 ? '' : 's'}, not ${actuals.length}.`);
}

/** The cursor is at the `(` after `name`. Null, with nothing read, if the name is no directive. */
export function dialectCall(parser: Parser, name: string, defined: boolean): Node | null {
  const { types } = parser;
  const first = parser.index - 1;
  if (FAILURES.has(name) || STOPS.has(name)) {
    parser.skipBrackets();
    const never = integer(0n, types.int, parser.since(first));
    return STOPS.has(name) ? restriction(types, never) : assertion(types, never);
  }
  if (defined && !name.startsWith('__VERIFIER_')) return null;
  if (ASSERTIONS.has(name)) return assertion(types, fixedArguments(parser, 1, first)[0]);
  if (ASSUMPTIONS.has(name)) return assumption(parser, fixedArguments(parser, 1, first)[0], parser.since(first));
  if (name.startsWith('__ASTREE_')) return astree(parser, name.slice('__ASTREE_'.length), first);
  if (!name.startsWith('Frama_C_')) return null;
  if (/^Frama_C_(show|dump)_each/.test(name)) return unknown('', VOID, parser.here, argumentList(parser));
  const interval = /^Frama_C_(\w*)interval(?:_split)?$/.exec(name);
  if (!interval && !name.startsWith('Frama_C_nondet')) return null;
  const [low, high] = fixedArguments(parser, 2, first);
  const at = parser.since(first);
  if (interval) return anyBetween(types, typeInName(types, interval[1]), low, high, at);
  return conditional(types, unknown('', types.int, at), low, high, at);
}
