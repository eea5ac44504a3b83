/** The rest of the ISO C library. Functions are only declared. */
import { defines, forEach, type HeaderTable, numbered } from './header-text';

const CLASSES = 'alnum alpha blank cntrl digit graph lower print punct space upper xdigit';

/** Library calls write `errno` unseen, hence `volatile`. The numbers past ERANGE are newlib's. */
const errno = () => `extern volatile int errno;
#define errno errno
${numbered(
  1,
  `EPERM ENOENT ESRCH EINTR EIO ENXIO E2BIG ENOEXEC EBADF ECHILD EAGAIN ENOMEM EACCES EFAULT ENOTBLK EBUSY EEXIST
  EXDEV ENODEV ENOTDIR EISDIR EINVAL ENFILE EMFILE ENOTTY ETXTBSY EFBIG ENOSPC ESPIPE EROFS EMLINK EPIPE EDOM ERANGE ENOMSG EIDRM`,
)}
${defines({
  EDEADLK: 45,
  ENOLCK: 46,
  ENODATA: 61,
  ETIME: 62,
  ENOLINK: 67,
  EPROTO: 71,
  EBADMSG: 77,
  ENOSYS: 88,
  ENOTEMPTY: 90,
  ENAMETOOLONG: 91,
  EOPNOTSUPP: 95,
  ECONNRESET: 104,
  ENOBUFS: 105,
  ECONNREFUSED: 111,
  EADDRINUSE: 112,
  ECONNABORTED: 113,
  ENETUNREACH: 114,
  ENETDOWN: 115,
  ETIMEDOUT: 116,
  EHOSTUNREACH: 118,
  EINPROGRESS: 119,
  EALREADY: 120,
  EMSGSIZE: 122,
  EISCONN: 127,
  ENOTCONN: 128,
  ENOTSUP: 134,
  EILSEQ: 138,
  EOVERFLOW: 139,
  ECANCELED: 140,
  EWOULDBLOCK: 11,
})}`;

const stdio = () => `#include <stddef.h>
typedef struct __file FILE;
typedef long fpos_t;
extern FILE *stdin, *stdout, *stderr;
${defines({ EOF: '(-1)', BUFSIZ: 1024, FILENAME_MAX: 1024, FOPEN_MAX: 20, L_tmpnam: 1024, TMP_MAX: 26 })}
${numbered(0, 'SEEK_SET SEEK_CUR SEEK_END')}${numbered(0, '_IOFBF _IOLBF _IONBF')}
int printf(const char *, ...), fprintf(FILE *, const char *, ...), sprintf(char *, const char *, ...),
  snprintf(char *, size_t, const char *, ...), scanf(const char *, ...), fscanf(FILE *, const char *, ...),
  sscanf(const char *, const char *, ...), vprintf(const char *, __builtin_va_list), vscanf(const char *, __builtin_va_list),
  vfprintf(FILE *, const char *, __builtin_va_list), vfscanf(FILE *, const char *, __builtin_va_list),
  vsprintf(char *, const char *, __builtin_va_list), vsnprintf(char *, size_t, const char *, __builtin_va_list),
  vsscanf(const char *, const char *, __builtin_va_list), getchar(void), getc(FILE *), fgetc(FILE *), ungetc(int, FILE *),
  putchar(int), putc(int, FILE *), fputc(int, FILE *), puts(const char *), fputs(const char *, FILE *), fclose(FILE *),
  fflush(FILE *), feof(FILE *), ferror(FILE *), fseek(FILE *, long, int), fgetpos(FILE *, fpos_t *),
  fsetpos(FILE *, const fpos_t *), setvbuf(FILE *, char *, int, size_t), remove(const char *), rename(const char *, const char *);
FILE *fopen(const char *, const char *), *freopen(const char *, const char *, FILE *), *tmpfile(void);
char *fgets(char *, int, FILE *), *tmpnam(char *);
size_t fread(void *, size_t, size_t, FILE *), fwrite(const void *, size_t, size_t, FILE *);
long ftell(FILE *);
void rewind(FILE *), clearerr(FILE *), perror(const char *), setbuf(FILE *, char *);
`;

