// Numbers and strings (RFC 8610 §3.1, RFC 9682 §2).
import { hexOf } from '../../bytes/hex';
import { type At, SchemaFault } from '../error';
import type { Cursor } from './cursor';
import type { Literal } from './syntax';

/** The source of a pattern for an unsigned integer. */
export const UINT = '0x[\\da-f]+|0b[01]+|[1-9]\\d*|0';

const HEX_FLOAT = /(-?)0x([\da-f]+)(?:\.([\da-f]+))?p([+-]?\d+)/iy;
const DECIMAL_FLOAT = /-?(?:[1-9]\d*|0)(?:\.\d+(?:e[+-]?\d+)?|e[+-]?\d+)/iy;
const INTEGER = /* @__PURE__ */ new RegExp(`(-?)(${UINT})`, 'iy');
const LONGEST_NUMBER = 1000;

const ESCAPES: Readonly<Record<string, string>> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };
const BASE64 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

/** Text as the hex of its UTF-8. */
export function textToHex(text: string): string {
  return encodeURIComponent(text).replace(
    /%(..)|./g,
    (char, pair?: string) => pair?.toLowerCase() ?? char.charCodeAt(0).toString(16),
  );
}

function parseNumber(cursor: Cursor): Literal | undefined {
  const { at } = cursor;
  const hexFloat = cursor.take(HEX_FLOAT);
  const decimalFloat = hexFloat ? null : cursor.take(DECIMAL_FLOAT);
  const match = hexFloat ?? decimalFloat ?? cursor.take(INTEGER);
  if (!match) return undefined;
  if (match[0].length > LONGEST_NUMBER) throw new SchemaFault(`a number has more than ${LONGEST_NUMBER} digits`, at);
  if (cursor.sees(/\d/y)) throw new SchemaFault('a number has a leading zero or a wrong digit', at);
  const [written, minus, digits, fraction = '', exponent] = match;
  if (!hexFloat && !decimalFloat) return { type: 'int', value: minus ? -BigInt(digits) : BigInt(digits) };
  let value = Number(written);
  if (hexFloat) {
    value = (minus ? -1 : 1) * (parseInt(digits + fraction, 16) / 16 ** fraction.length) * 2 ** Number(exponent);
  }
  if (!isFinite(value)) throw new SchemaFault('a float is too large', at);
  return { type: 'float', value };
}

function parseEscape(cursor: Cursor, at: At): string {
  const simple = cursor.take(/["'/\\bfnrt]/y)?.[0];
  if (simple) return ESCAPES[simple] ?? simple;
  const [, braced, four] = cursor.take(/u(?:\{0*([\dA-Fa-f]{1,6})\}|([\dA-Fa-f]{4}))/y) ?? [];
  const point = parseInt(braced ?? four, 16);
  if (!(point <= 0x10ffff)) throw new SchemaFault('a backslash starts no known escape; a backslash itself is \\\\', at);
  return String.fromCodePoint(point);
}

/** What stands before the closing quote. Only a byte string may run over lines. */
function parseQuoted(cursor: Cursor, quote: string, start: At): string {
  const plain = quote === '"' ? /[^"\\\r\n]+/y : /[^'\\]+/y;
  let text = '';
  for (;;) {
    // How a file's lines end must not change what it means.
    text += cursor.take(plain)?.[0].replaceAll('\r\n', '\n') ?? '';
    const { at } = cursor;
    const mark = cursor.take(/["'\\]/y)?.[0];
    if (mark === quote) break;
    if (mark === undefined) throw new SchemaFault('a string is not closed', start);
    text += parseEscape(cursor, at);
  }
  if (/\p{Cs}/u.test(text)) throw new SchemaFault('a string holds half a surrogate pair', start);
  return text;
}

function base64ToHex(digits: string, at: At): string {
  const values = Array.from(
    digits
      .replace(/={1,2}$/, '')
      .replaceAll('-', '+')
      .replaceAll('_', '/'),
    (char) => BASE64.indexOf(char),
  );
  if (values.includes(-1) || values.length % 4 === 1) throw new SchemaFault("b64'…' holds what is not base64", at);
  const bytes = Uint8Array.from({ length: Math.floor((6 * values.length) / 8) }, (_, index) => {
    const first = Math.floor((8 * index) / 6);
    return ((values[first] << 6) | values[first + 1]) >> (4 - ((8 * index) % 6));
  });
  return hexOf(bytes, 0, bytes.length);
}

/** Takes the literal that starts here, if one does. */
export function parseLiteral(cursor: Cursor): Literal | undefined {
  const { at } = cursor;
  if (cursor.take(/"/y)) return { type: 'text', value: parseQuoted(cursor, '"', at) };
  const prefix = cursor.take(/(h|b64|)'/iy)?.[1].toLowerCase();
  if (prefix === undefined) return parseNumber(cursor);
  const content = parseQuoted(cursor, "'", at);
  if (prefix === '') return { type: 'bytes', value: textToHex(content) };
  const digits = content.replace(/\s|;.*/g, '');
  if (prefix === 'b64') return { type: 'bytes', value: base64ToHex(digits, at) };
  if (/[^\da-f]/i.test(digits) || digits.length % 2 === 1) {
    throw new SchemaFault("h'…' holds what is not pairs of hex digits", at);
  }
  return { type: 'bytes', value: digits.toLowerCase() };
}
