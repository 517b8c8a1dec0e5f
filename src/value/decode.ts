import { toException, toFault } from '../format/fault';
import { cutShort } from '../format/grammar';
import { explain } from '../format/path';
import { NO_FLOOR, scan } from '../format/scanner';
import { checkChoice, checkOptions } from '../reader/arguments';
import type { CborInput } from '../reader/input';
import { READ_ITEM } from '../reader/item';
import type { CborReaderOptions } from '../reader/options';
import { CborReader } from '../reader/reader';
import { buildValue } from './builder';
import { QuickBuilder } from './quick-builder';
import type { CborValue, CborValueOptions } from './types';

const MAP_STYLES = ['map', 'object', 'entries'];

/**
 * Reads the next item as a value, wherever the reader stands.
 * @throws CborContentException `duplicate-key` if one key would overwrite another, `invalid-utf8`, `invalid-tag` for a
 *   bignum that is not a byte string, `too-large`, and what `skipValue` may
 * @throws CborInvalidOperationException `type-mismatch` for a key that is not text with `maps: 'object'`
 * @throws TypeError or RangeError for a bad option
 */
export function readValue(reader: CborReader, options: CborValueOptions = {}): CborValue {
  const { maps = 'map' } = checkOptions(options);
  checkChoice('maps', maps, MAP_STYLES);
  let built: QuickBuilder | undefined;
  return reader[READ_ITEM](
    (bytes, start, _end, { zeroCopy }, frames) => {
      try {
        return built ? built.value : buildValue(bytes, start, maps, zeroCopy);
      } catch (error) {
        // The fault may lie deep inside the item. A scan as far as it opens the frames that make its path.
        const fault = toFault(error, start);
        const inner = frames.copy();
        scan(inner, bytes, start, NO_FLOOR, fault.offset, Infinity);
        throw explain(fault, inner, bytes);
      }
    },
    (bytes, start, { maxDepth, zeroCopy }, { depth }) => {
      const builder = new QuickBuilder(bytes, start, maps, zeroCopy);
      const end = builder.tryBuild(maxDepth - depth);
      if (end !== undefined) built = builder;
      return end;
    },
  );
}

/**
 * The value of an input that is exactly one item.
 * @throws CborContentException `truncated` if there is none, `trailing-bytes` if there is more, and what
 *   `new CborReader` and `readValue` may
 */
export function decode(data: CborInput, options?: CborReaderOptions & CborValueOptions): CborValue {
  const reader = new CborReader(data, options);
  if (!reader.hasNext()) throw toException(cutShort(new Uint8Array(), reader.offset, reader.offset), '/');
  const value = readValue(reader, options);
  reader.assertFinished();
  return value;
}
