/** Bounds that follow from a value occurring twice in a non-linear way, for shapes that control code is full of. */
import type { FloatType } from '../ir/types';
import type { Rounding } from '../numeric/formats';
import { div, hull, magnitude, type Interval } from '../numeric/interval';
import { evaluateForm } from '../numeric/linear-form';
import {
  addUp,
  mulUp,
  nextDown,
  roundDownTo,
  roundUpTo,
  smallestPositive,
  subDown,
  subUp,
  unitRoundoff,
} from '../numeric/rounding';
import type { Path } from './path';
import { isFinite, resolve, valueOf } from './ranges';
import { operandsOf, operationOf, sameValue, type Term } from './term';

/** Rounding is monotonic, so it cannot pass the next number of the format. */
function onGrid(type: FloatType, range: Interval): Interval {
  return { lo: roundDownTo(type.format, range.lo), hi: roundUpTo(type.format, range.hi) };
}

/** Where y is a product, the sum may take it unrounded though the difference took it rounded. */
function ifFused(type: FloatType, y: Term, size: Interval, range: Interval, relative: number): Interval {
  const inner = operationOf(y)?.kind === 'negate' ? y.definition.sources[0] : y;
  if (operandsOf(inner, '*') === null) return range;
  const error = addUp(mulUp(relative, magnitude(size)), smallestPositive(type.format));
  return onGrid(type, { lo: subDown(range.lo, error), hi: addUp(range.hi, error) });
}

/** `y + k * (x - y)` and `y - k * (y - x)`, with k in [0, 1], lie between y and x, give or take x's rounding. */
export function rangeOfBlend(
  adds: boolean,
  type: FloatType,
  operands: readonly Term[],
  path: Path,
  rounding: Rounding,
): Interval | null {
  for (const side of adds ? [0, 1] : [0]) {
    const factors = operandsOf(operands[1 - side], '*') ?? [];
    for (let index = 0; index < factors.length; index++) {
      const difference = operandsOf(factors[index], '-');
      if (difference === null || !sameValue(difference[adds ? 1 : 0], operands[side])) continue;
      const operation = factors[index].definition;
      if (
        operation.kind === 'operation' &&
        operation.operation.kind === 'arithmetic' &&
        operation.operation.fused !== 0
      )
        continue;
      const weight = valueOf(factors[1 - index], path);
      const [from, to] = [valueOf(operands[side], path), valueOf(difference[adds ? 0 : 1], path)];
      if (weight.lo < 0 || weight.hi > 1 || !isFinite(from) || !isFinite(to)) continue;
      const relative = 3 * unitRoundoff(type.format, rounding);
      // A weight that stays clear of 1 makes up for the rounding of the difference.
      if (weight.hi <= 1 - 2 * relative) return ifFused(type, operands[side], from, hull(from, to), relative);
      const overshoot = (distance: number): number =>
        addUp(mulUp(relative, Math.max(0, distance)), smallestPositive(type.format));
      const reach = {
        lo:
          to.lo >= from.hi
            ? from.lo
            : Math.max(to.lo >= 0 && from.lo >= 0 ? 0 : -Infinity, subDown(to.lo, overshoot(subUp(from.hi, to.lo)))),
        hi: to.hi <= from.lo ? from.hi : addUp(to.hi, overshoot(subUp(to.hi, from.lo))),
      };
      return ifFused(type, operands[side], from, onGrid(type, hull(from, reach)), relative);
    }
  }
  return null;
}

/** What is left of `x` without its whole part. It is exact, and so never reaches 1. */
export function fractionOf(x: Term, path: Path): Interval {
  const source = operationOf(x)?.kind === 'convert' ? x.definition.sources[0] : x;
  const { type } = source.type.kind === 'float' && source.type.bits < x.type.bits ? source : x;
  const most = type.kind === 'float' && type.format !== 'real' ? roundDownTo(type.format, nextDown(1)) : 1;
  const { lo, hi } = valueOf(x, path);
  return { lo: Math.max(-most, Math.min(lo, 0)), hi: Math.min(most, Math.max(hi, 0)) };
}

