/** Expressions (C11 6.5), typed as they are read. */
import type { ArithmeticOperator } from '../../ir/code';
import { quoted } from '../../ir/directives';
import { Fault, type Range, unsupported } from '../fault';
import { addressOf, bytesOf, call, dereference, member, subscript } from '../meaning/access';
import { evaluate } from '../meaning/constants';
import { converted, decayed, integer, sequence, unknown } from '../meaning/conversions';
import { assignment, binary, type BinaryOperator, conditional, unary, update, withValue } from '../meaning/operators';
import { type LocalObject, privateObject } from '../meaning/symbols';
import type { Node } from '../meaning/tree';
import { type Extent, extentAssignment, variableSize } from '../meaning/variable-arrays';
import { compatible, type CType, innermostElement, isVariable, UNKNOWN, unqualified, VOID } from '../types/types';
import { builtInCall, undeclaredFunction } from './built-ins';
import { initialiseStatic } from './declarations';
import { typeName } from './declarators';
import { initialiser } from './initialisers';
import { KEYWORDS } from './keywords';
import { characterLiteral, numberLiteral, readText, stringObject } from './literals';
import type { Parser } from './parser';
import { startsSpecifiers } from './specifiers';
import { statementExpression } from './statements';

const PRECEDENCE: ReadonlyMap<string, number> = new Map(
  ['||', '&&', '|', '^', '&', '== !=', '< <= > >=', '<< >>', '+ -', '* / %'].flatMap((operators, level) =>
    operators.split(' ').map((operator) => [operator, level + 1] as const),
  ),
);

const COMPOUND: ReadonlyMap<string, ArithmeticOperator> = new Map(
  (['+', '-', '*', '/', '%', '&', '|', '^', '<<', '>>'] as const).map((operator) => [`${operator}=`, operator]),
);

const FUNCTION_NAMES = new Set(['__func__', '__FUNCTION__', '__PRETTY_FUNCTION__']);

/** expression: assignment { `,` assignment } */
export function expression(parser: Parser): Node {
  const first = parser.index;
  let node = assignmentExpression(parser);
  while (parser.accept(',')) {
    node = sequence(node, decayed(parser.types, assignmentExpression(parser)), parser.since(first));
  }
  return node;
}

/** assignment: conditional [ assignment-operator assignment ] */
export function assignmentExpression(parser: Parser): Node {
  const first = parser.index;
  const target = conditionalExpression(parser);
  const operator = COMPOUND.get(parser.text);
  if (!operator && !parser.is('=')) return target;
  parser.sideEffects++;
  parser.take();
  parser.descend();
  const value = assignmentExpression(parser);
  parser.ascend();
  const at = parser.since(first);
  return operator
    ? update(parser.types, operator, [target, value], 'compound', at)
    : assignment(parser.types, target, value, at);
}

/** conditional: binary [ `?` [ expression ] `:` conditional ] */
export function conditionalExpression(parser: Parser): Node {
  const { types, index: first } = parser;
  const test = binaryExpression(parser, 1);
  if (!parser.accept('?')) return test;
  parser.descend();
  const ifTrue = parser.is(':') ? null : expression(parser);
  parser.expect(':');
  const ifFalse = conditionalExpression(parser);
  parser.ascend();
  const at = parser.since(first);
  if (ifTrue) return conditional(types, test, ifTrue, ifFalse, at);
  return withValue(types, test, (held) => conditional(types, held, held, ifFalse, at));
}

/** Null if it rests on a name that is not declared, which has been reported. */
export function optionalConstant(parser: Parser): bigint | null {
  const { index: first, undeclaredNames } = parser;
  const node = conditionalExpression(parser);
  const value = evaluate(parser.types, node);
  if (typeof value === 'bigint') return value;
  if (node.type.kind === 'unknown' || parser.undeclaredNames > undeclaredNames) return null;
  throw new Fault(parser.since(first), 'This must be an integer constant.');
}

export function integerConstant(parser: Parser): bigint {
  const first = parser.index;
  const value = optionalConstant(parser);
  if (value === null) throw new Fault(parser.since(first), 'The value of this constant is not known.');
  return value;
}

function binaryExpression(parser: Parser, lowest: number): Node {
  const first = parser.index;
  let left = unaryExpression(parser);
  for (let level; (level = PRECEDENCE.get(parser.text) ?? 0) >= lowest;) {
    const operator = parser.take().text as BinaryOperator;
    const right = binaryExpression(parser, level + 1);
    left = binary(parser.types, operator, left, right, parser.since(first));
  }
  return left;
}

