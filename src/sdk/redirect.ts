// Decides which of the SDK's imports are redirected to our modules. Node's hooks and all the plug-ins use this file.
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { CborReader } from 'cbor-reader';
import { readText } from './files';

export const SDK = '@cardano-sdk/core';

/** Returns the path of a file in this package's dist folder. */
export const ownFile = (name: string): string => join(dirname(fileURLToPath(import.meta.url)), name);

/**
 * For each SDK module that is replaced: the module that replaces it, and the exact exports that the original must have
 * for that to be safe.
 */
const REPLACED = {
  CborReader: { replacement: 'sdk-reader', exports: 'CborReader' },
  errors: {
    replacement: 'sdk-errors',
    exports: 'CborContentException CborInvalidOperationException LossOfPrecisionException',
  },
};

/**
 * Matches the path of a module that is replaced. The package's folder may have any name, because the SDK may be
 * installed under an alias or in a workspace.
 */
const REPLACEABLE = /^(.*)[\\/]dist[\\/](esm|cjs)[\\/]Serialization[\\/]CBOR[\\/](CborReader|errors)(?:\.js)?$/;
const IN_SDK = /^(.*[\\/]@cardano-sdk[\\/]core)[\\/](?:dist[\\/](esm|cjs)[\\/])?/;

/** Memoizes `isReplaceable` for each installed copy of the SDK and each module format. */
const replaceableByFolder = new Map<string, boolean>();

const namesIn = (source: string, pattern: RegExp): string[] =>
  [...new Set(Array.from(source.matchAll(pattern), ([, name]) => name))].sort();

/**
 * Describes how this build of the SDK differs from the builds that we can replace, or returns `undefined` if it does
 * not.
 */
function describeDifference(folder: string): string | undefined {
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

/**
 * Returns whether the package in `root` is an SDK whose modules can be replaced. It warns about an SDK whose modules
 * cannot.
 */
function checkSdk(root: string, folder: string): boolean {
  let reason: string | undefined;
  try {
    if (!new RegExp(`"name":\\s*"${SDK}"`).test(readText(root, 'package.json'))) return false;
    reason = describeDifference(folder);
  } catch (error) {
    reason = `its files cannot be read (${(error as Error).message})`;
  }
  if (reason) process.emitWarning(`cbor-reader leaves the ${SDK} in ${root} alone: ${reason}.`);
  return !reason;
}

function isReplaceable(root: string, format: string): boolean {
  const folder = join(root, 'dist', format, 'Serialization', 'CBOR');
  if (!replaceableByFolder.has(folder)) replaceableByFolder.set(folder, checkSdk(root, folder));
  return replaceableByFolder.get(folder)!;
}

/** Returns the path of our replacement if `request`, in the file `importer`, names an SDK module that we replace. */
export function redirect(request: string, importer: string | undefined): string | undefined {
  if (!importer) return undefined;
  // Any import inside the SDK triggers the check. Otherwise a version that has moved those files would never request
  // them, and the user would get no warning.
  const [, sdk, sdkFormat = 'cjs'] = IN_SDK.exec(importer) ?? [];
  if (sdk && !importer.includes('node_modules', sdk.length)) isReplaceable(sdk, sdkFormat);
  if (!request.startsWith('.')) return undefined;
  const [, root, format, name] = REPLACEABLE.exec(resolve(dirname(importer), request)) ?? [];
  if (!root || !isReplaceable(root, format)) return undefined;
  const { replacement } = REPLACED[name as keyof typeof REPLACED];
  return ownFile(`${replacement}.${format === 'esm' ? 'js' : 'cjs'}`);
}
