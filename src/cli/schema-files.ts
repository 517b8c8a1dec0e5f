// Reads a schema's files, and finds the modules that it imports.
import { isUtf8 } from 'node:buffer';
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { type FindModule, MAX_SCHEMA_LENGTH } from '../codegen/cddl/modules/texts';
import { encodingOf, toText } from './encoding';
import type { Environment } from './environment';
import { fileError, piecesOfFile } from './input';

/**
 * Reading stops after this many bytes. In any encoding, that is enough for the generator to reject the text as too
 * long.
 */
const MAX_CDDL_BYTES = 4 * MAX_SCHEMA_LENGTH + 8;

/**
 * Decodes a schema file. A legacy code page cannot be detected from the bytes, so none is guessed. Bytes that are not
 * valid UTF-8 become a lone surrogate, which the generator rejects wherever it would affect the result.
 */
function toSchemaText(bytes: Buffer): string {
  const text = toText(bytes);
  return encodingOf(bytes) === 'utf-8' && !isUtf8(bytes) ? text.replaceAll('\ufffd', '\udcfd') : text;
}

/** Returns the text of a file, or of standard input for `-`. It stops reading once it has more than `maxBytes`. */
export async function readSchema(
  file: string,
  stdin: Environment['stdin'],
  maxBytes = MAX_CDDL_BYTES,
): Promise<string> {
  const pieces: Buffer[] = [];
  let size = 0;
  for await (const piece of piecesOfFile(file, stdin, 'the schema')) {
    pieces.push(piece);
    size += piece.length;
    if (size > maxBytes) break;
  }
  return toSchemaText(Buffer.concat(pieces));
}

function readModule(file: string): string | undefined {
  try {
    const stats = statSync(file, { throwIfNoEntry: false });
    if (!stats?.isFile()) return undefined;
    const bytes = Buffer.alloc(Math.min(stats.size, MAX_CDDL_BYTES));
    const descriptor = openSync(file, 'r');
    try {
      return toSchemaText(bytes.subarray(0, readSync(descriptor, bytes)));
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    throw fileError('read', file, error);
  }
}

/**
 * Returns a function that looks for a module beside the importing file, then in each folder of `--include`, and then in
 * each folder of `CDDL_INCLUDE_PATH`.
 */
export function moduleFinder(includes: readonly string[], includePath = ''): FindModule {
  return (name, importer) => {
    const beside = importer === undefined || importer === '-' ? '.' : dirname(importer);
    const folders = [...new Set([beside, ...includes, ...includePath.split(delimiter).filter(Boolean)])];
    for (const file of folders.map((folder) => join(folder, `${name}.cddl`))) {
      const text = readModule(file);
      if (text !== undefined) return { text, file };
    }
    return { lookedIn: `in ${folders.join(', ')}; --include adds a folder` };
  };
}
