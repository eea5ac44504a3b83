/** The floating-point library. Its functions are only declared; the analysis knows them by name. */
import { defines, forEach, type HeaderTable, numbered } from './header-text';

const UNARY = `acos asin atan cos sin tan acosh asinh atanh cosh sinh tanh exp exp2 expm1 log log10 log1p log2 logb cbrt fabs
  sqrt erf erfc lgamma tgamma ceil floor nearbyint rint round trunc`;
const BINARY = 'atan2 hypot pow fmod remainder copysign nextafter fdim fmax fmin';

function declarations(type: string, suffix: string): string {
  const list = (result: string, names: string, parameters: string) =>
    `${result} ${names
      .split(/\s+/)
      .map((name) => `${name}${suffix}(${parameters})`)
      .join(', ')};\n`;
  return [
    list(type, UNARY, type),
    list(type, BINARY, `${type}, ${type}`),
    list(type, 'fma', `${type}, ${type}, ${type}`),
    list(type, 'frexp', `${type}, int *`),
    list(type, 'ldexp scalbn', `${type}, int`),
    list(type, 'scalbln', `${type}, long`),
    list(type, 'modf', `${type}, ${type} *`),
    list(type, 'remquo', `${type}, ${type}, int *`),
    list(type, 'nexttoward', `${type}, long double`),
    list(type, 'nan', 'const char *'),
    list('int', 'ilogb', type),
    list('long', 'lrint lround', type),
    list('long long', 'llrint llround', type),
  ].join('');
}

const CONSTANTS = {
  M_E: '2.7182818284590452354',
  M_LOG2E: '1.4426950408889634074',
  M_LOG10E: '0.43429448190325182765',
  M_LN2: '0.69314718055994530942',
  M_LN10: '2.30258509299404568402',
  M_PI: '3.14159265358979323846',
  M_PI_2: '1.57079632679489661923',
  M_PI_4: '0.78539816339744830962',
  M_1_PI: '0.31830988618379067154',
  M_2_PI: '0.63661977236758134308',
  M_2_SQRTPI: '1.12837916709551257390',
  M_SQRT2: '1.41421356237309504880',
  M_SQRT1_2: '0.70710678118654752440',
};
const COMPARISONS = { isgreater: '>', isgreaterequal: '>=', isless: '<', islessequal: '<=' };

const math = () => `typedef float float_t;
typedef double double_t;
${defines(CONSTANTS)}
#define INFINITY (__builtin_inff())
#define NAN (__builtin_nanf(""))
#define HUGE_VAL (__builtin_huge_val())
#define HUGE_VALF (__builtin_huge_valf())
#define HUGE_VALL (__builtin_huge_vall())
#define MAXFLOAT __FLT_MAX__
#define FP_ILOGB0 (-__INT_MAX__)
#define FP_ILOGBNAN __INT_MAX__
#define MATH_ERRNO 1
#define MATH_ERREXCEPT 2
#define math_errhandling 1
${numbered(0, 'FP_NAN FP_INFINITE FP_ZERO FP_SUBNORMAL FP_NORMAL')}
#define fpclassify(x) __builtin_fpclassify(FP_NAN, FP_INFINITE, FP_NORMAL, FP_SUBNORMAL, FP_ZERO, x)
${forEach('isnan isinf isfinite isnormal signbit', (name) => `#define ${name}(x) __builtin_${name}(x)`)}
${Object.entries(COMPARISONS)
  .map(([name, operator]) => `#define ${name}(x, y) ((x) ${operator} (y))`)
  .join('\n')}
#define islessgreater(x, y) ({ __typeof__((x) + (y)) __x = (x), __y = (y); __x < __y || __x > __y; })
#define isunordered(x, y) (!!__builtin_isnan(x) | !!__builtin_isnan(y))
${declarations('double', '')}${declarations('float', 'f')}${declarations('long double', 'l')}`;

/** Real types only. An integer argument counts as a double. */
const tgmath = () => `#include <math.h>
#define __tg_real(x) _Generic((x), float: 0.0f, long double: 0.0L, default: 0.0)
#define __tg_pick(name, sample) _Generic(sample, float: name##f, long double: name##l, default: name)
${forEach(`${UNARY} ilogb lrint lround llrint llround`, (name) => `#define ${name}(x) __tg_pick(${name}, __tg_real(x))(x)`)}
${forEach(BINARY, (name) => `#define ${name}(x, y) __tg_pick(${name}, __tg_real(x) + __tg_real(y))(x, y)`)}
${forEach('frexp ldexp scalbn scalbln nexttoward', (name) => `#define ${name}(x, y) __tg_pick(${name}, __tg_real(x))(x, y)`)}
#define remquo(x, y, quotient) __tg_pick(remquo, __tg_real(x) + __tg_real(y))(x, y, quotient)
#define fma(x, y, z) __tg_pick(fma, __tg_real(x) + __tg_real(y) + __tg_real(z))(x, y, z)
`;

const fenv = () => `typedef unsigned fenv_t, fexcept_t;
${defines({ FE_INVALID: 1, FE_DIVBYZERO: 2, FE_OVERFLOW: 4, FE_UNDERFLOW: 8, FE_INEXACT: 16, FE_ALL_EXCEPT: 31 })}
${numbered(0, 'FE_TONEAREST FE_UPWARD FE_DOWNWARD FE_TOWARDZERO')}
extern const fenv_t __default_fenv;
#define FE_DFL_ENV (&__default_fenv)
int feclearexcept(int), feraiseexcept(int), fetestexcept(int), fegetexceptflag(fexcept_t *, int),
  fesetexceptflag(const fexcept_t *, int), fegetround(void), fesetround(int), fegetenv(fenv_t *), feholdexcept(fenv_t *),
  fesetenv(const fenv_t *), feupdateenv(const fenv_t *);
`;

export const MATH_HEADERS: HeaderTable = { 'fenv.h': fenv, 'math.h': math, 'tgmath.h': tgmath };
