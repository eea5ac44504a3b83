import assert from 'node:assert/strict';
import { Preprocessor } from '../../server/src/c/preprocess/preprocessor';
import { at, expand, onlyProblem, preprocess, words, written } from './support';

const searching = (...folders) => ({ unit: { includePaths: folders.map(at) } });

describe('includes', () => {
  it('look beside the file, then in the folders, then in the workspace', () => {
    const files = {
      'main.c': '#include "a.h"\n#include <a.h>\n#include "b.h"',
      'a.h': '1',
      'inc/a.h': '2',
      'elsewhere/a.h': '3',
      'elsewhere/b.h': '4',
    };
    assert.equal(expand(files, searching('inc')), '1 2 4');
  });

  it('keep -iquote folders from angle brackets', () => {
    const files = { 'main.c': '#include "a.h"\n#include <a.h>', 'q/a.h': '1', 'inc/a.h': '2' };
    assert.equal(expand(files, { unit: { includePaths: [at('inc')], quoteIncludePaths: [at('q')] } }), '1 2');
  });

  it('take backslashes, odd names and macros', () => {
    const main = '#include "sub\\new.h"\n#include <sub//it\'s.h>\n#define H(x) <sub/x.h>\n#include H(new)';
    assert.equal(expand({ 'main.c': main, 'sub/new.h': '1', "sub/it's.h": '2' }, searching('.')), '1 2 1');
  });

  it('go on with #include_next, as far as the built-in header', () => {
    const files = {
      'main.c': '#include <stdbool.h>\ntrue',
      'a/stdbool.h': 'a\n#include_next <stdbool.h>',
      'b/stdbool.h': 'b\n#include_next <stdbool.h>',
    };
    assert.equal(expand(files, searching('a', 'b')), 'a b 1');
  });

  it("prefer built-in headers to look-alikes and to a toolchain's", () => {
    const files = {
      'main.c': '#include "assert.h"\nassert(x)',
      'elsewhere/assert.h': '',
      'libc/assert.h': '',
      'libc/stdio.h': '',
      'libc/stdlib.h': '',
    };
    assert.equal(expand(files, searching('libc')), '__driftbound_assert ( x )');
  });

  it('honour #pragma once and guards, but not what only looks like a guard', () => {
    const files = {
      'main.c':
        ['once', 'guard', 'else', 'tail'].map((name) => `#include "${name}.h"\n`.repeat(2)).join('') +
        '#undef G\n#include "guard.h"',
      'once.h': '#pragma once\no',
      'guard.h': '#if !defined(G)\n#define G\ng\n#endif',
      'else.h': '#ifndef E\n#define E\n#else\ne\n#endif',
      'tail.h': '#ifndef T\n#define T\n#endif\nt',
    };
    assert.equal(expand(files), 'o g e t t g');
  });

  it('answer __has_include', () => {
    assert.equal(
      expand({
        'main.c': '#if __has_include("a.h") && __has_include(<sys/types.h>) && !__has_include(<b.h>)\ny\n#endif',
        'a.h': '',
      }),
      'y',
    );
  });

  it('read forced includes first', () => {
    assert.equal(expand({ 'main.c': 'A', 'a.h': '#define A 1' }, { unit: { forcedIncludes: [at('a.h')] } }), '1');
  });

  it('give one problem for a missing header, and go on', () => {
    const source = '#include "board.h"\n#include "board.h"\n#if VERSION(2)\n#endif\n#error no board\nx';
    const { code, message, span } = onlyProblem(source);
    assert.deepEqual(
      [code, written(source, span), words(preprocess(source).tokens)],
      ['missing-header', '"board.h"', 'x'],
    );
    assert.match(message, /Add its folder to "include" in driftbound.json, or pass -I/);
  });

  it('say why a file cannot be read', () => {
    const binary = { kind: 'unreadable', reason: 'it is a binary file' };
    assert.match(
      onlyProblem({ 'main.c': '#include "a.h"', 'a.h': binary }).message,
      /`a.h` cannot be read: it is a binary file/,
    );
    assert.match(onlyProblem({ 'main.c': binary }).message, /cannot be read: it is a binary file/);
  });
});

describe("the preprocessor's cache", () => {
  it('gives the same unit until something that it rests on changes', () => {
    const preprocessor = new Preprocessor();
    const files = { 'main.c': '#include "a.h"\nA' };
    const run = (options = {}) => preprocess(files, options, preprocessor);
    assert.equal(run(), run());
    files['elsewhere/a.h'] = '#define A 1';
    assert.equal(words(run().tokens), '1');
    files['a.h'] = '#define A 2';
    assert.equal(words(run().tokens), '2');
    files['a.h'] = '#define A B';
    assert.equal(words(run().tokens), 'B');
    assert.equal(words(run({ unit: { defines: ['B=3'] } }).tokens), '3');
  });

  it('is unharmed by a cancellation', () => {
    const preprocessor = new Preprocessor();
    const source = `#define A(x) x x x x x x x x\n${'A(A(A(A(1))))'.repeat(20)}`;
    let polls = 0;
    const checkpoint = () => assert.ok(++polls < 3, 'cancelled');
    assert.throws(() => preprocess(source, { checkpoint }, preprocessor), /cancelled/);
    assert.equal(preprocess(source, {}, preprocessor).tokens.length, 20 * 8 ** 4);
  });
});