/** `x - (int)x` and `x - trunc(x)`. With `floor`, a tiny negative x does give 1. */
export function rangeOfFraction([x, whole]: readonly Term[], path: Path): Interval | null {
  const operation = operationOf(whole);
  const inner = whole.definition.sources.at(0);
  if (operation === null || inner === undefined) return null;
  const base = operation.kind === 'libm' ? operation.function.base : null;
  const truncates =
    operation.kind === 'convert'
      ? inner.type.kind === 'int' &&
        !inner.type.isBool &&
        operationOf(inner)?.kind === 'convert' &&
        sameValue(inner.definition.sources[0], x)
      : (base === 'trunc' || (base === 'floor' && valueOf(x, path).lo >= 0)) && sameValue(inner, x);
  return truncates ? fractionOf(x, path) : null;
}

/** A quotient of two forms is monotonic in an atom that they share, as in `p / (p + r)`: its ends give its range. */
export function rangeOfRatio(type: FloatType, numerator: Term, denominator: Term, path: Path): Interval | null {
  const shared = numerator.form.atoms.find((atom) => denominator.form.atoms.includes(atom));
  if (shared === undefined) return null;
  const ends = valueOf(shared, path);
  const whole = evaluateForm(denominator.form, (atom) => valueOf(atom, path));
  if (!isFinite(ends) || (whole.lo <= 0 && whole.hi >= 0)) return null;
  const at = (end: number): Interval => {
    const rangeOf = (atom: Term): Interval => (atom === shared ? { lo: end, hi: end } : valueOf(atom, path));
    return div(evaluateForm(numerator.form, rangeOf), evaluateForm(denominator.form, rangeOf));
  };
  return onGrid(type, hull(at(ends.lo), at(ends.hi)));
}

/** How many sums and conversions lie between a norm and one of its squares. */
const DEEPEST_SUM = 12;

/** Whether `sum` adds the square of `component` to terms that are not negative. `plain` sees through what does not matter. */
export function holdsSquareOf(
  sum: Term,
  component: Term,
  plain: (term: Term) => Term,
  path: Path,
  depth = DEEPEST_SUM,
): boolean {
  const term = plain(sum);
  if (operandsOf(term, '*')?.every((factor) => sameValue(plain(factor), plain(component)))) return true;
  const parts = depth > 0 ? operandsOf(term, '+') : null;
  if (parts === null || parts.some((part) => valueOf(part, path).lo < 0)) return false;
  return parts.some((part) => holdsSquareOf(part, component, plain, path, depth - 1));
}

/** `x / n` and `x * (1 / n)`, where n is the root of a sum of squares that has x's among them. */
export function rangeOfDirection(
  divides: boolean,
  type: FloatType,
  operands: readonly Term[],
  path: Path,
  rounding: Rounding,
): Interval | null {
  for (const side of divides ? [0] : [0, 1]) {
    let converted = false;
    const plain = (term: Term): Term => {
      const inner = resolve(term, path);
      if (operationOf(inner)?.kind !== 'convert' || inner.definition.sources[0].type.kind !== 'float') return inner;
      converted = true;
      return plain(inner.definition.sources[0]);
    };
    const quotient = divides ? null : operandsOf(plain(operands[1 - side]), '/');
    if (!divides && quotient === null) continue;
    const divisor = quotient?.[1] ?? operands[1];
    const norm = plain(divisor);
    const root = operationOf(norm);
    if (root?.kind !== 'libm' || root.function.base !== 'sqrt') continue;
    if (!holdsSquareOf(norm.definition.sources[0], operands[side], plain, path)) continue;

    // To nearest, the root of a rounded square is the number itself. A square that underflows may lose half of itself.
    const underflows = valueOf(divisor, path).lo < 2 ** -60;
    if (underflows && (converted || rounding !== 'nearest')) continue;
    const scale = quotient === null ? 1 : magnitude(valueOf(quotient[0], path));
    const unit =
      quotient === null || (scale === 1 && valueOf(quotient[0], path).lo === 1 && valueOf(divisor, path).hi < 2 ** 100);
    const most = underflows
      ? 1.5
      : rounding === 'nearest' && !converted && unit && type.format !== 'real'
        ? 1
        : 1 + 2 ** -19;
    const reach = addUp(
      mulUp(most, scale),
      unit ? 0 : mulUp(magnitude(valueOf(operands[side], path)), smallestPositive('single')),
    );
    return onGrid(type, { lo: -reach, hi: reach });
  }
  return null;
}
