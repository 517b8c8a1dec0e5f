// Plug-ins that make the Cardano SDK in a bundle read with our class. Their types name only what is used of each bundler.
import { configureNext } from './next';
import { ownFile, redirect } from './redirect';

const NAME = 'cbor-reader';

/** A plug-in for esbuild. */
export interface EsbuildPlugin {
  name: string;
  setup(build: {
    onResolve(
      options: { filter: RegExp },
      resolve: (request: { path: string; importer: string }) => { path: string } | undefined,
    ): void;
  }): void;
}

/** A plug-in for Vite. */
export interface VitePlugin {
  name: string;
  enforce: 'pre';
  resolveId(request: string, importer: string | undefined): string | undefined;
  config(config?: object): object;
}

interface Hook<T> {
  tap(name: string, listener: (value: T) => undefined): void;
}

/** A plug-in for webpack. */
export interface WebpackPlugin {
  apply(compiler: {
    hooks: {
      normalModuleFactory: Hook<{
        hooks: { beforeResolve: Hook<{ request: string; contextInfo: { issuer: string } }> };
      }>;
    };
  }): void;
}

/** For esbuild's `plugins`. Never throws. */
export function esbuildPlugin(): EsbuildPlugin {
  return {
    name: NAME,
    setup(build): void {
      build.onResolve({ filter: /^\./ }, ({ path: request, importer }) => {
        const path = redirect(request, importer);
        return path === undefined ? undefined : { path };
      });
    },
  };
}

/** What is used of Vitest's configuration. */
interface Vitest {
  setupFiles?: string | string[];
  pool?: string;
  browser?: { enabled?: boolean };
}

/** Vitest leaves dependencies to Node, so its workers need Node's hooks, before the user's own setup imports the SDK. */
function setUpVitest(config: { test?: Vitest }): void {
  const test = (config.test ??= {});
  if (test.browser?.enabled) return;
  test.setupFiles = [ownFile('register.cjs'), ...[test.setupFiles ?? []].flat()];
  if (typeof test.pool === 'string' && test.pool.startsWith('vm')) {
    process.emitWarning(
      `cbor-reader cannot reach the Cardano SDK in Vitest's pool ${test.pool}; use forks or threads.`,
    );
  }
}

/** For the `plugins` of Vite, Vitest and Rollup. Never throws. */
export function vitePlugin(): VitePlugin {
  const resolving = { name: NAME, resolveId: redirect };
  return {
    ...resolving,
    enforce: 'pre',
    // The development server bundles dependencies beforehand, without the plug-ins: with Rolldown from Vite 8 on.
    config(this: { meta?: { rolldownVersion?: string } } | undefined, config = {}): object {
      if (process.env.VITEST) setUpVitest(config);
      const bundler = this?.meta?.rolldownVersion
        ? { rolldownOptions: { plugins: [resolving] } }
        : { esbuildOptions: { plugins: [esbuildPlugin()] } };
      return { optimizeDeps: { include: [NAME], ...bundler } };
    },
  };
}

/** For webpack's `plugins`. Never throws. */
export function webpackPlugin(): WebpackPlugin {
  return {
    apply(compiler): void {
      compiler.hooks.normalModuleFactory.tap(NAME, (factory) => {
        factory.hooks.beforeResolve.tap(NAME, (data) => {
          data.request = redirect(data.request, data.contextInfo.issuer) ?? data.request;
        });
      });
    },
  };
}

/** Next.js's configuration, or the function that gives it, with what Turbopack and webpack need. Never throws. */
export function withCborReader<Config extends object>(config: Config = {} as Config): Config {
  if (typeof config !== 'function') return configureNext(config, webpackPlugin()) as Config;
  return (async (...args: unknown[]) =>
    withCborReader(await (config as (...all: unknown[]) => object)(...args))) as Config;
}
