import assert from 'node:assert/strict';
import type { FloatType } from '../../server/src/numeric/formats';
import { libmFunction } from '../../server/src/numeric/libm';
import { fullRange, makeValue, type Value } from '../../server/src/numeric/value';
import { exact } from '../support/exact';
import { anyCall, checkCall, resultTypeOf } from './libm-calls';
import { DOUBLE, FLOAT, FLOAT_TYPES, int, toType, trials } from './samples';

const OF_THE_HOST =
  `floor ceil trunc sqrt hypot exp expm1 log log2 log10 log1p cbrt asin acos atan sinh cosh tanh asinh acosh
  atanh sin cos tan atan2`.split(/\s+/);

/** test/soundness/libm.ts checks every function against a real C library. */
const REFERENCES: Record<string, (...args: number[]) => number> = {
  ...Object.fromEntries(OF_THE_HOST.map((name) => [name, Math[name as 'hypot']])),
  fabs: Math.abs,
  fmin: (x, y) => (x < y || Number.isNaN(y) ? x : y),
  fmax: (x, y) => (x > y || Number.isNaN(y) ? x : y),
  copysign: (x, y) => (y < 0 || Object.is(y, -0) ? -Math.abs(x) : Math.abs(x)),
  fdim: (x, y) => (x <= y ? 0 : x - y),
  fmod: (x, y) => x % y,
  round: (x) => (Math.abs(x % 1) >= 0.5 ? Math.trunc(x) + Math.sign(x) : Math.trunc(x)),
  pow: (x, y) => (x === 1 || (x === -1 && Math.abs(y) === Infinity) ? 1 : x ** y),
  ldexp(x, n) {
    const power = 2n ** BigInt(Math.min(Math.abs(n), 3000));
    return !Number.isFinite(x) ? x : (n < 0 ? exact(x).div(power) : exact(x).mul(power)).round();
  },
};

function call(name: string, args: Value[], type: FloatType = FLOAT) {
  const { value, fault } = libmFunction(name)!.apply(args, type, resultTypeOf(name, type), 'nearest');
  return { ...value, fault };
}

const bounds = (...args: Parameters<typeof call>) => {
  const { lo, hi, fault } = call(...args);
  return [lo, hi, fault];
};
const constant = (x: number) => makeValue(x, x);

describe('math.h', () => {
  for (const [name, reference] of Object.entries(REFERENCES)) {
    it(`covers every call of ${name}`, () => {
      trials(500, (random) => {
        const made = anyCall(random, name, random.pick(FLOAT_TYPES));
        checkCall(made, toType(made.type, reference(...made.args.map(Number))));
      });
    });
  }

  it('knows each spelling of a function, and nothing else', () => {
    const bases = ['sqrt', 'sqrtf', 'sqrtl', 'erf', 'erff', 'ceill', 'llabs', 'modf', 'constructor'].map(
      (name) => libmFunction(name)?.base,
    );
    assert.deepEqual(bases, ['sqrt', 'sqrt', 'sqrt', 'erf', 'erf', 'ceil', 'abs', undefined, undefined]);
    assert.equal(libmFunction('sinf'), libmFunction('sinf'));
  });

  it('stays within the ranges that programs rely on', () => {
    const angle = makeValue(-100, 100);
    assert.deepEqual(bounds('sinf', [angle]), [-1, 1, null]);
    assert.deepEqual(bounds('atan2f', [angle, angle]), [-Math.fround(Math.PI), Math.fround(Math.PI), null]);
    assert.deepEqual(bounds('acos', [makeValue(-1, 1)], DOUBLE), [0, Math.PI, null]);
    assert.deepEqual(bounds('expf', [makeValue(-200, 0)]), [0, 1, null]);
    assert.deepEqual(bounds('powf', [makeValue(0, 1), constant(2.5)]), [0, 1, null]);
    assert.deepEqual(bounds('fmodf', [makeValue(0, 100), constant(8)]), [0, 8 - 2 ** -21, null]);
    assert.deepEqual(bounds('sqrtf', [makeValue(4, 9)]), [2, 3, null]);
    assert.deepEqual(bounds('lrintf', [makeValue(0.5, 3.5)]), [0, 4, null]);
    assert.deepEqual(bounds('fmaxf', [makeValue(-5, 5, true), constant(1)]), [1, 5, null]);
    assert.equal(call('powf', [angle, constant(2)]).lo, 0);
    assert.ok(call('cosf', [makeValue(-1.5, 1.5)]).lo > 0.0707);
    assert.ok(call('tanf', [makeValue(-1.5, 1.5)]).hi < 14.102);
  });

  it('names the fault, and keeps the calls that succeed', () => {
    assert.deepEqual(bounds('sqrtf', [makeValue(-1, 4)]), [0, 2, 'float-invalid']);
    const faults = [
      call('logf', [makeValue(0, 1)]),
      call('powf', [makeValue(-1, 1), constant(0.5)]),
      call('expf', [makeValue(0, 89)]),
      call('expf', [makeValue(0, 88.7)]),
      call('lroundf', [makeValue(0, 2 ** 63)]),
      libmFunction('abs')!.apply([fullRange(int(32))], int(32), int(32), 'nearest'),
    ].map(({ fault }) => fault);
    assert.deepEqual(faults, [
      'float-invalid',
      'float-invalid',
      'float-overflow',
      null,
      'conversion-overflow',
      'int-overflow',
    ]);
  });

  it('brackets known values of the special functions closely', () => {
    const known = [
      ['erf', 1, 0.8427007929497149],
      ['erfc', 2, 0.004677734981047266],
      ['erfc', 10, 2.088487583762545e-45],
      ['tgamma', 0.5, Math.sqrt(Math.PI)],
      ['tgamma', 11, 3628800],
      ['lgamma', 3, Math.LN2],
    ] as const;
    for (const [name, x, y] of known) {
      const { lo, hi } = call(name, [constant(x)], DOUBLE);
      assert.ok(lo <= y && y <= hi && hi - lo < 1e-9 * y, `${name}(${x}) in [${lo}, ${hi}]`);
    }
  });
});
