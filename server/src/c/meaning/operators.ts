/** Types the operators that compute values (C11 6.5.3 to 6.5.17). */
import type { ArithmeticOperator, ComparisonOperator } from '../../ir/code';
import { Fault, type Range } from '../fault';
import type { TypeSystem } from '../types/type-system';
import { type CType, isNumber, qualified, UNKNOWN, unqualified, VOID } from '../types/types';
import { advanced, bytesOf } from './access';
import { evaluate } from './constants';
import { comparedWithZero, converted, decayed, derived, promoted, sequence, truth, typeName } from './conversions';
import { type AssignmentForm, isLvalue, type Node, reachOf } from './tree';

export type BinaryOperator = ArithmeticOperator | ComparisonOperator | '&&' | '||';

function misfit(operator: string, operands: readonly Node[], at: Range): Fault {
  return new Fault(at, `\`${operator}\` does not apply to ${operands.map(typeName).join(' and ')}.`);
}

export function unary(types: TypeSystem, operator: '+' | '-' | '~' | '!', node: Node, at: Range): Node {
  if (operator === '!') {
    const value = decayed(types, node);
    if (value.type.kind === 'float' || value.type.kind === 'pointer') return comparedWithZero(types, '==', value, at);
    return { kind: 'not', type: types.int, at, operand: truth(types, value) };
  }
  if (node.type.kind === 'unknown') return derived([node], at);
  if (operator === '~' ? node.type.kind !== 'int' : !isNumber(node.type)) throw misfit(operator, [node], at);
  const operand = promoted(types, node);
  if (operator === '+') return converted(types, operand, operand.type, at);
  return { kind: operator === '-' ? 'negate' : 'complement', type: unqualified(operand.type), at, operand };
}

export function binary(types: TypeSystem, operator: BinaryOperator, first: Node, second: Node, at: Range): Node {
  const left = decayed(types, first);
  const right = decayed(types, second);
  switch (operator) {
    case '&&':
    case '||': {
      const kind = operator === '&&' ? 'and' : 'or';
      return { kind, type: types.int, at, left: truth(types, left), right: truth(types, right) };
    }
    case '<':
    case '<=':
    case '>':
    case '>=':
    case '==':
    case '!=':
      return comparison(types, operator, left, right, at);
    default:
      return arithmetic(types, operator, left, right, at);
  }
}

function comparison(types: TypeSystem, operator: ComparisonOperator, left: Node, right: Node, at: Range): Node {
  const [a, b] = [left.type, right.type];
  if (a.kind === 'unknown' || b.kind === 'unknown') return derived([left, right], at, types.int);
  const type = isNumber(a) && isNumber(b) ? types.common(a, b) : [a, b].find((each) => each.kind === 'pointer');
  if (!type) throw misfit(operator, [left, right], at);
  return {
    kind: 'compare',
    type: types.int,
    at,
    operator,
    left: converted(types, left, type),
    right: converted(types, right, type),
  };
}

function arithmetic(types: TypeSystem, operator: ArithmeticOperator, left: Node, right: Node, at: Range): Node {
  const a = left.type;
  const b = right.type;
  if (!isNumber(a) || !isNumber(b)) return pointerArithmetic(types, operator, left, right, at);
  const takesFloats = operator === '+' || operator === '-' || operator === '*' || operator === '/';
  if (!takesFloats && (a.kind === 'float' || b.kind === 'float')) throw misfit(operator, [left, right], at);
  const shifts = operator === '<<' || operator === '>>';
  const type = types.common(a, shifts ? a : b);
  return {
    kind: 'arithmetic',
    type,
    at,
    operator,
    left: converted(types, left, type),
    right: shifts ? promoted(types, right) : converted(types, right, type),
  };
}

