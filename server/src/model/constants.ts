/** Constant expressions of a model. They are real numbers, so each is enclosed between two doubles. */
import { add, div, interval, mul, neg, point, sub, type Interval } from '../numeric/interval';
import { nextDown, nextUp } from '../numeric/rounding';
import { Fault, type Term } from './syntax';

const OPERATIONS = { '+': add, '-': sub, '*': mul, '/': div };

/** The sign of `digits`·10^`exponent` − `double`, computed exactly. */
function compareDecimal(digits: bigint, exponent: number, double: number): number {
  let denominator = 1n;
  for (; !Number.isInteger(double); double *= 2) denominator *= 2n;
  const power = 10n ** BigInt(Math.abs(exponent));
  const left = digits * denominator * (exponent > 0 ? power : 1n);
  const right = BigInt(double) * (exponent < 0 ? power : 1n);
  return Number(left > right) - Number(left < right);
}

function enclose(written: string): Interval {
  const text = written.replaceAll('_', '');
  const nearest = Number(text);
  const [significand, exponent = '0'] = text.split(/e/i);
  if (nearest === Infinity) return point(nearest);
  if (nearest === 0) return interval(0, /[1-9]/.test(significand) ? Number.MIN_VALUE : 0);
  const [whole, fraction = ''] = significand.split('.');
  const side = compareDecimal(BigInt(whole + fraction), Number(exponent) - fraction.length, nearest);
  return interval(side < 0 ? nextDown(nearest) : nearest, side > 0 ? nextUp(nearest) : nearest);
}

/** Remembers each answer, since lowering asks again at every level of an expression. */
export class Constants {
  /** An input is a constant too: each use of an interval is a fresh choice. */
  readonly named = new Map<string, Interval>();
  private readonly known = new Map<Term, Interval | null>();

  /** Null where the term holds a variable or a condition, or may divide by zero. */
  valueOf(term: Term): Interval | null {
    let value = this.known.get(term);
    if (value === undefined) this.known.set(term, (value = this.compute(term)));
    if (value && !(Number.isFinite(value.lo) && Number.isFinite(value.hi))) {
      throw new Fault(term.span, 'This is beyond the range of a double.');
    }
    return value;
  }

  private compute(term: Term): Interval | null {
    switch (term.kind) {
      case 'number':
        return enclose(term.text);
      case 'real':
        return interval(-Number.MAX_VALUE, Number.MAX_VALUE);
      case 'name':
        return this.named.get(term.name) ?? null;
      case 'negate': {
        const operand = this.valueOf(term.operand);
        return operand && neg(operand);
      }
      case 'interval': {
        const [low, high] = [this.valueOf(term.low), this.valueOf(term.high)];
        if (!low || !high) return null;
        if (low.lo > high.hi) throw new Fault(term.span, 'This interval is empty: its lower bound comes first.');
        return interval(low.lo, high.hi);
      }
      case 'arithmetic': {
        const [left, right] = [this.valueOf(term.left), this.valueOf(term.right)];
        if (!left || !right || (term.operator === '/' && right.lo <= 0 && right.hi >= 0)) return null;
        return OPERATIONS[term.operator](left, right);
      }
      default:
        return null;
    }
  }
}
