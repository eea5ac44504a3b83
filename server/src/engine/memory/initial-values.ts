/** What the cells of a global hold when the program starts. */
import type { Expression, Place } from '../../ir/code';
import { convert } from '../../numeric/arithmetic';
import { floatConstant, integerRange, joinValues, type Value } from '../../numeric/value';
import { sameType } from '../../terms/builder';
import { NO_ORIGINS } from '../../terms/origins';
import {
  advancePointer,
  ANYWHERE,
  anyValue,
  integerFromPointer,
  pointerFromInteger,
  pointerTo,
} from '../../terms/pointers';
import { assemble, zeroOf } from './bit-patterns';
import { functionBase, type Cell, type MemoryObject } from './objects';
import type { Summary } from './summary';

/** Null where it is not known. */
export function initialValue(cell: Cell): Value | null {
  const { object } = cell;
  if (object.initialisers === null) return null;
  if (object.initialisers.length === 0) return zeroOf(cell.type);
  return (object.initialValues ??= initialValues(object)).get(cell) ?? zeroOf(cell.type);
}

export function initialSummary(cell: Cell): Summary | null {
  const value = initialValue(cell);
  return value && { value, origins: NO_ORIGINS, progression: null };
}

function initialValues(object: MemoryObject): Map<Cell, Value> {
  const instances = new Map<Cell, Map<number, Value>>();
  for (const { offset, value: expression } of object.initialisers ?? []) {
    const written = { type: expression.type, offset, value: constantValue(expression) };
    for (const { cell, offset: at } of object.piecesIn(offset, written.type.bits)) {
      const values = instances.get(cell) ?? new Map<number, Value>();
      instances.set(cell, values);
      if (at === offset && sameType(cell.type, written.type)) values.set(at, written.value);
      else {
        const earlier = values.get(at);
        const zeros = {
          type: { kind: 'int', bits: cell.type.bits, signed: false, name: '' } as const,
          offset: at,
          value: integerRange(0, 0),
        };
        values.set(
          at,
          assemble(cell.type, at, [earlier ? { type: cell.type, offset: at, value: earlier } : zeros, written]),
        );
      }
    }
  }
  const joined = (cell: Cell, values: Map<number, Value>): Value =>
    [...values.values(), ...(values.size < cell.count ? [zeroOf(cell.type)] : [])].reduce(joinValues);
  return new Map([...instances].map(([cell, values]) => [cell, joined(cell, values)]));
}

function constantValue(expression: Expression): Value {
  switch (expression.kind) {
    case 'integer':
      return integerRange(expression.value, expression.value);
    case 'float':
      return floatConstant(expression.value);
    case 'function':
      return pointerTo(functionBase(expression.key));
    case 'address':
      return constantAddress(expression.place);
    case 'advance':
      return advancePointer(constantValue(expression.pointer), constantValue(expression.index), expression.scale);
    case 'convert': {
      const [from, to, value] = [expression.operand.type, expression.type, constantValue(expression.operand)];
      if (to.kind === 'pointer') return from.kind === 'pointer' ? value : pointerFromInteger(value);
      if (from.kind !== 'pointer') return convert(from, to, value, 'nearest').value;
      return to.kind === 'int' ? integerFromPointer(value, to) : anyValue(to, ANYWHERE);
    }
    default:
      return anyValue(expression.type, ANYWHERE);
  }
}

function constantAddress(place: Place): Value {
  switch (place.kind) {
    case 'global':
      return pointerTo(place.key);
    case 'deref':
      return constantValue(place.pointer);
    case 'field':
      return advancePointer(constantAddress(place.base), integerRange(1, 1), place.offset / 8);
    case 'element':
      return advancePointer(constantAddress(place.base), constantValue(place.index), place.elementBits / 8);
    case 'local':
      throw new Error('a global is initialised with the address of a local');
  }
}
