// How the outline writes amounts, bytes and untrusted text.
import { fromHex } from 'cbor-reader';
import { printableText } from '../asset-name';
import type { ViewStyle } from './style';

const ADA_DECIMALS = 6;

function asAda(lovelace: bigint): string {
  const digits = `${lovelace < 0n ? -lovelace : lovelace}`.padStart(ADA_DECIMALS + 1, '0');
  const fraction = digits.slice(-ADA_DECIMALS).replace(/0+$/, '');
  return `${lovelace < 0n ? '-' : ''}${digits.slice(0, -ADA_DECIMALS)}${fraction && `.${fraction}`} ADA`;
}

/** Matches a quote, a backslash, and whatever could break a line, act on a terminal, reorder text or be invisible. */
const NEEDS_ESCAPE = /(?! )["\\\p{C}\p{Z}\p{Default_Ignorable_Code_Point}]/gu;

const escape = (character: string): string =>
  character === '"' || character === '\\' ? `\\${character}` : `\\u{${character.codePointAt(0)!.toString(16)}}`;

const quoted = (text: string): string => `"${text.replace(NEEDS_ESCAPE, escape)}"`;

/**
 * The style of the outline. Every untrusted string is quoted and escaped, unless it is a word that has only letters,
 * digits and underscores.
 */
export const OUTLINE_STYLE: ViewStyle = {
  lovelace: asAda,
  bytes(hex) {
    const text = printableText(fromHex(hex));
    return text === undefined ? `0x${hex}` : quoted(text);
  },
  text: quoted,
  word: (word) => (/^\w+$/.test(word) ? word : quoted(word)),
};
