// Running and compiling what the generator emits.
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import * as library from 'cbor-reader';
import { generate } from 'cbor-reader/cddl';
import { transformSync } from 'esbuild';
import { output, TSC } from './programs';
import { requireBuild } from './build';

/** The exports of some generated TypeScript. `modules` are what else it may import. */
export function run(source, modules = {}) {
  const module = { exports: {} };
  const require = (name) => ({ 'cbor-reader': library, ...modules })[name];
  new Function('module', 'require', transformSync(source, { loader: 'ts', format: 'cjs' }).code)(module, require);
  return module.exports;
}

export const load = (schema, options?) => run(generate(schema, options));

/** The `decode…` function of a schema's first rule. */
export const decoderOf = (schema, options?) =>
  Object.entries(load(schema, options)).find(([name]) => name.startsWith('decode'))[1];

/** Compiles modules, by name, against the built package, as a strict project would. It throws what `tsc` says. */
export function compile(sources) {
  requireBuild();
  const project = mkdtempSync(join(tmpdir(), 'cbor-generated-'));
  try {
    mkdirSync(join(project, 'node_modules'));
    symlinkSync(resolve('.'), join(project, 'node_modules/cbor-reader'));
    for (const [name, source] of Object.entries(sources)) {
      mkdirSync(dirname(join(project, name)), { recursive: true });
      writeFileSync(join(project, `${name}.ts`), source);
    }
    const checks = `strict noUnusedLocals noUnusedParameters noImplicitReturns noUncheckedIndexedAccess isolatedModules
      exactOptionalPropertyTypes verbatimModuleSyntax declaration noEmit`.split(/\s+/);
    const settings = { target: 'es2022', lib: ['es2022'], module: 'esnext', moduleResolution: 'bundler', types: [] };
    const compilerOptions = { ...Object.fromEntries(checks.map((check) => [check, true])), ...settings };
    writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
    return output(project, process.execPath, TSC);
  } finally {
    rmSync(project, { recursive: true });
  }
}
