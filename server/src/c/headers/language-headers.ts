/** The headers that describe the language and its types, and declare next to no functions. */
import { defines, forEach, type HeaderTable } from './header-text';

const INTEGER_NAMES = '8 16 32 64 _LEAST8 _LEAST16 _LEAST32 _LEAST64 _FAST8 _FAST16 _FAST32 _FAST64 PTR MAX';

const stdint = () => `${forEach(
  INTEGER_NAMES,
  (name) => `typedef __INT${name}_TYPE__ int${name.toLowerCase()}_t;
typedef __UINT${name}_TYPE__ uint${name.toLowerCase()}_t;
#define INT${name}_MAX __INT${name}_MAX__
#define INT${name}_MIN (-__INT${name}_MAX__ - 1)
#define UINT${name}_MAX __UINT${name}_MAX__`,
)}
${forEach('8 16 32 64 MAX', (name) => `#define INT${name}_C(c) __INT${name}_C(c)\n#define UINT${name}_C(c) __UINT${name}_C(c)`)}
${forEach('SIZE PTRDIFF SIG_ATOMIC WCHAR WINT', (name) => `#define ${name}_MAX __${name}_MAX__`)}
#define PTRDIFF_MIN (-__PTRDIFF_MAX__ - 1)
#define SIG_ATOMIC_MIN (-__SIG_ATOMIC_MAX__ - 1)
#define WCHAR_MIN __WCHAR_MIN__
#define WINT_MIN 0U
`;

const inttypes = () => `#include <stdint.h>
${forEach(INTEGER_NAMES, (name) =>
  forEach(
    'PRId PRIi PRIo PRIu PRIx PRIX SCNd SCNi SCNo SCNu SCNx',
    (format) => `#define ${format}${name.replace('_', '')} __INT${name}_LENGTH__ "${format[3]}"`,
  ),
)}
typedef struct { intmax_t quot, rem; } imaxdiv_t;
imaxdiv_t imaxdiv(intmax_t, intmax_t);
intmax_t imaxabs(intmax_t), strtoimax(const char *, char **, int);
uintmax_t strtoumax(const char *, char **, int);
`;

const limits = () => `#define CHAR_BIT 8
#define MB_LEN_MAX 16
${forEach('SCHAR SHRT INT LONG LONG_LONG', (name) => `#define ${name}_MAX __${name}_MAX__\n#define ${name}_MIN (-__${name}_MAX__ - 1)`)}
#define LLONG_MAX LONG_LONG_MAX
#define LLONG_MIN LONG_LONG_MIN
#define UCHAR_MAX 255
#define USHRT_MAX __UINT16_MAX__
#define ULLONG_MAX 0xffffffffffffffffULL
#define ULONG_LONG_MAX ULLONG_MAX
#define UINT_MAX (__INT_MAX__ * 2U + 1U)
#define ULONG_MAX (__LONG_MAX__ * 2UL + 1UL)
#ifdef __CHAR_UNSIGNED__
#define CHAR_MIN 0
#define CHAR_MAX 255
#else
#define CHAR_MIN (-128)
#define CHAR_MAX 127
#endif
`;

const float = () => `#define FLT_RADIX 2
#define FLT_ROUNDS 1
#define FLT_EVAL_METHOD 0
#define DECIMAL_DIG __LDBL_DECIMAL_DIG__
${forEach(
  'FLT DBL LDBL',
  (type) => `#define ${type}_TRUE_MIN __${type}_DENORM_MIN__
#define ${type}_HAS_SUBNORM 1
${forEach('MANT_DIG DIG DECIMAL_DIG MIN_EXP MAX_EXP MIN_10_EXP MAX_10_EXP MAX MIN EPSILON', (field) => `#define ${type}_${field} __${type}_${field}__`)}`,
)}`;

const ATOMIC_TYPES = `_Bool:bool char:char signed+char:schar unsigned+char:uchar short:short unsigned+short:ushort int:int
  unsigned:uint long:long unsigned+long:ulong long+long:llong unsigned+long+long:ullong`;
const ATOMIC_TYPEDEFS = `int_least8_t uint_least8_t int_least16_t uint_least16_t int_least32_t uint_least32_t int_least64_t
  uint_least64_t int_fast8_t uint_fast8_t int_fast16_t uint_fast16_t int_fast32_t uint_fast32_t int_fast64_t uint_fast64_t
  intptr_t uintptr_t intmax_t uintmax_t size_t ptrdiff_t`;

/** Another thread may write an atomic at any time, so it is read as a volatile. Its arithmetic wraps. */
const stdatomic = () => `#include <stddef.h>
#include <stdint.h>
typedef enum {
  memory_order_relaxed, memory_order_consume, memory_order_acquire, memory_order_release, memory_order_acq_rel, memory_order_seq_cst
} memory_order;
${forEach(ATOMIC_TYPES, (pair) => `typedef volatile ${pair.replaceAll('+', ' ').replace(':', ' atomic_')};`)}
${forEach(ATOMIC_TYPEDEFS, (name) => `typedef volatile ${name} atomic_${name};`)}
${forEach('BOOL CHAR CHAR16_T CHAR32_T WCHAR_T SHORT INT LONG LLONG POINTER', (name) => `#define ATOMIC_${name}_LOCK_FREE 1`)}
typedef struct { atomic_bool __set; } atomic_flag;
#define ATOMIC_FLAG_INIT { 0 }
#define ATOMIC_VAR_INIT(value) (value)
#define kill_dependency(value) (value)
#define atomic_thread_fence(order) ((void)(order))
#define atomic_signal_fence(order) ((void)(order))
_Bool atomic_is_lock_free(const volatile void *);
#define atomic_load(object) (*(volatile __typeof__(*(object)) *)(object))
#define atomic_store(object, value) ((void)(*(object) = (value)))
#define atomic_init atomic_store
#define __atomic_update(object, value) ({ __typeof__(&*(object)) __object = (object); \\
  __typeof__((0, *__object)) __old = atomic_load(__object); *__object = (value); __old; })
