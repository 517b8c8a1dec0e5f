import { toFault } from '../format/fault';
import { type CborInput, toBytes } from '../reader/input';
import { ADVANCE, ITEM_END, PLACE, placeOf } from '../reader/inside';
import { readerAt, readerOfNext, requireItem } from '../reader/nested';
import { areSame, type CborReaderOptions, toOffset, toSettings } from '../reader/options';
import type { CborReader } from '../reader/reader';
import { Frames } from '../scan/frames';
import { explainInside } from '../scan/scanner';
import { buildValue } from './builder';
import { buildQuickly, type Built } from './quick-builder';
import { HandlerFailure, Style } from './style';
import type { CborValue, CborValueOptions, Converting } from './types';

/** What the quick builder makes of the next item. The reader's guard checks the mode, before any handler is called. */
function buildNext(reader: CborReader, style: Style): Built | undefined {
  const { bytes, offset, frames, settings, guard } = reader[PLACE]();
  if (!reader.hasNext()) return undefined;
  if (guard && style.hasHandlers) reader[ITEM_END]();
  return buildQuickly(bytes, offset, settings, style, undefined, frames.levelsLeft);
}

/** Takes the next item. `built` is what the quick builder has made of it, if anything. */
function takeValue(reader: CborReader, style: Style, built: Built | undefined): CborValue {
  if (built) {
    reader[ADVANCE](built.end);
    return built.value;
  }
  const { bytes, offset, frames, settings } = reader[PLACE]();
  const end = reader[ITEM_END]();
  let value: CborValue;
  try {
    value = buildValue(bytes, offset, settings, style);
  } catch (error) {
    throw error instanceof HandlerFailure ? error.error : explainInside(toFault(error, offset), frames, bytes, offset);
  }
  reader[ADVANCE](end);
  return value;
}

/**
 * Reads the next item as a value, with some tags or keys converted.
 * @throws what a handler throws, and what `readValue` may without any
 */
export function readValue(reader: CborReader, options: CborReaderOptions & CborValueOptions & Converting): unknown;
/**
 * Reads the next item as a value, wherever the reader stands. The reader's options other than `offset` may be given
 * too, and hold for this item on top of the reader's own.
 * @throws CborContentException `duplicate-key` if one key would overwrite another, `invalid-utf8`, `invalid-tag` for a
 *   bignum that is not a byte string, `too-large`, and what `skipValue` may
 * @throws CborInvalidOperationException `type-mismatch` for a key that is not text with `maps: 'object'`
 * @throws TypeError or RangeError for a bad option
 */
export function readValue(reader: CborReader, options?: CborReaderOptions & CborValueOptions): CborValue;
export function readValue(reader: CborReader, options?: CborReaderOptions & CborValueOptions): CborValue {
  const { settings: own, guard } = placeOf(reader);
  const settings = toSettings(options, own);
  const style = new Style(options);
  if (areSame(settings, own) || !reader.hasNext()) return takeValue(reader, style, buildNext(reader, style));
  // The reader's own mode must have passed the item before a handler sees any of it.
  if (guard) reader[ITEM_END]();
  const inner = readerOfNext(reader, settings);
  const value = takeValue(inner, style, buildNext(inner, style));
  reader[ADVANCE](inner.offset);
  return value;
}

/**
 * The value of an input that is exactly one item, with some tags or keys converted.
 * @throws what a handler throws, and what `decode` may without any
 */
export function decode(data: CborInput, options: CborReaderOptions & CborValueOptions & Converting): unknown;
/**
 * The value of an input that is exactly one item.
 * @throws CborContentException `truncated` if there is none, `trailing-bytes` if there is more, and what
 *   `new CborReader` and `readValue` may
 */
export function decode(data: CborInput, options?: CborReaderOptions & CborValueOptions): CborValue;
export function decode(data: CborInput, options?: CborReaderOptions & CborValueOptions): CborValue {
  const settings = toSettings(options);
  const style = new Style(options);
  const bytes = toBytes(data);
  const offset = toOffset(options, bytes);
  const built = buildQuickly(bytes, offset, settings, style, settings.mode, settings.maxDepth);
  // For a small input, making a reader would cost as much as building did.
  if (built?.conforms && built.end === bytes.length) return built.value;

  const reader = readerAt(bytes, new Frames(offset, settings.maxDepth), settings);
  requireItem(reader);
  const value = takeValue(reader, style, built);
  reader.assertFinished();
  return value;
}
