import { decodeUtf8 } from '../core/bytes/text';
import { bytesOf } from './arguments';

const LABEL_BYTES = 4;
const CRC_POLYNOMIAL = 0x107;

/**
 * Matches a character that a reader could miss or that could change the text around it: Unicode's categories "other"
 * and "separator" except the plain space, and the code points that fonts do not draw. U+2800, the blank Braille
 * pattern, has none of those properties but is just as invisible.
 */
const UNPRINTABLE = /(?! )[\p{C}\p{Z}\p{Default_Ignorable_Code_Point}\u2800]/u;

/** Returns the bytes as text if they are UTF-8, are not empty, and have only printable characters. */
export function printableText(bytes: Uint8Array): string | undefined {
  const text = decodeUtf8(bytes, 0, bytes.length);
  return text && !UNPRINTABLE.test(text) ? text : undefined;
}

/** A CIP-67 label is four zero bits, the number in 16 bits, the CRC-8 of that number, and four zero bits. */
function labelOf(name: Uint8Array): number | undefined {
  if (name.length < LABEL_BYTES || name[0] >> 4 !== 0 || (name[3] & 0xf) !== 0) return undefined;
  const numberAndCrc = (name[0] << 20) | (name[1] << 12) | (name[2] << 4) | (name[3] >> 4);
  let remainder = numberAndCrc;
  for (let bit = 23; bit >= 8; bit--) if (remainder >> bit) remainder ^= CRC_POLYNOMIAL << (bit - 8);
  return remainder === 0 ? numberAndCrc >> 8 : undefined;
}

/**
 * Splits a token's name, given as hex or bytes, into its CIP-67 `label` and the `text` after that. `label` is left out
 * if the name has none. `text` is left out if it is empty, is not UTF-8, or has a control or invisible character.
 * @throws CborContentException `invalid-hex`
 */
export function assetNameParts(name: string | Uint8Array): { label?: number; text?: string } {
  const bytes = bytesOf('name', name);
  const label = labelOf(bytes);
  const text = printableText(label === undefined ? bytes : bytes.subarray(LABEL_BYTES));
  return { ...(label !== undefined && { label }), ...(text !== undefined && { text }) };
}
