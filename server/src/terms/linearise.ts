/**
 * Interval linear forms of operations, rounding error included (Miné, "Relational abstract domains for the
 * detection of floating-point run-time errors", 2004, §5). A form holds for the runs that do not fail.
 */
import type { ScalarType } from '../ir/types';
import type { Rounding } from '../numeric/formats';
import { magnitude, type Interval } from '../numeric/interval';
import {
  addForms,
  addScaled,
  divideForm,
  negateForm,
  scaleForm,
  shiftForm,
  subtractForms,
  withRoundingError,
} from '../numeric/linear-form';
import { smallestPositive, unitRoundoff } from '../numeric/rounding';
import { isConstant, type Value } from '../numeric/value';
import { shareOneObject } from './pointers';
import { sameValue, type Form, type Operation, type Term } from './term';

/** A range this narrow, relative to its magnitude, is a constant blurred by rounding. */
const NARROW = 2 ** -10;

export function isNarrow(range: Interval): boolean {
  return range.hi - range.lo <= NARROW * magnitude(range) && range.hi - range.lo < Infinity;
}

/** A sum is exact when it underflows; a product or a conversion is not. */
export function rounded(form: Form, type: ScalarType, rounding: Rounding, mayUnderflow: boolean): Form {
  if (type.kind !== 'float' || type.format === 'real') return form;
  return withRoundingError(form, unitRoundoff(type.format, rounding), mayUnderflow ? smallestPositive(type.format) : 0);
}

/** Which factor of a product keeps its form, while the other is replaced by its range. */
export function keptFactor(operands: readonly Term[], values: readonly Value[]): 0 | 1 {
  // A loop's state may be one value in an early pass.
  if (operands[0].carried !== operands[1].carried && isNarrow(values[operands[0].carried ? 1 : 0]))
    return operands[0].carried ? 0 : 1;
  if (isConstant(values[0]) || isConstant(values[1])) return isConstant(values[1]) ? 0 : 1;
  if (isNarrow(values[0]) !== isNarrow(values[1])) return isNarrow(values[1]) ? 0 : 1;
  // A loop's state must stay symbolic for its recurrence to show; a gain is the smaller of the two.
  if (operands[0].carried !== operands[1].carried) return operands[0].carried ? 0 : 1;
  return magnitude(values[0]) >= magnitude(values[1]) ? 0 : 1;
}

/** Null where the result is best left as an atom. For an integer, it is the form before any wrap. */
export function linearise(
  operation: Operation,
  type: ScalarType,
  operands: readonly Term[],
  values: readonly Value[],
  rounding: Rounding,
): Form | null {
  const { form } = operands[0];
  switch (operation.kind) {
    case 'arithmetic':
      return lineariseArithmetic(operation, type, operands, values, rounding);
    case 'negate':
      return negateForm(form);
    case 'complement':
      return type.kind === 'int' && type.signed ? shiftForm(negateForm(form), -1, -1) : null;
    case 'convert':
      return lineariseConversion(operands[0], values[0], type, rounding);
    case 'advance':
      return values[0].nan ? null : addScaled(form, operands[1].form, operation.scale);
    case 'distance':
      if (!shareOneObject(values[0], values[1]) || operation.scale === 0) return null;
      return divideForm(subtractForms(form, operands[1].form), operation.scale, operation.scale);
    case 'libm':
      return lineariseLibm(operation.function.base, operands, values);
    default:
      return null;
  }
}

function lineariseArithmetic(
  { operator, fused }: Extract<Operation, { kind: 'arithmetic' }>,
  type: ScalarType,
  operands: readonly Term[],
  values: readonly Value[],
  rounding: Rounding,
): Form | null {
  const [left, right] = operands;
  const divisor = values[1];
  switch (operator) {
    case '+':
    case '-': {
      const a = fused & 1 ? unroundedOrNot(left, rounding) : left.form;
      const b = fused & 2 ? unroundedOrNot(right, rounding) : right.form;
      return rounded(operator === '+' ? addForms(a, b) : subtractForms(a, b), type, rounding, fused !== 0);
    }
    case '*': {
      if (sameValue(left, right)) return null;
      const kept = keptFactor(operands, values);
      const { lo, hi } = values[1 - kept];
      return rounded(scaleForm(operands[kept].form, lo, hi), type, rounding, true);
    }
    case '/': {
      if ((divisor.lo <= 0 && divisor.hi >= 0) || left.form.atoms.length === 0) return null;
      const quotient = divideForm(left.form, divisor.lo, divisor.hi);
      if (type.kind === 'float') return rounded(quotient, type, rounding, true);
      const lost = 1 - 1 / 2 ** Math.ceil(Math.log2(magnitude(divisor)) + 2 ** -30);
      return truncated(quotient, divisor.lo > 0 ? values[0] : { lo: -values[0].hi, hi: -values[0].lo }, lost);
    }
    case '<<':
    case '>>': {
      if (!isConstant(divisor) || divisor.lo < 0 || divisor.lo >= type.bits) return null;
      const factor = 2 ** divisor.lo;
      if (operator === '<<') return scaleForm(left.form, factor, factor);
      return shiftForm(divideForm(left.form, factor, factor), 1 / factor - 1, 0);
    }
    default:
      return null;
  }
}

/** Covers a product that is fused into a sum. Its own form already allows for no rounding, unless it is an atom or a constant. */
function unroundedOrNot(product: Term, rounding: Rounding): Form {
  const { type, form } = product;
  const inner =
    product.definition.kind === 'operation' && product.definition.operation.kind === 'negate'
      ? product.definition.sources[0]
      : product;
  if (type.kind !== 'float' || (!inner.isAtom && form.atoms.length > 0)) return form;
  return withRoundingError(form, 2 * unitRoundoff(type.format, rounding), smallestPositive(type.format));
}

/** Rounds towards zero a value with the sign of `range`, losing at most `lost`. */
function truncated(form: Form, range: Interval, lost: number): Form {
  return shiftForm(form, range.hi > 0 ? -lost : 0, range.lo < 0 ? lost : 0);
}

function lineariseConversion(operand: Term, value: Value, to: ScalarType, rounding: Rounding): Form | null {
  const { type: from, form } = operand;
  if (from.kind === 'pointer' || to.kind === 'pointer') return null;
  if (to.kind === 'int' && to.isBool) return from.kind === 'int' && value.lo >= 0 && value.hi <= 1 ? form : null;
  if (to.kind === 'int') return from.kind === 'int' ? form : truncated(form, value, 1);
  const exact =
    from.kind === 'float' ? from.bits <= to.bits : magnitude(value) < 1 / unitRoundoff(to.format, 'nearest');
  return exact ? form : rounded(form, to, rounding, from.kind === 'float');
}

function lineariseLibm(base: string, operands: readonly Term[], values: readonly Value[]): Form | null {
  const { form } = operands[0];
  const [first, second] = values;
  if (values.some((value) => value.nan)) return null;
  switch (base) {
    case 'fabs':
    case 'abs':
      return first.lo >= 0 ? form : first.hi <= 0 ? negateForm(form) : null;
    case 'fmin':
    case 'fmax':
      if (first.hi > second.lo && second.hi > first.lo) return null;
      return first.hi <= second.lo === (base === 'fmin') ? form : operands[1].form;
    case 'floor':
      return shiftForm(form, -1, 0);
    case 'ceil':
      return shiftForm(form, 0, 1);
    case 'round':
      return shiftForm(form, -0.5, 0.5);
    case 'trunc':
      return truncated(form, first, 1);
    default:
      return null;
  }
}
