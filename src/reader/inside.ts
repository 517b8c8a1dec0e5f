// How the rest of the package reaches into a reader. The symbols are not exported from the package, so the methods
// that they name are no part of the public surface.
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

/** Where a reader stands. `frames` are its own, which move on with it, and which only it may change. */
export interface Place {
  readonly bytes: Uint8Array;
  readonly offset: number;
  readonly frames: Frames;
  readonly settings: Settings;
  readonly guard: Guard | undefined;
  /** The offset of the last tag that was consumed by a read of its own, or `NO_TAG_READ`. */
  readonly lastTag: number;
}

/** Makes a value of the item from `start` to `end`, which is well-formed and conforms. It may throw a `Fault`. */
export type ItemParser<T> = (bytes: Uint8Array, start: number, end: number, settings: Settings) => T;

/** The input of a reader that a user has passed in. It throws for anything else. */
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

/** Likewise its place. */
export const placeOf = (reader: CborReader): Place => {
  bytesOf(reader);
  return reader[PLACE]();
};

/** Returns the public exception for a fault in the reader's next item, or in a container around that item. */
export const explain = (reader: CborReader, fault: Fault): CborException =>
  reader[FRAMES]().explain(fault, reader[BYTES]());

/** What `parse` makes of the item at a place, which ends at `end`. Its faults get that item's path. */
export const parseAt = <T>({ bytes, offset, frames, settings }: Place, end: number, parse: ItemParser<T>): T => {
  try {
    return parse(bytes, offset, end, settings);
  } catch (error) {
    throw frames.explain(toFault(error, offset), bytes);
  }
};

/** Takes the next item, as `parse` makes it, or throws and stays. */
export const readItem = <T>(reader: CborReader, parse: ItemParser<T>): T => {
  const place = placeOf(reader);
  const end = reader[ITEM_END]();
  const value = parseAt(place, end, parse);
  reader[ADVANCE](end);
  return value;
};
