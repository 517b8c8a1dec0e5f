// A constant as CBOR, for generated code to read a default from.
import { CborAdditionalInfo, CborMajorType, Initial } from '../format/enums';
import { initialOf } from '../format/head';
import type { Constant } from './scalars';

/** Text as the hex of its UTF-8. */
export function textToHex(text: string): string {
  return encodeURIComponent(text).replace(
    /%(..)|./g,
    (char, pair?: string) => pair?.toLowerCase() ?? char.charCodeAt(0).toString(16),
  );
}

const hexOfNumber = (value: number | bigint, bytes: number): string => value.toString(16).padStart(2 * bytes, '0');

const head = (major: CborMajorType, argument: number | bigint): string =>
  hexOfNumber(initialOf(major, CborAdditionalInfo.Additional64BitData), 1) + hexOfNumber(argument, 8);

/** The hex of one of its encodings, and not the shortest. */
export function encodeConstant({ type, value }: Constant): string {
  switch (type) {
    case 'int':
      return value < 0n ? head(CborMajorType.NegativeInteger, ~value) : head(CborMajorType.UnsignedInteger, value);
    case 'bytes':
      return head(CborMajorType.ByteString, value.length / 2) + value;
    case 'text':
      return head(CborMajorType.Utf8String, textToHex(value).length / 2) + textToHex(value);
    case 'float':
      return hexOfNumber(Initial.Double, 1) + hexOfNumber(new BigUint64Array(Float64Array.of(value).buffer)[0], 8);
    case 'simple':
      return value < CborAdditionalInfo.Additional8BitData
        ? hexOfNumber(initialOf(CborMajorType.Simple, value), 1)
        : hexOfNumber(Initial.LongSimple, 1) + hexOfNumber(value, 1);
  }
}
