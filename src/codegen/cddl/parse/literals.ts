// Parses number and string literals (RFC 8610 §3.1, RFC 9682 §2).
import { hexOf } from '../../../core/bytes/hex';
import { hasLoneSurrogate, LONE_SURROGATE_MESSAGE, SchemaFault, type SchemaPosition } from '../../generator/fault';
import { textToHex } from '../../generator/encoding';
import { BASE64, BASE64_URL, decodeDigits } from '../../../toolkit/cursor/encodings';
import type { Lexer } from './lexer';
import type { Literal } from './syntax';

/** The source of a regular expression that matches an unsigned integer. */
export const UINT = '0x[\\da-f]+|0b[01]+|[1-9]\\d*|0';

const HEX_FLOAT = /(-?)0x([\da-f]+)(?:\.([\da-f]+))?p([+-]?\d+)/iy;
const DECIMAL_FLOAT = /-?(?:[1-9]\d*|0)(?:\.\d+(?:e[+-]?\d+)?|e[+-]?\d+)/iy;
const INTEGER = /* @__PURE__ */ new RegExp(`(-?)(${UINT})`, 'iy');
const MAX_NUMBER_LENGTH = 1000;

const ESCAPES: Readonly<Record<string, string>> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };

/**
 * Exponents are clamped to this magnitude. Beyond it, every mantissa that fits in `MAX_NUMBER_LENGTH` characters gives
 * 0 or infinity.
 */
const MAX_EXPONENT = 8 * MAX_NUMBER_LENGTH;

/**
 * Returns the double nearest to `mantissa` × 2^`exponent`. A negative power of two has an exact decimal form, so the
 * engine rounds the result only once.
 */
function timesPowerOfTwo(mantissa: bigint, exponent: number): number {
  const power = BigInt(Math.min(Math.abs(exponent), MAX_EXPONENT));
  return exponent >= 0 ? Number(mantissa << power) : Number(`${mantissa * 5n ** power}e-${power}`);
}

function parseNumber(lexer: Lexer): Literal | undefined {
  const { at } = lexer;
  const hexFloat = lexer.consume(HEX_FLOAT);
  const decimalFloat = hexFloat ? null : lexer.consume(DECIMAL_FLOAT);
  const match = hexFloat ?? decimalFloat ?? lexer.consume(INTEGER);
  if (!match) return undefined;
  if (match[0].length > MAX_NUMBER_LENGTH) {
    throw new SchemaFault(`a number has more than ${MAX_NUMBER_LENGTH} digits`, at);
  }
  if (lexer.peek(/\d/y)) throw new SchemaFault('a number has a leading zero or a wrong digit', at);
  const [written, minus, digits, fraction = '', exponent] = match;
  if (!hexFloat && !decimalFloat) return { type: 'int', value: minus ? -BigInt(digits) : BigInt(digits) };
  let value = Number(written);
  if (hexFloat) {
    value =
      (minus ? -1 : 1) * timesPowerOfTwo(BigInt(`0x${digits}${fraction}`), Number(exponent) - 4 * fraction.length);
  }
  if (!isFinite(value)) throw new SchemaFault('a float is too large', at);
  return { type: 'float', value };
}

function parseEscape(lexer: Lexer): string | undefined {
  const simple = lexer.consume(/["'/\\bfnrt]/y)?.[0];
  if (simple) return ESCAPES[simple] ?? simple;
  const [, braced, four] = lexer.consume(/u(?:\{0*([\dA-Fa-f]{1,6})\}|([\dA-Fa-f]{4}))/y) ?? [];
  const point = parseInt(braced ?? four, 16);
  return point <= 0x10ffff ? String.fromCodePoint(point) : undefined;
}

/** Parses the content of a string and consumes its closing quote. Only a byte string may span several lines. */
function parseQuoted(lexer: Lexer, quote: string, start: SchemaPosition): string | SchemaFault {
  const plain = quote === '"' ? /[^"\\\r\n]+/y : /[^'\\]+/y;
  let text = '';
  let fault: SchemaFault | undefined;
  for (;;) {
    // A schema must mean the same with LF and with CRLF line endings.
    text += lexer.consume(plain)?.[0].replaceAll('\r\n', '\n') ?? '';
    const { at } = lexer;
    const delimiter = lexer.consume(/["'\\]/y)?.[0];
    if (delimiter === quote) break;
    if (delimiter === undefined) throw new SchemaFault('a string is not closed', start);
    const escaped = parseEscape(lexer);
    if (escaped === undefined) {
      fault ??= new SchemaFault('a backslash starts no known escape; a backslash itself is \\\\', at);
    }
    text += escaped ?? '';
  }
  return fault ?? (hasLoneSurrogate(text) ? new SchemaFault(`a string holds ${LONE_SURROGATE_MESSAGE}`, start) : text);
}

function bytesOf(prefix: string, content: string, at: SchemaPosition): Literal | SchemaFault {
  if (prefix === '') return { type: 'bytes', value: textToHex(content) };
  const digits = content.replace(/\s|;.*/g, '');
  if (prefix === 'b64') {
    const bytes = decodeDigits(digits.replace(/={1,2}$/, ''), [BASE64, BASE64_URL], 6, true);
    return bytes
      ? { type: 'bytes', value: hexOf(bytes, 0, bytes.length) }
      : new SchemaFault("b64'…' holds what is not base64", at);
  }
  const isHex = !/[^\da-f]/i.test(digits) && digits.length % 2 === 0;
  return isHex
    ? { type: 'bytes', value: digits.toLowerCase() }
    : new SchemaFault("h'…' holds what is not pairs of hex digits", at);
}

/**
 * Consumes the literal at the current position, or returns `undefined` if there is none. If a string is closed but its
 * content is invalid, the fault is returned instead of thrown, so that parsing can continue.
 */
export function parseLiteral(lexer: Lexer): Literal | SchemaFault | undefined {
  const { at } = lexer;
  const opening = lexer.consume(/"|(h|b64|)'/iy);
  if (!opening) return parseNumber(lexer);
  const content = parseQuoted(lexer, opening[0].slice(-1), at);
  if (content instanceof SchemaFault) return content;
  return opening[0] === '"' ? { type: 'text', value: content } : bytesOf(opening[1].toLowerCase(), content, at);
}
