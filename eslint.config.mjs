import { basename } from 'node:path';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The folders of src/. Each may import only from those before it. */
const LAYERS = [
  ...['bytes', 'format', 'scan', 'conformance', 'reader'].map((name) => `core/${name}`),
  ...['combinators', 'tags', 'value', 'print', 'stream', 'indexed', 'diff', 'cursor'].map((name) => `toolkit/${name}`),
  ...['generator', 'cddl', 'blueprint'].map((name) => `codegen/${name}`),
  'cardano',
  'sdk',
  'cli',
];

/** Only these folders may use Node's modules and globals. */
const NODE_LAYERS = ['sdk', 'cli'];

const layering = LAYERS.map((layer, index) => {
  const later = LAYERS.slice(index + 1).map((each) => `**/${basename(each)}/*`);
  const rules = NODE_LAYERS.includes(layer)
    ? { 'no-restricted-imports': ['error', { patterns: later }] }
    : {
        'no-restricted-imports': ['error', { patterns: ['node:*', '../index', '../../index', ...later] }],
        'no-restricted-globals': ['error', 'Buffer', 'process'],
      };
  return { files: [`src/${layer}/**`], rules };
});

export default defineConfig(
  { ignores: ['dist', '.compiled', '.wireit', 'coverage', '.stryker-tmp'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      curly: ['error', 'multi-line'],
      'sort-imports': ['error', { ignoreCase: true, ignoreDeclarationSort: true }],
    },
  },
  {
    files: ['src/**', 'docs/examples/**'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'no-eval': 'error',
      'no-new-func': 'error',
    },
  },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  // As a release generated them.
  { files: ['tests/released/cd953fe/**'], rules: { 'sort-imports': 'off' } },
  layering,
);
