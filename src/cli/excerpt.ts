// The context that the command adds to an error message, to help the user find the cause.
import { hexOf } from '../core/bytes/hex';
import type { CborException } from '../core/format/errors';
import { isUnsafeToPrint } from '../toolkit/print/formatting';
import type { BufferedBytes } from '../toolkit/stream/internal';
import { TEXT_DECODER_HINT } from './forms/hints';

/** How many bytes are shown on each side of an error. */
const CONTEXT_BYTES = 12;

/**
 * The signatures, in hex, of file formats that are often mistaken for CBOR. A CAR file starts with a length, and then a
 * map whose first key is `roots` or `version`.
 */
const OTHER_FORMATS: readonly [RegExp, string][] = [
  [/^1f8b08/, 'a gzip file; unpack it first, as with gunzip -c'],
  [
    /^([89a-f].){0,3}[0-7].a[12](65726f6f7473|6776657273696f6e)/,
    'a CAR file, whose CBOR blocks each have a length and a CID before them; take them out with a CAR tool',
  ],
];

/** How many of the input's first bytes `otherFormatHint` needs. */
export const SIGNATURE_BYTES = 16;

/**
 * Returns two lines: the bytes around `offset`, and a marker under that byte. Returns an empty string if the stream has
 * already discarded that byte.
 */
function excerpt({ bytes, origin }: BufferedBytes, offset: number): string {
  const at = offset - origin;
  if (at < 0) return '';
  const start = Math.max(0, at - CONTEXT_BYTES);
  const lead = `  byte ${origin + start}:`;
  const hex = hexOf(bytes, start, Math.min(bytes.length, at + CONTEXT_BYTES + 1)).replace(/../g, ' $&');
  return `\n${lead}${hex}\n${' '.repeat(lead.length + 3 * (at - start))} ^^`;
}

/** Returns whether the byte at `offset` is part of the UTF-8 encoding of U+FFFD, the replacement character. */
function isInReplacement({ bytes, origin }: BufferedBytes, offset: number): boolean {
  const at = offset - origin;
  return at >= 0 && Buffer.from(bytes.subarray(Math.max(0, at - 2), at + 3)).includes('\ufffd');
}

/** Formats an error's code and message, with the bytes around its offset. */
export function describeError(error: CborException, atHand: BufferedBytes): string {
  const cause = isInReplacement(atHand, error.offset) ? `\n${TEXT_DECODER_HINT}` : '';
  return `${error.code}: ${error.message}${excerpt(atHand, error.offset)}${cause}`;
}

/**
 * Returns a line that names the input's format if `first` has the signature of gzip or CAR, and otherwise an empty
 * string.
 */
export function otherFormatHint(first: Uint8Array): string {
  const hex = hexOf(first, 0, first.length);
  const kind = OTHER_FORMATS.find(([start]) => start.test(hex))?.[1];
  return kind ? `\nThe input seems to be ${kind}.` : '';
}

/** Replaces each character that a terminal would act on with a space, so that untrusted text is safe to print. */
export const printable = (text: string): string =>
  Array.from(text, (char) => (char < ' ' || isUnsafeToPrint(char.charCodeAt(0)) ? ' ' : char)).join('');
