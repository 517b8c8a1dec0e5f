import { fromHex } from '../../reader/input';
import { badText, type TextForm, unquote } from './form';

const HEX_PREFIX = /(?<![\da-z])0x|\\{1,2}x/gi;

/** Hex with its quotes, prefixes and commas turned to spaces. */
export function bareHex(text: string): string {
  return unquote(text)
    .replace(HEX_PREFIX, (prefix) => ' '.repeat(prefix.length))
    .replaceAll(',', ' ');
}

/** Whether text is hex with a few characters gone wrong. Only a third of base64's characters are hex digits. */
export function isDamagedHex(text: string, characters: string): boolean {
  const strays = characters.replace(/[\da-f]/gi, '').length;
  // One in ten, or in a short text up to two.
  const tolerated = Math.max(characters.length / 10, Math.min(2, characters.length / 3));
  return /^\W*(0x|\\x)/i.test(text) || strays <= tolerated;
}

/** Hex of either case, with any of `0x`, `\x`, commas and white space. */
export const hex = {
  read(text: string): Uint8Array {
    const bytes = fromHex(bareHex(text));
    // A line break may fall inside a pair of digits, but `0x1, 0x2` is not the byte 0x12.
    let at = 0;
    for (const group of unquote(text).split(/(?=(?<![\da-z])0x|\\x|,)/i)) {
      if (bareHex(group).replace(/[\s\\]/g, '').length % 2 === 1) {
        throw badText(`invalid-hex: expected pairs of hex digits, found an odd count at character ${at}`);
      }
      at += group.length;
    }
    return bytes;
  },
} satisfies TextForm;
