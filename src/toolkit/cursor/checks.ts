// Checks that only some schemas need. They are separate from `CborCursor`, so that other bundles can omit them.
import { fromHex, toHex } from '../../core/reader/input';
import type { CborValue } from '../value/types';
import { textDecoderOf, type TextEncoding } from './encodings';
import { regexp } from './regexp';

/** Whether a value is in one of several ranges. `bounds` holds each range's inclusive minimum and maximum in turn. */
export const isWithin = (value: number | bigint, bounds: readonly (number | bigint)[]): boolean => {
  for (let i = 0; i < bounds.length; i += 2) if (value >= bounds[i] && value <= bounds[i + 1]) return true;
  return false;
};

export const hasOnlyBits = (value: Uint8Array | string, bounds: readonly number[]): boolean =>
  (typeof value === 'string' ? fromHex(value) : value).every((byte, index) => {
    for (let bit = 0; byte >> bit !== 0; bit++) {
      if ((byte >> bit) & 1 && !isWithin(8 * index + bit, bounds)) return false;
    }
    return true;
  });

/** Replaces every byte string in a value with hex, in place. The keys of a `Map` must have been converted already. */
export function withHex(root: CborValue): CborValue {
  const holder = [root];
  const open: object[] = [holder];
  const visit = (value: CborValue): CborValue => {
    if (value instanceof Uint8Array) return toHex(value);
    if (typeof value === 'object' && value !== null) open.push(value);
    return value;
  };
  for (let next; (next = open.pop());) {
    if (Array.isArray(next)) for (let i = 0; i < next.length; i++) next[i] = visit(next[i]);
    else if (next instanceof Map) for (const [key, value] of next) next.set(visit(key), visit(value));
    else for (const [key, value] of Object.entries(next)) (next as Record<string, CborValue>)[key] = visit(value);
  }
  return holder[0];
}

function withoutInherited(value: object, names: readonly string[]): unknown {
  const missing = names.filter((name) => !Object.hasOwn(value, name));
  return missing.length === 0
    ? value
    : Object.setPrototypeOf(value, Object.fromEntries(missing.map((name) => [name, undefined])));
}

/** The type of `CborChecks`, whose functions support the less common CDDL controls and options in generated code. */
export interface CursorChecks {
  /**
   * Compiles an XML Schema regular expression to a function that tests a whole text in linear time. With `isLoose`, the
   * constructs `^`, `$`, `(?:` and `\w` work as in other regular expression dialects. Modules that are generated with
   * `edition: 2` set it.
   */
  regexp(source: string, isLoose?: boolean): (text: string) => boolean;
  /**
   * Returns whether every bit that is set in a byte string is allowed, as CDDL's `.bits` control requires. `value` is
   * the bytes or their hex. `bounds` lists the allowed bit numbers as inclusive ranges: `[min, max, min, max, …]`.
   */
  hasOnlyBits(value: Uint8Array | string, bounds: readonly number[]): boolean;
  /** Returns a decoder for `CborCursor.openText`, which turns text in an RFC 9741 encoding into a CBOR byte string. */
  decoderOf(encoding: TextEncoding): (text: string) => Uint8Array | undefined;
  /** Replaces every byte string in a result of `CborCursor.any` with hex, in place. */
  withHex(value: CborValue): CborValue;
  /** Makes each of `names` that `value` lacks read as `undefined`, even an inherited one such as `constructor`. */
  withoutInherited(value: object, names: readonly string[]): unknown;
}

/** The functions that generated code calls for the less common controls and options. */
export const CborChecks: CursorChecks = {
  regexp,
  hasOnlyBits,
  decoderOf: textDecoderOf,
  withHex,
  withoutInherited,
};
