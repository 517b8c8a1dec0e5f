import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The folders of src/. Each may import only from those before it. */
const LAYERS = ['format', 'conformance', 'reader', 'tags', 'value', 'diagnostic', 'stream', 'indexed', 'cli'];

const layering = LAYERS.slice(0, -1).map((layer, index) => ({
  files: [`src/${layer}/**`],
  rules: {
    'no-restricted-imports': [
      'error',
      { patterns: ['node:*', '../index', ...LAYERS.slice(index + 1).map((later) => `../${later}/*`)] },
    ],
    'no-restricted-globals': ['error', 'Buffer', 'process', 'TextEncoder'],
  },
}));

export default defineConfig(
  { ignores: ['dist', 'coverage', '.stryker-tmp'] },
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
  layering,
);
