/** GCC's built-in functions on numbers, spelled out with ordinary operators. */
import type { Range } from '../fault';
import { Fault } from '../fault';
import { dereference } from '../meaning/access';
import { evaluate } from '../meaning/constants';
import { converted, integer, sequence, unknown } from '../meaning/conversions';
import { assignment, binary, type BinaryOperator, conditional, withValue } from '../meaning/operators';
import type { Node } from '../meaning/tree';
import { INT_RANK, LONG_LONG_RANK, type TypeSystem } from '../types/type-system';
import type { CFloat, CInteger } from '../types/types';
import { anyBetween, fixedArguments } from './dialects';
import type { Parser } from './parser';

const SMALLEST_NORMAL = { 32: 2 ** -126, 64: 2 ** -1022 };
const OVERFLOW_OPERATORS = { add: '+', sub: '-', mul: '*' } as const;

/** Builds the nodes of one call. */
class Expansion {
  constructor(
    private readonly types: TypeSystem,
    private readonly at: Range,
  ) {}

  classify(test: 'nan' | 'finite' | 'infinite', operand: Node): Node {
    return { kind: 'classify', type: this.types.int, at: this.at, test, operand };
  }

  isNormal(value: Node, type: CFloat): Node {
    const least = SMALLEST_NORMAL[type.ir.bits];
    const above = this.apply('>=', value, this.float(least, type));
    const large = this.apply('||', above, this.apply('<=', value, this.float(-least, type)));
    return this.apply('&&', this.classify('finite', value), large);
  }

  /** The analysis does not follow the sign of a zero or a NaN. */
  signBit(value: Node): Node {
    const either = anyBetween(this.types, this.types.int, this.int(0), this.int(1), this.at);
    const notNegative = this.choose(this.apply('>', value, this.int(0)), this.int(0), either);
    return this.choose(this.apply('<', value, this.int(0)), this.int(1), notNegative);
  }

  floatClass(value: Node, type: CFloat, [nan, infinite, normal, subnormal, zero]: readonly Node[]): Node {
    const small = this.choose(this.apply('==', value, this.int(0)), zero, subnormal);
    const finite = this.choose(this.isNormal(value, type), normal, small);
    return this.choose(
      this.classify('nan', value),
      nan,
      this.choose(this.classify('infinite', value), infinite, finite),
    );
  }

  swapBytes(operand: Node, bits: number): Node {
    const type = this.types.ofWidth(bits, false);
    const wide = this.types.ofWidth(Math.max(bits, 32), false);
    const swapped = withValue(this.types, converted(this.types, converted(this.types, operand, type), wide), (value) =>
      Array.from({ length: bits / 8 }, (_, index) => {
        const byte = this.apply('&', this.apply('>>', value, this.int(8 * index)), this.int(255));
        return this.apply('<<', byte, this.int(bits - 8 - 8 * index));
      }).reduce((left, right) => this.apply('|', left, right)),
    );
    return converted(this.types, swapped, type);
  }

  countBits(name: string, operand: Node, type: CInteger): Node {
    const { types, at } = this;
    const { bits } = type.ir;
    const value = converted(types, operand, type);
    const constant = evaluate(types, value);
    if (typeof constant === 'bigint' && constant !== 0n && name !== 'clrsb') {
      const digits = constant.toString(2);
      const [ones, trailing] = [digits.replaceAll('0', '').length, digits.length - 1 - digits.lastIndexOf('1')];
      const counts = { clz: bits - digits.length, ctz: trailing, ffs: trailing + 1, parity: ones % 2, popcount: ones };
      return this.int(counts[name as keyof typeof counts]);
    }
    const upTo = (most: number) => anyBetween(types, types.int, this.int(0), this.int(most), at);
    if (name !== 'clz' && name !== 'ctz') return sequence(value, upTo(name === 'parity' ? 1 : bits));
    // For zero the result is undefined; processors give the width.
    return this.choose(value, upTo(bits - 1), upTo(bits));
  }

