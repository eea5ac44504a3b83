/** The words that may start or qualify a declaration, in ISO C, GNU C and the vendors' dialects. */

export type KeywordRole =
  | 'typedef'
  | 'extern'
  | 'static'
  | 'const'
  | 'volatile'
  | 'inline'
  | 'noreturn'
  | 'weak'
  | 'packed'
  | 'no-init'
  | 'interrupt'
  /** Means nothing to the analysis. */
  | 'ignored'
  /** The same, with an argument. */
  | 'ignored-call'
  | 'placed'
  | 'attribute'
  | 'alignas'
  | 'atomic'
  | 'basic'
  | 'record'
  | 'enum'
  | 'typeof'
  | 'register-type'
  | 'unsupported-type'
  | 'assembly'
  /** Starts a statement or an expression, and so is no name. */
  | 'reserved';

const WORDS: Readonly<Record<KeywordRole, string>> = {
  typedef: 'typedef',
  extern: 'extern',
  static: 'static',
  const: 'const __const __const__',
  volatile: 'volatile __volatile __volatile__',
  inline: 'inline __inline __inline__ __forceinline _inline',
  noreturn: '_Noreturn __noreturn',
  weak: '__weak',
  packed: '__packed',
  'no-init': '__no_init __persistent __noinit',
  interrupt: '__interrupt __irq __fiq __interrupt__',
  ignored: `auto register restrict __restrict __restrict__ __extension__ _Thread_local __thread _Nullable _Nonnull
    __far __near __huge __tiny __farfunc __nearfunc __data __idata __pdata __xdata __code __flash __farflash __hugeflash
    __memx __eeprom __data16 __data20 __generic __root __ramfunc __task __monitor __nested __intrinsic __arm __thumb
    __interwork __stackless __raw __regvar __saddr __callt __reentrant __critical __naked __banked __nonbanked __wparam
    __pure __value_in_regs __softfp __unaligned __cdecl __stdcall __fastcall __cregister __ro_placement __nounwind`,
  'ignored-call': '__declspec __svc __swi __using __preserves_regs __pragma',
  placed: '__at',
  attribute: '__attribute__ __attribute',
  alignas: '_Alignas __align',
  atomic: '_Atomic',
  basic: `void char short int long float double signed __signed __signed__ unsigned _Bool __bit __int64 _Float32 _Float64
    __builtin_va_list __auto_type`,
  record: 'struct union',
  enum: 'enum',
  typeof: '__typeof __typeof__',
  'register-type': '__sfr __sfr16 __sfr32 __sbit',
  'unsupported-type': `_Complex __complex__ _Imaginary __int128 __int128_t __uint128_t __int24 __uint24 __int20 __fp16
    _Float16 __bf16 _Float128 __float128 _Fract _Accum _Sat`,
  assembly: '__asm __asm__',
  reserved: `if else while do for switch case default break continue return goto sizeof _Alignof __alignof __alignof__
    _Generic _Static_assert __label__`,
};

/** These are keywords only for some compilers, and ordinary names for the rest. */
const SOFT_WORDS: Partial<Record<KeywordRole, string>> = {
  ignored: 'far near huge data idata bdata pdata xdata code flash eeprom reentrant cregister ioport _far _near',
  interrupt: 'interrupt',
  basic: 'bit',
  'register-type': 'sfr sfr16 sbit',
};

function byWord(table: Partial<Record<KeywordRole, string>>): ReadonlyMap<string, KeywordRole> {
  const roles = Object.entries(table) as [KeywordRole, string][];
  return new Map(roles.flatMap(([role, words]) => words.split(/\s+/).map((word) => [word, role] as const)));
}

/** Macros of CMSIS, for when the header that defines them is missing. */
export const CMSIS_WORDS = byWord({
  volatile: '__I __O __IO __IM __OM __IOM',
  static: '__STATIC_INLINE __STATIC_FORCEINLINE',
  inline: '__INLINE',
  weak: '__WEAK',
  noreturn: '__NO_RETURN',
});
export const KEYWORDS = byWord(WORDS);
export const SOFT_KEYWORDS = byWord(SOFT_WORDS);
