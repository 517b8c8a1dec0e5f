import typescript from '@rollup/plugin-typescript';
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
    plugins: [compile(), pureEnums],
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
