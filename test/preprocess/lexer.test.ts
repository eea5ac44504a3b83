import assert from 'node:assert/strict';
import fc from 'fast-check';
import { lex } from '../../server/src/c/preprocess/lexer';
import { relex } from '../../server/src/c/preprocess/relex';
import { expand, onlyProblem, words, written } from './support';

const tokensOf = (text) => lex(text, 'a.c').tokens;

describe('lexer', () => {
  it('takes the longest token', () => {
    assert.equal(words(tokensOf('a+++b>>=1e+5f..0x1p-3 x...y->z')), 'a ++ + b >>= 1e+5f..0x1p-3 x ... y -> z');
  });

  it('tells the kinds of token apart', () => {
    const kinds = tokensOf(String.raw`größe .5 L'\'' u8"a\"b" La"" @ ;`).map((token) => token.kind);
    assert.deepEqual(kinds, [
      'identifier',
      'number',
      'character',
      'string',
      'identifier',
      'string',
      'other',
      'punctuator',
    ]);
  });

  it('joins spliced lines, and keeps the places of the source', () => {
    const source = 'in\\\r\nt x = 1\\ \n2; // a \\\n b\ny';
    assert.equal(words(tokensOf(source)), 'int x = 12 ; y');
    assert.deepEqual(
      tokensOf(source).map((token) => written(source, token)),
      ['in\\\r\nt', 'x', '=', '1\\ \n2', ';', 'y'],
    );
  });

  it('reads digraphs, and spells them as written in a string', () => {
    assert.equal(expand('%:define S(x) %:x\n%:define P a%:%:b\n<% P<:0:> %> S(<:)'), '{ ab [ 0 ] } "<:"');
  });

  it('gives a name one spelling, with or without escapes', () => {
    assert.equal(expand('#define caf\\u00e9 1\ncafé'), '1');
  });

  it('passes over a byte-order mark, a no-break space and Ctrl-Z, with any line ends', () => {
    assert.equal(expand('\ufeff#define A 1\r#define B\u00a02\r\nA B\x1a'), '1 2');
  });

  it('lets an apostrophe stand in text that is skipped', () => {
    assert.equal(expand("#if 0\nit's off\n#endif\nx"), 'x');
  });

  it('reports a comment that is never closed', () => {
    assert.deepEqual([onlyProblem('x /* y').span.start, onlyProblem('#if 1\n/*/').code], [2, 'syntax']);
  });

  it('gives after an edit exactly what a fresh reading gives', () => {
    const piece = fc.constantFrom(
      ...'a 1 e + . < > % : / * /* */ // " \' \\ # #include u00e9 L'.split(' '),
      ' ',
      '\n',
      '\n',
      '\nx ',
      '\r',
      '\\\n',
      '// driftbound: tick\n',
      '/* driftbound: tick */',
    );
    const text = (maxLength) => fc.array(piece, { maxLength, size: 'max' }).map((pieces) => pieces.join(''));
    fc.assert(
      fc.property(text(20), text(3), text(3), text(20), (before, removed, inserted, after) => {
        const [old, edited] = [before + removed + after, before + inserted + after];
        assert.deepEqual(relex(lex(old, 'a.c'), old, edited, 'a.c'), lex(edited, 'a.c'));
      }),
      { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 3000) },
    );
  });

  it('keeps the tokens ahead of an edit', () => {
    const old = lex('a\nb\nc\nd', 'a.c');
    assert.equal(relex(old, 'a\nb\nc\nd', 'a\nb\nc + 1\nd', 'a.c').tokens[0], old.tokens[0]);
  });
});
