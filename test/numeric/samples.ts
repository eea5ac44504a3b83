/** Random numbers that crowd the edges of their types, and sets of values with some of their members. */
import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import type { FloatType, IntType, NumberType, Rounding } from '../../server/src/numeric/formats';
import type { Outcome } from '../../server/src/numeric/outcome';
import { floatConstant, integerRange, joinValues, makeValue, type Value } from '../../server/src/numeric/value';
import { ROUNDING_MODES, type RoundingMode } from '../support/exact';
import { Random } from '../support/random';
import { limitsOf, wrap, type Result, type Scalar } from './machine';

export const int = (bits: number, signed = true): IntType => ({
  kind: 'int',
  bits,
  signed,
  name: `${signed ? '' : 'u'}int${bits}`,
});
export const BOOL: IntType = { ...int(8, false), isBool: true, name: 'bool' };
export const FLOAT: FloatType = { kind: 'float', format: 'single', bits: 32, name: 'float' };
export const DOUBLE: FloatType = { kind: 'float', format: 'double', bits: 64, name: 'double' };
export const REAL: FloatType = { kind: 'float', format: 'real', bits: 64, name: 'real' };
export const FLOAT_TYPES = [FLOAT, DOUBLE];
export const INT_TYPES = [3, 8, 16, 32, 40, 60, 64].flatMap((bits) => [int(bits), int(bits, false)]);
export const NUMBER_TYPES: NumberType[] = [...INT_TYPES, ...FLOAT_TYPES, ...FLOAT_TYPES, ...FLOAT_TYPES];

/** Multiplies the number of trials, for a longer search. */
const EFFORT = Number(process.env.DRIFTBOUND_EFFORT ?? 1);

/** Each trial has its own seed, which a failure names. */
export function trials(count: number, trial: (random: Random) => void): void {
  for (let seed = 1; seed <= count * EFFORT; seed++) {
    try {
      trial(new Random(seed));
    } catch (error) {
      if (error instanceof Error) error.message = `seed ${seed}: ${error.message}`;
      throw error;
    }
  }
}

/** The details are printed only on a failure. */
export function check(condition: boolean, claim: string, details: object): void {
  if (!condition) assert.fail(`${claim}: ${inspect(details, { depth: 4, breakLength: 200 })}`);
}

export function roundingOf(random: Random): [Rounding, RoundingMode] {
  return random.chance(0.5) ? ['nearest', 'nearest'] : ['any', random.pick(ROUNDING_MODES)];
}

const SCRATCH = new DataView(new ArrayBuffer(8));

/** The number of the type that is `count` places further from zero. */
export function neighbour(type: FloatType, x: number, count: number): number {
  if (type.bits === 32) {
    SCRATCH.setFloat32(0, x);
    SCRATCH.setUint32(0, SCRATCH.getUint32(0) + count);
  } else {
    SCRATCH.setFloat64(0, x);
    SCRATCH.setBigUint64(0, SCRATCH.getBigUint64(0) + BigInt(count));
  }
  const moved = type.bits === 32 ? SCRATCH.getFloat32(0) : SCRATCH.getFloat64(0);
  return Number.isNaN(moved) ? x : moved;
}

export function toType(type: FloatType, x: number): number {
  return type.bits === 32 ? Math.fround(x) : x;
}

/** Never NaN, but may be infinite. */
export function anyFloat(random: Random, type: FloatType): number {
  const [least, most] = type.bits === 32 ? [-149, 128] : [-1074, 1024];
  const exponent = random.pick([
    () => random.integer(least, most),
    () => random.integer(least, least + 60),
    () => random.integer(most - 3, most),
    () => Math.round(random.pick([least, most]) / 2) + random.integer(-2, 2),
    () => random.pick([7, 8, 15, 16, 23, 24, 31, 32, 52, 53, 63, 64, -149, -126, 128]),
    () => random.integer(-4, 8),
    () => random.integer(-4, 8),
  ])();
  const size = random.pick([
    () => 2 ** exponent,
    () => 2 ** exponent * (1 + random.fraction() + random.fraction() * 2 ** -32),
    () => 2 ** exponent * (1 + random.fraction() + random.fraction() * 2 ** -32),
    () => random.integer(0, 12) / random.pick([1, 1, 2, 10]),
  ])();
  return neighbour(type, toType(type, size), random.pick([0, 0, 0, 0, 1, -1])) * random.pick([1, -1]);
}

export function anyInteger(random: Random, type: IntType): bigint {
  if (type.isBool) return BigInt(random.integer(0, 1));
  const word = () => BigInt(random.integer(0, 2 ** 32 - 1));
  const near = random.pick([
    () => random.pick(limitsOf(type)),
    () => 2n ** BigInt(random.integer(0, type.bits)) * random.pick([1n, -1n]),
    () => BigInt.asIntN(random.integer(1, type.bits), (word() << 32n) | word()),
    () => BigInt(random.integer(-8, 8) * random.pick([1, 4, 6])),
    () => BigInt(random.integer(0, 40)),
    () => 2n ** 53n * random.pick([1n, -1n]),
  ])();
  return wrap(type, near + BigInt(random.pick([0, 0, 0, 1, -1, 2])));
}