/** `(` type-name `)`, if that is what follows. */
function parenthesisedType(parser: Parser): CType | null {
  const { index } = parser;
  if (parser.accept('(') && startsSpecifiers(parser, true)) {
    const type = typeName(parser);
    parser.expect(')');
    return type;
  }
  parser.seek(index);
  return null;
}

function checked(parser: Parser, node: Node): Node {
  const { type, at } = node;
  if (type.kind === 'unknown' && type.foreign) {
    parser.complain(at, `A value of the type ${quoted(type.foreign.name)} cannot be analysed.`, 'unsupported');
  }
  return node;
}

/** Evaluates first the lengths of the variable arrays in a type's name. */
function withExtents(parser: Parser, node: Node, extents: readonly Extent[]): Node {
  return extents.reduceRight((after, extent) => sequence(extentAssignment(parser.types, extent), after), node);
}

function operand(parser: Parser): Node {
  parser.descend();
  const node = unaryExpression(parser);
  parser.ascend();
  return node;
}

function step(parser: Parser, operator: string, target: Node, form: 'compound' | 'postfix', at: Range): Node {
  parser.sideEffects++;
  const one = integer(1n, parser.types.int, at);
  return update(parser.types, operator === '++' ? '+' : '-', [target, one], form, at);
}

/** unary: prefix-operator unary | `sizeof` ( unary | `(` type-name `)` ) | `(` type-name `)` unary | postfix */
function unaryExpression(parser: Parser): Node {
  const { types, text, index: first } = parser;
  switch (text) {
    case '(': {
      const pending = parser.extents.length;
      const type = parenthesisedType(parser);
      if (!type) break;
      const extents = parser.extents.splice(pending);
      if (parser.is('{')) return postfix(parser, compoundLiteral(parser, type, first), first);
      return checked(
        parser,
        withExtents(parser, converted(types, operand(parser), type, parser.since(first)), extents),
      );
    }
    case '+':
    case '-':
    case '~':
    case '!':
      parser.take();
      return unary(types, text, operand(parser), parser.since(first));
    case '*':
      parser.take();
      return checked(parser, dereference(types, operand(parser), parser.since(first)));
    case '&':
      parser.take();
      return addressOf(types, operand(parser), parser.since(first));
    case '++':
    case '--':
      parser.take();
      return step(parser, text, operand(parser), 'compound', parser.since(first));
    case '&&':
      if (parser.peek().kind === 'identifier') throw unsupported(parser.here, 'The address of a label');
      break;
    case '__extension__':
      parser.take();
      return operand(parser);
    case 'sizeof':
    case '_Alignof':
    case '__alignof':
    case '__alignof__':
    case '__ALIGNOF__':
      return measure(parser);
  }
  return postfix(parser, primary(parser), first);
}

function measure(parser: Parser): Node {
  const { types, index: first } = parser;
  const { text } = parser.take();
  const pending = parser.extents.length;
  const written = parenthesisedType(parser);
  const extents = parser.extents.splice(pending);
  const type =
    written && parser.is('{') ? compoundLiteral(parser, written, first).type : (written ?? operand(parser).type);
  const at = parser.since(first);
  const element = innermostElement(type);
  if (text === 'sizeof' && isVariable(type))
    return withExtents(parser, converted(types, variableSize(types, type, at), types.size), extents);
  if ((element.kind === 'unknown' && !element.foreign) || (parser.unit.incomplete && !types.isComplete(type))) {
    parser.undeclaredNames++;
    return unknown('the size of an unknown type', UNKNOWN, at);
  }
  const bytes = text === 'sizeof' ? bytesOf(types, type, at) : types.alignBitsOf(type) / 8;
  return integer(BigInt.asUintN(types.size.ir.bits, BigInt(Math.ceil(bytes))), types.size, at);
}

function compoundLiteral(parser: Parser, written: CType, first: number): Node {
  if (!parser.enclosing) {
    const symbol = privateObject('', parser.findings.privateKey('{}'), written);
    initialiseStatic(parser, symbol);
    return { kind: 'variable', type: symbol.type, at: parser.since(first), symbol };
  }
  const { type, initial } = initialiser(parser, written);
  const symbol: LocalObject = { kind: 'local', name: '', type, token: first, constant: null };
  return { kind: 'literal', type, at: parser.since(first), symbol, initial };
}

