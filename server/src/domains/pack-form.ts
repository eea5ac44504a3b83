/** Interval linear forms and boxes over the variables 0 to n - 1 of a small pack, dense for speed. */
import { type Interval, productUp } from '../numeric/interval';
import { addDown, addUp } from '../numeric/rounding';

/** A lower and an upper bound for each variable, in turn. Either may be infinite. */
export type Box = readonly number[];

/** [lo, hi] + Σ coefficientᵢ·xᵢ over the reals. The coefficients are laid out like a box. */
export interface PackForm extends Interval {
  readonly coefficients: readonly number[];
}

/** Σ coefficientᵢ·xᵢ ≤ bound, over the reals. */
export interface Inequality {
  readonly coefficients: readonly number[];
  readonly bound: number;
}

export function zeros(length: number): number[] {
  const list: number[] = [];
  while (list.length < length) list.push(0);
  return list;
}

export function unboundedBox(size: number): number[] {
  return Array.from({ length: 2 * size }, (_, at) => (at % 2 === 0 ? -Infinity : Infinity));
}

export function formOf(coefficients: readonly number[], constant = 0): PackForm {
  const pairs: number[] = [];
  for (const each of coefficients) pairs.push(each, each);
  return { lo: constant, hi: constant, coefficients: pairs };
}

export function negateForm({ lo, hi, coefficients }: PackForm): PackForm {
  return { lo: -hi, hi: -lo, coefficients: coefficients.map((_, at) => -coefficients[at ^ 1]) };
}

/** form + amount·variable */
export function addVariable(form: PackForm, variable: number, amount: number): PackForm {
  const coefficients = form.coefficients.slice();
  coefficients[2 * variable] = addDown(coefficients[2 * variable], amount);
  coefficients[2 * variable + 1] = addUp(coefficients[2 * variable + 1], amount);
  return { lo: form.lo, hi: form.hi, coefficients };
}

export function variablesOf({ coefficients }: PackForm): number[] {
  const variables: number[] = [];
  for (let at = 0; at < coefficients.length; at += 2) {
    if (coefficients[at] !== 0 || coefficients[at + 1] !== 0) variables.push(at / 2);
  }
  return variables;
}

/** An upper bound of constant + Σ coefficientᵢ·xᵢ on a box. */
export function maximumOnBox(constant: number, coefficients: readonly number[], box: Box): number {
  let total = constant;
  for (let at = 0; at < coefficients.length; at += 2) {
    if (coefficients[at] === 0 && coefficients[at + 1] === 0) continue;
    const term = productUp(coefficients[at], coefficients[at + 1], box[at], box[at + 1]);
    if (term === Infinity) return Infinity;
    total = addUp(total, term);
  }
  return total;
}

/** The box's own bounds on one variable. */
export function sidesOf(box: Box, variable: number): Inequality[] {
  return [-1, 1].flatMap((sign) => {
    const bound = sign > 0 ? box[2 * variable + 1] : -box[2 * variable];
    const coefficients = zeros(box.length / 2);
    coefficients[variable] = sign;
    return bound === Infinity ? [] : [{ coefficients, bound }];
  });
}

export function sidesOfBox(box: Box): Inequality[] {
  return zeros(box.length / 2).flatMap((_, variable) => sidesOf(box, variable));
}
