import { hexOf, parseHex } from '../bytes/hex';
import { MAX_STRING_LENGTH } from '../bytes/platform';
import { quote } from '../bytes/quote';
import { plainView } from '../bytes/ranges';
import { CborContentException } from '../format/errors';
import { badArgument, checkBytes, isBuiltIn } from './arguments';

/** CBOR data: a `Uint8Array`, a `Buffer`, any other view, an `ArrayBuffer`, or a string of hex. */
export type CborInput = Uint8Array | ArrayBuffer | ArrayBufferView | string;

/**
 * Decodes hex into bytes. It accepts either case, a leading `0x` and white space.
 * @throws CborContentException `invalid-hex` for anything else
 * @throws TypeError if `hex` is not a string
 */
export function fromHex(hex: string): Uint8Array {
  if (typeof hex !== 'string') throw badArgument('hex', 'a string');
  const parsed = parseHex(hex);
  if (ArrayBuffer.isView(parsed)) return parsed;
  const { at, isOdd } = parsed;
  const message = `expected hex digits, found ${isOdd ? 'an odd count' : quote(hex[at])} at character ${at}`;
  throw new CborContentException(message, 'invalid-hex', at);
}

/**
 * Encodes bytes as lower-case hex.
 * @throws TypeError if `bytes` is not a `Uint8Array`; RangeError if the hex would be longer than a string can be
 */
export function toHex(bytes: Uint8Array): string {
  checkBytes('bytes', bytes);
  if (2 * bytes.length > MAX_STRING_LENGTH) {
    throw badArgument('bytes', 'few enough for their hex to fit in a string', true);
  }
  return hexOf(bytes, 0, bytes.length);
}

/** Returns an input as a plain `Uint8Array`. Hex is decoded, and any other input is viewed without a copy. */
export const toBytes = (data: CborInput): Uint8Array => {
  if (typeof data === 'string') return fromHex(data);
  if (ArrayBuffer.isView(data)) return plainView(data);
  if (isBuiltIn(data, 'ArrayBuffer')) return new Uint8Array(data);
  throw badArgument('data', 'bytes or hex');
};
