import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The folders of src/. Each may import only from those before it. */
const LAYERS = [
  'bytes',
  'format',
  'scan',
  'conformance',
  'reader',
  'compose',
  'tags',
  'value',
  'print',
  'stream',
  'indexed',
  'diff',
  'match',
  'generator',
  'cddl',
  'blueprint',
  'cardano',
  'register',
  'cli',
];

const layering = LAYERS.slice(0, LAYERS.indexOf('register')).map((layer, index) => ({
  files: [`src/${layer}/**`],
  rules: {
    'no-restricted-imports': [
      'error',
      { patterns: ['node:*', '../index', ...LAYERS.slice(index + 1).map((later) => `**/${later}/*`)] },
    ],
    'no-restricted-globals': ['error', 'Buffer', 'process'],
  },
}));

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
