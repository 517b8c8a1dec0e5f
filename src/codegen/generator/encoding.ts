// Converts a schema's constants to bytes: text to UTF-8, and default values to the CBOR that generated code reads.
import { CborAdditionalInfo, CborMajorType, Initial } from '../../core/format/enums';
import { initialOf } from '../../core/format/head';
import { toHex } from '../../core/reader/input';
import type { Fallback } from './shapes';

/** Encodes text as UTF-8. The text must not contain a lone surrogate. */
export function utf8Of(text: string): Uint8Array {
  const escaped = encodeURIComponent(text);
  const bytes = new Uint8Array(escaped.length);
  let count = 0;
  for (let at = 0; at < escaped.length; at += escaped[at] === '%' ? 3 : 1) {
    bytes[count++] = escaped[at] === '%' ? parseInt(escaped.slice(at + 1, at + 3), 16) : escaped.charCodeAt(at);
  }
  return bytes.subarray(0, count);
}

export const textToHex = (text: string): string => toHex(utf8Of(text));

/** Returns the size in bytes of a text string, or of a byte string that is written as hex. */
export const sizeOfString = (type: 'text' | 'bytes', value: string): number =>
  type === 'text' ? utf8Of(value).length : value.length / 2;

const hexOfNumber = (value: number | bigint, bytes: number): string => value.toString(16).padStart(2 * bytes, '0');

const head = (major: CborMajorType, argument: number | bigint): string =>
  hexOfNumber(initialOf(major, CborAdditionalInfo.Additional64BitData), 1) + hexOfNumber(argument, 8);

/** Encodes a default value as CBOR, and returns it as hex. The encoding is valid, but need not be the shortest. */
export function encodeFallback(fallback: Fallback): string {
  if (!('value' in fallback)) {
    return hexOfNumber(initialOf(fallback.type === 'empty map' ? CborMajorType.Map : CborMajorType.Array, 0), 1);
  }
  const { type, value } = fallback;
  switch (type) {
    case 'int':
      return value < 0n ? head(CborMajorType.NegativeInteger, ~value) : head(CborMajorType.UnsignedInteger, value);
    case 'bytes':
      return head(CborMajorType.ByteString, value.length / 2) + value;
    case 'text':
      return head(CborMajorType.Utf8String, sizeOfString(type, value)) + textToHex(value);
    case 'float':
      return hexOfNumber(Initial.Double, 1) + hexOfNumber(new BigUint64Array(Float64Array.of(value).buffer)[0], 8);
    case 'simple':
      return value < CborAdditionalInfo.Additional8BitData
        ? hexOfNumber(initialOf(CborMajorType.Simple, value), 1)
        : hexOfNumber(Initial.LongSimple, 1) + hexOfNumber(value, 1);
  }
}
