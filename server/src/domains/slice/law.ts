/**
 * What an operation means over the reals, in one case. Every relational domain reads operations through this file,
 * so that wrapping, truncation, rounding and fused products are accounted for in one place.
 */
import { roundedHigh, roundedLow, roundsToNearest } from '../../numeric/float-arithmetic';
import { add, interval, type Interval, leastMagnitude, magnitude, mul, point, sub } from '../../numeric/interval';
import { withRoundingError } from '../../numeric/linear-form';
import {
  divDown,
  nextDown,
  nextUp,
  roundDownTo,
  roundUpTo,
  smallestPositive,
  subUp,
  unitRoundoff,
} from '../../numeric/rounding';
import { isConstant } from '../../numeric/value';
import { shareOneObject } from '../../terms/pointers';
import { isFinite } from '../../terms/ranges';
import type { Operation } from '../../terms/term';
import type { Case } from './case';
import { type Curve, libraryCurve, libraryErrorOn, powerCurve } from './curves';
import type { Node, NodeForm, OperationRule } from './graph';

/** A `real` result saturates at the greatest double, so near it the law no longer holds. */
const GREATEST_REAL = 1e300;
/** Beyond this an offset has lost its bounds. */
const GREATEST_OFFSET = 2 ** 50;
const NOTHING = point(0);

/** The node is `fl(exact) + lost`, where `exact` is, by kind: */
type LawKind =
  /** `factor * a` */
  | 'scale'
  /** `a + factor * b` */
  | 'sum'
  /** `a * b` */
  | 'product'
  /** `a / b` */
  | 'quotient'
  /** `sqrt(a)` */
  | 'root'
  /** `|a|` */
  | 'magnitude'
  /** `curve(a)` */
  | 'curve';

export interface Law {
  readonly kind: LawKind;
  readonly a: Node;
  /** `a` again, where there is one operand. */
  readonly b: Node;
  readonly factor: number;
  /** False where `fl` changes nothing. */
  readonly rounds: boolean;
  /** Bit 0 says that `a` is a product that may enter a sum unrounded; bit 1, `b`. */
  readonly fused: number;
  /** What truncation, wrapping or the library's error adds. */
  readonly lost: Interval;
  readonly curve?: Curve;
}

function exactLaw(kind: LawKind, a: Node, b = a, factor = 1, lost = NOTHING): Law {
  return { kind, a, b, factor, rounds: false, fused: 0, lost };
}

export function isLossless({ lost }: Law): boolean {
  return lost.lo === 0 && lost.hi === 0;
}

export function isCopy(law: Law): boolean {
  return law.kind === 'scale' && law.factor === 1 && !law.rounds && isLossless(law);
}

/** Null unless the node is live, and it and its operands are finite. */
export function lawOf(state: Case, node: Node): Law | null {
  const { rule, type } = node;
  const value = state.valueOf(node);
  if (!state.isLive(node) || !isFinite(value)) return null;
  if (type.kind === 'float' && type.format === 'real' && magnitude(value) >= GREATEST_REAL) return null;
  if (rule.kind === 'choice') {
    const arm = state.chosenArm(rule);
    return arm !== null && isFinite(state.valueOf(arm)) ? exactLaw('scale', arm) : null;
  }
  if (rule.kind !== 'operation' || !rule.operands.every((operand) => isFinite(state.valueOf(operand)))) return null;
  if (node.isPointer || rule.operands[0].isPointer) return pointerLaw(state, node, rule);
  const law = numberLaw(state, node, rule);
  const mayWrap = type.kind === 'int' && (!type.signed || rule.operation.kind === 'convert');
  return law !== null && mayWrap ? wrapped(state, node, law) : law;
}

function pointerLaw(state: Case, node: Node, { operation, operands: [a, b] }: OperationRule): Law | null {
  if (magnitude(state.valueOf(node)) >= GREATEST_OFFSET) return null;
  if (operation.kind === 'advance') return exactLaw('sum', a, b, operation.scale);
  const isByteCount = operation.kind === 'distance' && operation.scale === 1;
  return isByteCount && shareOneObject(state.valueOf(a), state.valueOf(b)) ? exactLaw('sum', a, b, -1) : null;
}

