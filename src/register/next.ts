// Next.js, with Turbopack or webpack.
import { readdirSync, readFileSync } from 'node:fs';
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
}

const REPLACED_FILES = '**/Serialization/CBOR/{CborReader,errors}.js';

export function configureNext(config: Config, plugin: unknown): Config {
  const { serverExternalPackages = [], transpilePackages = [], turbopack, webpack } = config;
  if (serverExternalPackages.includes(SDK) && !isRegistered()) {
    process.emitWarning(
      `cbor-reader cannot reach ${SDK} on the server while it is in serverExternalPackages, unless Node has --import cbor-reader/register.`,
    );
  }
  // The Pages Router would leave these to Node.
  const bundled = [SDK, 'cbor-reader'].filter(
    (name) => ![name, SDK].some((each) => serverExternalPackages.includes(each)),
  );
  return {
    ...config,
    transpilePackages: [...new Set([...transpilePackages, ...bundled])],
    turbopack: { ...turbopack, rules: { ...turbopack?.rules, [REPLACED_FILES]: { loaders: [ownFile('loader.cjs')] } } },
    webpack(given, context) {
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
