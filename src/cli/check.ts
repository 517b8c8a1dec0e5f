// `--check`: reports whether the input, or the item that a path selects in each root item, conforms to a mode.
import { pluralize } from '../core/bytes/quote';
import type { CborConformance } from '../core/conformance/modes';
import { CborException } from '../core/format/errors';
import { readerOfNext } from '../core/reader/nested';
import { toSettings } from '../core/reader/options';
import type { CborReader } from '../core/reader/reader';
import type { CborStreamReader } from '../toolkit/stream/stream-reader';
import type { Output } from './output';
import { type AnyReader, type PathStep, readerOf, select } from './select';

/**
 * Checks the next item of a `lax` reader against a mode, and returns its size in bytes. An error has its offset and
 * path in the whole input.
 */
function checkNext(reader: CborReader, conformance: CborConformance): number {
  return readerOfNext(reader, toSettings({ conformance })).readEncodedValue().length;
}

/**
 * Checks the whole stream and prints the result. Without a path, `stream` must have been created with `mode`. With a
 * path, it must be `lax`, so that only the selected items are checked.
 */
export async function check(
  stream: CborStreamReader,
  mode: CborConformance,
  path: PathStep[],
  output: Output,
): Promise<void> {
  let items = 0;
  let selectedBytes = 0;
  const checkSelected = async (source: AnyReader): Promise<void> => {
    selectedBytes += checkNext(await readerOf(source), mode);
  };
  try {
    for (; await stream.hasNext(); items++) {
      await (path.length === 0 ? stream.skipValue() : select(stream, path, checkSelected));
    }
  } catch (error) {
    if (error instanceof CborException) {
      output.write(`does not conform to ${mode}: ${error.code} at byte ${error.offset}\n`);
    }
    throw error;
  }
  const bytes = path.length === 0 ? stream.offset : selectedBytes;
  output.write(`conforms to ${mode}: ${pluralize(items, 'item')}, ${pluralize(bytes, 'byte')}\n`);
}