/** What rounding towards zero adds to a number with the signs of `range`. */
function truncation(range: Interval, most: number): Interval {
  return interval(range.hi > 0 ? -most : 0, range.lo < 0 ? most : 0);
}

function numberLaw(state: Case, node: Node, { operation, operands }: OperationRule): Law | null {
  const [a, b] = operands;
  switch (operation.kind) {
    case 'arithmetic':
      return arithmeticLaw(state, node, operation, a, b);
    case 'negate':
      return exactLaw('scale', a, a, -1);
    case 'complement':
      return exactLaw('scale', a, a, -1, point(-1));
    case 'convert':
      return conversionLaw(state, node, a);
    case 'libm':
      return libraryLaw(state, node, operation.function.base, operands);
    default:
      return null;
  }
}

function isRounded({ type }: Node): boolean {
  return type.kind === 'float' && type.format !== 'real';
}

function arithmeticLaw(
  state: Case,
  node: Node,
  { operator, fused }: Extract<Operation, { kind: 'arithmetic' }>,
  a: Node,
  b: Node,
): Law | null {
  const rounds = isRounded(node);
  const [left, right] = [state.valueOf(a), state.valueOf(b)];
  const constant = right.lo === right.hi ? right.lo : null;
  switch (operator) {
    case '+':
    case '-':
      return { kind: 'sum', a, b, factor: operator === '+' ? 1 : -1, rounds, fused, lost: NOTHING };
    case '*':
      if (constant !== null) return { ...exactLaw('scale', a, a, constant), rounds };
      return { ...(left.lo === left.hi ? exactLaw('scale', b, b, left.lo) : exactLaw('product', a, b)), rounds };
    case '/': {
      if (node.type.kind === 'float') return { ...exactLaw('quotient', a, b), rounds };
      return exactLaw('quotient', a, b, 1, truncation(mul(left, right), subUp(1, divDown(1, magnitude(right)))));
    }
    case '%': {
      // Where the quotient is known, the remainder is the dividend less a multiple of the divisor.
      if (right.lo <= 0 || left.lo < 0 || left.exact !== null || right.exact !== null) return null;
      const quotient = (left.lo - (left.lo % right.hi)) / right.hi;
      return quotient === (left.hi - (left.hi % right.lo)) / right.lo ? exactLaw('sum', a, b, -quotient) : null;
    }
    case '<<':
    case '>>':
      if (constant === null || constant < 0 || constant >= node.type.bits) return null;
      if (operator === '<<') return exactLaw('scale', a, a, 2 ** constant);
      return exactLaw('scale', a, a, 2 ** -constant, interval(2 ** -constant - 1, 0));
    default:
      return null;
  }
}

function conversionLaw(state: Case, node: Node, a: Node): Law | null {
  const [from, to] = [a.type, node.type];
  const value = state.valueOf(a);
  if (to.kind === 'int') {
    if (to.isBool) return null;
    return exactLaw('scale', a, a, 1, from.kind === 'int' ? NOTHING : truncation(value, 1));
  }
  const fits =
    from.kind === 'float'
      ? from.format === 'single' || from.format === to.format
      : magnitude(value) < 1 / unitRoundoff(to.format, 'nearest');
  return { ...exactLaw('scale', a), rounds: isRounded(node) && !fits };
}

function libraryLaw(state: Case, node: Node, base: string, [a, b]: readonly Node[]): Law | null {
  const value = state.valueOf(a);
  switch (base) {
    case 'fabs':
    case 'abs':
      return value.lo < 0 && value.hi > 0 ? exactLaw('magnitude', a) : exactLaw('scale', a, a, value.lo < 0 ? -1 : 1);
    case 'sqrt':
      return { ...exactLaw('root', a), rounds: isRounded(node) };
    case 'floor':
      return exactLaw('scale', a, a, 1, interval(-1, 0));
    case 'ceil':
      return exactLaw('scale', a, a, 1, interval(0, 1));
    case 'round':
      return exactLaw('scale', a, a, 1, interval(-0.5, 0.5));
    case 'trunc':
      return exactLaw('scale', a, a, 1, truncation(value, 1));
    case 'pow': {
      const { lo, hi } = state.valueOf(b);
      return lo === hi ? curveLaw(state, node, a, powerCurve(lo)) : null;
    }
    default:
      return curveLaw(state, node, a, libraryCurve(base));
  }
}

