import { basename } from 'node:path';
import typescript from '@rollup/plugin-typescript';
import { transform } from 'esbuild';
import { dts } from 'rollup-plugin-dts';

const compile = () => typescript({ include: ['src/**/*.ts'], noEmit: false, noEmitOnError: true, outDir: 'dist' });

/** TypeScript emits an enum as a statement with side effects. As a pure expression, a bundler can drop it. */
const pureEnums = {
  name: 'pure-enums',
  transform: (code) =>
    code.replace(
      /var (\w+);\s*\(function \(\1\) \{([^]*?)\}\)\(\1 \|\| \(\1 = \{\}\)\);/g,
      'const $1 = /* @__PURE__ */ (($1) => {$2    return $1;\n})({});',
    ),
};

/**
 * Members of the reader's internal objects. Minifiers must leave property names alone, so these are shortened here, for
 * the sake of users' bundles. None may be the name of a public member, or of a built-in one that the library uses.
 */
const INTERNAL_MEMBERS = `blamesData checked copy count current depthLimit end ended expected found frames head identity
  input items key kind labels lastTag left numbers open openMap origin outer pass previous saved seen start starts unwind`;

const mangleProps = new RegExp(`^(${INTERNAL_MEMBERS.replace(/\s+/g, '|')})$`);

const shortMembers = {
  name: 'short-members',
  renderChunk: async (code) => (await transform(code, { mangleProps })).code,
};

const FOR_BROWSERS = {
  'build.ts': 'export const QUICK_PATHS = false;',
  'node-buffer.ts': 'export const NodeBuffer = undefined;',
};

/** Leaves out the quick paths, and those that only Node can take. */
const forBrowsers = {
  name: 'for-browsers',
  load: (id) => FOR_BROWSERS[basename(id)] ?? null,
};

/** Enums are `const` in the source so that our loops get literals. Users get ordinary ones, as from the SDK. */
const ordinaryEnums = {
  name: 'ordinary-enums',
  renderChunk: (code) => code.replaceAll('declare const enum', 'declare enum'),
};

export default [
  {
    input: 'src/index.ts',
    output: [
      { file: 'dist/index.js', format: 'es' },
      { file: 'dist/index.cjs', format: 'cjs' },
    ],
    plugins: [compile(), pureEnums, shortMembers],
  },
  {
    input: 'src/index.ts',
    output: { file: 'dist/browser.js', format: 'es' },
    plugins: [forBrowsers, compile(), pureEnums, shortMembers],
  },
  {
    input: 'src/index.ts',
    output: [{ file: 'dist/index.d.ts' }, { file: 'dist/index.d.cts' }],
    plugins: [dts(), ordinaryEnums],
  },
  {
    input: 'src/cli/main.ts',
    output: { file: 'dist/cli.js', format: 'es' },
    external: /^node:/,
    plugins: [compile(), pureEnums],
  },
];
