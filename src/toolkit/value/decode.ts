import { toFault } from '../../core/format/fault';
import { type CborInput, toBytes } from '../../core/reader/input';
import { ADVANCE, ITEM_END, PLACE, placeOf } from '../../core/reader/internal';
import { readerAt, readerOfNext, requireItem } from '../../core/reader/nested';
import { areSame, type CborReaderOptions, toOffset, toSettings } from '../../core/reader/options';
import type { CborReader } from '../../core/reader/reader';
import { Frames } from '../../core/scan/frames';
import { explainInside } from '../../core/scan/scanner';
import { buildValue } from './builder';
import { type BuildResult, fastBuild } from './fast-builder';
import { BuildOptions, HandlerFailure } from './build-options';
import type { CborValue, CborValueOptions, Converting } from './types';

/**
 * Tries the fast builder on the next item. The item is checked against the reader's conformance mode before any of the
 * user's `tags` or `keys` functions is called.
 */
function tryFastBuild(reader: CborReader, buildOptions: BuildOptions): BuildResult | undefined {
  const { bytes, offset, frames, settings, guard } = reader[PLACE]();
  if (!reader.hasNext()) return undefined;
  if (guard && buildOptions.hasHandlers) reader[ITEM_END]();
  return fastBuild(bytes, offset, settings, buildOptions, undefined, frames.levelsLeft);
}

/** Consumes the next item. It uses the fast builder's result `built`, or else falls back to the general builder. */
function consumeValue(reader: CborReader, buildOptions: BuildOptions, built: BuildResult | undefined): CborValue {
  if (built) {
    reader[ADVANCE](built.end);
    return built.value;
  }
  const { bytes, offset, frames, settings } = reader[PLACE]();
  const end = reader[ITEM_END]();
  let value: CborValue;
  try {
    value = buildValue(bytes, offset, settings, buildOptions);
  } catch (error) {
    throw error instanceof HandlerFailure ? error.error : explainInside(toFault(error, offset), frames, bytes, offset);
  }
  reader[ADVANCE](end);
  return value;
}

/**
 * Reads the next item as a JavaScript value, converting tags with the option `tags` and map keys with `keys`. Those may
 * return anything, so the result is `unknown`.
 * @throws whatever a handler throws, and the errors that `readValue` throws without handlers
 */
export function readValue(reader: CborReader, options: CborReaderOptions & CborValueOptions & Converting): unknown;
/**
 * Reads the next item, with everything inside it, as a JavaScript value. The reader may be at any depth, and does not
 * move if the call throws. `options` may include any of the reader's options. They apply to this item only, the
 * reader's own mode and depth limit still hold, and `offset` is ignored.
 * @throws CborContentException `duplicate-key` if one key would overwrite another, `invalid-utf8`, `invalid-tag` for
 *   a bignum that is not a byte string, `too-large`, and the errors of `skipValue`
 * @throws CborInvalidOperationException `type-mismatch` for a key that is not text with `maps: 'object'`
 * @throws TypeError or RangeError for an invalid option
 */
export function readValue(reader: CborReader, options?: CborReaderOptions & CborValueOptions): CborValue;
export function readValue(reader: CborReader, options?: CborReaderOptions & CborValueOptions): CborValue {
  const { settings: own, guard } = placeOf(reader);
  const settings = toSettings(options, own);
  const buildOptions = new BuildOptions(options);
  if (areSame(settings, own) || !reader.hasNext()) {
    return consumeValue(reader, buildOptions, tryFastBuild(reader, buildOptions));
  }
  // The reader's own mode must validate the item before a handler sees any of it.
  if (guard) reader[ITEM_END]();
  const inner = readerOfNext(reader, settings);
  const value = consumeValue(inner, buildOptions, tryFastBuild(inner, buildOptions));
  reader[ADVANCE](inner.offset);
  return value;
}

/**
 * Decodes an input that is exactly one item, converting tags with the option `tags` and map keys with `keys`. Those may
 * return anything, so the result is `unknown`.
 * @throws whatever a handler throws, and the errors that `decode` throws without handlers
 */
export function decode(data: CborInput, options: CborReaderOptions & CborValueOptions & Converting): unknown;
/**
 * Decodes an input that is exactly one item, given as bytes or hex, into a JavaScript value.
 * @throws CborContentException `truncated` if the input has no complete item, `trailing-bytes` if bytes follow the
 *   item, and the errors of `new CborReader` and `readValue`
 */
export function decode(data: CborInput, options?: CborReaderOptions & CborValueOptions): CborValue;
export function decode(data: CborInput, options?: CborReaderOptions & CborValueOptions): CborValue {
  const settings = toSettings(options);
  const buildOptions = new BuildOptions(options);
  const bytes = toBytes(data);
  const offset = toOffset(options, bytes);
  const built = fastBuild(bytes, offset, settings, buildOptions, settings.mode, settings.maxDepth);
  // For a small input, creating a reader would cost as much as building the value did.
  if (built?.conforms && built.end === bytes.length) return built.value;

  const reader = readerAt(bytes, new Frames(offset, settings.maxDepth), settings);
  requireItem(reader);
  const value = consumeValue(reader, buildOptions, built);
  reader.assertFinished();
  return value;
}