function curveLaw(state: Case, node: Node, a: Node, curve: Curve | null): Law | null {
  if (curve === null || node.type.kind !== 'float') return null;
  return { ...exactLaw('curve', a, a, 1, libraryErrorOn(node.type, state.valueOf(node))), curve };
}

/** Adds the multiples of the type's size that could take the mathematical result into the node's range. */
function wrapped(state: Case, node: Node, law: Law): Law | null {
  const [a, b] = [state.valueOf(law.a), state.valueOf(law.b)];
  // Neither can leave its type.
  if (law.kind === 'quotient' || law.a.type.kind === 'float') return law;
  const scaled = mul(b, law.kind === 'product' ? a : point(law.factor));
  const moved = sub(state.valueOf(node), add(law.kind === 'sum' ? add(a, scaled) : scaled, law.lost));
  const size = 2 ** node.type.bits;
  const [least, most] = [Math.ceil(moved.lo / size), Math.floor(moved.hi / size)];
  if (least === 0 && most === 0) return law;
  return least > most ? null : { ...law, lost: add(law.lost, interval(least * size, most * size)) };
}

/** The earliest live node that equals this one in every run of the case. */
export function originalOf(state: Case, node: Node): Node {
  if (isConstant(state.valueOf(node))) return node;
  const first = node.twins.length > 1 ? (node.twins.find((twin) => state.isLive(twin)) ?? node) : node;
  const { rule } = first;
  const mayCopy = rule.kind === 'choice' || (rule.kind === 'operation' && rule.operation.kind !== 'arithmetic');
  const law = mayCopy ? lawOf(state, first) : null;
  return law !== null && isCopy(law) ? originalOf(state, law.a) : first;
}

/** The reals that the node's format may round into `range`. */
export function beforeRounding({ type }: Node, range: Interval): Interval {
  if (type.kind !== 'float' || type.format === 'real') return range;
  return interval(roundDownTo(type.format, nextDown(range.lo)), roundUpTo(type.format, nextUp(range.hi)));
}

/** Where the node may lie when its exact result is within `exact`. Rounding is monotone, so nothing is lost. */
export function afterRounding(state: Case, { type }: Node, exact: Interval): Interval {
  if (type.kind !== 'float') return exact;
  const nearest = roundsToNearest(type.format, state.slice.rounding);
  return interval(roundedLow(type.format, nearest, exact.lo), roundedHigh(type.format, nearest, exact.hi));
}

/** The range of the law's exact result, from that of the node. */
export function exactRange(state: Case, node: Node, law: Law): Interval {
  const kept = sub(state.valueOf(node), law.lost);
  return law.rounds ? beforeRounding(node, kept) : kept;
}

/** A form for the rounding of `form` to the node's format. A sum of two floats is exact when it underflows. */
export function roundForm(state: Case, { type }: Node, law: Law, form: NodeForm): NodeForm {
  if (!law.rounds || type.kind !== 'float') return form;
  const absolute = law.kind === 'sum' && law.fused === 0 ? 0 : smallestPositive(type.format);
  return withRoundingError(form, unitRoundoff(type.format, state.slice.rounding), absolute);
}

/** A form for any real that rounds to `form` in the node's format. */
export function unroundForm(state: Case, { type }: Node, form: NodeForm): NodeForm {
  if (type.kind !== 'float' || type.format === 'real') return form;
  return withRoundingError(form, unitRoundoff(type.format, state.slice.rounding), smallestPositive(type.format));
}

/** Whether adding anything within `small` to anything within `large` rounds back to the latter. */
export function absorbs(state: Case, { type }: Node, large: Interval, small: Interval): boolean {
  if (type.kind !== 'float' || !roundsToNearest(type.format, state.slice.rounding)) return false;
  // The gap below a power of two is half the gap above it, and the least magnitude has the least gap.
  const least = leastMagnitude(large);
  return least > 0 && 2 * magnitude(small) < least - roundDownTo(type.format, nextDown(least));
}
