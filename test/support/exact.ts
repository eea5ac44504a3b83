/** Exact rational arithmetic: the reference that the analyser's floating-point code is tested against. */
import type { FloatFormat } from '../../server/src/numeric/formats';

export type RoundingMode = 'nearest' | 'up' | 'down' | 'zero';
export const ROUNDING_MODES: readonly RoundingMode[] = ['nearest', 'up', 'down', 'zero'];

type Operand = Rational | number | bigint;

function bitLength(x: bigint): number {
  const digits = x.toString(16);
  return 4 * digits.length + 28 - Math.clz32(parseInt(digits[0], 16));
}

/** Not kept in lowest terms, except that common powers of two are taken out. */
export class Rational {
  readonly numerator: bigint;
  /** Positive. */
  readonly denominator: bigint;

  constructor(numerator: bigint, denominator = 1n) {
    if (denominator === 0n) throw new RangeError('Division by zero');
    const either = numerator | denominator;
    const common = (either & -either) * (denominator < 0n ? -1n : 1n);
    this.numerator = numerator / common;
    this.denominator = numerator === 0n ? 1n : denominator / common;
  }

  add(operand: Operand): Rational {
    const other = exact(operand);
    return new Rational(
      this.numerator * other.denominator + other.numerator * this.denominator,
      this.denominator * other.denominator,
    );
  }

  sub(operand: Operand): Rational {
    return this.add(exact(operand).neg());
  }

  mul(operand: Operand): Rational {
    const other = exact(operand);
    return new Rational(this.numerator * other.numerator, this.denominator * other.denominator);
  }

  div(operand: Operand): Rational {
    const other = exact(operand);
    return new Rational(this.numerator * other.denominator, this.denominator * other.numerator);
  }

  neg(): Rational {
    return new Rational(-this.numerator, this.denominator);
  }

  abs(): Rational {
    return this.numerator < 0n ? this.neg() : this;
  }

  /** -1, 0 or 1. The operand may be infinite. */
  compare(operand: Operand): number {
    if (operand === Infinity || operand === -Infinity) return -Math.sign(operand);
    const other = exact(operand);
    const difference = this.numerator * other.denominator - other.numerator * this.denominator;
    return difference < 0n ? -1 : difference > 0n ? 1 : 0;
  }

  within(range: { lo: number; hi: number }): boolean {
    return this.compare(range.lo) >= 0 && this.compare(range.hi) <= 0;
  }

  /** As IEEE 754 rounds, with subnormals and overflow. */
  round(format: FloatFormat = 'double', mode: RoundingMode = 'nearest'): number {
    if (this.numerator === 0n) return 0;
    const negative = this.numerator < 0n;
    const size = negative ? -this.numerator : this.numerator;
    const [precision, leastExponent, greatest] =
      format === 'single' ? [24, -149, 3.4028234663852886e38] : [53, -1074, Number.MAX_VALUE];
    const scaled = (exponent: number) =>
      exponent >= 0 ? [size, this.denominator << BigInt(exponent)] : [size << BigInt(-exponent), this.denominator];
    let exponent = bitLength(size) - bitLength(this.denominator) - precision;
    let [top, bottom] = scaled(exponent);
    if (bitLength(top / bottom) > precision) exponent++;
    exponent = Math.max(exponent, leastExponent);
    [top, bottom] = scaled(exponent);
    let units = top / bottom;
    const twiceRest = 2n * (top % bottom);
    const away = mode === (negative ? 'down' : 'up');
    const nearerAbove = twiceRest > bottom || (twiceRest === bottom && units % 2n === 1n);
    if (mode === 'nearest' ? nearerAbove : away && twiceRest > 0n) units++;
    let result = Number(units) * 2 ** exponent;
    if (result > greatest) result = mode === 'nearest' || away ? Infinity : greatest;
    return negative ? 0 - result : result;
  }
}

const SCRATCH = new DataView(new ArrayBuffer(8));

/** The exact value of a finite double or an integer. */
export function exact(x: Operand): Rational {
  if (x instanceof Rational) return x;
  if (typeof x === 'bigint') return new Rational(x);
  if (!Number.isFinite(x)) throw new RangeError(`${x} is not a rational number`);
  if (Number.isInteger(x)) return new Rational(BigInt(x));
  SCRATCH.setFloat64(0, Math.abs(x));
  const bits = SCRATCH.getBigUint64(0);
  const biased = bits >> 52n;
  const significand = ((bits & (2n ** 52n - 1n)) + (biased > 0n ? 2n ** 52n : 0n)) * (x < 0 ? -1n : 1n);
  const exponent = (biased > 0n ? biased : 1n) - 1075n;
  return exponent >= 0n ? new Rational(significand << exponent) : new Rational(significand, 1n << -exponent);
}
