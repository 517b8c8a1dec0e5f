// What the command adds to an error, to end the search for its cause.
import { hexOf } from '../bytes/hex';
import type { CborException } from '../format/errors';
import { isUnsafe } from '../print/pieces';
import type { AtHand } from '../stream/inside';
import { DECODED } from './forms/causes';

/** How many bytes are shown on each side. */
const REACH = 12;

/** How files that are often taken for CBOR start, as hex. A CAR file has a length, then a map of `roots` or `version`. */
const LOOKALIKES: readonly [RegExp, string][] = [
  [/^1f8b08/, 'a gzip file; unpack it first, as with gunzip -c'],
  [
    /^([89a-f].){0,3}[0-7].a[12](65726f6f7473|6776657273696f6e)/,
    'a CAR file, whose CBOR blocks each have a length and a CID before them; take them out with a CAR tool',
  ],
];

/** How many of an input's first bytes `lookalike` needs. */
export const TELLING_BYTES = 16;

/** Two lines: the bytes around `offset`, and a mark under it. Empty if that part of the input is no longer at hand. */
function excerpt({ bytes, origin }: AtHand, offset: number): string {
  const at = offset - origin;
  if (at < 0) return '';
  const start = Math.max(0, at - REACH);
  const lead = `  byte ${origin + start}:`;
  const hex = hexOf(bytes, start, Math.min(bytes.length, at + REACH + 1)).replace(/../g, ' $&');
  return `\n${lead}${hex}\n${' '.repeat(lead.length + 3 * (at - start))} ^^`;
}

/** Whether the byte at `offset` is one of the three of U+FFFD in UTF-8. */
function isInReplacement({ bytes, origin }: AtHand, offset: number): boolean {
  const at = offset - origin;
  return at >= 0 && Buffer.from(bytes.subarray(Math.max(0, at - 2), at + 3)).includes('\ufffd');
}

/** An error's code and message, with the bytes around its place. */
export function describeError(error: CborException, atHand: AtHand): string {
  const cause = isInReplacement(atHand, error.offset) ? `\n${DECODED}` : '';
  return `${error.code}: ${error.message}${excerpt(atHand, error.offset)}${cause}`;
}

/** A line on what an input with these first bytes seems to be, if that is not CBOR; else nothing. */
export function lookalike(first: Uint8Array): string {
  const hex = hexOf(first, 0, first.length);
  const kind = LOOKALIKES.find(([start]) => start.test(hex))?.[1];
  return kind ? `\nThe input seems to be ${kind}.` : '';
}

/** Text from a file, with a space for whatever a terminal would act on. */
export const printable = (text: string): string =>
  Array.from(text, (char) => (char < ' ' || isUnsafe(char.charCodeAt(0)) ? ' ' : char)).join('');
