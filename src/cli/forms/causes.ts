// Why some text may not be CBOR in any form.

const CUT = 'The input seems to have been cut short by what printed it. Print all of it, or write it to a file.';

export const DECODED =
  'The input seems to have gone through a text decoder, which left U+FFFD (efbfbd) where it lost bytes. Get it again as bytes, hex or base64.';

const NOTATION = 'The input seems to be diagnostic notation. This command reads CBOR, and does not write it.';

const COUNT_OF_REST = /(…|\.\.\.) ?\(?\d[\d,]{0,20} more (byte|item|character)|[<[(]truncated[>\])]/i;
const ELLIPSIS = /[\da-f],? ?(…|\.\.\.)(?!\/)/i;

/** How notation starts, and what it has that a list of bytes and JSON do not. */
const NOTATION_START = /^\s*(\d+\(|simple\(|<<|\(_|[[{])/;
const NOTATION_MARK =
  /\d\(|simple\(|<<|[[{(]_|h'|[{,] ?-?\d{1,20} ?:|^\s*\{\s*-?\d+\s*:|^\s*\[\s*-?\d[^]*?([["{.-]|\d{4}|true|false|null)/;

/** A line on what seems to be wrong with text that could not be read, or nothing. In a dump, dots stand for bytes. */
export function causeOf(text: string, isDump = false): string {
  if (COUNT_OF_REST.test(text) || (isDump ? /…|^[ \t]*\.\.\.\r?$/m : ELLIPSIS).test(text)) return `\n${CUT}`;
  if (NOTATION_START.test(text) && NOTATION_MARK.test(text)) return `\n${NOTATION}`;
  return '';
}
