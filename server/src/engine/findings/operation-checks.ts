/** Applies an operation and checks it. The runs that go on are those in which it did not fail. */
import type { Refiner } from '../../domains/refinement';
import type { SiteId } from '../../ir/source';
import type { IntType, ScalarType } from '../../ir/types';
import { convertibleRange, type Fault } from '../../numeric/arithmetic';
import type { Interval } from '../../numeric/interval';
import { maxFinite, nextDown } from '../../numeric/rounding';
import { clampValue, finiteRange, integerRange, isEmpty, makeValue, type Value } from '../../numeric/value';
import { assumeTruth, assumeWithin } from '../../terms/assume';
import { REAL, type Computed } from '../../terms/builder';
import type { Path } from '../../terms/path';
import { numberTypeOf } from '../../terms/pointers';
import { isFinite, valueOf } from '../../terms/ranges';
import { operandsOf, type Operation, type Term } from '../../terms/term';
import { RunEnds, type State } from '../memory/state';
import type { Frame } from '../run/frame';
import { doubt, escapes, isUnbounded, provesWithin, refutesWithin, type Verdict } from './doubt';
import { survive } from './memory-checks';
import { noteUses } from './notes';

interface Checked {
  readonly operation: Operation;
  readonly type: ScalarType;
  readonly operands: readonly Term[];
}

/** An operand that alone decides a fault, and the range that it must stay within. */
interface Requirement {
  readonly term: Term;
  readonly limit: Interval;
}

const ZERO = makeValue(0, 0);
const NUMBERS = makeValue(-Infinity, Infinity);

export function operate(
  frame: Frame,
  state: State,
  operation: Operation,
  type: ScalarType,
  operands: readonly Term[],
  site: SiteId,
): Term {
  const { path } = state;
  const computed = frame.builder.apply(operation, type, operands, path);
  const { term, fault } = computed;
  if (fault !== null) {
    const checked = { operation, type, operands };
    const required = requirementOf(checked, fault, path);
    const subject = fault === 'division-by-zero' ? operands[1] : required?.term;
    const overflows = fault === 'int-overflow' || fault === 'float-overflow';
    doubt(frame, site, {
      terms: subject === undefined ? [term, ...operands] : [subject],
      certain: isEmpty(term.value),
      evident:
        (fault === 'division-by-zero'
          ? operands[1].isAtom && isUnbounded(operands[1], path) && path.lastRelational === null
          : operands.some((each) => isUnbounded(each, path) && (overflows || valueOf(each, path).nan))) ||
        (required !== null && escapes(required.term, required.limit, path)) ||
        (overflows && escapes(term, finiteRange(numberTypeOf(type)), path)),
      judge: (refiner) => judge(frame, refiner, checked, computed, path),
    });
    if (fault === 'invalid-shift' && required === null && type.kind === 'int' && type.signed)
      return shiftedBits(frame, state, checked, type);
    if (!isEmpty(term.value)) survive(state, withoutFault(frame, checked, fault, path));
  }
  if (isEmpty(term.value)) throw new RunEnds();
  if (operands[0].origins.length > 0 || (operands.length > 1 && operands[1].origins.length > 0))
    noteUses(frame, state, operation, term, operands, site);
  return term;
}

/** Compilers shift a signed value as they do its bits, and fixed-point code counts on it, so the run goes on. */
function shiftedBits({ builder }: Frame, { path }: State, { operation, operands }: Checked, type: IntType): Term {
  const unsigned = { ...type, signed: false };
  const bits = builder.apply({ kind: 'convert' }, unsigned, [operands[0]], path).term;
  const shifted = builder.apply(operation, unsigned, [bits, operands[1]], path).term;
  const factor = builder.apply(
    operation,
    unsigned,
    [builder.opaque(unsigned, integerRange(1, 1)), operands[1]],
    path,
  ).term;
  const product = builder.apply(
    { kind: 'arithmetic', operator: '*', fused: 0 },
    type,
    [operands[0], builder.apply({ kind: 'convert' }, type, [factor], path).term],
    path,
  );
  return product.fault === null && factor.value.hi < 2 ** (type.bits - 1)
    ? product.term
    : builder.apply({ kind: 'convert' }, type, [shifted], path).term;
}

function requirementOf({ operation, type, operands }: Checked, fault: Fault, path: Path): Requirement | null {
  const [first, second] = operands;
  const outside = ({ term, limit }: Requirement): boolean => {
    const value = valueOf(term, path);
    return value.lo < limit.lo || value.hi > limit.hi;
  };
  if (operation.kind === 'convert' && first.type.kind === 'float' && type.kind !== 'pointer') {
    return { term: first, limit: type.kind === 'int' ? convertibleRange(first.type, type) : finiteRange(type) };
  }
  if (fault === 'invalid-shift') return [{ term: second, limit: { lo: 0, hi: type.bits - 1 } }].find(outside) ?? null;
  if (operation.kind !== 'libm' || fault !== 'float-invalid') return null;
  const domains = operands.flatMap((term, index) => {
    const limit = operation.function.domain(index);
    return limit === null ? [] : [{ term, limit }];
  });
  return domains.find(outside) ?? null;
}

