// Bundler plug-ins that make the Cardano SDK use this package's `CborReader`. Their types declare only the parts of
// each bundler's API that they use.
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

/** A plug-in for webpack and Rspack. */
export interface WebpackPlugin {
  apply(compiler: {
    hooks: {
      normalModuleFactory: Hook<{
        hooks: { beforeResolve: Hook<{ request: string; contextInfo: { issuer: string } }> };
      }>;
    };
  }): void;
}

/** The members of Metro's resolution context that `metroResolver` uses. */
export interface MetroContext {
  readonly originModulePath: string;
  resolveRequest(context: never, request: string, platform: string | null): unknown;
}

/** The type of Metro's `resolver.resolveRequest` option. */
export type MetroResolver<Context extends MetroContext> = (
  context: Context,
  request: string,
  platform: string | null,
) => ReturnType<Context['resolveRequest']>;

/** Returns an esbuild plug-in that makes the Cardano SDK use this package's `CborReader`. It never throws. */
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

/**
 * Adds our global setup file to Vitest's configuration. Only a global setup sees the final settings of every project,
 * wherever they were written.
 */
function setUpVitest(config: { test?: { globalSetup?: string | string[] } }): void {
  const test = (config.test ??= {});
  test.globalSetup = [ownFile('vitest-setup.js'), ...[test.globalSetup ?? []].flat()];
}

/**
 * Returns a plug-in for Vite, Vitest and Rollup that makes the Cardano SDK use this package's `CborReader`. It never
 * throws.
 */
export function vitePlugin(): VitePlugin {
  const resolving = { name: NAME, resolveId: redirect };
  return {
    ...resolving,
    enforce: 'pre',
    // The development server pre-bundles dependencies without Vite's plug-ins, so its bundler needs one of its own.
    // That bundler is Rolldown from Vite 8 on, and esbuild before.
    config(this: { meta?: { rolldownVersion?: string } } | undefined, config = {}): object {
      if (process.env.VITEST) setUpVitest(config);
      const bundler = this?.meta?.rolldownVersion
        ? { rolldownOptions: { plugins: [resolving] } }
        : { esbuildOptions: { plugins: [esbuildPlugin()] } };
      return { optimizeDeps: { include: [NAME], ...bundler } };
    },
  };
}

/**
 * Returns a plug-in for webpack and Rspack that makes the Cardano SDK use this package's `CborReader`. It never throws.
 */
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

/**
 * Returns a function for Metro's `resolver.resolveRequest` that makes the Cardano SDK use this package's `CborReader`.
 * Other imports go to `next` if it is given, and otherwise to Metro's own resolver. Creating it never throws.
 */
export function metroResolver<Context extends MetroContext>(
  next?: MetroResolver<Context> | null,
): MetroResolver<Context> {
  return (context, request, platform) => {
    const filePath = redirect(request, context.originModulePath);
    const resolved = filePath
      ? { type: 'sourceFile', filePath }
      : (next ?? context.resolveRequest)(context as never, request, platform);
    return resolved as ReturnType<Context['resolveRequest']>;
  };
}

/**
 * Wraps a Next.js configuration, or a function that returns one, so that the Cardano SDK uses this package's
 * `CborReader` under both Turbopack and webpack.
 * @throws if a package.json of the project or of a dependency cannot be read
 */
export function withCborReader<Config extends object>(config: Config = {} as Config): Config {
  if (typeof config !== 'function') return configureNext(config, webpackPlugin()) as Config;
  return (async (...args: unknown[]) =>
    withCborReader(await (config as (...all: unknown[]) => object)(...args))) as Config;
}
