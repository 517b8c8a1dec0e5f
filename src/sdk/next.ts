// Configures Next.js, with Turbopack or webpack, so that the Cardano SDK uses this package's `CborReader`.
import { readdirSync, readFileSync } from 'node:fs';
import { sep } from 'node:path';
import { packagesLeadingToSdk } from './dependents';
import { ownFile, SDK } from './redirect';

/** The fields of Next's configuration that this file reads or changes. */
interface Config {
  serverExternalPackages?: string[];
  transpilePackages?: string[];
  turbopack?: { rules?: object };
  webpack?: ((config: Webpack, context: unknown) => Webpack) | null;
}

interface Webpack {
  plugins: unknown[];
  module?: { rules?: Rule[] };
}

type Rule = { exclude?: unknown; oneOf?: Rule[]; use?: Loader | Loader[] } | null | undefined;

type Loader = { options?: { transpilePackages?: unknown } } | null | undefined;

const REPLACED_FILES = '**/Serialization/CBOR/{CborReader,errors}.js';

/**
 * With webpack, Next also compiles the packages that are installed inside a package of `transpilePackages`. That breaks
 * any that use `this` at their top level, as libsodium does under Mesh. This function excludes the packages that are
 * nested in those we `added`, so that they are treated as they would be without the plug-in.
 */
function excludeNestedPackages(rules: readonly Rule[], added: readonly string[], transpiled: readonly string[]): void {
  const isNested = (file: string): boolean => {
    const packages = file.replaceAll(sep, '/').split('/node_modules/').slice(1);
    return (
      packages.slice(0, -1).some((name) => added.includes(name)) &&
      !transpiled.some((name) => packages.at(-1)!.startsWith(`${name}/`))
    );
  };
  for (const rule of rules) {
    const exclude = rule?.exclude;
    if (typeof exclude === 'function') rule!.exclude = (file: string): unknown => isNested(file) || exclude(file);
    // The App Router's loaders use their own list. Next shares that array with its externals, so it is replaced and not
    // changed in place.
    for (const loader of [rule?.use].flat()) {
      const names = loader?.options?.transpilePackages;
      if (Array.isArray(names)) loader!.options!.transpilePackages = names.filter((name) => !added.includes(name));
    }
    excludeNestedPackages(rule?.oneOf ?? [], added, transpiled);
  }
}

/** Returns a copy of Next's configuration that replaces the SDK's reader. `plugin` is added to webpack's plug-ins. */
export function configureNext(config: Config, plugin: unknown): Config {
  const { serverExternalPackages = [], transpilePackages = [], turbopack, webpack } = config;
  // Next may be started from another folder, so the folder where this package is installed counts as a project too.
  const leadingToSdk = packagesLeadingToSdk([process.cwd(), ownFile('').split(`${sep}node_modules${sep}`)[0]]);
  const external = leadingToSdk.filter((name) => serverExternalPackages.includes(name));
  if (external.length > 0 && !isRegistered()) {
    process.emitWarning(
      `cbor-reader cannot reach the Cardano SDK on the server while serverExternalPackages has ${external.join(', ')}, unless Node has --import cbor-reader/register.`,
    );
  }
  // Unless these packages are transpiled, the Pages Router leaves them and all their imports for Node to load.
  const bundled = external.includes(SDK)
    ? []
    : [...leadingToSdk, 'cbor-reader'].filter((name) => !serverExternalPackages.includes(name));
  const added = bundled.filter((name) => !transpilePackages.includes(name));
  const transpiled = [...transpilePackages, ...added];
  return {
    ...config,
    transpilePackages: transpiled,
    turbopack: { ...turbopack, rules: { ...turbopack?.rules, [REPLACED_FILES]: { loaders: [ownFile('loader.cjs')] } } },
    webpack(given, context) {
      excludeNestedPackages(given.module?.rules ?? [], added, transpiled);
      const configured = webpack ? webpack(given, context) : given;
      configured.plugins.push(plugin);
      return configured;
    },
  };
}

const isRegistered = (): boolean =>
  [...process.execArgv, process.env.NODE_OPTIONS ?? ''].some((flag) => flag.includes('cbor-reader/register'));

/**
 * Warns if this process is Next.js and its configuration does not use `withCborReader`. Next bundles the SDK, so Node's
 * hooks never see it.
 */
export function warnIfUnderNext(): void {
  if (!/[\\/](\.bin|next[\\/]dist[\\/]bin)[\\/]next$/.test(process.argv[1] ?? '')) return;
  const configs = readdirSync('.').filter((name) => name.startsWith('next.config.'));
  if (configs.some((name) => readFileSync(name, 'utf8').includes('withCborReader'))) return;
  process.emitWarning(
    "cbor-reader/register does not reach what Next.js bundles; wrap its configuration in withCborReader, from 'cbor-reader/plugins'.",
  );
}
