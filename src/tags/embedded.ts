import { readContent } from '../compose/embedding';
import { CborTag } from '../format/enums';
import { bytesAt } from '../format/strings';
import { readItem } from '../reader/inside';
import { readerAt } from '../reader/nested';
import type { CborReader } from '../reader/reader';
import { Frames } from '../scan/frames';
import { tagContent } from './content';

const stringAt = (bytes: Uint8Array, start: number): number => tagContent(bytes, start, [CborTag.EncodedCborDataItem]);

/**
 * Reads tag 24, and returns what `read` makes of the one item that it encloses. `read` gets a reader of its own, with
 * the same limits and mode, whose errors have their offset and path in the outer input.
 * @throws CborContentException `invalid-tag` for any other item, `truncated` or `trailing-bytes` unless it encloses
 *   exactly one, and what `skipValue` and `read` may
 * @throws CborInvalidOperationException `invalid-state` if `read` does not take that item
 */
export function readEmbedded<T>(reader: CborReader, read: (reader: CborReader) => T): T;
/**
 * Reads tag 24, and returns a new reader over the bytes that it encloses, with the same limits and mode. Those bytes
 * are not checked until that reader reads them, and its offsets count from their start.
 * @throws CborContentException `invalid-tag` for any other item, and what `skipValue` may
 */
export function readEmbedded(reader: CborReader): CborReader;
export function readEmbedded<T>(reader: CborReader, read?: (reader: CborReader) => T): T | CborReader {
  // `readers.map(readEmbedded)` passes an index here.
  if (read === undefined || typeof read === 'number') {
    return readItem(reader, (bytes, start, end, settings) =>
      readerAt(bytesAt(bytes, stringAt(bytes, start), end, true), new Frames(0, settings.maxDepth), settings),
    );
  }
  return readContent(reader, read, stringAt);
}
