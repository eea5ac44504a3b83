import assert from 'node:assert/strict';
import {
  absolute,
  arithmetic,
  complement,
  convert,
  fusedMultiplyAdd,
  integerAbsolute,
  negate,
  squareOf,
} from '../../server/src/numeric/arithmetic';
import { fromBits, toBits } from '../../server/src/numeric/bits';
import { compare, refineComparison } from '../../server/src/numeric/comparison';
import type { NumberType } from '../../server/src/numeric/formats';
import type { Outcome } from '../../server/src/numeric/outcome';
import { integerRange, isEmpty, makeValue } from '../../server/src/numeric/value';
import { exact } from '../support/exact';
import * as machine from './machine';
import {
  anySample,
  anyScalar,
  BOOL,
  check,
  checkOutcome,
  checkShape,
  constantOf,
  FLOAT,
  FLOAT_TYPES,
  holds,
  int,
  INT_TYPES,
  NUMBER_TYPES,
  REAL,
  roundingOf,
  sampleAround,
  trials,
} from './samples';

/** Pairs of members tried in each trial. */
const PICKS = 6;

function checkExactly(outcome: Outcome, result: machine.Result, details: object): void {
  const { lo, hi } = outcome.value.exact ?? outcome.value;
  const same =
    typeof result === 'string'
      ? outcome.fault === result && isEmpty(outcome.value)
      : outcome.fault === null && lo >= result && hi <= result;
  check(same, 'constants must give one outcome', { ...details, result, outcome });
}

describe('arithmetic on values', () => {
  const families = [
    ['integer', INT_TYPES, machine.INTEGER_OPERATORS],
    ['float', FLOAT_TYPES, machine.FLOAT_OPERATORS],
  ] as const;
  for (const [family, types, operators] of families) {
    for (const operator of operators) {
      it(`covers every run of ${family} ${operator}`, () => {
        trials(family === 'float' ? 2000 : 1500, (random) => {
          const type = random.pick<NumberType>(types);
          const [rounding, mode] = roundingOf(random);
          const a = anySample(random, type);
          const b = anySample(
            random,
            operator === '<<' || operator === '>>' ? random.pick([int(5, false), int(7), int(64)]) : type,
          );
          const outcome = arithmetic(operator, type, a.value, b.value, rounding);
          checkShape(type, outcome.value, { a, b });
          for (let pick = 0; pick < PICKS; pick++) {
            const [x, y] = [random.pick(a.members), random.pick(b.members)];
            checkOutcome(outcome, machine.operate(operator, type, x, y, mode), {
              type,
              a: a.value,
              b: b.value,
              x,
              y,
              mode,
            });
          }
        });
      });
    }

    it(`is exact on ${family} constants`, () => {
      trials(6000, (random) => {
        const [type, operator] = [random.pick<NumberType>(types), random.pick(operators)];
        const [x, y] = [anyScalar(random, type), anyScalar(random, type)];
        if (![x, y].every((each) => Number.isFinite(Number(each)))) return;
        const outcome = arithmetic(operator, type, constantOf(x), constantOf(y), 'nearest');
        checkExactly(outcome, machine.operate(operator, type, x, y, 'nearest'), { type, operator, x, y });
      });
    });
  }

  it('holds the exact result among reals', () => {
    const names = { '+': 'add', '-': 'sub', '*': 'mul', '/': 'div' } as const;
    trials(2000, (random) => {
      const operator = random.pick(['+', '-', '*', '/'] as const);
      const [a, b] = [anySample(random, REAL), anySample(random, REAL)];
      const [x, y] = [random.pick(a.members), random.pick(b.members)];
      if (!Number.isFinite(x) || !Number.isFinite(y) || (operator === '/' && y === 0)) return;
      const { ideal } = arithmetic(operator, REAL, a.value, b.value, 'nearest');
      const truth = exact(x)[names[operator]](y);
      check(truth.within(ideal) && truth.abs().compare(ideal.gap) >= 0, operator, { a, b, x, y, ideal });
    });
  });

  it('covers a fused multiply-add', () => {
    trials(4000, (random) => {
      const type = random.pick(FLOAT_TYPES);
      const [rounding, mode] = roundingOf(random);
      const [a, b] = [anySample(random, type), anySample(random, type)];
      // An addend that cancels the rounded product leaves only the product's rounding error.
      const cancelling = machine.operate('*', type, -a.members[0], b.members[0], 'nearest');
      const c =
        typeof cancelling === 'number' && random.chance(0.4)
          ? sampleAround(random, type, [cancelling])
          : anySample(random, type);
      const outcome = fusedMultiplyAdd(type, a.value, b.value, c.value, rounding);
      checkShape(type, outcome.value, { a, b, c });
      for (let pick = 0; pick < 3; pick++) {
        const [x, y, z] = [a, b, c].map(({ members }) => Number(random.pick(members)));
        checkOutcome(outcome, machine.fuse(type, x, y, z, mode), {
          type,
          a: a.value,
          b: b.value,
          c: c.value,
          x,
          y,
          z,
          mode,
        });
      }
    });
  });

  it('covers squares, opposites, complements and magnitudes', () => {
    trials(3000, (random) => {
      const type = random.pick(NUMBER_TYPES);
      const [rounding, mode] = roundingOf(random);
      const { value, members } = anySample(random, type);
      const x = random.pick(members);
      const details = { type, value, x };
      checkOutcome(squareOf(type, value, rounding), machine.operate('*', type, x, x, mode), details);
      if (type.kind === 'float') {
        checkOutcome(negate(type, value), -x, details);
        check(holds(absolute(value), Math.abs(Number(x))), 'fabs', details);
      } else {
        checkOutcome(negate(type, value), machine.fit(type, -BigInt(x)), details);
        checkOutcome(integerAbsolute(type, value), machine.fit(type, BigInt(x < 0 ? -x : x)), details);
        check(holds(complement(type, value), machine.wrap(type, ~BigInt(x))), '~', details);
      }
    });
  });

  it('keeps a divisor with a hole at zero safe', () => {
    const outcome = arithmetic('/', FLOAT, makeValue(1, 1), makeValue(-4, 4, false, 0.5), 'nearest');
    assert.deepEqual([outcome.fault, outcome.value.lo, outcome.value.hi], [null, -2, 2]);
  });

  it('finds the edge of 64-bit overflow exactly', () => {
    const add = (hi: bigint) => arithmetic('+', int(64), integerRange(0, hi), integerRange(1, 1), 'nearest').fault;
    assert.deepEqual([add(2n ** 63n - 2n), add(2n ** 63n - 1n)], [null, 'int-overflow']);
  });
});

