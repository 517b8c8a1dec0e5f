// Pieces of text that the views share.
import { hexPieces } from '../bytes/hex';
import { isControl, quote } from '../bytes/quote';
import { decodeUtf8 } from '../bytes/text';
import { CborMajorType, CborSimpleValue } from '../format/enums';
import { floatAt } from '../format/float';
import { argumentAt, bigIntegerAt, describe, HEAD_SIZE, isFloat, isInteger, majorOf } from '../format/head';
import type { Head, Role, Write } from './view';

/** Deeper levels are not indented further, so that output stays linear in the input's depth. */
const DEEPEST_INDENT = 32;

/** Strings are written in pieces of this size, so that a long one needs no longer one to be made. */
const PIECE_CHARS = 65536;

/** Pieces are joined this many at a time, since a string made by adding millions of them takes many times its size. */
const PIECES_PER_JOIN = 4096;

const FIRST_PRINTABLE = 0x20;

/** Controls, line separators, and marks that reorder or hide text. Dashes and quotation marks are spared. */
export const isUnsafe = (code: number): boolean =>
  isControl(code) ||
  (code >= 0x2028 && code <= 0x202e) ||
  (code >= 0x2066 && code <= 0x2069) ||
  code === 0x061c ||
  code === 0x200e ||
  code === 0x200f ||
  code === 0xfeff;

/** The content of a byte string as text, if it has some, and that is UTF-8 with nothing that would need an escape. */
export function printableText({ bytes, start, end }: Head): string | undefined {
  if (majorOf(bytes[start]) !== CborMajorType.ByteString) return undefined;
  const text = decodeUtf8(bytes, start + HEAD_SIZE[bytes[start]], end) ?? '';
  for (let at = 0; at < text.length; at++) {
    if (text.charCodeAt(at) < FIRST_PRINTABLE || isUnsafe(text.charCodeAt(at))) return undefined;
  }
  return text === '' ? undefined : text;
}

/** The indentation of a line at a depth. */
export function indent(depth: number): string {
  return '  '.repeat(Math.min(depth, DEEPEST_INDENT));
}

/** Writes a range as hex. */
export function writeHex(write: Write, bytes: Uint8Array, start: number, end: number, role?: Role): void {
  for (const piece of hexPieces(bytes, start, end)) write(piece, role);
}

/** Text as it stands between the quotes of a JSON string, with escapes for whatever a terminal would act on. */
export const asText = (text: string): string => quote(text, isUnsafe).slice(1, -1);

/** Writes text as it stands between the quotes of a JSON string. */
export function writeEscaped(write: Write, text: string): void {
  for (let at = 0; at < text.length;) {
    // A cut between the halves of a surrogate pair would have them escaped.
    const stop = at + PIECE_CHARS + (text.codePointAt(at + PIECE_CHARS - 1)! > 0xffff ? 1 : 0);
    write(asText(text.slice(at, stop)), 'text');
    at = stop;
  }
}

/** Writes text as a JSON string. */
export function writeQuoted(write: Write, text: string): void {
  write('"', 'text');
  writeEscaped(write, text);
  write('"', 'text');
}

/** A float always has a point, unless it is a word. */
export function floatNotation(value: number): string {
  if (!isFinite(value)) return `${value}`;
  const [digits, exponent] = (Object.is(value, -0) ? '-0' : `${value}`).split('e');
  return (digits.includes('.') ? digits : `${digits}.0`) + (exponent ? `e${exponent}` : '');
}

/** The integer, float or simple value at `at` in diagnostic notation. */
export function scalarNotation(bytes: Uint8Array, at: number): string {
  const initial = bytes[at];
  if (isInteger(initial)) return `${bigIntegerAt(bytes, at)}`;
  if (isFloat(initial)) return floatNotation(floatAt(bytes, at));
  const simple = argumentAt(bytes, at);
  return simple >= CborSimpleValue.False && simple <= CborSimpleValue.Undefined
    ? describe(initial)
    : `simple(${simple})`;
}

/** All that `print` writes, as one string. */
export function collect(print: (write: Write) => void): string {
  const pieces: string[] = [];
  let text = '';
  print((piece) => {
    if (pieces.push(piece) === PIECES_PER_JOIN) text += pieces.splice(0).join('');
  });
  return text + pieces.join('');
}
