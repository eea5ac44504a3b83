/** Headers outside ISO C that firmware expects its toolchain to have, and the one that Frama-C's users include. */
import { defines, forEach, type HeaderTable, numbered } from './header-text';

const FRAMA_C_TYPES = `char unsigned_char short unsigned_short int unsigned_int long unsigned_long long_long unsigned_long_long
  float double`;

const framaC = () => `#include <stddef.h>
${forEach(FRAMA_C_TYPES, (name) => {
  const type = name.replaceAll('_', ' ');
  return `${type} Frama_C_${name}_interval(${type}, ${type});`;
})}
size_t Frama_C_size_t_interval(size_t, size_t);
int Frama_C_interval(int, int), Frama_C_nondet(int, int);
void Frama_C_make_unknown(char *, size_t);
_Noreturn void Frama_C_abort(void);
`;

export const EXTENSION_HEADERS: HeaderTable = {
  '__fc_builtin.h': framaC,
  'alloca.h': () => '#include <stddef.h>\nvoid *alloca(size_t);\n',
  'fcntl.h': () => `#include <sys/types.h>
${defines({ O_RDONLY: 0, O_WRONLY: 1, O_RDWR: 2, O_APPEND: 8, O_CREAT: 0x200, O_TRUNC: 0x400, O_EXCL: 0x800, O_NONBLOCK: 0x4000 })}
int open(const char *, int, ...), creat(const char *, mode_t), fcntl(int, int, ...);
`,
  'malloc.h': () => '#include <stdlib.h>\n',
  'memory.h': () => '#include <string.h>\n',
  'strings.h': () =>
    '#include <string.h>\nvoid bzero(void *, size_t), bcopy(const void *, void *, size_t);\nint ffs(int);\n',
  'sys/errno.h': () => '#include <errno.h>\n',
  'sys/param.h': () => `#include <limits.h>
#include <sys/types.h>
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
`,
  'sys/stat.h': () => `#include <sys/types.h>
${defines({ S_IFMT: '0170000', S_IFCHR: '0020000', S_IFDIR: '0040000', S_IFREG: '0100000' })}
struct stat { dev_t st_dev; ino_t st_ino; mode_t st_mode; off_t st_size; long st_blksize; time_t st_mtime; };
int stat(const char *, struct stat *), fstat(int, struct stat *), mkdir(const char *, mode_t);
`,
  'sys/time.h': () => `#include <sys/types.h>
struct timeval { time_t tv_sec; suseconds_t tv_usec; };
int gettimeofday(struct timeval *, void *);
`,
  'sys/types.h': () => `#include <stdint.h>
#include <time.h>
typedef __PTRDIFF_TYPE__ ssize_t;
typedef long off_t, suseconds_t;
typedef int pid_t;
typedef unsigned mode_t, uid_t, gid_t, dev_t, ino_t, u_int;
typedef uint32_t useconds_t;
typedef unsigned char u_char;
typedef unsigned short u_short;
typedef unsigned long u_long;
typedef char *caddr_t;
`,
  'unistd.h': () => `#include <sys/types.h>
${numbered(0, 'STDIN_FILENO STDOUT_FILENO STDERR_FILENO')}${numbered(0, 'SEEK_SET SEEK_CUR SEEK_END')}
ssize_t read(int, void *, size_t), write(int, const void *, size_t);
off_t lseek(int, off_t, int);
int close(int), isatty(int), unlink(const char *), usleep(useconds_t);
unsigned sleep(unsigned);
pid_t getpid(void);
void *sbrk(ptrdiff_t);
_Noreturn void _exit(int);
`,
};
