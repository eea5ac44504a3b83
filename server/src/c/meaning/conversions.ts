/** Makes the nodes for constants and conversions (C11 6.3). */
import { quoted } from '../../ir/directives';
import { Fault, type Range } from '../fault';
import type { TypeSystem } from '../types/type-system';
import { type CType, describe, isScalar, UNKNOWN, unqualified, VOID } from '../types/types';
import type { Node, Reach } from './tree';

export function integer(value: bigint, type: CType, at: Range): Node {
  return { kind: 'integer', type, at, value };
}

export function unknown(name: string, type: CType, at: Range, parts: readonly Node[] = [], reach: Reach = 'own'): Node {
  return { kind: 'unknown', type, at, name, parts, reach };
}

function nameOf(node: Node): string {
  if (node.kind === 'unknown') return node.name;
  const callee = node.kind === 'call' && node.callee.kind === 'address' ? node.callee.operand : null;
  if (callee?.kind === 'function') return `${callee.symbol.name}()`;
  return node.kind === 'variable' ? node.symbol.name : 'a value of unknown type';
}

/** What comes of an operation on something whose type is unknown. */
export function derived(parts: readonly Node[], at: Range, type: CType = UNKNOWN, reach: Reach = 'own'): Node {
  return unknown(nameOf(parts.find((part) => part.type.kind === 'unknown') ?? parts[0]), type, at, parts, reach);
}

export function sequence(left: Node, right: Node, at = right.at): Node {
  return { kind: 'comma', type: right.type, at, left, right };
}

export function typeName(node: Node): string {
  return quoted(describe(node.type));
}

/** An array or a function used as a value is its address. */
export function decayed(types: TypeSystem, node: Node): Node {
  const { type, at } = node;
  if (type.kind !== 'array' && type.kind !== 'function') return node;
  if (type.kind === 'function' && node.kind === 'deref') return node.pointer;
  return { kind: 'address', type: types.pointerTo(type.kind === 'array' ? type.element : type), at, operand: node };
}

export function comparedWithZero(types: TypeSystem, operator: '==' | '!=', left: Node, at: Range): Node {
  const right = converted(types, integer(0n, types.int, at), left.type);
  return { kind: 'compare', type: types.int, at, operator, left, right };
}

/** An integer that is zero exactly where `node` is. */
export function truth(types: TypeSystem, node: Node): Node {
  const value = decayed(types, node);
  if (value.type.kind === 'int') return value;
  if (value.type.kind === 'unknown') return derived([value], node.at, types.int);
  if (!isScalar(value.type)) throw new Fault(node.at, `A condition cannot have the type ${typeName(node)}.`);
  return comparedWithZero(types, '!=', value, node.at);
}

/** As by assignment, or by the cast written at `cast`. */
export function converted(types: TypeSystem, node: Node, wanted: CType, cast?: Range): Node {
  let operand = decayed(types, node);
  const from = operand.type;
  if (from === wanted && !cast) return operand;
  const type = unqualified(wanted);
  const at = cast ?? node.at;
  if (type.kind === 'void') return { kind: 'convert', type: VOID, at, operand, implicit: !cast };
  if (from.kind === 'unknown' || type.kind === 'unknown') return derived([operand], at, type);
  if (from.kind === 'record' && type.kind === 'record' && from.tag === type.tag) return operand;
  const mixed =
    (from.kind === 'float' && type.kind === 'pointer') || (from.kind === 'pointer' && type.kind === 'float');
  if (!isScalar(from) || !isScalar(type) || mixed) {
    throw new Fault(at, `A value of type ${typeName(operand)} cannot be converted to ${quoted(describe(type))}.`);
  }
  if (type.kind === 'int' && type.rank === 0 && !(from.kind === 'int' && from.rank === 0)) {
    operand = comparedWithZero(types, '!=', operand, node.at);
  }
  return { kind: 'convert', type, at, operand, implicit: !cast };
}

export function promoted(types: TypeSystem, node: Node): Node {
  return node.type.kind === 'int' ? converted(types, node, types.promoted(node.type)) : decayed(types, node);
}

/** The default argument promotions. */
export function promotedArgument(types: TypeSystem, node: Node): Node {
  if (node.type.kind === 'void') throw new Fault(node.at, 'An argument cannot have the type `void`.');
  const isFloat = node.type.kind === 'float' && node.type.basic === 'float';
  return isFloat ? converted(types, node, types.double) : promoted(types, node);
}
