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

/** What is used of the context that Metro gives to a resolver. */
export interface MetroContext {
  readonly originModulePath: string;
  resolveRequest(context: never, request: string, platform: string | null): unknown;
}

/** Metro's `resolver.resolveRequest`. */
export type MetroResolver<Context extends MetroContext> = (
  context: Context,
  request: string,
  platform: string | null,
) => ReturnType<Context['resolveRequest']>;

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

/** Only a global set-up sees every project with its final settings, wherever those were written. */
function setUpVitest(config: { test?: { globalSetup?: string | string[] } }): void {
  const test = (config.test ??= {});
  test.globalSetup = [ownFile('vitest-setup.js'), ...[test.globalSetup ?? []].flat()];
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

/** For the `plugins` of webpack and Rspack. Never throws. */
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

/** For Metro's `resolver.resolveRequest`. Other imports go to `next`, or else to Metro's own resolver. Never throws. */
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
 * Next.js's configuration, or the function that gives it, with what Turbopack and webpack need.
 * @throws if a package.json of the project or of a dependency cannot be read
 */
export function withCborReader<Config extends object>(config: Config = {} as Config): Config {
  if (typeof config !== 'function') return configureNext(config, webpackPlugin()) as Config;
  return (async (...args: unknown[]) =>
    withCborReader(await (config as (...all: unknown[]) => object)(...args))) as Config;
}
