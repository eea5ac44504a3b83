/** Types whose size is only known at run time. Each length is evaluated once, into a temporary that the type names. */
import type { Layout } from '../../ir/types';
import type { Range } from '../fault';
import { MAX_VARIABLE_ARRAY_BYTES } from '../limits';
import type { TypeSystem } from '../types/type-system';
import { type CType, isVariable } from '../types/types';
import { converted, integer } from './conversions';
import type { LocalObject } from './symbols';
import type { Node } from './tree';

export interface Extent {
  readonly symbol: LocalObject;
  readonly length: Node;
  /** The index of the length's first token. */
  readonly token: number;
}

export function extentAssignment(types: TypeSystem, { symbol, length }: Extent): Node {
  const [{ type }, { at }] = [symbol, length];
  const target: Node = { kind: 'variable', type, at, symbol };
  return { kind: 'assign', type, at, target, value: converted(types, length, type), form: 'plain' };
}

/** How many `unit`s, whose size is fixed, there are in `times` objects of `type`. */
export function variableCount(types: TypeSystem, type: CType, times: Node, at: Range): { count: Node; unit: CType } {
  const { difference } = types;
  let [count, unit] = [times, type];
  for (; unit.kind === 'array' && isVariable(unit); unit = unit.element) {
    const right: Node = unit.variable
      ? { kind: 'variable', type: difference, at, symbol: unit.variable }
      : integer(BigInt(unit.length ?? 0), difference, at);
    count = {
      kind: 'arithmetic',
      type: difference,
      at,
      operator: '*',
      left: converted(types, count, difference),
      right,
    };
  }
  return { count, unit };
}

export function fixedPart(type: CType): CType {
  while (type.kind === 'array' && isVariable(type)) type = type.element;
  return type;
}

/** Its elements in one row, as many as fit the largest such array. An access beyond them is an alarm. */
export function largestLayout(types: TypeSystem, type: CType): Layout {
  const element = fixedPart(type);
  const bits = 8 * Math.min(MAX_VARIABLE_ARRAY_BYTES, 2 ** (types.target.pointerBits - 1) - 1);
  return types.layoutOf({ kind: 'array', element, length: Math.max(1, Math.floor(bits / types.bitsOf(element))) });
}

/** In bytes. It is signed, so that a negative length leaves room for nothing. */
export function variableSize(types: TypeSystem, type: CType, at: Range): Node {
  const size = types.difference;
  const { count, unit } = variableCount(types, type, integer(1n, types.difference, at), at);
  const right = integer(BigInt(types.bitsOf(unit) / 8), size, at);
  return { kind: 'arithmetic', type: size, at, operator: '*', left: converted(types, count, size), right };
}
