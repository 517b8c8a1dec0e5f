// Reading the files of a schema, and finding its modules.
import { isUtf8 } from 'node:buffer';
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { type FindModule, MOST_CHARACTERS } from '../cddl/modules/texts';
import { encodingOf, toText } from './encoding';
import type { Environment } from './environment';
import { cannot, piecesOfFile } from './input';

/** Enough for the generator to refuse a text as too long, in any encoding. */
const MOST_CDDL_BYTES = 4 * MOST_CHARACTERS + 8;

/**
 * A code page cannot be told from the bytes, so none is guessed. What is not UTF-8 becomes half a surrogate pair, which
 * the generator refuses wherever it would matter.
 */
function toSchemaText(bytes: Buffer): string {
  const text = toText(bytes);
  return encodingOf(bytes) === 'utf-8' && !isUtf8(bytes) ? text.replaceAll('\ufffd', '\udcfd') : text;
}

/** The text of a file, or of somewhat more than `most` of its bytes. */
export async function readSchema(file: string, stdin: Environment['stdin'], most = MOST_CDDL_BYTES): Promise<string> {
  const pieces: Buffer[] = [];
  let size = 0;
  for await (const piece of piecesOfFile(file, stdin, 'the schema')) {
    pieces.push(piece);
    size += piece.length;
    if (size > most) break;
  }
  return toSchemaText(Buffer.concat(pieces));
}

function readModule(file: string): string | undefined {
  try {
    const stats = statSync(file, { throwIfNoEntry: false });
    if (!stats?.isFile()) return undefined;
    const bytes = Buffer.alloc(Math.min(stats.size, MOST_CDDL_BYTES));
    const descriptor = openSync(file, 'r');
    try {
      return toSchemaText(bytes.subarray(0, readSync(descriptor, bytes)));
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    throw cannot('read', file, error);
  }
}

/** Looks beside the importing file, then in each folder of `--include`, then in those of `CDDL_INCLUDE_PATH`. */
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
