/** Programs made to exhaust an analysis. In each, a real run can fail on the line that is marked. */

const FAULT = '/* fails */';

function times(count: number, line: (index: number) => string): string {
  return Array.from({ length: count }, (_, index) => line(index)).join('\n');
}

function program(top: string, body: string, divisor: string): string {
  const inputs = '// driftbound: input pick() in [0, 1000000000]\nextern int pick(void);\nint out;';
  return `${inputs}\n${top}\nint main(void) {\n${body}\nout = 1 / (${divisor}); ${FAULT}\nreturn 0;\n}\n`;
}

function nestedLoops(header: (level: number) => string, body: string): string {
  return `${times(40, (level) => `for (${header(level)}) {`)}\n${body}\n${'}'.repeat(40)}`;
}

function callTree(parameter: string, leaf: string, calls: (callee: string) => string): string {
  const branches = times(60, (level) => `static void level${level + 1}(${parameter}) { ${calls(`level${level}`)} }`);
  return `unsigned total; float mean;\nstatic void level0(${parameter}) { ${leaf} }\n${branches}`;
}

export const HOSTILE_PROGRAMS: Record<string, string> = {
  'an array of a billion bytes': program(
    'static char huge[1000000001];',
    'for (int i = 0; i < 1000000000; i++) huge[i] = 1;',
    'huge[pick()]',
  ),
  'a huge array of structs, copied and cleared': program(
    '#include <string.h>\nstatic struct big { struct { float x[1000]; int n; } rows[100000]; } a, b;',
    'a.rows[pick() % 100000].n = 5; b = a; memset(&a, 1, sizeof a); memcpy(&a, &b, sizeof a);',
    'a.rows[77].n - 5',
  ),
  'a huge local array of twenty dimensions': program(
    '',
    `int cube${'[2]'.repeat(20)} = { 0 }; cube${'[pick() & 1]'.repeat(20)} = 3;`,
    `cube${'[1]'.repeat(20)} - 3`,
  ),
  'a table of 100,000 constants': program(
    `static const int table[] = {\n${times(100_000, (index) => `${index * 7 + 1},`)}\n};`,
    '',
    'table[pick() % 100000] - 699994',
  ),
  'structs that double 26 times': program(
    `struct s0 { int a, b; };\n${times(26, (level) => `struct s${level + 1} { struct s${level} a, b; };`)}\nstruct s26 x, y;`,
    `x${'.b'.repeat(27)} = 4; y = x;`,
    `y${'.b'.repeat(27)} - 4`,
  ),
  '40 nested counted loops': program(
    'unsigned total;',
    nestedLoops((level) => `int i${level} = 0; i${level} < 2; i${level}++`, 'total = 9;'),
    'total - 9',
  ),
  '40 nested loops of unknown length': program(
    'unsigned total; float mean;',
    nestedLoops((level) => `int i${level} = pick(); i${level} > 0; i${level}--`, 'total++; mean = 0.5f * mean + 1.0f;'),
    'total - 9',
  ),
  'a call tree of 2^60 leaves': program(
    callTree('void', 'total++; mean = 0.5f * mean + 1.0f;', (callee) => `if (pick()) ${callee}(); ${callee}();`),
    'level60();',
    'total - 9',
  ),
  'a call tree whose arguments all differ': program(
    callTree('unsigned n', 'total = n;', (callee) => `${callee}(2 * n); ${callee}(2 * n + 1);`),
    'level60(0);',
    'total + 1',
  ),
  'a call tree with a loop at each level': program(
    callTree('void', 'total++;', (callee) => `while (pick()) ${callee}();`),
    'level60();',
    'total - 9',
  ),
  'a chain of 5,000 calls': program(
    `int f0(void) { return 0; }\n${times(5000, (level) => `int f${level + 1}(void) { return f${level}() + 1; }`)}`,
    '',
    'f5000() - 5000',
  ),
  'deep recursion': program('int depth(int n) { return n == 0 ? 0 : depth(n - 1) + 1; }', '', 'depth(20000) - 20000'),
  'recursion that branches': program(
    'unsigned fibonacci(unsigned n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }',
    '',
    'fibonacci(pick() % 45) - 55',
  ),
  'mutual recursion through pointers': program(
    'int count; void (*next)(int);\nvoid ping(int n) { count = n; if (n < 50) next(n + 1); }\nvoid pong(int n) { ping(n); }',
    'next = pong; ping(0);',
    'count - 50',
  ),
  'gotos into the middle of a loop': program(
    '',
    'unsigned n = 0;\nif (pick()) goto second;\nfirst: n += 2;\nsecond: n += 3;\nif (pick()) goto first;',
    'n - 13',
  ),
  'a tangle of 300 gotos': program(
    '',
    `unsigned n = 0;\n${times(300, (label) => `l${label}: n++; if (pick()) goto l${(label * 113 + 57) % 300};`)}`,
    'n - 300',
  ),
  '5,000 branches in a row': program(
    '',
    `int n = 0; float x = 0;\n${times(5000, (index) => `if (pick() > ${index}) { n++; x = 0.5f * x + n; }`)}`,
    'n - 4321',
  ),
  'a switch of 10,000 cases': program(
    '',
    `int n = 1;\nswitch (pick()) {\n${times(10_000, (index) => `case ${index}: n = ${index + 2}; break;`)}\n}`,
    'n - 9999',
  ),
  'a chain of 20,000 operations': program(
    '',
    `float x = pick();\n${times(20_000, () => 'x = 0.999f * x + 0.001f * pick();')}`,
    'x',
  ),
  'a ring of 2,000 variables that feed each other': program(
    times(2000, (index) => `float v${index};`),
    `while (pick()) {\n${times(2000, (index) => `v${index} = 0.5f * v${(index + 1) % 2000} + 0.25f * v${(index * 7) % 2000} + 1;`)}\n}`,
    'v0 - 1',
  ),
  'a pointer with 2,000 targets': program(
    `${times(2000, (index) => `int v${index};`)}\nint *const all[] = { ${times(2000, (index) => `&v${index},`)} };`,
    'while (pick()) *all[pick() % 2000] = *all[pick() % 2000] / 2 + 7;',
    'v1234 - 7',
  ),
  'a sum of a value that grows through 30 clamps a tick': program(
    `// driftbound: max-clock 100
// driftbound: input wanted() in [-0.2, -0.05]
extern float wanted(void);
float level, total, follower;
static float clamp(float x, float low, float high) { return x < low ? low : x > high ? high : x; }`,
    `while (pick()) {
float target = wanted();
for (int pass = 0; pass < 30; pass++) level += clamp(target - level, -192, 192);
if (pick()) total = level; else total += level;
follower += clamp(total - follower, -1, 1);
// driftbound: tick
}`,
    '(int)total',
  ),
};

export function failingLine(source: string): number {
  return source.split('\n').findIndex((line) => line.includes(FAULT));
}
