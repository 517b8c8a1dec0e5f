// Hints about why some text is not CBOR in any form.

const TRUNCATED_HINT =
  'The input seems to have been cut short by what printed it. Print all of it, or write it to a file.';

export const TEXT_DECODER_HINT =
  'The input seems to have gone through a text decoder, which left U+FFFD (efbfbd) where it lost bytes. Get it again as bytes, hex or base64.';

const NOTATION_HINT = 'The input seems to be diagnostic notation. This command reads CBOR, and does not write it.';

/** Matches what a console prints in place of the rest of a long value, such as "... 20 more bytes". */
const COUNT_OF_REST = /(…|\.\.\.) ?\(?\d[\d,]{0,20} more (byte|item|character)|[<[(]truncated[>\])]/i;
const ELLIPSIS = /[\da-f],? ?(…|\.\.\.)(?!\/)/i;

/** Diagnostic notation is detected by how it starts, together with syntax that lists of bytes and JSON do not have. */
const NOTATION_START = /^\s*(\d+\(|simple\(|<<|\(_|[[{])/;
const NOTATION_MARK =
  /\d\(|simple\(|<<|[[{(]_|h'|[{,] ?-?\d{1,20} ?:|^\s*\{\s*-?\d+\s*:|^\s*\[\s*-?\d[^]*?([["{.-]|\d{4}|true|false|null)/;

/**
 * Returns a line that explains why the text could not be read, or an empty string if no cause is detected. In a dump,
 * dots stand for unprintable bytes, so three dots count as an ellipsis only on a line of their own.
 */
export function hintFor(text: string, isDump = false): string {
  if (COUNT_OF_REST.test(text) || (isDump ? /…|^[ \t]*\.\.\.\r?$/m : ELLIPSIS).test(text)) return `\n${TRUNCATED_HINT}`;
  if (NOTATION_START.test(text) && NOTATION_MARK.test(text)) return `\n${NOTATION_HINT}`;
  return '';
}