function pointerArithmetic(types: TypeSystem, operator: string, left: Node, right: Node, at: Range): Node {
  if (operator === '+' && right.type.kind === 'pointer') [left, right] = [right, left];
  const { type } = left;
  if (type.kind === 'pointer' && (operator === '+' || operator === '-')) {
    if (right.type.kind === 'pointer' && operator === '-') {
      return { kind: 'distance', type: types.difference, at, left, right, scale: bytesOf(types, type.to, at) };
    }
    if (right.type.kind === 'int' || right.type.kind === 'unknown') {
      const index = right.type.kind === 'int' ? promoted(types, right) : converted(types, right, types.int);
      return advanced(types, left, index, operator === '-' ? -1 : 1, at);
    }
  }
  if (type.kind === 'unknown' || right.type.kind === 'unknown') return derived([left, right], at);
  throw misfit(operator, [left, right], at);
}

function isNullPointer(types: TypeSystem, node: Node): boolean {
  const { type } = node;
  const generic = type.kind === 'pointer' && type.to.kind === 'void' && !type.to.const && !type.to.volatile;
  return (generic || type.kind === 'int') && evaluate(types, node) === 0n;
}

function typeOfEither(types: TypeSystem, left: Node, right: Node): CType {
  const [a, b] = [left.type, right.type];
  if (isNumber(a) && isNumber(b)) return types.common(a, b);
  if (a.kind === 'void' || b.kind === 'void') return VOID;
  if (a.kind === 'unknown' || b.kind === 'unknown') return UNKNOWN;
  if (a.kind !== 'pointer' || b.kind !== 'pointer') return b.kind === 'pointer' ? b : a;
  if (isNullPointer(types, left)) return b;
  if (isNullPointer(types, right)) return a;
  return types.pointerTo(b.to.kind === 'void' ? qualified(b.to, a.to) : qualified(a.to, b.to));
}

export function conditional(types: TypeSystem, test: Node, first: Node, second: Node, at: Range): Node {
  const [left, right] = [decayed(types, first), decayed(types, second)];
  const type = unqualified(typeOfEither(types, left, right));
  const [ifTrue, ifFalse] = [converted(types, left, type), converted(types, right, type)];
  return { kind: 'conditional', type, at, condition: truth(types, test), ifTrue, ifFalse };
}

function checkAssignable(target: Node): void {
  const { kind } = target.type;
  if (!isLvalue(target) || kind === 'array' || kind === 'function' || kind === 'void') {
    throw new Fault(target.at, 'This is not something that can be assigned to.');
  }
}

function storeToUnknown(target: Node, value: Node, at: Range): Node {
  const evaluated = derived([target, value], at);
  return reachOf(target) === 'anywhere' ? derived([evaluated, { kind: 'opaque', type: VOID, at }], at) : evaluated;
}

export function assignment(types: TypeSystem, target: Node, value: Node, at: Range): Node {
  if (target.type.kind === 'unknown') return storeToUnknown(target, decayed(types, value), at);
  checkAssignable(target);
  const type = unqualified(target.type);
  return { kind: 'assign', type, at, target, value: converted(types, value, type), form: 'plain' };
}

/** `target op= operand`, `++` and `--`. */
export function update(
  types: TypeSystem,
  operator: ArithmeticOperator,
  [target, operand]: readonly [Node, Node],
  form: AssignmentForm,
  at: Range,
): Node {
  if (target.type.kind === 'unknown') return storeToUnknown(target, operand, at);
  checkAssignable(target);
  const type = unqualified(target.type);
  const result = binary(types, operator, { kind: 'previous', type, at: target.at }, operand, at);
  return { kind: 'assign', type, at, target, value: converted(types, result, type), form };
}

/** An assignment of `value` to a temporary, and that temporary. A constant is both. */
export function heldOnce(types: TypeSystem, value: Node): [Node, Node] {
  const operand = decayed(types, value);
  if (operand.kind !== 'variable' && evaluate(types, operand) !== null) return [value, value];
  const { at } = value;
  const type = unqualified(operand.type);
  const symbol = { kind: 'local', name: '', type, token: at.first, constant: null } as const;
  const held: Node = { kind: 'variable', type, at, symbol };
  return [assignment(types, held, operand, at), held];
}

/** Evaluates `value` once, for `use` to refer to as often as it likes. */
export function withValue(types: TypeSystem, value: Node, use: (held: Node) => Node): Node {
  const [once, held] = heldOnce(types, value);
  return once === held ? use(held) : sequence(once, use(held));
}
