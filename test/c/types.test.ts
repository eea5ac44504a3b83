import assert from 'node:assert/strict';
import fc from 'fast-check';
import { decimalFloat, hexadecimalFloat, integerToFloat } from '../../server/src/c/meaning/floats';
import { readFlags } from '../../server/src/project/compiler-flags';
import { at } from '../preprocess/support';
import { compileCleanly, named } from './support';

const valuesOf = (declarations: string, list: string, forcedTarget = 'arm32') =>
  named(
    compileCleanly(`${declarations}\nlong long v[] = { ${list} };`, { forcedTarget }).globals,
    'v',
  ).initialisers.map(({ value }) => value.value);

describe('C types', () => {
  const sizes = {
    arm32: [4, 4, 4, 8, 8, 16, 255],
    avr: [2, 4, 2, 4, 4, 9, -1],
    msp430: [2, 4, 2, 8, 8, 10, -1],
    riscv32: [4, 4, 4, 8, 16, 16, 255],
    x86_64: [4, 8, 8, 8, 16, 16, -1],
  };
  for (const [target, expected] of Object.entries(sizes)) {
    it(`have the sizes of ${target}`, () => {
      const types = ['int', 'long', 'void *', 'double', 'long double', 'struct { char c; long long n; }'];
      assert.deepEqual(valuesOf('', `${types.map((type) => `sizeof(${type})`).join()}, (char)-1`, target), expected);
    });
  }

  // The size, the alignment and the offset of `z`, as GCC gives them for x86_64.
  const records: [string, number[]][] = [
    ['struct s { char a; int b; short z; };', [12, 4, 8]],
    ['struct s { char a; int z; } __attribute__((packed));', [5, 1, 1]],
    ['__attribute__((packed)) struct s { char a; int z; };', [8, 4, 4]],
    ['#pragma pack(2)\nstruct s { int a : 17; char z; } __attribute__((packed));', [4, 2, 3]],
    ['struct s { char a; int b : 8 __attribute__((aligned(2))); char z; };', [4, 4, 3]],
    ['struct s { char a; _Alignas(16) char z; };', [32, 16, 16]],
    ['struct s { unsigned a : 30, b : 3; char z; };', [8, 4, 5]],
    ['struct s { char a; int : 0; char z; };', [5, 1, 4]],
    ['struct s { char a; union { short b; struct { char c; double z; }; }; };', [24, 8, 16]],
    ['struct s { short a; int z[]; };', [4, 4, 4]],
    ['#pragma pack(push, 2)\nstruct s { char a; int b : 30; long z; };\n#pragma pack(pop)', [14, 2, 6]],
    ['#pragma pack(1)\n#pragma pack()\nstruct s { char a; int z; };', [8, 4, 4]],
    ['struct s { enum __attribute__((packed)) { A = 255 } a; char z; };', [2, 1, 1]],
    ['struct s { _Float16 a; __int128 b; float _Complex c; char z; };', [48, 16, 40]],
  ];
  for (const [declaration, expected] of records) {
    it(`lay out ${declaration.replaceAll('\n', ' ')}`, () => {
      const list = 'sizeof(struct s), _Alignof(struct s), __builtin_offsetof(struct s, z)';
      assert.deepEqual(valuesOf(declaration, list, 'x86_64'), expected);
    });
  }

  it('promote by the width of `int`', () => {
    assert.deepEqual(valuesOf('', '(unsigned short)0 - 1, 40000 > -1, 0x8000 > -1', 'avr'), [65535, 1, 0]);
  });

  it("follow the compiler's options", () => {
    const valuesFor = (command: string, forcedTarget: string) => {
      const units = [{ file: at('main.c'), ...readFlags(command.split(' '), at('.'), () => false) }];
      const { globals } = compileCleanly('int v[] = { (char)-1, sizeof(enum { A }), sizeof 1.0 };', {
        units,
        forcedTarget,
      });
      return globals.get('v').initialisers.map(({ value }) => value.value);
    };
    assert.deepEqual(valuesFor('avr-gcc -funsigned-char -fshort-enums', 'avr'), [255, 1, 4]);
    assert.deepEqual(valuesFor('arm-none-eabi-gcc -fsigned-char -fsingle-precision-constant', 'arm32'), [-1, 1, 4]);
    assert.deepEqual(valuesFor('arm-none-eabi-gcc -fno-short-enums', 'arm32'), [255, 4, 8]);
  });

  it('keep 64-bit constants exact', () => {
    assert.deepEqual(valuesOf('', '9223372036854775807 - 1, 18446744073709551615u % 10'), [2n ** 63n - 2n, 5]);
  });
});

describe('float literals', () => {
  const single = { kind: 'float', format: 'single', bits: 32, name: 'float' } as const;
  const double = { kind: 'float', format: 'double', bits: 64, name: 'double' } as const;
  const floatOf = (bits: number) => new Float32Array(new Uint32Array([bits]).buffer)[0];

  it('round once, however near the midpoint of two floats they are', () => {
    const property = fc.property(fc.integer({ min: 0, max: 0x7f7ffffe }), (bits) => {
      const [below, above] = [floatOf(bits), floatOf(bits + 1)];
      const midpoint = BigInt((below + above) * 2 ** 149) * 5n ** 150n * 10n;
      const read = (digits: bigint) => decimalFloat(`${digits}e-151`, single);
      assert.deepEqual(
        [read(midpoint - 1n), read(midpoint), read(midpoint + 1n)],
        [below, bits % 2 ? above : below, above],
      );
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  it('read every double in hexadecimal exactly', () => {
    const property = fc.property(
      fc.bigInt(0n, 2n ** 53n - 1n),
      fc.integer({ min: -1074, max: 971 }),
      (digits, power) => {
        assert.equal(hexadecimalFloat(`0x${digits.toString(16)}p${power}`, double), Number(digits) * 2 ** power);
      },
    );
    fc.assert(property, { seed: 2, numRuns: 500 });
  });

  it('overflow, underflow and convert from wide integers as IEEE 754 says', () => {
    assert.equal(hexadecimalFloat('0x1.ffffffp127', single), Infinity);
    assert.equal(hexadecimalFloat('0x1p-150', single), 0);
    assert.equal(hexadecimalFloat('0x1p99999999', double), Infinity);
    assert.equal(integerToFloat(2n ** 60n + 2n ** 36n + 1n, single), 2 ** 60 + 2 ** 37);
  });
});