export function anyScalar(random: Random, type: NumberType): Scalar {
  return type.kind === 'int' ? anyInteger(random, type) : random.chance(0.04) ? NaN : anyFloat(random, type);
}

export function constantOf(x: Scalar): Value {
  return typeof x === 'bigint' ? integerRange(x, x) : floatConstant(x);
}

/** Membership, read off the definition of a value. */
export function holds(v: Value, x: Scalar): boolean {
  if (Number.isNaN(x)) return v.nan;
  const { lo, hi } = v.exact ?? v;
  if (!(x >= lo && x <= hi && x >= v.lo && x <= v.hi) || (x > -v.gap && x < v.gap)) return false;
  return v.stride === 1 || (Number.isInteger(Number(x)) && (BigInt(x) - BigInt(v.lo)) % BigInt(v.stride) === 0n);
}

export interface Sample {
  value: Value;
  members: Scalar[];
}

/** The members at the edges of `value`, and a few within. */
export function membersOf(random: Random, type: NumberType, value: Value): Scalar[] {
  if (value.lo > value.hi) return value.nan ? [NaN] : [];
  if (type.kind === 'float') {
    const share = random.fraction();
    const edges = [value.lo, value.hi, value.gap, -value.gap, share * value.lo + (1 - share) * value.hi, 1, -1];
    const near = edges.map((x) => neighbour(type, toType(type, x), random.pick([1, -1])));
    return [...edges.map((x) => toType(type, x)), ...near, anyFloat(random, type), NaN].filter((x) => holds(value, x));
  }
  const [lo, hi] = [BigInt((value.exact ?? value).lo), BigInt((value.exact ?? value).hi)];
  const [stride, gap] = [BigInt(value.stride), BigInt(value.gap)];
  const within = () => lo + ((((hi - lo) / stride + 1n) * BigInt(random.integer(0, 2 ** 20 - 1))) >> 20n) * stride;
  return [lo, hi, lo + stride, hi - stride, gap, -gap, 1n, -1n, within(), within()].filter((x) => holds(value, x));
}

export function sampleAround(random: Random, type: NumberType, seeds: Scalar[]): Sample {
  let value = seeds.map(constantOf).reduce(joinValues);
  if (random.chance(0.5) && value.lo <= value.hi) {
    const gap = random.chance(0.3) ? value.gap : 0;
    value = value.exact ? integerRange(value.exact.lo, value.exact.hi) : makeValue(value.lo, value.hi, value.nan, gap);
  }
  return { value, members: [...seeds, ...membersOf(random, type, value)] };
}

export function anySample(random: Random, type: NumberType): Sample {
  const seeds = Array.from({ length: random.pick([1, 2, 2, 3]) }, () => anyScalar(random, type));
  const [first] = seeds;
  if (type.kind === 'int' && !type.isBool && random.chance(0.3)) {
    return sampleAround(random, type, [first, wrap(type, BigInt(first) + BigInt(random.integer(1, 20)))]);
  }
  return sampleAround(random, type, seeds);
}

/** The order in which faults take precedence. */
const FAULTS = [
  'division-by-zero',
  'float-invalid',
  'float-overflow',
  'conversion-overflow',
  'int-overflow',
  'invalid-shift',
];

/** Terms cut an integer that may overflow down to its ideal range. */
function idealCovers({ fault, ideal }: Outcome, x: Scalar): boolean {
  return fault !== 'int-overflow' || (x >= ideal.lo && x <= ideal.hi);
}

export function checkOutcome(outcome: Outcome, result: Result, details: object): void {
  const covered =
    typeof result === 'string'
      ? outcome.fault !== null && FAULTS.indexOf(outcome.fault) <= FAULTS.indexOf(result)
      : holds(outcome.value, result) && idealCovers(outcome, result);
  check(covered, 'the outcome misses a run', { ...details, result, outcome });
}

/** What the definition of a value demands, and that its bounds are numbers of the type. */
export function checkShape(type: NumberType, v: Value, details: object): void {
  const numbers = v.lo <= v.hi;
  const fitting = (x: number) => (type.kind === 'int' || v.stride > 1 ? Number.isInteger(x) : toType(type, x) === x);
  const [least, most] = type.kind === 'int' ? limitsOf(type) : [-Infinity, Infinity];
  const { lo, hi } = v.exact ?? v;
  const wellFormed = numbers
    ? [v.lo, v.hi, v.gap].every(fitting) && lo >= least && hi <= most && (v.gap === 0 || (v.lo < 0 && v.hi > 0))
    : v.lo === Infinity;
  const exactWhereNeeded = (v.exact !== null) === (type.kind === 'int' && numbers && Math.max(-v.lo, v.hi) >= 2 ** 53);
  check(wellFormed && exactWhereNeeded, 'malformed value', { ...details, type: type.name, v });
}
