import { readContent } from '../combinators/embedding';
import { CborTag } from '../../core/format/enums';
import { bytesAt } from '../../core/format/strings';
import { readItem } from '../../core/reader/internal';
import { readerAt } from '../../core/reader/nested';
import type { CborReader } from '../../core/reader/reader';
import { Frames } from '../../core/scan/frames';
import { tagContent } from './content';

const stringAt = (bytes: Uint8Array, start: number): number => tagContent(bytes, start, [CborTag.EncodedCborDataItem]);

/**
 * Reads tag 24, calls `read` on the one item that it embeds, and returns the result. `read` receives a new reader with
 * the same limits and mode, whose errors have offsets and paths in the outer input.
 * @throws CborContentException `invalid-tag` for any other item, `truncated` or `trailing-bytes` unless the tag embeds
 *   exactly one item, and what `skipValue` and `read` throw
 * @throws CborInvalidOperationException `invalid-state` if `read` does not consume that item
 */
export function readEmbedded<T>(reader: CborReader, read: (reader: CborReader) => T): T;
/**
 * Reads tag 24, and returns a new reader over the embedded bytes, with the same limits and mode. The bytes are not
 * checked until the new reader reads them, and its offsets count from the start of those bytes.
 * @throws CborContentException `invalid-tag` for any other item, and what `skipValue` throws
 */
export function readEmbedded(reader: CborReader): CborReader;
export function readEmbedded<T>(reader: CborReader, read?: (reader: CborReader) => T): T | CborReader {
  // A number counts as no callback, because `readers.map(readEmbedded)` passes the array index as `read`.
  if (read === undefined || typeof read === 'number') {
    return readItem(reader, (bytes, start, end, settings) =>
      readerAt(bytesAt(bytes, stringAt(bytes, start), end, true), new Frames(0, settings.maxDepth), settings),
    );
  }
  return readContent(reader, read, stringAt);
}
