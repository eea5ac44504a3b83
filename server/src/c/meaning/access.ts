/** Types the operators that designate objects, and calls (C11 6.5.2). */
import { quoted } from '../../ir/directives';
import { nearest } from '../../ir/spelling';
import { Fault, type Range, unsupported } from '../fault';
import type { TypeSystem } from '../types/type-system';
import {
  type CRecord,
  type CType,
  describe,
  isVariable,
  type Member,
  qualified,
  UNKNOWN,
  unqualified,
} from '../types/types';
import { converted, decayed, derived, promoted, promotedArgument, typeName } from './conversions';
import { isLvalue, type Node, reachOf } from './tree';
import { variableCount } from './variable-arrays';

/** A hint compares the name with every member's. */
const MAX_MEMBERS_FOR_HINT = 200;

export function bytesOf(types: TypeSystem, type: CType, at: Range): number {
  if (isVariable(type)) throw unsupported(at, 'This use of an array of variable length');
  if (!types.isComplete(type)) throw new Fault(at, `The size of ${quoted(describe(type))} is not known here.`);
  return types.bitsOf(type.kind === 'int' ? (type.declared ?? type) : type) / 8;
}

/**
 * What is reached from a name that is not declared is taken for a device or an object of the missing header.
 * Through anything else, a store may change any object.
 */
function throughUnknownPointer(parts: readonly Node[], at: Range): Node {
  const [pointer] = parts;
  const apart = reachOf(pointer) === 'apart';
  return derived(parts, at, UNKNOWN, apart ? 'apart' : 'anywhere');
}

export function dereference(types: TypeSystem, node: Node, at: Range): Node {
  const pointer = decayed(types, node);
  if (pointer.type.kind === 'unknown') return throughUnknownPointer([pointer], at);
  if (pointer.type.kind !== 'pointer') throw new Fault(at, `A value of type ${typeName(node)} is not a pointer.`);
  return { kind: 'deref', type: pointer.type.to, at, pointer };
}

export function addressOf(types: TypeSystem, operand: Node, at: Range): Node {
  const type = types.pointerTo(operand.type);
  if (operand.kind === 'unknown') return derived([operand], at, type);
  if (operand.kind === 'deref') return converted(types, operand.pointer, type, at);
  if ((operand.kind !== 'function' && !isLvalue(operand)) || (operand.type.kind === 'int' && operand.type.declared)) {
    throw new Fault(at, 'This has no address.');
  }
  return { kind: 'address', type, at, operand };
}

export function subscript(types: TypeSystem, left: Node, right: Node, at: Range): Node {
  const [base, written] = left.type.kind === 'int' ? [right, left] : [left, right];
  const { type } = base;
  if (type.kind === 'unknown') return throughUnknownPointer([base, written], at);
  const index = written.type.kind === 'unknown' ? converted(types, written, types.int) : promoted(types, written);
  if ((type.kind !== 'array' && type.kind !== 'pointer') || index.type.kind !== 'int') {
    throw new Fault(at, `A value of type ${typeName(left)} cannot be indexed by ${typeName(right)}.`);
  }
  const element = type.kind === 'array' ? type.element : type.to;
  if (type.kind === 'array' && !isVariable(type)) return { kind: 'element', type: element, at, base, index };
  return { kind: 'deref', type: element, at, pointer: advanced(types, decayed(types, base), index, 1, at) };
}

/** `pointer + index`, or with a `sign` of -1, `pointer - index`. */
export function advanced(types: TypeSystem, pointer: Node, index: Node, sign: 1 | -1, at: Range): Node {
  const type = unqualified(pointer.type);
  const { count, unit } = variableCount(types, type.kind === 'pointer' ? type.to : type, index, at);
  return { kind: 'advance', type, at, left: pointer, right: count, scale: sign * bytesOf(types, unit, at) || 0 };
}

export function findMember(types: TypeSystem, record: CRecord, name: string, at: Range): Member {
  const members = types.definitionOf(record.tag)?.byName;
  const found = members?.get(name);
  if (found) return found;
  const owner = quoted(describe(record));
  if (!members) throw new Fault(at, `The members of ${owner} are not known here.`);
  const hint =
    members.size > 0 && members.size <= MAX_MEMBERS_FOR_HINT
      ? ` The nearest is ${quoted(nearest(name, [...members.keys()]))}.`
      : '';
  throw new Fault(at, `${owner} has no member ${quoted(name)}.${hint}`);
}

export function member(types: TypeSystem, base: Node, name: string, at: Range): Node {
  const { type } = base;
  if (type.kind === 'unknown') {
    return derived([base], at, UNKNOWN, reachOf(base));
  }
  if (type.kind !== 'record') throw new Fault(at, `A value of type ${typeName(base)} has no members.`);
  const found = findMember(types, type, name, at);
  return { kind: 'member', type: qualified(found.type, type), at, base, offset: found.offset };
}

export function call(types: TypeSystem, target: Node, written: readonly Node[], at: Range): Node {
  const callee = decayed(types, target);
  if (callee.type.kind === 'unknown') {
    return derived([callee, ...written, { kind: 'opaque', type: UNKNOWN, at }], at);
  }
  if (callee.type.kind !== 'pointer' || callee.type.to.kind !== 'function') {
    throw new Fault(at, `A value of type ${typeName(target)} cannot be called.`);
  }
  const signature = callee.type.to;
  const { parameters, variadic } = signature;
  if (parameters && (written.length < parameters.length || (written.length > parameters.length && !variadic))) {
    const wanted = `${variadic ? 'at least ' : ''}${parameters.length} argument${parameters.length === 1 ? '' : 's'}`;
    throw new Fault(at, `This function takes ${wanted}, but is given ${written.length}.`);
  }
  const actuals = written.map((actual, index) => {
    const parameter = parameters?.at(index);
    // A parameter of unknown type may be a pointer, through which the function writes.
    if (parameter && (parameter.kind !== 'unknown' || decayed(types, actual).type.kind !== 'pointer')) {
      return converted(types, actual, parameter);
    }
    return promotedArgument(types, actual);
  });
  return { kind: 'call', type: unqualified(signature.returns), at, callee, signature, actuals };
}
