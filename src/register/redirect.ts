// Which of the SDK's imports get one of our modules instead. Node's hooks and every plug-in ask here.
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { CborReader } from 'cbor-reader';
import { readText } from './files';

export const SDK = '@cardano-sdk/core';

/** The path of one of this package's built files. */
export const ownFile = (name: string): string => join(dirname(fileURLToPath(import.meta.url)), name);

/** The SDK's modules that are replaced: with what, and what they must export for that to be safe. */
const REPLACED = {
  CborReader: { standIn: 'sdk-reader', exports: 'CborReader' },
  errors: {
    standIn: 'sdk-errors',
    exports: 'CborContentException CborInvalidOperationException LossOfPrecisionException',
  },
};

/** The package's folder may have any name, as under an alias or in a workspace. */
const REPLACEABLE = /^(.*)[\\/]dist[\\/](esm|cjs)[\\/]Serialization[\\/]CBOR[\\/](CborReader|errors)(?:\.js)?$/;
const IN_SDK = /^(.*[\\/]@cardano-sdk[\\/]core)[\\/](?:dist[\\/](esm|cjs)[\\/])?/;

/** By a package's folder and a format: whether its modules are replaced. */
const verdicts = new Map<string, boolean>();

const namesIn = (source: string, pattern: RegExp): string[] =>
  [...new Set(Array.from(source.matchAll(pattern), ([, name]) => name))].sort();

/** How a build of the SDK differs from those that our modules can stand in for, if it does. */
function differenceOf(folder: string): string | undefined {
  for (const [name, { exports }] of Object.entries(REPLACED)) {
    const source = readText(folder, `${name}.js`);
    if (source === '') return `it has no Serialization/CBOR/${name}.js`;
    const found = namesIn(source, /(?:^export\b\s*(?:class|const|let|var|function)?\s*|\bexports\.)(\w+|[{*])/gm).join(
      ' ',
    );
    if (found !== exports) return `its ${name}.js has other exports`;
  }
  const methods = namesIn(
    readText(folder, 'CborReader.js'),
    /^ {4}(?:static |get )?(?!if|for|while|switch)(\w+)\(.*\) \{$/gm,
  );
  const missing = methods.find((name) => !(name in CborReader.prototype) && !(name in CborReader));
  if (missing !== undefined) return `its CborReader has the method ${missing}, which ours lacks`;
  return methods.includes('peekState') ? undefined : 'its CborReader is not the class that we know';
}

function judge(root: string, folder: string): boolean {
  let reason: string | undefined;
  try {
    if (!new RegExp(`"name":\\s*"${SDK}"`).test(readText(root, 'package.json'))) return false;
    reason = differenceOf(folder);
  } catch (error) {
    reason = `its files cannot be read (${(error as Error).message})`;
  }
  if (reason) process.emitWarning(`cbor-reader leaves the ${SDK} in ${root} alone: ${reason}.`);
  return !reason;
}

function isReplaceable(root: string, format: string): boolean {
  const folder = join(root, 'dist', format, 'Serialization', 'CBOR');
  if (!verdicts.has(folder)) verdicts.set(folder, judge(root, folder));
  return verdicts.get(folder)!;
}

/** The file to load where the file `importer` asks for `request`, if that is one of the SDK's that we replace. */
export function redirect(request: string, importer: string | undefined): string | undefined {
  if (!importer) return undefined;
  // An SDK that has moved those files would never ask for them, and so never be warned of.
  const [, sdk, sdkFormat = 'cjs'] = IN_SDK.exec(importer) ?? [];
  if (sdk && !importer.includes('node_modules', sdk.length)) isReplaceable(sdk, sdkFormat);
  if (!request.startsWith('.')) return undefined;
  const [, root, format, name] = REPLACEABLE.exec(resolve(dirname(importer), request)) ?? [];
  if (!root || !isReplaceable(root, format)) return undefined;
  const { standIn } = REPLACED[name as keyof typeof REPLACED];
  return ownFile(`${standIn}.${format === 'esm' ? 'js' : 'cjs'}`);
}
