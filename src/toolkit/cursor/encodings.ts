// Byte strings that are written as text (RFC 9741 §2.1).
import { CborAdditionalInfo, CborMajorType } from '../../core/format/enums';
import { initialOf } from '../../core/format/head';

/** A text encoding of bytes, named after its CDDL control. */
export type TextEncoding = 'b64u' | 'b64u-sloppy' | 'b64c' | 'b64c-sloppy' | 'hex' | 'hexlc' | 'hexuc';

const LETTERS_AND_DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789';
const LOWER_HEX = '0123456789abcdef';
const UPPER_HEX = '0123456789ABCDEF';

/**
 * Decodes digits of `bits` bits each, from any of `alphabets`. Returns `undefined` if the text is invalid. Unless
 * `isSloppy` is set, the unused bits at the end must be zero.
 */
export function decodeDigits(
  text: string,
  alphabets: readonly string[],
  bits: number,
  isSloppy: boolean,
): Uint8Array | undefined {
  const bytes = new Uint8Array(Math.floor((text.length * bits) / 8));
  let pending = 0;
  let count = 0;
  let filled = 0;
  for (const char of text) {
    const digit = alphabets.reduce((found, alphabet) => Math.max(found, alphabet.indexOf(char)), -1);
    if (digit < 0) return undefined;
    pending = (pending << bits) | digit;
    count += bits;
    if (count < 8) continue;
    count -= 8;
    bytes[filled++] = pending >> count;
    pending &= (1 << count) - 1;
  }
  return count < bits && (isSloppy || pending === 0) ? bytes : undefined;
}

export const BASE64 = `${LETTERS_AND_DIGITS}+/`;
export const BASE64_URL = `${LETTERS_AND_DIGITS}-_`;

function decodeText(text: string, encoding: TextEncoding): Uint8Array | undefined {
  const isSloppy = encoding.endsWith('sloppy');
  if (encoding.startsWith('b64u')) return decodeDigits(text, [BASE64_URL], 6, isSloppy);
  if (encoding.startsWith('b64c')) {
    const padding = text.endsWith('==') ? 2 : text.endsWith('=') ? 1 : 0;
    return text.length % 4 === 0
      ? decodeDigits(text.slice(0, text.length - padding), [BASE64], 6, isSloppy)
      : undefined;
  }
  const alphabets = encoding === 'hex' ? [LOWER_HEX, UPPER_HEX] : [encoding === 'hexlc' ? LOWER_HEX : UPPER_HEX];
  return decodeDigits(text, alphabets, 4, false);
}

/** Wraps bytes in a CBOR byte string. It uses the shortest head, which every conformance mode accepts. */
function asByteString(content: Uint8Array): Uint8Array {
  const { length } = content;
  const width = length < CborAdditionalInfo.Additional8BitData ? 0 : [1, 2, 4].find((size) => length < 256 ** size)!;
  const item = new Uint8Array(1 + width + length);
  item[0] = initialOf(CborMajorType.ByteString, width ? CborAdditionalInfo.Additional8BitData + (width >> 1) : length);
  for (let i = 0; i < width; i++) item[width - i] = length >> (8 * i);
  item.set(content, 1 + width);
  return item;
}

export const textDecoderOf =
  (encoding: TextEncoding) =>
  (text: string): Uint8Array | undefined => {
    const content = decodeText(text, encoding);
    return content && asByteString(content);
  };
