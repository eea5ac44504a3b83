/** Makes terms. Each gets the best range that the cheap domains give on the path where it is made. */
import type { FloatType, IntType, ScalarType } from '../ir/types';
import type { Outcome } from '../numeric/arithmetic';
import type { Rounding } from '../numeric/formats';
import { intersect, type Interval } from '../numeric/interval';
import { addForms, constantForm, subtractForms } from '../numeric/linear-form';
import { maxFinite, smallestPositive } from '../numeric/rounding';
import {
  clampValue,
  fullRange,
  hasNumbers,
  isConstant,
  isEmpty,
  joinValues,
  makeValue,
  meetValues,
  type Value,
} from '../numeric/value';
import { evaluateOperation } from './evaluate';
import { rangeOfBlend, rangeOfDirection, rangeOfFraction, rangeOfRatio } from './idioms';
import { linearise } from './linearise';
import { hasOrigin, joinOrigins, NO_ORIGINS, withoutOrigins, type Origins } from './origins';
import { commonAncestor, type Fork, type Path } from './path';
import { numberTypeOf } from './pointers';
import { powerOfProduct, rangeOfPower, type Power } from './roots';
import { isFinite, rangeOfForm, signsOfDifference, valueOf, type GuardUse } from './ranges';
import { operationOf, Term, type Definition, type Form, type HeadDefinition, type Operation } from './term';

export interface TermSettings {
  readonly rounding: Rounding;
  readonly linearForms: boolean;
  readonly guards: GuardUse;
  /** Whether a test of a merged value tells which way the run came. */
  readonly partitioning: boolean;
}

export interface Computed {
  /** Its value is empty when every run fails here. */
  readonly term: Term;
  readonly fault: Outcome['fault'];
  /** The result before failures are cut from it. */
  readonly ideal: Value;
}

/** Exact arithmetic, in which to ask whether an operation overflows. */
export const REAL: FloatType = { kind: 'float', format: 'real', bits: 64, name: 'real' };
const SELECTOR: IntType = { kind: 'int', bits: 1, signed: false, name: 'selector' };
const EITHER_SIDE = makeValue(0, 1);
const NO_SOURCES: Definition = { kind: 'opaque', sources: [] };

/** Enough for a cascade of filters; a longer sum becomes an atom, which keeps each operation cheap. */
const MOST_ATOMS = 40;
/** A repeated operation nearly always follows the first closely. */
const REMEMBERED_USES = 12;

export class TermBuilder {
  nextId = 0;
  readonly roots = new Map<Term, Power>();
  private readonly constants = new Map<number, Term>();

  constructor(readonly settings: TermSettings) {}

  /** A value of which only the range is known. */
  opaque(
    type: ScalarType,
    value: Value,
    origins: Origins = NO_ORIGINS,
    definition: Definition = NO_SOURCES,
    carried = false,
  ): Term {
    if (!isConstant(value)) return new Term(this.nextId++, type, value, definition, null, carried, origins);
    const plain = value.exact === null && type.kind !== 'pointer';
    const known = plain ? this.constants.get(value.lo) : undefined;
    if (known?.type === type) return known;
    const term = new Term(this.nextId++, type, value, NO_SOURCES, constantForm(value.lo, value.hi), false, NO_ORIGINS);
    if (known !== undefined) term.canonical = known.canonical;
    if (plain) this.constants.set(value.lo, term);
    return term;
  }

  /** Unlike other terms, a head stays symbolic when its range is one value: the range may yet grow. */
  head(type: ScalarType, value: Value, origins: Origins, ...sources: Term[]): Term {
    const definition: HeadDefinition = {
      kind: 'head',
      relations: [],
      thresholds: [],
      equalities: [],
      summary: null,
      sources,
    };
    return new Term(this.nextId++, type, value, definition, null, true, origins);
  }

  fork(left: Path, right: Path): Fork {
    return { left, right, base: commonAncestor(left, right), selector: this.opaque(SELECTOR, EITHER_SIDE) };
  }

