// Decodes leaves, the items that contain no others. In each function, `at` is the offset of a well-formed item.
import { CborMajorType, CborSimpleValue, Initial } from '../../core/format/enums';
import { floatAt } from '../../core/format/float';
import {
  argumentAt,
  bigArgumentAt,
  bigIntegerAt,
  integerAt,
  isFloat,
  isIndefinite,
  isInteger,
  majorOf,
  MAX_SAFE,
  tokenEnd,
} from '../../core/format/head';
import { bytesAt, textAt } from '../../core/format/strings';
import type { Settings } from '../../core/reader/options';
import { CborSimple, type CborValue } from './types';

/** Returns a tag's number as `CborTagged` holds it: a `number` if it is safe, and otherwise a `bigint`. */
export const tagNumberAt = (bytes: Uint8Array, at: number): number | bigint => {
  const tag = argumentAt(bytes, at);
  return tag <= MAX_SAFE ? tag : bigArgumentAt(bytes, at);
};

/** Returns the end of an integer, a string, a float or a simple value. */
export const leafEnd = (bytes: Uint8Array, at: number): number => {
  if (!isIndefinite(bytes[at])) return tokenEnd(bytes, at);
  let chunk = at + 1;
  while (bytes[chunk] !== Initial.Break) chunk = tokenEnd(bytes, chunk);
  return chunk + 1;
};

/** Decodes an integer, a string, a float or a simple value. */
export const leafAt = (bytes: Uint8Array, at: number, end: number, settings: Settings): CborValue => {
  const initial = bytes[at];
  if (isInteger(initial)) {
    const value = integerAt(bytes, at);
    return Number.isSafeInteger(value) ? value : bigIntegerAt(bytes, at);
  }
  if (majorOf(initial) === CborMajorType.ByteString) return bytesAt(bytes, at, end, settings.zeroCopy);
  if (majorOf(initial) === CborMajorType.Utf8String) return textAt(bytes, at, end, settings.replacesBadText);
  if (isFloat(initial)) return floatAt(bytes, at);
  return simpleOf(argumentAt(bytes, at));
};

/** Returns the JavaScript value for the simple value with this number. */
export const simpleOf = (simple: number): boolean | null | undefined | CborSimple => {
  if (simple === CborSimpleValue.False || simple === CborSimpleValue.True) return simple === CborSimpleValue.True;
  if (simple === CborSimpleValue.Null) return null;
  return simple === CborSimpleValue.Undefined ? undefined : new CborSimple(simple);
};
