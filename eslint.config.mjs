import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const CORE = ['numeric', 'ir', 'terms', 'domains'];
/** The front ends read the engine's vocabulary and share the wording, but run nothing except through `analysis`. */
const OVER_ANALYSIS = ['analysis', 'project', 'ir', 'engine/contract'];

/** What each folder of server/src may import, beside itself. Data flows one way; see docs/architecture.md. */
const LAYERS = {
  numeric: [],
  ir: ['numeric'],
  terms: ['numeric', 'ir'],
  domains: ['numeric', 'ir', 'terms'],
  engine: CORE,
  c: ['numeric', 'ir'],
  model: ['numeric', 'ir'],
  project: ['ir', 'c'],
  analysis: [...CORE, 'engine', 'c', 'model', 'project'],
  cli: OVER_ANALYSIS,
  lsp: OVER_ANALYSIS,
};
const WITH_INPUT_AND_OUTPUT = ['project', 'cli', 'lsp'];

function importRules(layer, allowed) {
  const others = Object.keys(LAYERS).filter((each) => each !== layer);
  const exceptions = allowed.map((each) => `(?!${each}(/|$))`).join('');
  return [
    {
      regex: `^(\\.\\./)+${exceptions}(${others.join('|')})/`,
      message: `${layer}/ may import ${allowed.join(', ') || 'no other folder'}.`,
    },
    { regex: '(^|/)(client/src|test|bench)/', message: 'The server stands alone.' },
    layer !== 'lsp' && { regex: '^vscode', message: 'Only lsp/ knows LSP.' },
    !WITH_INPUT_AND_OUTPUT.includes(layer) && {
      regex: '^(node:)?(fs|child_process|net|https?|worker_threads|process)(/|$)',
      message: `${layer}/ does no I/O.`,
    },
  ].filter(Boolean);
}

const restrictImports = (files, patterns) => ({
  files: [files],
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

export default defineConfig(
  { ignores: ['dist/', '.editor-test/'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: 'error',
      'prefer-const': ['error', { destructuring: 'all' }],
      '@typescript-eslint/no-explicit-any': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  { files: ['test/**'], languageOptions: { globals: globals.mocha } },
  {
    files: ['server/src/**', 'client/src/**'],
    rules: {
      'no-console': 'error',
      'max-lines': ['error', 500],
      'no-restricted-syntax': [
        'error',
        {
          selector: ':matches(Program, Program > ExportNamedDeclaration) > VariableDeclaration[kind!="const"]',
          message: 'No module keeps global mutable state.',
        },
      ],
    },
  },
  Object.entries(LAYERS).map(([layer, allowed]) =>
    restrictImports(`server/src/${layer}/**`, importRules(layer, allowed)),
  ),
  restrictImports('client/src/**', [
    { regex: '/server/src/(?!lsp/protocol$)', message: 'The client does no analysis.' },
  ]),
);
