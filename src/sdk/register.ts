// The entry for `node --import cbor-reader/register`. Every copy of the Cardano SDK that is loaded afterwards uses this
// package's `CborReader`.
import Module from 'node:module';
import { resolve } from './hooks';
import { warnIfUnderNext } from './next';
import { type EsbuildPlugin, esbuildPlugin } from './plugins';
import { redirect } from './redirect';

/** The members of `node:module` that the types of Node 20 do not declare. */
interface Loader {
  registerHooks?(hooks: { resolve: typeof resolve }): unknown;
  _resolveFilename(request: string, parent?: { filename?: string }, ...rest: unknown[]): string;
}

const loader = Module as unknown as Loader;

const { Bun } = globalThis as { Bun?: { plugin(plugin: EsbuildPlugin): void } };

warnIfUnderNext();

if (Bun) {
  // Bun has the functions that are used below, but they have no effect on `import`.
  Bun.plugin(esbuildPlugin());
} else if (loader.registerHooks) {
  loader.registerHooks({ resolve });
} else {
  // Before Node 22.15, hooks apply only to `import`. There is no public API for `require`, so its resolver is patched.
  Module.register('./hooks.cjs', import.meta.url);
  const resolveFilename = loader._resolveFilename;
  loader._resolveFilename = function (request, parent, ...rest): string {
    return redirect(request, parent?.filename) ?? resolveFilename.call(this, request, parent, ...rest);
  };
}
