import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Preprocessor } from '../../server/src/c/preprocess/preprocessor';
import { at, onlyProblem, preprocess, words } from './support';

const levels = (count, line) => Array.from({ length: count }, (_, level) => `${line(level + 1, level)}\n`).join('');

describe("the preprocessor's limits", () => {
  const bombs = {
    'doubles its text': `#define M0 x\n${levels(40, (n, m) => `#define M${n} M${m} M${m}`)}M40`,
    'doubles into nothing': `#define M0\n${levels(40, (n, m) => `#define M${n} M${m} M${m}`)}M40`,
    'doubles an argument': `#define D(x) x x\n${'D('.repeat(40)}1${')'.repeat(40)}`,
    'doubles a name': `#define C(x) x##x\n#define D(x) C(x)\n${'D('.repeat(40)}a${')'.repeat(40)}`,
    'doubles a string': `#define S(x) #x\n#define D(x) S(x)\n${'D('.repeat(40)}a${')'.repeat(40)}`,
    'is nested without end': `#define I(x) x\n${'I('.repeat(2000)}1${')'.repeat(2000)}`,
  };
  for (const [name, source] of Object.entries(bombs)) {
    it(`stop a macro that ${name}, and go on`, () => {
      const { problems, tokens } = preprocess(`${source} after`);
      assert.deepEqual([problems.map((problem) => problem.code), tokens.at(-1)?.text], [['limit'], 'after']);
    });
  }

  it('stop a file that includes itself twice', () => {
    assert.match(onlyProblem('#include "main.c"\n#include "main.c"').message, /nested more than 200 deep/);
  });

  it('stop headers that each include the next twice', () => {
    const files = { 'main.c': '#include "0.h"', '40.h': '' };
    for (let level = 0; level < 40; level++) files[`${level}.h`] = `#include "${level + 1}.h"\n`.repeat(2);
    assert.match(onlyProblem(files).message, /more than 20 million steps/);
  });

  it('refuse a condition that is nested too deeply', () => {
    for (const opening of ['(', '!', '1?1:'])
      assert.match(onlyProblem(`#if ${opening.repeat(20000)}\n#endif`).message, /nested/);
  });

  it('leave room for deep conditionals and long chains of macros', () => {
    const chain = `#define M0 x\n${levels(5000, (n, m) => `#define M${n} M${m}`)}`;
    assert.equal(words(preprocess(`${chain}${'#if 1\n'.repeat(5000)}M5000\n${'#endif\n'.repeat(5000)}`).tokens), 'x');
  });

  it('cap the list of problems', () => {
    assert.equal(preprocess('#bad\n'.repeat(1000)).problems.length, 201);
  });
});

describe('the preprocessor on broken text', () => {
  const header =
    '#ifndef H\n#define H\n#define CAT(a, b) a ## b\n#define STR(...) #__VA_ARGS__ __VA_OPT__(, ## __VA_ARGS__)\n#endif\n';
  const sample = String.raw`#include "a.h"
// driftbound: input CAT(re, ad)() in [-1_000, LIMIT]
/* driftbound: ignore stall -- why */
#define LIMIT (1 << \
  4)
#if defined(H) && __has_include(<math.h>) || '\0' ? LIMIT / 2 : 0x1fu
_Pragma("pack(1)") int CAT(x, 1) = STR(a, "b\n", /* driftbound: assert x > __LINE__ */ L'c');
#elif 0
#error no
#else
#asm
#endasm
#endif
#pragma push_macro("H")
#line 7 "x.c"
#undef LIMIT
`;

  function check(source, preprocessor) {
    const files = { 'main.c': source, 'a.h': header };
    const unit = preprocess(files, {}, preprocessor);
    for (const { file, start, end } of [
      ...unit.tokens,
      ...[...unit.problems, ...unit.directives].map(({ span }) => span),
    ]) {
      assert.ok(start >= 0 && start <= end && (file !== at('main.c') || end <= source.length));
    }
    unit.directives.forEach(({ position }, index) => {
      assert.ok(position >= (index > 0 ? unit.directives[index - 1].position : 0) && position <= unit.tokens.length);
    });
    assert.deepEqual(unit, preprocess(files));
  }

  it('reads every prefix as a fresh preprocessor does', () => {
    const preprocessor = new Preprocessor();
    for (let length = 0; length <= sample.length; length++) check(sample.slice(0, length), preprocessor);
  });

  it('reads random edits as a fresh preprocessor does', () => {
    const preprocessor = new Preprocessor();
    const pieces = sample.match(/\w+|[^]/g) ?? [];
    const inserted = fc.constantFrom(
      '',
      '\n',
      '\n#',
      '##',
      '...',
      '__VA_OPT__',
      'constructor',
      '__proto__',
      '\0',
      '\ud800',
      ...pieces,
    );
    fc.assert(
      fc.property(fc.array(fc.tuple(fc.nat(pieces.length - 1), fc.nat(2), inserted), { maxLength: 6 }), (edits) => {
        const edited = [...pieces];
        for (const [index, count, piece] of edits) edited.splice(index, count, piece);
        check(edited.join(''), preprocessor);
      }),
      { seed: 2, numRuns: Number(process.env.FUZZ_RUNS ?? 600) },
    );
  });
});
