/** The macros that GCC predefines for each target. Our headers learn all that they know of the target from these. */
import type { TargetName } from '../sources';
import type { Target } from '../targets';

type Definitions = Record<string, string | number>;

/** Vendor headers refuse a compiler that they do not know, and all know GCC. The date is fixed, for repeatable results. */
const COMMON: Definitions = {
  __DRIFTBOUND__: 1,
  __STDC__: 1,
  __STDC_VERSION__: '201112L',
  __STDC_HOSTED__: 1,
  __STDC_UTF_16__: 1,
  __STDC_UTF_32__: 1,
  __STDC_NO_COMPLEX__: 1,
  __STDC_NO_THREADS__: 1,
  __GNUC__: 12,
  __GNUC_MINOR__: 2,
  __GNUC_PATCHLEVEL__: 0,
  __GNUC_STDC_INLINE__: 1,
  __VERSION__: '"12.2.0"',
  __ELF__: 1,
  __DATE__: '"Jan  1 2000"',
  __TIME__: '"00:00:00"',
  __TIMESTAMP__: '"Sat Jan  1 00:00:00 2000"',
  __USER_LABEL_PREFIX__: '',
  __REGISTER_PREFIX__: '',
  __CHAR_BIT__: 8,
  __ORDER_LITTLE_ENDIAN__: 1234,
  __ORDER_BIG_ENDIAN__: 4321,
  __ORDER_PDP_ENDIAN__: 3412,
  __BYTE_ORDER__: 1234,
  __FLOAT_WORD_ORDER__: 1234,
  __FLT_RADIX__: 2,
  __FLT_EVAL_METHOD__: 0,
  __FINITE_MATH_ONLY__: 0,
  __ATOMIC_RELAXED: 0,
  __ATOMIC_CONSUME: 1,
  __ATOMIC_ACQUIRE: 2,
  __ATOMIC_RELEASE: 3,
  __ATOMIC_ACQ_REL: 4,
  __ATOMIC_SEQ_CST: 5,
};

/** `arm32` is a Cortex-M4 with its floating-point unit. */
const OF_PROCESSOR: Record<TargetName, Definitions> = {
  arm32: {
    __arm__: 1,
    __thumb__: 1,
    __thumb2__: 1,
    __ARMEL__: 1,
    __THUMBEL__: 1,
    __ARM_EABI__: 1,
    __ARM_ARCH: 7,
    __ARM_ARCH_PROFILE: 77,
    __ARM_ARCH_7EM__: 1,
    __ARM_ARCH_ISA_THUMB: 2,
    __VFP_FP__: 1,
    __ARM_FP: 4,
    __ARM_PCS_VFP: 1,
  },
  avr: { __AVR__: 1, __AVR: 1, __AVR_ARCH__: 5 },
  msp430: { __MSP430__: 1 },
  riscv32: { __riscv: 1, __riscv_xlen: 32 },
  x86_64: { __x86_64__: 1, __x86_64: 1, __amd64__: 1, __amd64: 1, __LP64__: 1, _LP64: 1 },
};

/** The widths of `int_fast8_t`, `int_fast16_t` and `int_fast32_t`. */
const FAST_BITS: Record<TargetName, readonly number[]> = {
  arm32: [32, 32, 32],
  avr: [8, 16, 32],
  msp430: [16, 16, 32],
  riscv32: [32, 32, 32],
  x86_64: [8, 64, 64],
};

const FLOAT_FIELDS = [
  'MANT_DIG',
  'DIG',
  'DECIMAL_DIG',
  'MIN_EXP',
  'MAX_EXP',
  'MIN_10_EXP',
  'MAX_10_EXP',
  'MAX',
  'MIN',
  'EPSILON',
  'DENORM_MIN',
];

/** In the order of `FLOAT_FIELDS`. The last four are literals that still need their suffix. */
const FLOAT_FORMATS = {
  single: '24 6 9 (-125) 128 (-37) 38 0x1.fffffep127 0x1p-126 0x1p-23 0x1p-149',
  double: '53 15 17 (-1021) 1024 (-307) 308 0x1.fffffffffffffp1023 0x1p-1022 0x1p-52 0x1p-1074',
  extended: '64 18 21 (-16381) 16384 (-4931) 4932 0x1.fffffffffffffffep16383 0x1p-16382 0x1p-63 0x1p-16445',
  quadruple: `113 33 36 (-16381) 16384 (-4931) 4932 0x1.${'f'.repeat(28)}p16383 0x1p-16382 0x1p-112 0x1p-16494`,
};

