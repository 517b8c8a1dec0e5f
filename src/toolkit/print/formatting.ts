// Formatting helpers that the printers share.
import { hexPieces } from '../../core/bytes/hex';
import { isControl, quote } from '../../core/bytes/quote';
import { decodeUtf8 } from '../../core/bytes/text';
import { CborMajorType, CborSimpleValue } from '../../core/format/enums';
import { floatAt } from '../../core/format/float';
import { argumentAt, bigIntegerAt, describe, HEAD_SIZE, isFloat, isInteger, majorOf } from '../../core/format/head';
import type { Head, Role, Write } from './printer';

/**
 * The greatest indentation level. Deeper items are not indented further, so that the size of the output stays linear in
 * the input's depth.
 */
const MAX_INDENT_DEPTH = 32;

/** The number of characters that are escaped at a time, so that a long string never needs a still longer copy. */
const PIECE_CHARS = 65536;

/**
 * The number of output strings that are joined at a time. Concatenating millions of them one by one would take many
 * times their size in memory.
 */
const PIECES_PER_JOIN = 4096;

const FIRST_PRINTABLE = 0x20;

/**
 * Returns whether a character that JSON leaves unescaped is unsafe to print: a control, a line separator, or a mark
 * that reorders or hides text. Other punctuation, such as dashes and quotation marks, is safe.
 */
export const isUnsafeToPrint = (code: number): boolean =>
  isControl(code) ||
  (code >= 0x2028 && code <= 0x202e) ||
  (code >= 0x2066 && code <= 0x2069) ||
  code === 0x061c ||
  code === 0x200e ||
  code === 0x200f ||
  code === 0xfeff;

/** Returns a byte string's content as text, if it is non-empty UTF-8 in which every character is safe to print. */
export function printableText({ bytes, start, end }: Head): string | undefined {
  if (majorOf(bytes[start]) !== CborMajorType.ByteString) return undefined;
  const text = decodeUtf8(bytes, start + HEAD_SIZE[bytes[start]], end) ?? '';
  for (let at = 0; at < text.length; at++) {
    if (text.charCodeAt(at) < FIRST_PRINTABLE || isUnsafeToPrint(text.charCodeAt(at))) return undefined;
  }
  return text === '' ? undefined : text;
}

/** Returns the indentation for a line at this depth. */
export function indent(depth: number): string {
  return '  '.repeat(Math.min(depth, MAX_INDENT_DEPTH));
}

/** Writes a range as hex. */
export function writeHex(write: Write, bytes: Uint8Array, start: number, end: number, role?: Role): void {
  for (const piece of hexPieces(bytes, start, end)) write(piece, role);
}

/** Escapes text as the inside of a JSON string, including every character that a terminal would act on. */
export const escapeText = (text: string): string => quote(text, isUnsafeToPrint).slice(1, -1);

/** Writes text escaped as the inside of a JSON string, without the quotes. */
export function writeEscaped(write: Write, text: string): void {
  for (let at = 0; at < text.length;) {
    // Splitting a surrogate pair would cause both halves to be escaped.
    const stop = at + PIECE_CHARS + (text.codePointAt(at + PIECE_CHARS - 1)! > 0xffff ? 1 : 0);
    write(escapeText(text.slice(at, stop)), 'text');
    at = stop;
  }
}

/** Writes text as a JSON string. */
export function writeQuoted(write: Write, text: string): void {
  write('"', 'text');
  writeEscaped(write, text);
  write('"', 'text');
}

/** Formats a float in diagnostic notation, in which a finite one always has a decimal point. */
export function floatNotation(value: number): string {
  if (!isFinite(value)) return `${value}`;
  const [digits, exponent] = (Object.is(value, -0) ? '-0' : `${value}`).split('e');
  return (digits.includes('.') ? digits : `${digits}.0`) + (exponent ? `e${exponent}` : '');
}

/** Formats the integer, float or simple value at `at` in diagnostic notation. */
export function scalarNotation(bytes: Uint8Array, at: number): string {
  const initial = bytes[at];
  if (isInteger(initial)) return `${bigIntegerAt(bytes, at)}`;
  if (isFloat(initial)) return floatNotation(floatAt(bytes, at));
  const simple = argumentAt(bytes, at);
  return simple >= CborSimpleValue.False && simple <= CborSimpleValue.Undefined
    ? describe(initial)
    : `simple(${simple})`;
}

/** Calls `print`, and returns everything that it writes as one string. */
export function collectText(print: (write: Write) => void): string {
  const pieces: string[] = [];
  let text = '';
  print((piece) => {
    if (pieces.push(piece) === PIECES_PER_JOIN) text += pieces.splice(0).join('');
  });
  return text + pieces.join('');
}
