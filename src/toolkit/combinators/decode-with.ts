import { checkFunction } from '../../core/reader/arguments';
import type { CborInput } from '../../core/reader/input';
import { requireItem } from '../../core/reader/nested';
import type { CborReaderOptions } from '../../core/reader/options';
import { CborReader } from '../../core/reader/reader';
import { callOnItem, type ReadItem } from './callback';

/** Returns the result of `read` for a new reader, whose input must be exactly one item. */
export function readOnlyItem<T>(reader: CborReader, read: ReadItem<T>): T {
  requireItem(reader);
  const value = callOnItem(reader, read, 1);
  reader.assertFinished();
  return value;
}

/**
 * Runs the deserializer `read` on an input that is exactly one item, and returns its result. The options are those of
 * `CborReader`.
 * @throws CborContentException `truncated` if the input is empty, `trailing-bytes` if anything follows the item
 * @throws CborInvalidOperationException `invalid-state` unless `read` consumes exactly one item
 * @throws whatever `new CborReader` or `read` throws
 */
export function decodeWith<T>(data: CborInput, read: ReadItem<T>, options?: CborReaderOptions): T {
  checkFunction('read', read);
  return readOnlyItem(new CborReader(data, options), read);
}
