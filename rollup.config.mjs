// docs/architecture.md says which of these files each kind of consumer gets, and why.
import { createRequire } from 'node:module';
import { relative, sep } from 'node:path';
import replace from '@rollup/plugin-replace';
import typescript from '@rollup/plugin-typescript';
import { dts } from 'rollup-plugin-dts';

const LIBRARY = { index: 'src/index.ts' };
const GENERATOR = { cddl: 'src/cddl/index.ts', blueprint: 'src/blueprint/index.ts' };
const inRegister = (...names) => Object.fromEntries(names.map((name) => [name, `src/register/${name}.ts`]));
const STAND_INS = inRegister('sdk-reader', 'sdk-errors');
const SDK_TOOLS = inRegister('register', 'plugins', 'jest-resolver');

const external = [/^node:/, 'cbor-reader', /\.cjs$/];

/** Types are checked by `npm run typecheck`. */
const compiled = (input, output) => ({
  input,
  output: { dir: 'dist', sourcemap: true, hoistTransitiveImports: false, ...output },
  external,
  plugins: [
    typescript({
      include: ['src/**/*.ts'],
      outDir: 'dist',
      noEmit: false,
      noCheck: true,
      sourceMap: true,
      inlineSources: true,
    }),
  ],
});

/** A file for each folder of src/, so that a bundler can leave out all of one that is not used. It cannot drop an enum alone. */
function byFolder(id, { getModuleInfo }) {
  const [folder, file] = relative('src', id).split(sep);
  if (getModuleInfo(id).isEntry) return undefined;
  // These import the library by its name, which for the command would be a second copy of it.
  if (file === 'compile.ts' || file === 'compiled.ts') return `${folder}-compile`;
  return file === 'enums.ts' ? 'enums' : folder;
}

const COMMON_JS = { format: 'cjs', entryFileNames: '[name].cjs', chunkFileNames: '[name].cjs' };

/** `export *` from CommonJS would add a name that newer versions of Node make up, so the names are listed. */
function wrapper(name, input) {
  const names = () => Object.keys(createRequire(import.meta.url)(`./dist/${name}.cjs`)).join(', ');
  const listed = replace({ 'export *': () => `export { ${names()} }`, delimiters: ['', ''], preventAssignment: true });
  return {
    input,
    output: [{ file: `dist/${name}.mjs`, plugins: [listed] }, { file: `dist/${name}.d.mts` }],
    external,
    makeAbsoluteExternalsRelative: false,
  };
}

/** Enums are `const` in the source so that our loops get literals. Users get ordinary ones, as from the SDK. */
const ordinaryEnums = replace({ 'declare const enum': 'declare enum', preventAssignment: true });

const declared = (input) => ({
  input,
  output: { dir: 'dist', entryFileNames: '[name].d.cts', plugins: [ordinaryEnums] },
  external,
  plugins: [dts()],
});

export default [
  compiled(
    { ...LIBRARY, ...GENERATOR, ...STAND_INS, cli: 'src/cli/main.ts' },
    { manualChunks: byFolder, chunkFileNames: 'parts/[name].js', minifyInternalExports: false },
  ),
  compiled(LIBRARY, COMMON_JS),
  compiled({ ...GENERATOR, ...STAND_INS, ...SDK_TOOLS, ...inRegister('hooks', 'loader') }, COMMON_JS),
  wrapper('index', 'src/index.mjs'),
  wrapper('cddl', 'src/cddl/index.mjs'),
  wrapper('blueprint', 'src/blueprint/index.mjs'),
  declared({ ...LIBRARY, cddl: GENERATOR.cddl, ...SDK_TOOLS }),
  // Apart, so that the options which both generators have are in each file, and not in a third.
  declared({ blueprint: GENERATOR.blueprint }),
];
