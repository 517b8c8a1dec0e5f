// Internal access to a reader, for the rest of the package. The package does not export these symbols, so the methods
// that they name are not public.
import type { Guard } from '../conformance/guard';
import type { CborException } from '../format/errors';
import { type Fault, toFault } from '../format/fault';
import type { Frames } from '../scan/frames';
import { badArgument } from './arguments';
import type { Settings } from './options';
import type { CborReader } from './reader';

export const PLACE: unique symbol = /* @__PURE__ */ Symbol('place');
export const BYTES: unique symbol = /* @__PURE__ */ Symbol('bytes');
export const FRAMES: unique symbol = /* @__PURE__ */ Symbol('frames');
export const RESUME: unique symbol = /* @__PURE__ */ Symbol('resume');
export const ITEM_END: unique symbol = /* @__PURE__ */ Symbol('item end');
export const ADVANCE: unique symbol = /* @__PURE__ */ Symbol('advance');

/**
 * A reader's position and settings. `frames` is not a copy: it changes as the reader moves, and only the reader may
 * change it.
 */
export interface Place {
  readonly bytes: Uint8Array;
  readonly offset: number;
  readonly frames: Frames;
  readonly settings: Settings;
  readonly guard: Guard | undefined;
  /** The offset of the last tag that was consumed by a read of its own, or `NO_TAG_READ`. */
  readonly lastTag: number;
}

/**
 * Returns the value of the item from `start` to `end`, which is known to be well-formed and to conform to the reader's
 * mode. It may throw a `Fault`.
 */
export type ItemParser<T> = (bytes: Uint8Array, start: number, end: number, settings: Settings) => T;

/** Returns the input of a reader that a user has passed in. Throws a `TypeError` if `reader` is not a `CborReader`. */
export const bytesOf = (reader: CborReader): Uint8Array => {
  if (typeof reader?.[BYTES] === 'function') return reader[BYTES]();
  const isOfSdk = typeof reader?.peekState === 'function' && typeof reader.hasNext !== 'function';
  throw badArgument(
    'reader',
    isOfSdk
      ? "our CborReader, but it is the Cardano SDK's class; import { CborReader } from 'cbor-reader'"
      : 'a CborReader of this copy of cbor-reader',
  );
};

/** Returns the reader's internal position. Throws a `TypeError` if `reader` is not a `CborReader`. */
export const placeOf = (reader: CborReader): Place => {
  bytesOf(reader);
  return reader[PLACE]();
};

/** Returns the public exception for a fault in the reader's next item, or in a container around that item. */
export const explain = (reader: CborReader, fault: Fault): CborException =>
  reader[FRAMES]().explain(fault, reader[BYTES]());

/** Calls `parse` on the item at a place, which ends at `end`. A `Fault` becomes an exception with that item's path. */
export const parseAt = <T>({ bytes, offset, frames, settings }: Place, end: number, parse: ItemParser<T>): T => {
  try {
    return parse(bytes, offset, end, settings);
  } catch (error) {
    throw frames.explain(toFault(error, offset), bytes);
  }
};

/** Consumes the next item, and returns the result of `parse` for it. If anything throws, the reader does not move. */
export const readItem = <T>(reader: CborReader, parse: ItemParser<T>): T => {
  const place = placeOf(reader);
  const end = reader[ITEM_END]();
  const value = parseAt(place, end, parse);
  reader[ADVANCE](end);
  return value;
};
