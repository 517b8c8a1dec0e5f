// What JSON calls the keys of a `Map`. It follows json-names.ts, which has bytes where this has values.
import { quote } from '../bytes/quote';
import { toHex } from '../reader/input';
import { CborMapEntries, CborSimple, CborTagged } from '../value/types';
import { floatNotation, isUnsafe } from './pieces';

/** Text that is ready to be written. */
class Written {
  constructor(
    readonly text: string,
    /** The container that ends with it. */
    readonly closes?: object,
  ) {}
}

export const leadsToItself = (): TypeError => new TypeError('value must not hold itself');

/** The pairs of a `Map` or of `CborMapEntries`. */
export const pairsOf = (value: unknown): Iterable<readonly [unknown, unknown]> | undefined =>
  value instanceof Map ? value : value instanceof CborMapEntries ? value.entries : undefined;

/** What a handler has made, such as a `Date`, may have a form of its own. A property that is data is no function. */
export function inOwnForm(value: unknown): unknown {
  if (typeof value !== 'object' || value === null || value instanceof Uint8Array) return value;
  const { toJSON } = value as { toJSON?: unknown };
  return typeof toJSON === 'function' ? toJSON.call(value) : value;
}

function leafNotation(value: unknown): string | undefined {
  if (typeof value === 'string') return quote(value, isUnsafe);
  if (typeof value === 'number' && (!Number.isSafeInteger(value) || Object.is(value, -0))) return floatNotation(value);
  if (value instanceof Uint8Array) return `h'${toHex(value)}'`;
  if (value instanceof CborSimple) return `simple(${value.value})`;
  return typeof value === 'object' && value !== null ? undefined : String(value);
}

/** The values inside a container, with the text before, between and after them. */
function partsOf(value: object, source: object): unknown[] {
  if (value instanceof CborTagged) return [new Written(`${value.tag}(`), value.value, new Written(')', source)];
  const comma = (index: number): Written => new Written(index > 0 ? ', ' : '');
  if (!pairsOf(value) && Symbol.iterator in value) {
    const items = [...(value as Iterable<unknown>)];
    return [new Written('['), ...items.flatMap((item, i) => [comma(i), item]), new Written(']', source)];
  }
  const pairs = [...(pairsOf(value) ?? Object.entries(value))];
  return [
    new Written('{'),
    ...pairs.flatMap(([key, item], i) => [comma(i), key, new Written(': '), item]),
    new Written('}', source),
  ];
}

function notationOf(root: unknown): string {
  const pieces: string[] = [];
  const open = new Set<unknown>();
  for (const stack = [root]; stack.length > 0;) {
    const next = stack.pop();
    const value = inOwnForm(next);
    const text = next instanceof Written ? next.text : leafNotation(value);
    if (next instanceof Written) open.delete(next.closes);
    if (text !== undefined) pieces.push(text);
    else if (open.has(next)) throw leadsToItself();
    else {
      open.add(next);
      for (const part of partsOf(value as object, next as object).reverse()) stack.push(part);
    }
  }
  return pieces.join('');
}

/** A key's text, its digits, its bytes as hex, or else its diagnostic notation. */
export function nameOfKey(key: unknown): string {
  const value = inOwnForm(key);
  return typeof value === 'string' ? value : value instanceof Uint8Array ? toHex(value) : notationOf(key);
}
