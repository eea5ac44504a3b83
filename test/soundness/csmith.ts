/** Programs from csmith, made to stand alone: it tries the front end, integers, pointers, unions and bit-fields. */
import { execFileSync } from 'node:child_process';
import { tmpdir } from 'node:os';

const SHAPE = [
  ...['concise', 'no-checksum', 'no-argc', 'no-volatiles', 'no-packed-struct'].map((flag) => `--${flag}`),
  ...Object.entries({
    funcs: 3,
    'block-depth': 3,
    'block-size': 3,
    'expr-complexity': 4,
    'array-dim': 2,
    'array-len-per-dim': 4,
  }).flatMap(([limit, value]) => [`--max-${limit}`, String(value)]),
];

/** Many seeds give a program that does next to nothing. */
const LEAST_LENGTH = 3000;

export class Csmith {
  /** csmith's guarded operators, one function a line. */
  private readonly guards = new Map<string, string>();

  constructor(includeFolder = process.env.CSMITH_INCLUDE ?? '/usr/include/csmith') {
    const input = '#include <limits.h>\n#include <stdint.h>\n#include "safe_math.h"\n';
    const macros = ['STATIC=static', 'FUNC_NAME(x)=safe_##x', 'UNDEFINED(x)=(x)', 'LOG_INDEX=', 'LOG_EXEC='];
    const text = execFileSync('gcc', ['-E', '-P', `-I${includeFolder}`, ...macros.map((macro) => `-D${macro}`), '-'], {
      input,
      encoding: 'utf8',
    });
    for (const [, type, name, rest] of text.replace(/\s+/g, ' ').matchAll(/static (\w+) (safe_\w+)([^}]*})/g)) {
      this.guards.set(name, `static ${type} ${name}${rest}`);
    }
  }

  /** One program in four has bare operators, and so often has real undefined behaviour. */
  generate(seed: number): string {
    const flags = [...SHAPE, ...(seed % 4 === 0 ? ['--no-safe-math'] : [])];
    let text = '';
    for (let attempt = 0; text.length < LEAST_LENGTH; attempt++) {
      // It writes a file in its working folder.
      text = execFileSync('csmith', ['--seed', String(seed * 100 + attempt), ...flags], {
        encoding: 'utf8',
        cwd: tmpdir(),
      });
    }
    const guards = [...new Set(text.match(/safe_\w+/g))].map((name) => this.guards.get(name));
    const body = text
      .slice(text.indexOf('static long __undefined;'), text.indexOf('int main'))
      .replace(/\/\*[^]*?\*\//g, '')
      .replace(/\n\s*\n/g, '\n');
    return ['#include <stdint.h>', ...guards, body, 'int main(void) {', '  func_1();', '  return 0;', '}', ''].join(
      '\n',
    );
  }
}
