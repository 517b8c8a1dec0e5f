// docs/architecture.md says which of these files each kind of consumer gets, and why.
import { createRequire } from 'node:module';
import { relative, sep } from 'node:path';
import replace from '@rollup/plugin-replace';
import typescript from '@rollup/plugin-typescript';
import { dts } from 'rollup-plugin-dts';

/** Types are checked by `npm run typecheck`. */
const compile = () =>
  typescript({
    include: ['src/**/*.ts'],
    outDir: 'dist',
    noEmit: false,
    noCheck: true,
    sourceMap: true,
    inlineSources: true,
  });

/** Enums are `const` in the source so that our loops get literals. Users get ordinary ones, as from the SDK. */
const ordinaryEnums = replace({ 'declare const enum': 'declare enum', preventAssignment: true });

/** A file for each folder of src/, so that a bundler can leave out all of one that is not used. */
function chunkOf(id, { getModuleInfo }) {
  return getModuleInfo(id).isEntry ? undefined : relative('src', id).split(sep)[0];
}

/** `export *` from CommonJS would add a name that newer versions of Node make up, so the names are listed. */
const listedExports = (name) =>
  replace({
    'export *': () => `export { ${Object.keys(createRequire(import.meta.url)(`./dist/${name}.cjs`)).join(', ')} }`,
    delimiters: ['', ''],
    preventAssignment: true,
  });

export default [
  {
    input: { index: 'src/index.ts', cli: 'src/cli/main.ts' },
    output: {
      dir: 'dist',
      sourcemap: true,
      manualChunks: chunkOf,
      chunkFileNames: 'parts/[name].js',
      minifyInternalExports: false,
      hoistTransitiveImports: false,
    },
    external: /^node:/,
    plugins: [compile()],
  },
  { input: 'src/index.ts', output: { file: 'dist/index.cjs', format: 'cjs', sourcemap: true }, plugins: [compile()] },
  {
    input: 'src/index.mjs',
    output: [{ file: 'dist/index.mjs', plugins: [listedExports('index')] }, { file: 'dist/index.d.mts' }],
    external: /\.cjs$/,
  },
  {
    input: 'src/index.ts',
    output: ['dist/index.d.ts', 'dist/index.d.cts'].map((file) => ({ file, plugins: [ordinaryEnums] })),
    plugins: [dts()],
  },
];