  merge(fork: Fork, left: Term, right: Term): Term {
    const value = joinValues(valueOf(left, fork.left), valueOf(right, fork.right));
    const origins = joinOrigins(left.origins, right.origins);
    return this.opaque(
      left.type,
      value,
      origins,
      { kind: 'merge', fork, sources: [left, right] },
      left.carried || right.carried,
    );
  }

  /** A value that depends on `sources` in a way that is not kept. */
  derived(type: ScalarType, value: Value, sources: readonly Term[]): Term {
    const origins = sources.reduce((all, source) => joinOrigins(all, source.origins), NO_ORIGINS);
    return this.opaque(
      type,
      value,
      origins,
      { kind: 'opaque', sources },
      sources.some((source) => source.carried),
    );
  }

  /** One of `sources`, chosen as `definition` says. */
  oneOf(type: ScalarType, definition: Definition, path: Path): Term {
    const { sources } = definition;
    const value = sources.map((source) => valueOf(source, path)).reduce(joinValues);
    const origins = sources.map((source) => source.origins).reduce(joinOrigins);
    return this.opaque(
      type,
      value,
      origins,
      definition,
      sources.some((source) => source.carried),
    );
  }

  apply(operation: Operation, type: ScalarType, operands: readonly Term[], path: Path): Computed {
    const { rounding, linearForms, guards } = this.settings;
    const values = operands.map((operand) => valueOf(operand, path));
    const same = unchangedOperand(operation, type, operands, values);
    if (same !== null) return { term: same, fault: null, ideal: same.value };

    const outcome = evaluateOperation(operation, type, operands, values, path, rounding);
    let { value, fault, ideal, wraps } = outcome;
    const carried = operands.some((operand) => operand.carried);
    const settled = isEmpty(value) || (isConstant(value) && !carried && fault === null);
    let form = linearForms && !settled ? linearise(operation, type, operands, values, rounding) : null;
    if (form !== null && form.atoms.length > MOST_ATOMS) form = null;

    if (!settled && values.every(isFinite) && type.kind !== 'pointer') {
      let range = this.rangeByShape(operation, type, operands, path);
      const isProduct = operation.kind === 'arithmetic' && operation.operator === '*';
      const power = this.roots.size > 0 && isProduct ? powerOfProduct(operands, this.roots, path) : null;
      // Its form would have the root's whole range in it.
      if (power !== null) [range, form] = [rangeOfPower(power, path), null];
      const fuses = operation.kind === 'arithmetic' && operation.fused !== 0;
      if (form !== null && (form.atoms.length > 1 || fuses || path.lastRelational !== null || sharesAtom(operands))) {
        range = intersect(range, rangeOfForm(form, path, guards));
      }
      if (type.kind === 'int' && (wraps || fault === 'int-overflow')) range = intersect(range, ideal);
      if (
        (wraps || fault === 'int-overflow' || fault === 'float-overflow') &&
        operation.kind !== 'libm' &&
        fits(type, range)
      ) {
        [fault, wraps] = [null, false];
      }
      const modular = wraps && linearForms ? formModuloSize(operation, type, operands) : null;
      const unwound = modular && rangeOfForm(modular, path, guards);
      if (unwound !== null && fits(type, unwound))
        [form, value] = [modular, clampValue(value, type, unwound.lo, unwound.hi)];
      if (!wraps) {
        value = clampValue(value, type, range.lo, range.hi);
        ideal = makeValue(Math.max(ideal.lo, range.lo), Math.min(ideal.hi, range.hi), ideal.nan);
        if (outcome.ideal.exact !== null) ideal = outcome.ideal;
        value = this.withSignOfDifference(operation, type, operands, path, value);
      }
    }
    // A wrap leaves the form true only modulo the type's size; so does an offset that has lost its bounds.
    const exact = !wraps && (operation.kind !== 'complement' || (type.kind === 'int' && type.signed));
    const constant = isConstant(value) && (!carried || form === null);
    const term = new Term(
      this.nextId++,
      type,
      value,
      { kind: 'operation', operation, sources: operands },
      constant ? constantForm(value.lo, value.hi) : exact ? form : null,
      carried && !constant,
      constant ? NO_ORIGINS : originsOf(operation, type, operands),
    );
    if (wraps) term.unwrapped = form;
    recogniseRepeat(term, operation, operands);
    return { term, fault, ideal };
  }

