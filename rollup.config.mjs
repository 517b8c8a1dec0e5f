// Bundles what `tsc` has written to .compiled/. docs/architecture.md says which files each kind of consumer gets, and
// why.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join, relative, resolve, sep } from 'node:path';
import replace from '@rollup/plugin-replace';
import { dts } from 'rollup-plugin-dts';

const COMPILED = '.compiled/src';

const LIBRARY = { index: 'index' };
const GENERATOR = { cddl: 'codegen/cddl/index', blueprint: 'codegen/blueprint/index' };
const inSdk = (...names) => Object.fromEntries(names.map((name) => [name, `sdk/${name}`]));
const STAND_INS = inSdk('sdk-reader', 'sdk-errors');
const SDK_TOOLS = inSdk('register', 'plugins', 'jest-resolver');

const CARDANO = { cardano: 'cardano/index' };

const filesOf = (entries, extension) =>
  Object.fromEntries(Object.entries(entries).map(([name, path]) => [name, `${COMPILED}/${path}${extension}`]));

const external = [/^node:/, /^cbor-reader$/, /\.cjs$/, /^@noble\//, /^@scure\//];

/**
 * Whether an import is external in the build that also contains the library. Only the replacements for the SDK's
 * modules keep importing `cbor-reader` by name. Otherwise the command would load two copies of the library.
 */
const externalBesideLibrary = (id, importer) =>
  id === 'cbor-reader' ? importer.includes(join('src', 'sdk')) : external.some((pattern) => pattern.test(id));

/** Loads each compiled file with its source map, so that the bundles' maps point to src/, which is published too. */
const fromCompiler = {
  name: 'from-compiler',
  resolveId: (id) => (id === 'cbor-reader' ? resolve(COMPILED, 'index.js') : null),
  load: (id) => ({ code: readFileSync(id, 'utf8'), map: readFileSync(`${id}.map`, 'utf8') }),
};

const compiled = (entries, output, isExternal = external) => ({
  input: filesOf(entries, '.js'),
  output: { dir: 'dist', sourcemap: true, sourcemapExcludeSources: true, hoistTransitiveImports: false, ...output },
  external: isExternal,
  plugins: [fromCompiler],
});

/** Whether a module of src/cardano imports an optional package, directly or through others of that folder. */
function needsOptionalPackage(id, getModuleInfo) {
  const reached = new Set([id]);
  for (const each of reached) {
    if (/^@(noble|scure)\//.test(each)) return true;
    if (each.includes(join('src', 'cardano'))) getModuleInfo(each).importedIds.forEach((next) => reached.add(next));
  }
  return false;
}

/** The folders of src/ whose subfolders each get a chunk. */
const SPLIT_FOLDERS = ['core', 'toolkit', 'codegen'];

/**
 * Makes a chunk for each folder, so that a bundler can leave out all of one that is not used. Enums get their own
 * chunk, because a bundler cannot drop an unused enum from a file that it keeps.
 */
function byFolder(id, { getModuleInfo }) {
  const [folder, subfolder] = relative(COMPILED, id).split(sep);
  if (getModuleInfo(id).isEntry) return undefined;
  // The modules that need the optional packages get their own chunk, which the command loads only for --view.
  if (folder === 'cardano' && needsOptionalPackage(id, getModuleInfo)) return 'cardano-view';
  if (basename(id) === 'enums.js') return 'enums';
  return SPLIT_FOLDERS.includes(folder) ? subfolder : folder;
}

const COMMON_JS = { format: 'cjs', entryFileNames: '[name].cjs', chunkFileNames: '[name].cjs' };

/**
 * Writes what Node loads for `import`: NAME.mjs, which re-exports NAME.cjs by way of NAME-exports.cjs.
 *
 * Node scans the whole source of an imported CommonJS file for its export names, which took longer than running the
 * library. So it is given the small file to scan. That file assigns each name, because Node would follow
 * `module.exports = require(…)` and scan the large file too. NAME.mjs lists the names as well, because `export *` would
 * add a name that newer versions of Node make up.
 */
const importEntry = (name) => ({
  name: 'import-entry',
  generateBundle() {
    const names = Object.keys(createRequire(import.meta.url)(`./dist/${name}.cjs`));
    const emit = (fileName, lines) => this.emitFile({ type: 'asset', fileName, source: `${lines.join('\n')}\n` });
    emit(`${name}-exports.cjs`, [
      "'use strict';",
      `const entry = require('./${name}.cjs');`,
      ...names.map((each) => `exports.${each} = entry.${each};`),
    ]);
    emit(`${name}.mjs`, [`export { ${names.join(', ')} } from './${name}-exports.cjs';`]);
  },
});

/** Builds NAME.d.mts, the declarations for `import`, which re-export those for `require`. */
const declaredForImport = (name, input, plugins = []) => ({
  input,
  output: { file: `dist/${name}.d.mts` },
  external,
  makeAbsoluteExternalsRelative: false,
  plugins,
});

const wrapper = (name, input) => declaredForImport(name, input, [importEntry(name)]);

/**
 * Removes `const` from the declarations of enums. They are `const` in the source so that their members compile to
 * literals in our loops, but users get ordinary enums, as they do from the SDK.
 */
const ordinaryEnums = replace({ 'declare const enum': 'declare enum', preventAssignment: true });

const declared = (entries) => ({
  input: filesOf(entries, '.d.ts'),
  output: { dir: 'dist', entryFileNames: '[name].d.cts', plugins: [ordinaryEnums] },
  external,
  plugins: [dts()],
});

export default [
  compiled(
    { ...LIBRARY, ...GENERATOR, ...STAND_INS, ...inSdk('vitest-setup'), cli: 'cli/main' },
    { manualChunks: byFolder, chunkFileNames: 'parts/[name].js', minifyInternalExports: false },
    externalBesideLibrary,
  ),
  compiled(LIBRARY, COMMON_JS),
  compiled({ ...GENERATOR, ...STAND_INS, ...SDK_TOOLS, ...inSdk('hooks', 'loader') }, COMMON_JS),
  // The Cardano entry defines no class of its own, so it is safe to build it in both formats. With an ES module build,
  // `import` does not have to `require` the peer dependencies, which are ES modules only.
  compiled(CARDANO, COMMON_JS),
  compiled(CARDANO, { entryFileNames: '[name].mjs' }),
  declaredForImport('cardano', 'src/cardano/index.mjs'),
  wrapper('index', 'src/index.mjs'),
  wrapper('cddl', 'src/codegen/cddl/index.mjs'),
  wrapper('blueprint', 'src/codegen/blueprint/index.mjs'),
  declared({ ...LIBRARY, cddl: GENERATOR.cddl, ...SDK_TOOLS }),
  // The blueprint's declarations are built separately. Otherwise the option types that both generators share would be
  // moved to a third file.
  declared({ blueprint: GENERATOR.blueprint }),
  declared(CARDANO),
];