const stdlib = () => `#include <stddef.h>
${defines({ EXIT_SUCCESS: 0, EXIT_FAILURE: 1, RAND_MAX: '__INT_MAX__', MB_CUR_MAX: '((size_t)1)' })}
typedef struct { int quot, rem; } div_t;
typedef struct { long quot, rem; } ldiv_t;
typedef struct { long long quot, rem; } lldiv_t;
div_t div(int, int);
ldiv_t ldiv(long, long);
lldiv_t lldiv(long long, long long);
_Noreturn void abort(void), exit(int), _Exit(int), quick_exit(int);
int abs(int), atoi(const char *), rand(void), atexit(void (*)(void)), at_quick_exit(void (*)(void)), system(const char *),
  mblen(const char *, size_t), mbtowc(wchar_t *, const char *, size_t), wctomb(char *, wchar_t);
long labs(long), atol(const char *), strtol(const char *, char **, int);
long long llabs(long long), atoll(const char *), strtoll(const char *, char **, int);
unsigned long strtoul(const char *, char **, int);
unsigned long long strtoull(const char *, char **, int);
float strtof(const char *, char **);
double atof(const char *), strtod(const char *, char **);
long double strtold(const char *, char **);
void *malloc(size_t), *calloc(size_t, size_t), *realloc(void *, size_t), *aligned_alloc(size_t, size_t), free(void *),
  srand(unsigned), qsort(void *, size_t, size_t, int (*)(const void *, const void *)),
  *bsearch(const void *, const void *, size_t, size_t, int (*)(const void *, const void *));
char *getenv(const char *);
size_t mbstowcs(wchar_t *, const char *, size_t), wcstombs(char *, const wchar_t *, size_t);
`;

const string = () => `#include <stddef.h>
void *memcpy(void *, const void *, size_t), *memmove(void *, const void *, size_t), *memset(void *, int, size_t),
  *memchr(const void *, int, size_t);
int memcmp(const void *, const void *, size_t), strcmp(const char *, const char *), strncmp(const char *, const char *, size_t),
  strcoll(const char *, const char *), strcasecmp(const char *, const char *), strncasecmp(const char *, const char *, size_t);
char *strcpy(char *, const char *), *strncpy(char *, const char *, size_t), *strcat(char *, const char *),
  *strncat(char *, const char *, size_t), *strchr(const char *, int), *strrchr(const char *, int),
  *strstr(const char *, const char *), *strpbrk(const char *, const char *), *strtok(char *, const char *),
  *strtok_r(char *, const char *, char **), *strerror(int), *strdup(const char *), *strndup(const char *, size_t);
size_t strlen(const char *), strnlen(const char *, size_t), strspn(const char *, const char *), strcspn(const char *, const char *),
  strxfrm(char *, const char *, size_t), strlcpy(char *, const char *, size_t), strlcat(char *, const char *, size_t);
`;

const time = () => `#include <stddef.h>
#ifdef __AVR__
typedef unsigned long time_t;
#else
typedef __INT64_TYPE__ time_t;
#endif
#ifdef __x86_64__
typedef long clock_t;
#define CLOCKS_PER_SEC 1000000L
#else
typedef unsigned long clock_t;
#define CLOCKS_PER_SEC 100
#endif
typedef int clockid_t;
${defines({ TIME_UTC: 1, CLOCK_REALTIME: 0, CLOCK_MONOTONIC: 1 })}
struct tm { int tm_sec, tm_min, tm_hour, tm_mday, tm_mon, tm_year, tm_wday, tm_yday, tm_isdst; };
struct timespec { time_t tv_sec; long tv_nsec; };
clock_t clock(void);
time_t time(time_t *), mktime(struct tm *);
double difftime(time_t, time_t);
struct tm *gmtime(const time_t *), *localtime(const time_t *), *gmtime_r(const time_t *, struct tm *),
  *localtime_r(const time_t *, struct tm *);
char *asctime(const struct tm *), *ctime(const time_t *);
size_t strftime(char *, size_t, const char *, const struct tm *);
int timespec_get(struct timespec *, int), clock_gettime(clockid_t, struct timespec *),
  nanosleep(const struct timespec *, struct timespec *);
`;

