/** An operation on ranges alone, with no knowledge of how its operands are related beyond being the same. */
import type { ScalarType } from '../ir/types';
import {
  absolute,
  arithmetic,
  complement,
  convert,
  fusedMultiplyAdd,
  negate,
  squareOf,
  type Outcome,
} from '../numeric/arithmetic';
import { compare } from '../numeric/comparison';
import type { NumberType, Rounding } from '../numeric/formats';
import { hasNumbers, joinValues, makeValue, meetValues, mirrored, type Value } from '../numeric/value';
import type { LibmFunction } from '../numeric/libm';
import type { Path } from './path';
import {
  advancePointer,
  comparePointers,
  integerFromPointer,
  numberTypeOf,
  pointerDistance,
  pointerFromInteger,
} from './pointers';
import { valueOf } from './ranges';
import { operandsOf, operationOf, sameValue, type Operation, type Term } from './term';

const certainly = (value: Value): Outcome => ({ value, fault: null, ideal: value, wraps: false });

export function evaluateOperation(
  operation: Operation,
  type: ScalarType,
  operands: readonly Term[],
  values: readonly Value[],
  path: Path,
  rounding: Rounding,
): Outcome {
  const number = numberTypeOf(type);
  const from = operands[0].type;
  const [first, second] = values;
  switch (operation.kind) {
    case 'arithmetic': {
      if (operation.operator === '*' && sameValue(operands[0], operands[1]))
        return squareOf(number, meetValues(first, second), rounding);
      let outcome = arithmetic(operation.operator, number, first, second, rounding);
      for (let side = 0; side < 2; side++) {
        if (!(operation.fused & (1 << side))) continue;
        const fused = fusedSum(
          operation.operator === '-',
          side,
          number,
          operands[side],
          values[1 - side],
          path,
          rounding,
        );
        if (fused !== null) outcome = joinOutcomes(outcome, fused);
      }
      return outcome;
    }
    case 'negate':
      return negate(number, first);
    case 'complement':
      return certainly(number.kind === 'int' ? complement(number, first) : first);
    case 'compare':
      return certainly((from.kind === 'pointer' ? comparePointers : compare)(operation.operator, first, second));
    case 'classify':
      return certainly(classify(operation.test, first));
    case 'convert':
      if (type.kind === 'pointer') return certainly(from.kind === 'pointer' ? first : pointerFromInteger(first));
      if (from.kind !== 'pointer') return convert(from, type, first, rounding);
      return certainly(type.kind === 'int' ? integerFromPointer(first, type) : makeValue(-Infinity, Infinity, true));
    case 'libm':
      if (operation.function.base === 'pow' && first.lo < 0 && isWhole(operands[1]))
        return wholePower(operation.function, number, first, second, rounding);
      return operation.function.apply(values, numberTypeOf(from), number, rounding);
    case 'advance':
      return certainly(advancePointer(first, second, operation.scale));
    case 'distance':
      return certainly(number.kind === 'int' ? pointerDistance(number, first, second, operation.scale) : first);
  }
}

function isWhole(term: Term): boolean {
  return operationOf(term)?.kind === 'convert' && term.definition.sources[0].type.kind === 'int';
}

/** A negative base has a whole power, of either sign. */
function wholePower(pow: LibmFunction, type: NumberType, base: Value, exponent: Value, rounding: Rounding): Outcome {
  const outcome = pow.apply([absolute(base), exponent], type, type, rounding);
  // An odd power is rounded the other way, so its magnitude may differ by the library's error, which the range allows.
  const signed = (value: Value): Value => joinValues(value, mirrored(value));
  return { ...outcome, value: signed(outcome.value), ideal: signed(outcome.ideal) };
}

function joinOutcomes(a: Outcome, b: Outcome): Outcome {
  return {
    value: joinValues(a.value, b.value),
    fault: a.fault ?? b.fault,
    ideal: joinValues(a.ideal, b.ideal),
    wraps: false,
  };
}

/** The sum with the product on `side` left unrounded. */
function fusedSum(
  subtracts: boolean,
  side: number,
  type: NumberType,
  product: Term,
  other: Value,
  path: Path,
  rounding: Rounding,
): Outcome | null {
  const negated = operationOf(product)?.kind === 'negate';
  const factors = operandsOf(negated ? product.definition.sources[0] : product, '*');
  if (factors === null || type.kind !== 'float') return null;
  let [a, b] = [valueOf(factors[0], path), valueOf(factors[1], path)];
  if (sameValue(factors[0], factors[1])) {
    const least = a.lo > 0 ? a.lo : a.hi < 0 ? -a.hi : a.gap;
    a = b = makeValue(least, Math.max(-a.lo, a.hi));
  }
  if (negated !== (subtracts && side === 1)) a = negate(type, a).value;
  return fusedMultiplyAdd(type, a, b, subtracts && side === 0 ? negate(type, other).value : other, rounding);
}

function classify(test: 'nan' | 'finite' | 'infinite', value: Value): Value {
  const numbers = hasNumbers(value);
  const may = {
    nan: value.nan,
    finite: numbers && value.lo < Infinity && value.hi > -Infinity && value.gap < Infinity,
    infinite: numbers && (value.lo === -Infinity || value.hi === Infinity),
  };
  const mayFail =
    (test !== 'nan' && may.nan) || (test !== 'finite' && may.finite) || (test !== 'infinite' && may.infinite);
  return makeValue(mayFail ? 0 : 1, may[test] ? 1 : 0);
}
