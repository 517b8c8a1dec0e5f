import { hexOf } from '../../core/bytes/hex';
import { MAX_STRING_LENGTH } from '../../core/bytes/platform';
import { tooLarge } from '../../core/format/fault';
import { argumentAt, HEAD_SIZE, isIndefinite } from '../../core/format/head';
import { contentLength, forEachChunk, wrongLength } from '../../core/format/strings';
import { checkCount, checkFunction } from '../../core/reader/arguments';
import { ADVANCE, bytesOf, placeOf, readItem } from '../../core/reader/internal';
import { requireState } from '../../core/reader/nested';
import { type CborReader, MAX_SHORT_STRING_BYTES } from '../../core/reader/reader';
import { CborReaderState, States } from '../../core/reader/state';
import { callOnItem } from './callback';

/** Returns the content of a well-formed byte string as hex. */
export function hexAt(bytes: Uint8Array, at: number, end: number): string {
  if (2 * contentLength(bytes, at) > MAX_STRING_LENGTH) throw tooLarge(at);
  if (!isIndefinite(bytes[at])) return hexOf(bytes, at + HEAD_SIZE[bytes[at]], end);
  let hex = '';
  forEachChunk(bytes, at, (chunk, chunkEnd) => (hex += hexAt(bytes, chunk, chunkEnd)));
  return hex;
}

/**
 * Reads a byte string, chunked or not, as lower-case hex.
 * @throws CborContentException `out-of-range` if `length` is given and the string has another number of bytes, and
 *   the errors of `readByteString`
 * @throws TypeError or RangeError if `length` is not a count
 */
export function readHex(reader: CborReader, length?: number): string {
  const bytes = bytesOf(reader);
  if (length !== undefined) checkCount('length', length);
  if (reader.peekState() === CborReaderState.ByteString) {
    const start = reader.offset + HEAD_SIZE[bytes[reader.offset]];
    const size = argumentAt(bytes, reader.offset);
    if (size <= MAX_SHORT_STRING_BYTES && start + size <= bytes.length && size === (length ?? size)) {
      reader[ADVANCE](start + size);
      return hexOf(bytes, start, start + size);
    }
  }
  return readAnyHex(reader, length);
}

/** The general path of `readHex`, which handles chunks and long strings, and reports errors. */
function readAnyHex(reader: CborReader, length: number | undefined): string {
  requireState(reader, States.Bytes, 'a byte string');
  return readItem(reader, (bytes, start, end) => {
    const found = contentLength(bytes, start);
    if (length !== undefined && found !== length) throw wrongLength(length, found, start);
    return hexAt(bytes, start, end);
  });
}

/**
 * Reads an item with `read`, and also returns a view of the item's original bytes, which you can hash.
 * @throws CborInvalidOperationException `invalid-state` if `read` consumes no item or leaves a container open
 * @throws whatever `read` throws
 */
export function readWithBytes<T>(reader: CborReader, read: (reader: CborReader) => T): { value: T; bytes: Uint8Array } {
  const { bytes, offset } = placeOf(reader);
  checkFunction('read', read);
  const value = callOnItem(reader, read);
  return { value, bytes: bytes.subarray(offset, reader.offset) };
}