const wchar = () => `#include <stddef.h>
typedef __WINT_TYPE__ wint_t;
typedef struct { int __count; unsigned long __value; } mbstate_t;
${defines({ WEOF: '((wint_t)-1)', WCHAR_MIN: '__WCHAR_MIN__', WCHAR_MAX: '__WCHAR_MAX__' })}
wchar_t *wcscpy(wchar_t *, const wchar_t *), *wcsncpy(wchar_t *, const wchar_t *, size_t), *wcscat(wchar_t *, const wchar_t *),
  *wcsncat(wchar_t *, const wchar_t *, size_t), *wcschr(const wchar_t *, wchar_t), *wcsrchr(const wchar_t *, wchar_t),
  *wcsstr(const wchar_t *, const wchar_t *), *wmemcpy(wchar_t *, const wchar_t *, size_t),
  *wmemmove(wchar_t *, const wchar_t *, size_t), *wmemset(wchar_t *, wchar_t, size_t);
int wcscmp(const wchar_t *, const wchar_t *), wcsncmp(const wchar_t *, const wchar_t *, size_t),
  wmemcmp(const wchar_t *, const wchar_t *, size_t), wprintf(const wchar_t *, ...),
  swprintf(wchar_t *, size_t, const wchar_t *, ...), wctob(wint_t), mbsinit(const mbstate_t *);
size_t wcslen(const wchar_t *), mbrlen(const char *, size_t, mbstate_t *), mbrtowc(wchar_t *, const char *, size_t, mbstate_t *),
  wcrtomb(char *, wchar_t, mbstate_t *);
long wcstol(const wchar_t *, wchar_t **, int);
double wcstod(const wchar_t *, wchar_t **);
wint_t btowc(int), getwchar(void), putwchar(wchar_t);
`;

export const LIBRARY_HEADERS: HeaderTable = {
  'ctype.h': () =>
    `${forEach(`${CLASSES} ascii`, (name) => `int is${name}(int);`)}int tolower(int), toupper(int), toascii(int);\n`,
  'errno.h': errno,
  'locale.h': () => `#include <stddef.h>
${numbered(0, 'LC_ALL LC_COLLATE LC_CTYPE LC_MONETARY LC_NUMERIC LC_TIME')}
struct lconv { char *decimal_point, *thousands_sep, *grouping; };
char *setlocale(int, const char *);
struct lconv *localeconv(void);
`,
  'setjmp.h': () => `typedef long jmp_buf[24];
int setjmp(jmp_buf);
_Noreturn void longjmp(jmp_buf, int);
`,
  'signal.h': () => `typedef __SIG_ATOMIC_TYPE__ sig_atomic_t;
${defines({ SIG_DFL: '((void (*)(int))0)', SIG_IGN: '((void (*)(int))1)', SIG_ERR: '((void (*)(int))-1)' })}
${defines({ SIGHUP: 1, SIGINT: 2, SIGQUIT: 3, SIGILL: 4, SIGTRAP: 5, SIGABRT: 6, SIGFPE: 8, SIGKILL: 9, SIGSEGV: 11, SIGPIPE: 13, SIGALRM: 14, SIGTERM: 15 })}
void (*signal(int, void (*)(int)))(int);
int raise(int);
`,
  'stdio.h': stdio,
  'stdlib.h': stdlib,
  'string.h': string,
  'time.h': time,
  'uchar.h': () => '#include <wchar.h>\ntypedef __CHAR16_TYPE__ char16_t;\ntypedef __CHAR32_TYPE__ char32_t;\n',
  'wchar.h': wchar,
  'wctype.h': () => `#include <wchar.h>
${forEach(CLASSES, (name) => `int isw${name}(wint_t);`)}wint_t towlower(wint_t), towupper(wint_t);
`,
};
