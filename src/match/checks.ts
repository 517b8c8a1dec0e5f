// What only some schemas need. It is apart from `CborCursor`, so that other bundles leave it out.
import { fromHex, toHex } from '../reader/input';
import type { CborValue } from '../value/types';
import { textDecoderOf, type TextEncoding } from './encodings';
import { regexp } from './regexp';

/** Whether a value is in one of some ranges, each given as its least and its greatest member. */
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

/** A key of a `Map` that is a byte string must be hex already. */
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

/** The members of `CborChecks`. */
export interface CursorChecks {
  /** A test of whole texts against an expression of XML Schema, in linear time. `isLoose` is edition 2's reading. */
  regexp(source: string, isLoose?: boolean): (text: string) => boolean;
  /** Whether bytes, or their hex, have no bit set but these. `bounds` are pairs of a least and a greatest bit. */
  hasOnlyBits(value: Uint8Array | string, bounds: readonly number[]): boolean;
  /** For `CborCursor.openText`: from a text in an encoding of RFC 9741 to the byte string that it stands for. */
  decoderOf(encoding: TextEncoding): (text: string) => Uint8Array | undefined;
  /** Turns each byte string in what `CborCursor.any` gave into hex, in place. */
  withHex(value: CborValue): CborValue;
  /** Makes those of some properties, such as `constructor`, that `value` lacks read as `undefined`. */
  withoutInherited(value: object, names: readonly string[]): unknown;
}

/** What generated code calls for the rarer controls and options. */
export const CborChecks: CursorChecks = {
  regexp,
  hasOnlyBits,
  decoderOf: textDecoderOf,
  withHex,
  withoutInherited,
};