function floatMacros(prefix: string, bits: number, suffix: string, target: Target): [string, string][] {
  const widest = target.name === 'x86_64' ? 'extended' : 'quadruple';
  const values = FLOAT_FORMATS[bits === 32 ? 'single' : bits === 64 ? 'double' : widest].split(' ');
  return values.map((value, index) => [
    `__${prefix}_${FLOAT_FIELDS[index]}__`,
    value.startsWith('0x') ? value + suffix : value,
  ]);
}

interface IntegerType {
  readonly name: string;
  readonly bits: number;
  readonly suffix: string;
  /** The length modifier of `printf`. */
  readonly length: string;
}

function largest(bits: number, signed: boolean): string {
  return `0x${signed ? '7' : 'f'}${'f'.repeat(bits / 4 - 1)}`;
}

function integerMacros(target: Target): Definitions {
  const types: IntegerType[] = [
    { name: 'int', bits: target.intBits, suffix: '', length: '' },
    { name: 'char', bits: 8, suffix: '', length: 'hh' },
    { name: 'short', bits: target.shortBits, suffix: '', length: 'h' },
    { name: 'long', bits: target.longBits, suffix: 'L', length: 'l' },
    { name: 'long long', bits: target.longLongBits, suffix: 'LL', length: 'll' },
  ];
  const macros: Definitions = {};
  ['INT', 'SCHAR', 'SHRT', 'LONG', 'LONG_LONG'].forEach((name, index) => {
    macros[`__${name}_MAX__`] = largest(types[index].bits, true) + types[index].suffix;
  });
  const describe = (name: string, bits: number, signed: boolean) => {
    const type = types.find((each) => each.bits === bits) ?? types[0];
    const suffix = (signed || bits < target.intBits ? '' : 'U') + type.suffix;
    macros[`__${name}_TYPE__`] = `${signed ? (bits === 8 ? 'signed ' : '') : 'unsigned '}${type.name}`;
    macros[`__${name}_MAX__`] = largest(bits, signed) + suffix;
    if (/^INT/.test(name)) macros[`__${name}_LENGTH__`] = `"${type.length}"`;
    if (/^U?INT(\d+|MAX)$/.test(name)) macros[`__${name}_C(c)`] = suffix ? `c##${suffix}` : 'c';
  };
  const describePair = (name: string, bits: number) => {
    describe(`INT${name}`, bits, true);
    describe(`UINT${name}`, bits, false);
  };
  [8, 16, 32, 64].forEach((bits, index) => {
    describePair(`${bits}`, bits);
    describePair(`_LEAST${bits}`, bits);
    describePair(`_FAST${bits}`, FAST_BITS[target.name].at(index) ?? bits);
  });
  describePair('PTR', target.pointerBits);
  describePair('MAX', 64);
  describe('SIZE', target.pointerBits, false);
  describe('PTRDIFF', target.pointerBits, true);
  describe('WCHAR', target.wcharBits, target.name !== 'arm32');
  macros.__WCHAR_MIN__ = target.name === 'arm32' ? '0U' : '(-__WCHAR_MAX__ - 1)';
  describe('WINT', target.intBits, false);
  describe('SIG_ATOMIC', target.name === 'avr' ? 8 : target.intBits, true);
  describe('CHAR16', 16, false);
  describe('CHAR32', 32, false);
  return macros;
}

/** By name, each as it would follow `#define`. */
export function predefinedMacros(target: Target): ReadonlyMap<string, string> {
  const sizes = {
    SHORT: target.shortBits,
    INT: target.intBits,
    LONG: target.longBits,
    LONG_LONG: target.longLongBits,
    FLOAT: 32,
    DOUBLE: target.doubleBits,
    LONG_DOUBLE: target.longDoubleBits,
    POINTER: target.pointerBits,
    SIZE_T: target.pointerBits,
    PTRDIFF_T: target.pointerBits,
    WCHAR_T: target.wcharBits,
    WINT_T: target.intBits,
  };
  const definitions: Definitions = {
    ...COMMON,
    ...OF_PROCESSOR[target.name],
    ...(target.charSigned ? {} : { __CHAR_UNSIGNED__: 1 }),
    __BIGGEST_ALIGNMENT__: target.maxAlignBits / 8,
    ...Object.fromEntries(Object.entries(sizes).map(([name, bits]) => [`__SIZEOF_${name}__`, bits / 8])),
    ...integerMacros(target),
    ...Object.fromEntries([
      ...floatMacros('FLT', 32, 'F', target),
      ...floatMacros('DBL', target.doubleBits, '', target),
      ...floatMacros('LDBL', target.longDoubleBits, 'L', target),
    ]),
  };
  return new Map(Object.keys(definitions).map((head) => [head.replace('(c)', ''), `${head} ${definitions[head]}`]));
}