describe('conversions', () => {
  it('cover every run', () => {
    trials(8000, (random) => {
      const [from, to] = [random.pick([...NUMBER_TYPES, BOOL]), random.pick([...NUMBER_TYPES, BOOL])];
      const [rounding, mode] = roundingOf(random);
      const { value, members } = anySample(random, from);
      const outcome = convert(from, to, value, rounding);
      checkShape(to, outcome.value, { from, value });
      for (let pick = 0; pick < 3; pick++) {
        const x = random.pick(members);
        checkOutcome(outcome, machine.cast(from, to, x, mode), { from, to, value, x, mode });
      }
    });
  });

  it('round a wide integer to a single once', () => {
    const { value } = convert(int(64, false), FLOAT, constantOf(2n ** 64n - 2n ** 39n - 1n), 'nearest');
    assert.deepEqual(value, constantOf(2 ** 64 - 2 ** 40));
  });

  it('are exact on constants', () => {
    trials(6000, (random) => {
      const [from, to] = [random.pick(NUMBER_TYPES), random.pick(NUMBER_TYPES)];
      const x = anyScalar(random, from);
      if (Number.isNaN(x)) return;
      checkExactly(convert(from, to, constantOf(x), 'nearest'), machine.cast(from, to, x, 'nearest'), { from, to, x });
    });
  });
});

describe('comparisons', () => {
  it('allow the true outcome, and keep the operands that give it', () => {
    trials(8000, (random) => {
      const type = random.pick([...NUMBER_TYPES, REAL]);
      const operator = random.pick(machine.COMPARISON_OPERATORS);
      const a = anySample(random, type);
      const b = random.chance(0.5)
        ? anySample(random, type)
        : sampleAround(random, type, [random.pick(a.members), random.pick(a.members)]);
      for (let pick = 0; pick < 3; pick++) {
        const [x, y] = [random.pick(a.members), random.pick(b.members)];
        const truth = machine.COMPARISONS[operator](x, y);
        const [left, right] = refineComparison(operator, truth, type, a.value, b.value);
        const details = { type, operator, a: a.value, b: b.value, x, y, left, right };
        check(
          holds(compare(operator, a.value, b.value), Number(truth)) && holds(left, x) && holds(right, y),
          'lost',
          details,
        );
        checkShape(type, left, details);
        checkShape(type, right, details);
      }
    });
  });

  it('step past a strict bound, and let NaN through a failed test', () => {
    const any = makeValue(-Infinity, Infinity, true);
    assert.deepEqual(refineComparison('<', true, FLOAT, any, makeValue(1, 1))[0], makeValue(-Infinity, 1 - 2 ** -24));
    assert.deepEqual(refineComparison('<', false, FLOAT, any, makeValue(1, 1))[0], makeValue(1, Infinity, true));
  });
});

describe('bit casts', () => {
  const patternOf = (type: NumberType, x: machine.Scalar): bigint => {
    if (typeof x === 'bigint') return BigInt.asUintN(type.bits, x);
    return type.bits === 32
      ? BigInt(new Uint32Array(Float32Array.of(x).buffer)[0])
      : new BigUint64Array(Float64Array.of(x).buffer)[0];
  };
  const fromPattern = (type: NumberType, bits: bigint): machine.Scalar => {
    if (type.kind === 'int') return machine.wrap(type, bits);
    return type.bits === 32
      ? new Float32Array(Uint32Array.of(Number(bits)).buffer)[0]
      : new Float64Array(BigUint64Array.of(bits).buffer)[0];
  };

  it('hold the pattern of every member, and the member of every pattern', () => {
    trials(4000, (random) => {
      const type = random.pick(NUMBER_TYPES);
      const { value, members } = anySample(random, type);
      const bits = toBits(type, value);
      checkShape(int(type.bits, false), bits, { type, value });
      for (const x of members) check(holds(bits, patternOf(type, x)), 'toBits', { type, value, x, bits });
      const patterns = anySample(random, int(type.bits, false));
      const read = fromBits(type, patterns.value);
      checkShape(type, read, { patterns });
      for (const x of patterns.members)
        check(holds(read, fromPattern(type, BigInt(x))), 'fromBits', { type, patterns, x, read });
    });
  });
});