  /** A real range for the rounded result, from the shape of the expression. */
  private rangeByShape(operation: Operation, type: ScalarType, operands: readonly Term[], path: Path): Interval {
    let range: Interval | null = null;
    if (operation.kind === 'arithmetic' && this.settings.linearForms) {
      const { operator } = operation;
      const { rounding } = this.settings;
      if (type.kind === 'int' && operator === '-' && this.settings.guards !== 'none') {
        const { negative, zero, positive } = signsOfDifference(operands[0], operands[1], path);
        range = { lo: negative ? -Infinity : zero ? 0 : 1, hi: positive ? Infinity : zero ? 0 : -1 };
      } else if (type.kind === 'float' && operator === '/') {
        range =
          rangeOfDirection(true, type, operands, path, rounding) ?? rangeOfRatio(type, operands[0], operands[1], path);
      } else if (type.kind === 'float' && operator === '*') {
        range = rangeOfDirection(false, type, operands, path, rounding);
      } else if (type.kind === 'float' && (operator === '+' || operator === '-')) {
        const fraction = operator === '-' && operation.fused === 0 ? rangeOfFraction(operands, path) : null;
        range = fraction ?? rangeOfBlend(operator === '+', type, operands, path, rounding);
      }
    }
    return range ?? { lo: -Infinity, hi: Infinity };
  }

  /** With gradual underflow, a difference has exactly the sign that a comparison of its operands found. */
  private withSignOfDifference(
    operation: Operation,
    type: ScalarType,
    operands: readonly Term[],
    path: Path,
    value: Value,
  ): Value {
    if (operation.kind !== 'arithmetic' || operation.operator !== '-' || this.settings.guards === 'none') return value;
    if (path.lastRelational === null || !hasNumbers(value)) return value;
    const { negative, zero, positive } = signsOfDifference(operands[0], operands[1], path);
    // A rounded product that is strictly above a number was above it before rounding too.
    if ((negative && zero && positive) || (operation.fused !== 0 && zero)) return value;
    const least =
      zero || operation.fused !== 0
        ? 0
        : type.kind !== 'float'
          ? 1
          : type.format === 'real'
            ? 0
            : smallestPositive(type.format);
    const signed = clampValue(value, numberTypeOf(type), negative ? -Infinity : least, positive ? Infinity : -least);
    return negative && positive && signed.exact === null
      ? meetValues(signed, makeValue(-Infinity, Infinity, false, least))
      : signed;
  }
}

/** A sum of values that have wrapped at its own size, as in `total += sample - oldest`, in which the wraps may cancel. */
function formModuloSize(operation: Operation, type: ScalarType, operands: readonly Term[]): Form | null {
  if (operation.kind !== 'arithmetic' || (operation.operator !== '+' && operation.operator !== '-')) return null;
  const wrapped = operands.map((operand) => (operand.type.bits === type.bits ? operand.unwrapped : null));
  if (wrapped.every((form) => form === null)) return null;
  const [left, right] = wrapped.map((form, side) => form ?? operands[side].form);
  return operation.operator === '+' ? addForms(left, right) : subtractForms(left, right);
}

function sharesAtom(operands: readonly Term[]): boolean {
  return operands.length === 2 && operands[0].form.atoms.length > 0 && operands[1].form.atoms.length > 0;
}

function fits(type: ScalarType, range: Interval): boolean {
  if (type.kind === 'float') return range.lo >= -maxFinite(type.format) && range.hi <= maxFinite(type.format);
  const { lo, hi, exact } = fullRange(numberTypeOf(type));
  // The double nearest to a 64-bit limit lies above it.
  return range.lo >= lo && (exact === null ? range.hi <= hi : range.hi < hi);
}

