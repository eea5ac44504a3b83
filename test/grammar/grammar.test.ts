/** Runs the grammars through VS Code's own tokenizer. */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createOnigScanner, createOnigString, loadWASM } from 'vscode-oniguruma';
import { INITIAL, Registry } from 'vscode-textmate';
import { contributes } from '../../package.json';
import { DIRECTIVES } from '../../server/src/ir/directives';

/** C's comments, with the scopes that VS Code gives them. The editor test uses the real grammar. */
const C = {
  scopeName: 'source.c',
  patterns: [
    { name: 'comment.line.double-slash.c', begin: '//', end: '(?<=\\n)(?<!\\\\\\n)' },
    { name: 'comment.block.c', begin: '/\\*', end: '\\*/' },
    { name: 'string.quoted.double.c', begin: '"', end: '"' },
  ],
};

async function load(scopeName) {
  await loadWASM(readFileSync(require.resolve('vscode-oniguruma/release/onig.wasm')));
  const registry = new Registry({
    onigLib: Promise.resolve({ createOnigScanner, createOnigString }),
    async loadGrammar(scope) {
      const { path } = contributes.grammars.find((each) => each.scopeName === scope) ?? {};
      return path ? JSON.parse(readFileSync(join(__dirname, '..', '..', path), 'utf8')) : C;
    },
    getInjections: (scope) =>
      contributes.grammars.filter((each) => each.injectTo?.includes(scope)).map((each) => each.scopeName),
  });
  const grammar = await registry.loadGrammar(scopeName);
  /** The innermost scope of each character of `text`, without its language. */
  return (text) => {
    let state = INITIAL;
    return text.split('\n').flatMap((line) => {
      const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
      state = ruleStack;
      const scopeAt = (index) => tokens.findLast((token) => token.startIndex <= index).scopes.at(-1);
      return Array.from({ length: line.length + 1 }, (_, index) => scopeAt(index));
    });
  };
}

describe('the grammars', () => {
  const tokenizers = {};
  before(async () => {
    for (const language of ['c', 'drift']) tokenizers[language] = await load(`source.${language}`);
  });

  /** `expected` gives, for pieces of `text`, how the scope of all their characters begins. */
  function check(language, text, expected) {
    const scopes = tokenizers[language](text);
    for (const [piece, scope] of Object.entries(expected)) {
      const start = text.lastIndexOf(piece);
      assert.ok(start >= 0, piece);
      for (const found of scopes.slice(start, start + piece.length)) {
        assert.ok(found.startsWith(scope), `"${piece}" is ${found}, not ${scope}, in: ${text}`);
      }
    }
  }

  it('colour every directive and each of its choices, in each kind of comment', () => {
    for (const language of ['c', 'drift']) {
      for (const [open, close] of [
        ['// ', ''],
        ['//', ''],
        ['/// ', ''],
        ['/* ', ' */'],
        ['/*\n * ', '\n */'],
      ]) {
        for (const { name, form, choices = [] } of DIRECTIVES) {
          check(language, `x; ${open}driftbound: ${form}${close}`, { 'driftbound:': 'keyword', [name]: 'storage' });
          for (const choice of choices)
            check(language, `${open}driftbound: ${name} ${choice}${close}`, { [choice]: 'support' });
        }
      }
    }
  });

  it('colour the parts of a directive', () => {
    check('c', '// driftbound: input read_gyro() in [-2_000, 3.6e+6 * GAIN]', {
      read_gyro: 'entity.name.function',
      in: 'keyword.control',
      '2_000': 'constant.numeric',
      '3.6e+6': 'constant.numeric',
      GAIN: 'variable',
    });
    check('c', '// driftbound: max-clock 30 days', { '30 days': 'constant.numeric' });
  });

  it('end a directive at its remark, its line or its comment', () => {
    check('c', '// driftbound: ignore stall -- 3 is fine\nnext', { '3 is fine': 'comment', next: 'source.c' });
    check('c', '/* driftbound: assume a*b > 0*/ next', { '*/': 'comment', next: 'source.c' });
    check('c', '/* driftbound: tick\nprose */ next', { prose: 'comment', next: 'source.c' });
  });

  it('leave prose, strings and unknown names alone', () => {
    check('c', '// see driftbound: tick', { 'driftbound: tick': 'comment' });
    check('c', '"// driftbound: tick"', { 'driftbound: tick': 'string' });
    check('c', '// driftbound: ticks', { ticks: 'variable' });
  });

  it('colour the model language', () => {
    check('drift', 'const α′ = [−0.5; 1e-3]\nwhile (true) { if (ticker ≤ x1 × ℝ) skip; tick } // done', {
      const: 'storage',
      'α′': 'variable',
      '−': 'keyword.operator',
      '1e-3': 'constant.numeric',
      while: 'keyword.control',
      true: 'constant.language',
      ticker: 'variable',
      '≤': 'keyword.operator',
      x1: 'variable',
      ℝ: 'constant.language',
      tick: 'keyword.control',
      done: 'comment',
    });
  });
});
