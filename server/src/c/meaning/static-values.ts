/** Turns the initialiser of a static object into the IR's constants. */
import type { Expression } from '../../ir/code';
import type { Initialiser } from '../../ir/program';
import { NO_SITE as site } from '../../ir/source';
import { Fault } from '../fault';
import type { TypeSystem } from '../types/type-system';
import { type CScalar, innermostElement, isScalar, VOID } from '../types/types';
import { type Constant, evaluate, evaluateAddress } from './constants';
import { compact } from './integers';
import type { FunctionSymbol, StaticObject } from './symbols';
import type { Initial, Node } from './tree';

type NoteUse = (symbol: FunctionSymbol | StaticObject, token: number) => void;

function expressionOf(types: TypeSystem, constant: Constant, { ir: type }: CScalar): Expression {
  if (type.kind === 'float') return { kind: 'float', type, site, value: Number(constant) };
  if (typeof constant !== 'object') {
    const value = compact(BigInt(constant));
    if (type.kind === 'int') return { kind: 'integer', type, site, value };
    return { kind: 'convert', type, site, operand: { kind: 'integer', type: types.size.ir, site, value } };
  }
  const { base, bytes } = constant;
  const pointerType = type.kind === 'pointer' ? type : types.pointerTo(VOID).ir;
  let pointer: Expression =
    base.kind === 'function'
      ? { kind: 'function', type: pointerType, site, key: base.key }
      : { kind: 'address', type: pointerType, site, place: base.place };
  if (bytes !== 0n) {
    const index = expressionOf(types, BigInt.asIntN(types.target.pointerBits, bytes), types.difference);
    pointer = { kind: 'advance', type: pointerType, site, pointer, index, scale: 1 };
  }
  return type.kind === 'pointer' ? pointer : { kind: 'convert', type, site, operand: pointer };
}

/** GCC lets an initialiser read a `const` object, or a compound literal, that has been defined. */
function storedIn(types: TypeSystem, node: Node): Initialiser[] | null {
  const address = evaluateAddress(types, node);
  if (address === null || typeof address !== 'object' || address.base.kind !== 'object') return null;
  const { initialisers, state, type, name } = address.base;
  const unchanging = type.const || innermostElement(type).const || name === '';
  if (!initialisers || state !== 'defined' || !unchanging || (node.type.kind === 'int' && node.type.declared))
    return null;
  const from = 8 * Number(address.bytes);
  const to = from + types.bitsOf(node.type);
  return initialisers
    .filter(({ offset }) => offset >= from && offset < to)
    .map(({ offset, value }) => ({ offset: offset - from, value }));
}

function restsOnUnknown(root: Node): boolean {
  const nodes = [root];
  for (const node of nodes) {
    if (node.kind === 'unknown') return true;
    if ('operand' in node) nodes.push(node.operand);
    else if ('left' in node) nodes.push(node.left, node.right);
    else if (node.kind === 'conditional') nodes.push(node.condition, node.ifTrue, node.ifFalse);
    else if (node.kind === 'deref') nodes.push(node.pointer);
    else if (node.kind === 'member') nodes.push(node.base);
    else if (node.kind === 'element') nodes.push(node.base, node.index);
  }
  return false;
}

/** Null if a value rests on something unknown, which has been reported. */
export function staticValues(types: TypeSystem, initial: Initial, use: NoteUse): Initialiser[] | null {
  const result: Initialiser[] = [];
  let known = true;
  for (const { offset, value } of initial.values) {
    const { type } = value;
    const constant = isScalar(type) ? evaluate(types, value) : null;
    if (constant !== null && isScalar(type)) {
      if (typeof constant === 'object') use(constant.base, value.at.first);
      result.push({ offset, value: expressionOf(types, constant, type) });
      continue;
    }
    const stored = storedIn(types, value);
    if (stored) for (const each of stored) result.push({ offset: offset + each.offset, value: each.value });
    else if (restsOnUnknown(value)) known = false;
    else throw new Fault(value.at, 'The initial value of a static object must be a constant that its type can hold.');
  }
  if (!known) return null;
  return result.sort((a, b) => a.offset - b.offset);
}