/** The operand itself, for an operation that leaves it as it is. */
function unchangedOperand(
  operation: Operation,
  type: ScalarType,
  operands: readonly Term[],
  values: readonly Value[],
): Term | null {
  const [operand] = operands;
  const is = (index: number, number: number): boolean =>
    values[index].lo === number && values[index].hi === number && !values[index].nan;
  if (operation.kind === 'convert' && type.kind === 'float' && sameType(type, operand.type)) return operand;
  if (operation.kind === 'negate' && type.kind === 'float' && operationOf(operand)?.kind === 'negate')
    return operand.definition.sources[0];
  if (operation.kind === 'advance') return is(1, 0) ? operand : null;
  if (operation.kind === 'convert' && type.kind === 'pointer') {
    if (operand.type.kind === 'pointer') return operand;
    const inner = operationOf(operand)?.kind === 'convert' ? operand.definition.sources[0] : null;
    return inner?.type.kind === 'pointer' && operand.type.bits >= inner.type.bits ? inner : null;
  }
  if (operation.kind !== 'arithmetic' || (operation.operator !== '+' && operation.operator !== '-')) return null;
  if (operation.fused !== 0 || !isFinite(values[0]) || !isFinite(values[1])) return null;
  if (is(1, 0) && !operands[1].carried) return operand;
  return operation.operator === '+' && is(0, 0) && !operand.carried ? operands[1] : null;
}

function originsOf(operation: Operation, type: ScalarType, operands: readonly Term[]): Origins {
  const origins =
    operands.length === 1 ? operands[0].origins : operands.map((operand) => operand.origins).reduce(joinOrigins);
  if (origins.length === 0) return origins;
  const operator = operation.kind === 'arithmetic' ? operation.operator : null;
  const bounding = (operand: Term): boolean => operand.origins.length === 0 && operand.value.lo >= 0;
  const masks = (operator === '&' && operands.some(bounding)) || (operator === '%' && bounding(operands[1]));
  const shortens =
    operation.kind === 'convert' && type.kind === 'int' && type.bits <= 16 && operands[0].type.kind === 'int';
  if (masks) return NO_ORIGINS;
  if (shortens) return withoutOrigins(origins, 'unbounded-input');
  if (
    operator === '-' &&
    type.kind === 'int' &&
    operands[1].form.atoms.length > 0 &&
    operands[0].form.atoms.length > 0
  ) {
    // The time between two readings of a counter survives its wrap, and need not grow.
    const unwrapped = withoutOrigins(origins, 'wrapping');
    return operands.every((operand) => hasOrigin(operand.origins, 'growing'))
      ? withoutOrigins(unwrapped, 'growing')
      : unwrapped;
  }
  return operator === '>>' || operator === '^' ? withoutOrigins(origins, 'wrapping') : origins;
}

/** The same operation on the same values gives the same result, so a test of one holds of the other. */
function recogniseRepeat(term: Term, operation: Operation, operands: readonly Term[]): void {
  // The two zeros count as one value, which these functions tell apart.
  if (operation.kind === 'libm' && ['copysign', 'atan2'].includes(operation.function.base)) return;
  let newest = operands[0].canonical;
  for (const { canonical } of operands) if (canonical.id > newest.id) newest = canonical;
  const uses = (newest.uses ??= []);
  const first = uses.find(
    (use) =>
      sameType(use.type, term.type) &&
      sameOperation(operationOf(use), operation) &&
      use.definition.sources.every((source, index) => source.canonical === operands[index].canonical),
  );
  if (first !== undefined) term.canonical = first;
  else if (uses.push(term) > REMEMBERED_USES) uses.shift();
}

export function sameType(a: ScalarType, b: ScalarType): boolean {
  if (a === b) return true;
  if (a.kind === 'int' && b.kind === 'int') return a.bits === b.bits && a.signed === b.signed && a.isBool === b.isBool;
  return a.kind === 'float' && b.kind === 'float'
    ? a.format === b.format
    : a.kind === 'pointer' && b.kind === 'pointer';
}

function sameOperation(a: Operation | null, b: Operation): boolean {
  if (a?.kind !== b.kind) return false;
  switch (a.kind) {
    case 'arithmetic':
      return b.kind === 'arithmetic' && a.operator === b.operator && a.fused === b.fused;
    case 'compare':
      return b.kind === 'compare' && a.operator === b.operator;
    case 'classify':
      return b.kind === 'classify' && a.test === b.test;
    case 'libm':
      return b.kind === 'libm' && a.function === b.function;
    default:
      return !('scale' in a && 'scale' in b) || a.scale === b.scale;
  }
}
