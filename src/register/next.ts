// Next.js, with Turbopack or webpack.
import { readdirSync, readFileSync } from 'node:fs';
import { sep } from 'node:path';
import { packagesOverSdk } from './dependents';
import { ownFile, SDK } from './redirect';

/** What is used of Next's configuration. */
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
 * With webpack, Next also compiles the packages that are installed inside one of `transpilePackages`. That breaks those
 * which use `this` at their top level, as libsodium does under Mesh. So they are left as they would be without us.
 */
function spareInnerPackages(rules: readonly Rule[], added: readonly string[], transpiled: readonly string[]): void {
  const isInner = (file: string): boolean => {
    const packages = file.replaceAll(sep, '/').split('/node_modules/').slice(1);
    return (
      packages.slice(0, -1).some((name) => added.includes(name)) &&
      !transpiled.some((name) => packages.at(-1)!.startsWith(`${name}/`))
    );
  };
  for (const rule of rules) {
    const exclude = rule?.exclude;
    if (typeof exclude === 'function') rule!.exclude = (file: string): unknown => isInner(file) || exclude(file);
    // The App Router's loaders go by a list of their own. Next shares that array with its externals, so it is replaced.
    for (const loader of [rule?.use].flat()) {
      const names = loader?.options?.transpilePackages;
      if (Array.isArray(names)) loader!.options!.transpilePackages = names.filter((name) => !added.includes(name));
    }
    spareInnerPackages(rule?.oneOf ?? [], added, transpiled);
  }
}

export function configureNext(config: Config, plugin: unknown): Config {
  const { serverExternalPackages = [], transpilePackages = [], turbopack, webpack } = config;
  // Next may be started from elsewhere, so the project is also sought where this package is installed.
  const overSdk = packagesOverSdk([process.cwd(), ownFile('').split(`${sep}node_modules${sep}`)[0]]);
  const external = overSdk.filter((name) => serverExternalPackages.includes(name));
  if (external.length > 0 && !isRegistered()) {
    process.emitWarning(
      `cbor-reader cannot reach the Cardano SDK on the server while serverExternalPackages has ${external.join(', ')}, unless Node has --import cbor-reader/register.`,
    );
  }
  // The Pages Router would leave these to Node, and with each of them all that it imports.
  const bundled = external.includes(SDK)
    ? []
    : [...overSdk, 'cbor-reader'].filter((name) => !serverExternalPackages.includes(name));
  const added = bundled.filter((name) => !transpilePackages.includes(name));
  const transpiled = [...transpilePackages, ...added];
  return {
    ...config,
    transpilePackages: transpiled,
    turbopack: { ...turbopack, rules: { ...turbopack?.rules, [REPLACED_FILES]: { loaders: [ownFile('loader.cjs')] } } },
    webpack(given, context) {
      spareInnerPackages(given.module?.rules ?? [], added, transpiled);
      const configured = webpack ? webpack(given, context) : given;
      configured.plugins.push(plugin);
      return configured;
    },
  };
}

const isRegistered = (): boolean =>
  [...process.execArgv, process.env.NODE_OPTIONS ?? ''].some((flag) => flag.includes('cbor-reader/register'));

/** Next bundles the SDK, so Node's hooks never see it. */
export function warnIfUnderNext(): void {
  if (!/[\\/](\.bin|next[\\/]dist[\\/]bin)[\\/]next$/.test(process.argv[1] ?? '')) return;
  const configs = readdirSync('.').filter((name) => name.startsWith('next.config.'));
  if (configs.some((name) => readFileSync(name, 'utf8').includes('withCborReader'))) return;
  process.emitWarning(
    "cbor-reader/register does not reach what Next.js bundles; wrap its configuration in withCborReader, from 'cbor-reader/plugins'.",
  );
}
