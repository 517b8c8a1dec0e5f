// Converts the keys of a decoded map to the property names of a JSON object. It mirrors json-names.ts, which works on
// encoded bytes instead of values.
import { quote } from '../../core/bytes/quote';
import { toHex } from '../../core/reader/input';
import { CborMapEntries, CborSimple, CborTagged } from '../value/types';
import { floatNotation, isUnsafeToPrint } from './formatting';

/** Literal text, such as a bracket or a comma, on the stack of values that remain to be written. */
class Punctuation {
  constructor(
    readonly text: string,
    /** The container that this text closes. */
    readonly closes?: object,
  ) {}
}

/** Returns the error for a value that contains itself. */
export const circularValue = (): TypeError => new TypeError('value must not hold itself');

/** Returns the pairs of a `Map` or a `CborMapEntries`, and `undefined` for any other value. */
export const pairsOf = (value: unknown): Iterable<readonly [unknown, unknown]> | undefined =>
  value instanceof Map ? value : value instanceof CborMapEntries ? value.entries : undefined;

/**
 * Returns the result of an object's `toJSON` method, or the value itself if it has none. A tag handler may have created
 * such an object, for example a `Date`. A decoded map may have a key named `toJSON` too, but its value is never a
 * function, so it is not mistaken for the method.
 */
export function applyToJson(value: unknown): unknown {
  if (typeof value !== 'object' || value === null || value instanceof Uint8Array) return value;
  const { toJSON } = value as { toJSON?: unknown };
  return typeof toJSON === 'function' ? toJSON.call(value) : value;
}

function leafNotation(value: unknown): string | undefined {
  if (typeof value === 'string') return quote(value, isUnsafeToPrint);
  if (typeof value === 'number' && (!Number.isSafeInteger(value) || Object.is(value, -0))) return floatNotation(value);
  if (value instanceof Uint8Array) return `h'${toHex(value)}'`;
  if (value instanceof CborSimple) return `simple(${value.value})`;
  return typeof value === 'object' && value !== null ? undefined : String(value);
}

/** Lists the values inside a container, with the punctuation before, between and after them. */
function tokensOf(value: object, source: object): unknown[] {
  if (value instanceof CborTagged) return [new Punctuation(`${value.tag}(`), value.value, new Punctuation(')', source)];
  const comma = (index: number): Punctuation => new Punctuation(index > 0 ? ', ' : '');
  if (!pairsOf(value) && Symbol.iterator in value) {
    const items = [...(value as Iterable<unknown>)];
    return [new Punctuation('['), ...items.flatMap((item, i) => [comma(i), item]), new Punctuation(']', source)];
  }
  const pairs = [...(pairsOf(value) ?? Object.entries(value))];
  return [
    new Punctuation('{'),
    ...pairs.flatMap(([key, item], i) => [comma(i), key, new Punctuation(': '), item]),
    new Punctuation('}', source),
  ];
}

function notationOf(root: unknown): string {
  const pieces: string[] = [];
  const ancestors = new Set<unknown>();
  for (const stack = [root]; stack.length > 0;) {
    const next = stack.pop();
    const value = applyToJson(next);
    const text = next instanceof Punctuation ? next.text : leafNotation(value);
    if (next instanceof Punctuation) ancestors.delete(next.closes);
    if (text !== undefined) pieces.push(text);
    else if (ancestors.has(next)) throw circularValue();
    else {
      ancestors.add(next);
      for (const token of tokensOf(value as object, next as object).reverse()) stack.push(token);
    }
  }
  return pieces.join('');
}

/** Returns the JSON name of a key: its text, its decimal digits, its bytes as hex, or else its diagnostic notation. */
export function nameOfKey(key: unknown): string {
  const value = applyToJson(key);
  return typeof value === 'string' ? value : value instanceof Uint8Array ? toHex(value) : notationOf(key);
}
