import assert from 'node:assert/strict';
import { expand, onlyProblem, preprocess, written } from './support';

describe('macros', () => {
  const cases = [
    ['rescan with the text that follows', '#define A B\n#define B(x) [x]\nA(1) A', '[ 1 ] B'],
    ['do not expand within themselves', '#define a a b\n#define b a\na b', 'a a a b'],
    ['stay unexpanded once met within themselves', '#define id(x) x\n#define r 1 r\nid(id(r))', '1 r'],
    ['are enabled again after their text', '#define f(a) a*g\n#define g(a) f(a)\nf(2)(9)', '2 * 9 * g'],
    ['need a parenthesis right after the name to take arguments', '#define A (x) x\nA', '( x ) x'],
    [
      'take arguments over several lines and conditionals',
      '#define F(a, b) b a\nF\n((1, 2),\n#if 0\n3\n#else\n4\n#endif\n)',
      '4 ( 1 , 2 )',
    ],
    [
      'stringify as written',
      '#define S(x) #x\n#define N 1\nS(  N  +"a\\n"/**/\'"\' ) S()',
      String.raw`"N +\"a\\n\" '\"'" ""`,
    ],
    [
      'keep spacing through expansion',
      '#define S(x) #x\n#define T(x) S(x)\n#define E\n#define P(a) [a] a\nT(a E+P( b))',
      '"a +[b] b"',
    ],
    [
      'paste before expanding',
      '#define C(a, b) a##b\n#define x 1\n#define xy 2\nC(x, y) C(<, <=) C(1e, +) C(L, "s")',
      '2 <<= 1e+ L"s"',
    ],
    ['paste empty arguments', '#define C(a, b, c) - a##b##c\nC(,,) C(1,,3) C(,2,)', '- - 13 - 2'],
    ['paste as vendors do where no token results', '#define M(s) s##.field\nM(a)', 'a . field'],
    [
      'take variable arguments',
      '#define V(a, ...) a(__VA_ARGS__) #__VA_ARGS__\nV(f, 1,2) V(g)',
      'f ( 1 , 2 ) "1,2" g ( ) ""',
    ],
    ['drop the GNU comma', '#define L(f, rest...) p(f, ## rest)\nL(1) L(1,) L(1, 2)', 'p ( 1 ) p ( 1 , ) p ( 1 , 2 )'],
    [
      'drop the GNU comma with no named parameter',
      '#define L(...) p(0, ##__VA_ARGS__)\nL() L(1)',
      'p ( 0 ) p ( 0 , 1 )',
    ],
    [
      'know __VA_OPT__',
      '#define E\n#define O(a, ...) a __VA_OPT__(, a##a) ;\nO(x) O(x, E) O(x, 1)',
      'x ; x ; x , xx ;',
    ],
    ['can be pushed and popped', '#define A 1\n#pragma push_macro("A")\n#undef A\nA\n#pragma pop_macro("A")\nA', 'A 1'],
    [
      'give lines and counts',
      '#define L __LINE__\nL __COUNTER__ __COUNTER__\n#line 70 "b.c"\nL __FILE__',
      '2 0 1 70 "b.c"',
    ],
  ];
  for (const [name, source, expected] of cases) it(name, () => assert.equal(expand(source), expected));

  it('come from the command line', () => {
    const unit = { defines: ['A', 'B=x=2', 'F(a)=a+a', 'E='], undefines: ['__GNUC__'] };
    assert.equal(expand('A B F(3) E __GNUC__', { unit }), '1 x = 2 3 + 3 __GNUC__');
    assert.match(onlyProblem('', { unit: { defines: ['1=2'] } }).message, /`1=2`/);
  });

  it('put a body at the outermost use, and leave an argument where it is written', () => {
    const source = '#define INNER(a) a / 0\n#define OUTER(a) INNER(a)\nOUTER( x )';
    const places = preprocess(source).tokens.map((token) => [written(source, token), token.macro]);
    assert.deepEqual(places, [
      ['x', undefined],
      ['OUTER( x )', 'OUTER'],
      ['OUTER( x )', 'OUTER'],
    ]);
  });

  it('pass on the pragmas that matter', () => {
    const { tokens } = preprocess(
      '#pragma pack(push, 1)\n#pragma GCC diagnostic pop\n#define P(x) _Pragma(#x)\na P(pack()) b',
    );
    assert.deepEqual(
      tokens.map((token) => `${token.kind} ${token.text}`),
      ['pragma pack(push, 1)', 'identifier a', 'pragma pack()', 'identifier b'],
    );
  });

  it('turn a block of assembly into one statement', () => {
    for (const source of ["#asm\n ld a, #1 ; it's\n#endasm\nx", '#pragma ASM\nNOP\n#pragma ENDASM\nx']) {
      assert.equal(expand(source), '__asm__ ( "block" : : : "memory" ) ; x');
    }
  });

  const faults: [string, RegExp][] = [
    ['#define F(a, b) a\nF(1)', /takes 2 arguments, but is given 1/],
    ['#define F(a) a\nF(1', /never closed/],
    ['#define F(a, a) a', /distinct names/],
    ['#define F(a) #b', /followed by a parameter/],
    ['#define F ## a', /each side/],
    ['#define C(a, b) a##b\nC(/, /)', /does not give a token/],
    ['#define', /needs the name/],
    ['#inclde <a.h>', /Unknown preprocessor directive `#inclde`/],
    ['#error Pick a board', /^#error Pick a board$/],
    ['_Pragma(1)', /needs a string/],
  ];
  for (const [source, message] of faults) {
    it(`report ${JSON.stringify(source)}`, () => assert.match(onlyProblem(source).message, message));
  }
});

describe('conditionals', () => {
  const holds = (condition, options = {}) =>
    expand(`#define ONE 1\n#define HAS defined(ONE)\n#if ${condition}\ny\n#endif`, options) === 'y';
  const truths = [
    '1 + 2 * 3 == 7 && 7 / -2 == -3 && -7 % 2 == -1',
    '-1 > 0u',
    '(0 ? 1u : -1) > 0',
    '-1 >> 1 == -1',
    '1 << 63 < 0',
    '0xffffffffffffffff == -1 && 010 == 8 && 0b11 == 3ULL',
    '1 || 1 / 0',
    '!(0 && 1 % 0)',
    '1 ? 2 : 1 / 0',
    "'\\n' == 10 && 'ab' == 24930",
    'defined ONE && !defined(TWO) && !TWO',
    'HAS',
    '(1 | 6 & 3 ^ 1) == 3',
    'defined __has_include && !__has_builtin(x)',
  ];
  for (const condition of truths)
    it(`find ${condition} true`, () => assert.deepEqual([holds(condition), holds(`!(${condition})`)], [true, false]));

  it("follow the sign of the target's char", () => {
    assert.deepEqual([holds("'\\xff' < 0"), holds("'\\xff' < 0", { forcedTarget: 'x86_64' })], [false, true]);
  });

  it('take one group, and do not evaluate the others', () => {
    assert.equal(expand('#if 0\n#if (\n#else\n#bad\n#endif\n#elifndef A\nb\n#elif 1/0\nc\n#else\nd\n#endif'), 'b');
  });

  const faults: [string, RegExp][] = [
    ['#if 1\n', /no `#endif`/],
    ['#endif', /no `#if`/],
    ['#if 0\n#else\n#else\n#endif', /after `#else`/],
    ['#if 1/0\n#endif', /divides by zero/],
    ['#if 1.5\n#endif', /not an integer/],
    ['#if F(1)\n#endif', /`F` is not defined/],
    ['#if\n#endif', /expected a value/],
    ['#ifdef\n#endif', /name of a macro/],
  ];
  for (const [source, message] of faults) {
    it(`report ${JSON.stringify(source)}`, () => assert.match(onlyProblem(source).message, message));
  }
});