/** One cause gives one alarm, so what has caused this one is ruled out from here on. */
function withoutFault(frame: Frame, checked: Checked, fault: Fault, path: Path): Path | null {
  const { settings } = frame.builder;
  const { operation, operands } = checked;
  const required = requirementOf(checked, fault, path);
  let after: Path | null = path;
  if (required !== null) {
    const { term, limit } = required;
    const value = valueOf(term, path);
    after = assumeWithin(
      term,
      clampValue(
        operation.kind === 'libm' || checked.type.kind === 'int' ? { ...value, nan: false } : value,
        numberTypeOf(term.type),
        limit.lo,
        limit.hi,
      ),
      path,
      settings,
    );
  }
  if (fault === 'division-by-zero') after = assumeTruth(operands[1], true, path, settings);
  if (operation.kind !== 'arithmetic' || checked.type.kind !== 'float') return after;
  // A finite sum, product or quotient has finite operands, apart from the divisor.
  const finite = finiteRange(checked.type);
  return operands.reduce(
    (at, term, index) =>
      at && assumeWithin(term, operation.operator === '/' && index === 1 ? NUMBERS : finite, at, settings),
    after,
  );
}

/** Goes through the faults in their order, until one cannot be refuted. */
function judge(frame: Frame, refiner: Refiner | null, checked: Checked, first: Computed, start: Path): Verdict | null {
  const { operation, type, operands } = checked;
  const { settings } = frame.builder;
  let [computed, path, bounded] = [first, start, false];
  for (let round = 0; refiner !== null && computed.fault !== null && round < 3; round++) {
    const { fault } = computed;
    const required = requirementOf(checked, fault, path);
    let next: Path | null;
    if (fault === 'division-by-zero') {
      if (!refutesWithin(frame, refiner, operands[1], ZERO, path)) break;
      next = assumeTruth(operands[1], true, path, settings);
    } else if (required !== null) {
      if (!provesWithin(frame, refiner, required.term, required.limit, path)) break;
      next = withoutFault(frame, checked, fault, path);
    } else if (hasExactTwin(checked, fault, path)) {
      if (!provesNoOverflow(frame, refiner, checked, path)) break;
      return null;
    } else {
      if (bounded) break;
      bounded = true;
      // A fused sum reads the factors of its product.
      const factors =
        operation.kind === 'arithmetic' && operation.fused !== 0
          ? operands.flatMap((term) => operandsOf(term, '*') ?? [])
          : [];
      next = [...factors, ...operands].reduce<Path | null>(
        (at, term) => at && assumeWithin(term, refiner.bound(term, at).value, at, settings),
        path,
      );
    }
    if (next === null) return null;
    path = next;
    computed = frame.builder.apply(operation, type, operands, path);
  }
  return computed.fault === null ? null : verdictOf(checked, computed.fault, computed.ideal, path);
}

/** Whether the same operation over the reals stays far within the range of a double. */
function hasExactTwin({ operation, type, operands }: Checked, fault: Fault, path: Path): boolean {
  if (operation.kind !== 'arithmetic' || !operands.every((term) => isFinite(valueOf(term, path)))) return false;
  return fault === 'int-overflow' ? '+-*'.includes(operation.operator) : fault === 'float-overflow' && type.bits === 32;
}

function provesNoOverflow(frame: Frame, refiner: Refiner, { operation, type, operands }: Checked, path: Path): boolean {
  const { builder } = frame;
  const reals = operands.map((term) => builder.apply({ kind: 'convert' }, REAL, [term], path).term);
  const exact = builder.apply(
    operation.kind === 'arithmetic' ? { ...operation, fused: 0 } : operation,
    REAL,
    reals,
    path,
  ).term;
  const range = finiteRange(numberTypeOf(type));
  // Half the range leaves room for a product that is fused, and so not rounded.
  const most =
    type.kind === 'float' ? maxFinite(type.format) / 2 : range.exact === null ? range.hi : nextDown(range.hi);
  return provesWithin(frame, refiner, exact, { lo: Math.max(range.lo, -most - 1), hi: most }, path);
}

function verdictOf(checked: Checked, kind: Fault, ideal: Value, path: Path): Verdict {
  const { type, operands } = checked;
  const required = requirementOf(checked, kind, path);
  const values = operands.map((term) => valueOf(term, path));
  if (kind === 'division-by-zero') return { kind, type, found: values[1], limit: null };
  const range = finiteRange(numberTypeOf(type));
  if (required !== null) {
    const limit = kind === 'conversion-overflow' ? range : required.limit;
    return {
      kind,
      type: kind === 'invalid-shift' ? required.term.type : type,
      found: valueOf(required.term, path),
      limit: { lo: limit.lo, hi: limit.hi },
      ...(kind === 'invalid-shift' && { detail: 'count' }),
    };
  }
  if (kind === 'invalid-shift') {
    const most = Math.floor(range.hi / 2 ** Math.max(0, values[1].hi));
    return { kind, type, found: values[0], limit: integerRange(0, most) };
  }
  if (kind !== 'float-invalid') return { kind, type, found: ideal, limit: { lo: range.lo, hi: range.hi } };
  return { kind, type, found: values.find((value) => !isFinite(value)) ?? values[0], limit: null };
}