#define atomic_exchange(object, value) __atomic_update(object, value)
${forEach(
  'add+ sub- or| xor^ and&',
  (pair) => `#define atomic_fetch_${pair.slice(0, -1)}(object, value) \\
  __atomic_update(object, (__typeof__(__old))((unsigned long long)__old ${pair.slice(-1)} (value)))`,
)}
#define atomic_compare_exchange_strong(object, expected, value) ({ __typeof__(&*(expected)) __expected = (expected); \\
  __typeof__(*__expected) __wanted = *__expected, __new = (value); \\
  (*__expected = __atomic_update(object, __old == __wanted ? __new : __old)) == __wanted; })
#define atomic_compare_exchange_weak atomic_compare_exchange_strong
#define atomic_flag_test_and_set(flag) atomic_exchange(&(flag)->__set, 1)
#define atomic_flag_clear(flag) atomic_store(&(flag)->__set, 0)
${forEach('load flag_test_and_set flag_clear', (name) => `#define atomic_${name}_explicit(object, order) atomic_${name}(object)`)}
${forEach('store exchange fetch_add fetch_sub fetch_or fetch_xor fetch_and', (name) => `#define atomic_${name}_explicit(object, value, order) atomic_${name}(object, value)`)}
${forEach(
  'strong weak',
  (name) => `#define atomic_compare_exchange_${name}_explicit(object, expected, value, success, failure) \\
  atomic_compare_exchange_strong(object, expected, value)`,
)}`;

export const LANGUAGE_HEADERS: HeaderTable = {
  // An assertion is to be proved whether or not the build checks it, so NDEBUG changes nothing.
  'assert.h': () => `#undef assert
#define assert(...) __driftbound_assert(__VA_ARGS__)
#ifndef static_assert
#define static_assert _Static_assert
#endif
`,
  'float.h': float,
  'inttypes.h': inttypes,
  'iso646.h': () =>
    defines({
      and: '&&',
      and_eq: '&=',
      bitand: '&',
      bitor: '|',
      compl: '~',
      not: '!',
      not_eq: '!=',
      or: '||',
      or_eq: '|=',
      xor: '^',
      xor_eq: '^=',
    }),
  'limits.h': limits,
  'stdalign.h': () =>
    defines({ alignas: '_Alignas', alignof: '_Alignof', __alignas_is_defined: 1, __alignof_is_defined: 1 }),
  'stdarg.h': () => `typedef __builtin_va_list va_list;
#define va_start(list, last) __builtin_va_start(list, last)
#define va_arg(list, type) __builtin_va_arg(list, type)
#define va_copy(to, from) __builtin_va_copy(to, from)
#define va_end(list) __builtin_va_end(list)
`,
  'stdatomic.h': stdatomic,
  'stdbool.h': () => defines({ bool: '_Bool', true: 1, false: 0, __bool_true_false_are_defined: 1 }),
  'stddef.h': () => `typedef __SIZE_TYPE__ size_t;
typedef __PTRDIFF_TYPE__ ptrdiff_t;
typedef __WCHAR_TYPE__ wchar_t;
typedef struct { long long __integer; long double __floating; } max_align_t;
#define NULL ((void *)0)
#define offsetof(type, member) __builtin_offsetof(type, member)
`,
  'stdint.h': stdint,
  'stdnoreturn.h': () => defines({ noreturn: '_Noreturn' }),
};