/** `(` [ assignment { `,` assignment } ] `)` */
export function argumentList(parser: Parser): Node[] {
  const actuals: Node[] = [];
  parser.expect('(');
  parser.descend();
  if (!parser.is(')')) {
    do actuals.push(assignmentExpression(parser));
    while (parser.accept(','));
  }
  parser.ascend();
  parser.expect(')');
  return actuals;
}

function enclosed(parser: Parser, close: string): Node {
  parser.take();
  parser.descend();
  const node = expression(parser);
  parser.ascend();
  parser.expect(close);
  return node;
}

/** postfix: primary { `[` expression `]` | arguments | ( `.` | `->` ) name | `++` | `--` } */
function postfix(parser: Parser, node: Node, first: number): Node {
  const { types } = parser;
  for (;;) {
    const { text } = parser;
    checked(parser, node);
    switch (text) {
      case '[':
        node = subscript(types, node, enclosed(parser, ']'), parser.since(first));
        break;
      case '(':
        node = call(types, node, argumentList(parser), parser.since(first));
        break;
      case '.':
      case '->': {
        parser.take();
        const name = parser.identifier("a member's name");
        const at = parser.since(first);
        node = member(types, text === '.' ? node : dereference(types, node, at), name, at);
        break;
      }
      case '++':
      case '--':
        parser.take();
        node = step(parser, text, node, 'postfix', parser.since(first));
        break;
      default:
        return node;
    }
  }
}

/** primary: name | number | character | string | `(` expression `)` | `(` block `)` | generic-selection */
function primary(parser: Parser): Node {
  const { types, text, here } = parser;
  switch (parser.token.kind) {
    case 'identifier':
      return text === '_Generic' ? genericSelection(parser) : named(parser, text, here);
    case 'number':
      return numberLiteral(types, parser.take().text, here);
    case 'character':
      return characterLiteral(types, parser.take().text, here);
    case 'string':
      return stringObject(readText(parser));
    default:
      if (text !== '(') throw parser.expected('an expression');
      return parser.peek().text === '{' ? statementExpression(parser) : enclosed(parser, ')');
  }
}

function named(parser: Parser, name: string, at: Range): Node {
  const { types } = parser;
  const symbol = parser.scope.find(name);
  if (symbol ? symbol.kind === 'typedef' : KEYWORDS.has(name)) throw parser.expected('an expression');
  parser.take();
  if (symbol?.kind === 'local' || symbol?.kind === 'object') return { kind: 'variable', type: symbol.type, at, symbol };
  if (symbol?.kind === 'enumerator') return integer(symbol.value, symbol.type, at);
  const known = symbol?.kind === 'function' ? symbol : null;
  const builtIn = parser.is('(') && builtInCall(parser, name, known);
  if (builtIn) return builtIn;
  const callee = known ?? (parser.is('(') ? undeclaredFunction(parser, name, at) : null);
  if (callee) return { kind: 'function', type: callee.type, at, symbol: callee };
  if (FUNCTION_NAMES.has(name)) {
    const units = [...Buffer.from(parser.enclosing?.name ?? '', 'latin1')].map((byte) => byte & 0x7f);
    return stringObject({ type: types.char, units, at });
  }
  // C23 has these as keywords.
  if (name === 'true' || name === 'false') return integer(BigInt(name === 'true'), types.int, at);
  if (name === 'nullptr' || (name === 'NULL' && parser.unit.incomplete)) {
    return converted(types, integer(0n, types.int, at), types.pointerTo(VOID));
  }
  parser.undeclaredNames++;
  parser.complainUnlessIncomplete(at, `${quoted(name)} is not declared.`);
  return unknown(name, UNKNOWN, at, [], 'apart');
}

/** `_Generic` `(` assignment { `,` ( type-name | `default` ) `:` assignment } `)` */
function genericSelection(parser: Parser): Node {
  const first = parser.index;
  parser.take();
  parser.expect('(');
  parser.descend();
  const selector = unqualified(decayed(parser.types, assignmentExpression(parser)).type);
  let chosen: Node | null = null;
  let otherwise: Node | null = null;
  while (parser.accept(',')) {
    const type = parser.accept('default') ? null : typeName(parser);
    parser.expect(':');
    const value = assignmentExpression(parser);
    if (!type) otherwise = value;
    else if (!type.const && !type.volatile && compatible(type, selector)) chosen ??= value;
  }
  parser.ascend();
  parser.expect(')');
  const result = selector.kind === 'unknown' ? null : (chosen ?? otherwise);
  if (!result) throw new Fault(parser.since(first), 'No choice of this `_Generic` fits the type of its operand.');
  return result;
}
