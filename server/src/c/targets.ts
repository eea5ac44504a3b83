/** The sizes that each target's usual compiler (GCC) gives to the C types. All are little-endian. */
import type { SourceUnit, TargetName } from './sources';

export interface Target {
  readonly name: TargetName;
  readonly charSigned: boolean;
  readonly shortBits: number;
  readonly intBits: number;
  readonly longBits: number;
  readonly longLongBits: number;
  readonly pointerBits: number;
  readonly doubleBits: 32 | 64;
  readonly longDoubleBits: number;
  /** A scalar is aligned to its own size, but never to more than this. */
  readonly maxAlignBits: number;
  readonly wcharBits: number;
  /** An enumeration has the smallest type that holds it. */
  readonly shortEnums: boolean;
  /** A literal with no suffix is a `float`. */
  readonly singleConstants: boolean;
}

const COMMON = { shortBits: 16, longLongBits: 64, shortEnums: false, singleConstants: false } as const;
const WORD_16 = { ...COMMON, intBits: 16, longBits: 32, pointerBits: 16 } as const;
const WORD_32 = { ...COMMON, intBits: 32, longBits: 32, pointerBits: 32, doubleBits: 64, wcharBits: 32 } as const;

export const TARGETS: Readonly<Record<TargetName, Target>> = {
  arm32: { ...WORD_32, name: 'arm32', charSigned: false, longDoubleBits: 64, maxAlignBits: 64 },
  avr: {
    ...WORD_16,
    name: 'avr',
    charSigned: true,
    doubleBits: 32,
    longDoubleBits: 32,
    maxAlignBits: 8,
    wcharBits: 16,
  },
  msp430: {
    ...WORD_16,
    name: 'msp430',
    charSigned: true,
    doubleBits: 64,
    longDoubleBits: 64,
    maxAlignBits: 16,
    wcharBits: 32,
  },
  riscv32: { ...WORD_32, name: 'riscv32', charSigned: false, longDoubleBits: 128, maxAlignBits: 128 },
  x86_64: {
    ...WORD_32,
    name: 'x86_64',
    charSigned: true,
    longBits: 64,
    pointerBits: 64,
    longDoubleBits: 128,
    maxAlignBits: 128,
  },
};

/** The compiler's options that change types reach us as macros, so that the configuration and flags can set them too. */
export const OPTION_MACROS = {
  unsignedChar: '__CHAR_UNSIGNED__',
  shortEnums: '__DRIFTBOUND_SHORT_ENUMS__',
  singleConstants: '__DRIFTBOUND_SINGLE_CONSTANTS__',
} as const;

export function withOptionsOf({ defines, undefines = [] }: SourceUnit, target: Target): Target {
  const isDefined = (name: string) => defines.some((definition) => definition.split('=')[0] === name);
  const { unsignedChar, shortEnums, singleConstants } = OPTION_MACROS;
  return {
    ...target,
    charSigned: !isDefined(unsignedChar) && (target.charSigned || undefines.includes(unsignedChar)),
    shortEnums: isDefined(shortEnums),
    singleConstants: isDefined(singleConstants),
  };
}

export const DEFAULT_TARGET: TargetName = 'arm32';

export { TARGET_NAMES } from '../ir/directives';

export function isTargetName(name: string): name is TargetName {
  return Object.hasOwn(TARGETS, name);
}
