/** Types whose size is only known at run time. Each length is evaluated once, into a temporary that the type names. */
import type { Range } from '../fault';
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

export function variableSize(types: TypeSystem, type: CType, at: Range): Node {
  const { size } = types;
  const { count, unit } = variableCount(types, type, integer(1n, types.difference, at), at);
  const right = integer(BigInt(types.bitsOf(unit) / 8), size, at);
  return { kind: 'arithmetic', type: size, at, operator: '*', left: converted(types, count, size), right };
}
