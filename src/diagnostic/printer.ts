import { floatAt } from '../format/float';
import { argumentAt, bigIntegerAt, describe, HEAD_SIZE, isFloat, isInteger } from '../format/head';
import { CborSimpleValue } from '../format/enums';
import { hexPieces } from '../format/hex';
import { quote } from '../format/quote';
import { textAt } from '../format/strings';
import type { CborReaderState } from '../reader/state';

/** One step through the input: a head with any string content, a break, or the end of a definite length. */
export interface Token {
  readonly state: CborReaderState;
  readonly bytes: Uint8Array;
  readonly start: number;
  readonly end: number;
  /** The offset in the whole input of `bytes[0]`. */
  readonly origin: number;
}

/** Turns tokens into text. It may throw a `Fault`. */
export interface Printer {
  print(token: Token): void;
}

/** What a piece of output is, for whoever wants to colour it. */
export type Role = 'number' | 'text' | 'bytes' | 'tag' | 'simple' | 'remark';

/** Where a printer's text goes. */
export type Write = (text: string, role?: Role) => void;

/** Deeper levels are not indented further, so that output stays linear in the input's depth. */
const DEEPEST_INDENT = 32;

/** What `quote` escapes in notation. Unlike its default, this spares dashes and quotation marks. */
const UNSAFE = /[\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff]/g;

/** Strings are written in pieces of this size, so that a long one needs no longer one to be made. */
const PIECE = 65536;

/** The indentation of a line at a depth. */
export function indent(depth: number): string {
  return '  '.repeat(Math.min(depth, DEEPEST_INDENT));
}

/** Writes a range as hex. */
export function writeHex(write: Write, bytes: Uint8Array, start: number, end: number, role?: Role): void {
  for (const piece of hexPieces(bytes, start, end)) write(piece, role);
}

/** Writes a byte string of definite length in diagnostic notation. */
export function writeBytes(write: Write, { bytes, start, end }: Token): void {
  write("h'", 'bytes');
  writeHex(write, bytes, start + HEAD_SIZE[bytes[start]], end, 'bytes');
  write("'", 'bytes');
}

/** Writes a text string of definite length in diagnostic notation. */
export function writeText(write: Write, { bytes, start, end }: Token): void {
  const text = textAt(bytes, start, end);
  write('"', 'text');
  for (let at = 0; at < text.length;) {
    // A cut between the halves of a surrogate pair would have them escaped.
    const stop = at + PIECE + (text.codePointAt(at + PIECE - 1)! > 0xffff ? 1 : 0);
    write(quote(text.slice(at, stop), UNSAFE).slice(1, -1), 'text');
    at = stop;
  }
  write('"', 'text');
}

/** An integer, a float or a simple value in diagnostic notation. A float always has a point, unless it is a word. */
export function scalarNotation({ bytes, start }: Token): string {
  const initial = bytes[start];
  if (isInteger(initial)) return `${bigIntegerAt(bytes, start)}`;
  if (isFloat(initial)) {
    const value = floatAt(bytes, start);
    return Object.is(value, -0) ? '-0.0' : `${value}`.replace(/^-?\d+(?=e|$)/, '$&.0');
  }
  const simple = argumentAt(bytes, start);
  return simple >= CborSimpleValue.False && simple <= CborSimpleValue.Undefined
    ? describe(initial)
    : `simple(${simple})`;
}