  checkedOperation(operator: BinaryOperator, [left, right, pointer]: readonly Node[]): Node {
    const { types, at } = this;
    const target = dereference(types, pointer, at);
    const exact = types.integer(LONG_LONG_RANK, operator !== '*' || [left, right].some(isSigned));
    if (![left, right, target].every(({ type }) => type.kind === 'int' && type.ir.bits <= 32)) {
      const stored = assignment(types, target, unknown('', target.type, at, [left, right]), at);
      return sequence(stored, unknown('', types.bool, at));
    }
    const result = this.apply(operator, converted(types, left, exact), converted(types, right, exact));
    return withValue(types, result, (value) => this.apply('!=', assignment(types, target, value, at), value));
  }

  float(value: number, type: CFloat): Node {
    return { kind: 'float', type, at: this.at, value };
  }

  private int(value: number): Node {
    return integer(BigInt(value), this.types.int, this.at);
  }

  private apply(operator: BinaryOperator, left: Node, right: Node): Node {
    return binary(this.types, operator, left, right, this.at);
  }

  private choose(test: Node, ifTrue: Node, ifFalse: Node): Node {
    return conditional(this.types, test, ifTrue, ifFalse, this.at);
  }
}

function isSigned({ type }: Node): boolean {
  return type.kind === 'int' && type.ir.signed;
}

/** `name` has no prefix, and the cursor is at the `(`. Null, with nothing read, for any other function. */
export function numericBuiltIn(parser: Parser, name: string, first: number): Node | null {
  const { types } = parser;
  const read = (count: number) =>
    [fixedArguments(parser, count, first), new Expansion(types, parser.since(first))] as const;
  let match;
  if ((match = /^(inf|huge_val|nan)([fl]?)$/.exec(name))) {
    const type = match[2] === 'f' ? types.float : match[2] === 'l' ? types.longDouble : types.double;
    return read(match[1] === 'nan' ? 1 : 0)[1].float(match[1] === 'nan' ? NaN : Infinity, type);
  }
  if ((match = /^(isnan|isinf|isfinite|finite|isnormal|signbit|fpclassify)[fl]?$/.exec(name))) {
    const [, test] = match;
    const [actuals, build] = read(test === 'fpclassify' ? 6 : 1);
    const written = actuals[actuals.length - 1];
    const type = written.type.kind === 'float' ? written.type : types.double;
    const operand = converted(types, written, type);
    if (test === 'signbit') return withValue(types, operand, (value) => build.signBit(value));
    if (test === 'isnormal') return withValue(types, operand, (value) => build.isNormal(value, type));
    if (test === 'fpclassify') return withValue(types, operand, (value) => build.floatClass(value, type, actuals));
    return build.classify(test === 'isnan' ? 'nan' : test === 'isinf' ? 'infinite' : 'finite', operand);
  }
  if ((match = /^bswap(16|32|64)$/.exec(name))) {
    const [[operand], build] = read(1);
    return build.swapBytes(operand, Number(match[1]));
  }
  if ((match = /^(clz|ctz|ffs|parity|popcount|clrsb)(l{0,2})$/.exec(name))) {
    const [[operand], build] = read(1);
    return build.countBits(match[1], operand, types.integer(INT_RANK + match[2].length, false));
  }
  if ((match = /^([su]?)(add|sub|mul)(l{0,2})_overflow$/.exec(name))) {
    const [[left, right, pointer], build] = read(3);
    if (pointer.type.kind !== 'pointer') throw new Fault(pointer.at, 'This must point to where the result goes.');
    const fixed = match[1] === '' ? null : types.integer(INT_RANK + match[3].length, match[1] === 's');
    const operands = [left, right].map((operand) => (fixed ? converted(types, operand, fixed) : operand));
    const operator = OVERFLOW_OPERATORS[match[2] as keyof typeof OVERFLOW_OPERATORS];
    return build.checkedOperation(operator, [...operands, pointer]);
  }
  return null;
}
