// What generated code needs for the options `maps` and `integers`. It is apart, so that other bundles leave it out.
import { MOST_MAP_KEYS } from '../compose/containers';
import { crowded, isCrowdedBy, isCrowdedByName } from '../compose/crowding';
import { duplicateKey } from '../conformance/keys';
import { Fault, tooLarge } from '../format/fault';
import { MAX_SAFE } from '../format/head';
import { toHex } from '../reader/input';
import { MOST_PROPERTIES, setOwn } from '../value/collectors';
import { Style } from '../value/style';
import type { CborValue } from '../value/types';
import { withHex } from './checks';
import type { CborCursor } from './cursor';

/**
 * The members of `CborForms`. A trial matches as it would without these options, so none of them refuses anything more
 * in one, and what they refuse sends no choice to another alternative. Those that take a `rule` throw as the cursor's do.
 */
export interface CursorForms {
  /** Reads an integer as a `number`. It throws `out-of-range` if that would not be exact. */
  integer(cursor: CborCursor, rule: string, min?: number | bigint, max?: number | bigint): number;
  /** The same for an integer or a bignum. */
  anyInteger(cursor: CborCursor, rule: string): number;
  /** The same for one that has been read from `start`. */
  narrow(cursor: CborCursor, start: number, value: bigint): number;
  /** Adds a pair whose key was at `start`. It throws `duplicate-key` or `too-large`. */
  set(cursor: CborCursor, map: Map<unknown, unknown>, start: number, key: unknown, value: unknown): void;
  /** The same for an object that has had `count` pairs, and in which `__proto__` is an ordinary key. */
  define(cursor: CborCursor, object: object, count: number, start: number, key: string, value: unknown): void;
  /** Reads any item as `readValue` does with this option `maps`, and if asked, with byte strings as hex. */
  any(cursor: CborCursor, rule: string, maps: 'map' | 'auto', isHex?: boolean): CborValue;
}

const narrow: CursorForms['narrow'] = (cursor, start, value) => {
  const rounded = Number(value);
  if (Math.abs(rounded) <= MAX_SAFE || cursor.isTrying) return rounded;
  const found = Number.isFinite(rounded) ? value : 'a bignum';
  throw cursor.failSince(
    new Fault('out-of-range', "an integer that a number holds (integers: 'exact' takes any)", found, start),
  );
};

const integer: CursorForms['integer'] = (cursor, rule, min, max) => {
  const value = cursor.peekInt();
  const isWithin =
    Math.abs(value) <= MAX_SAFE &&
    (min === undefined || value >= Number(min)) &&
    (max === undefined || value <= Number(max));
  if (!isWithin) return narrow(cursor, cursor.offset, cursor.bigint(rule, min, max));
  cursor.takeHead();
  return value;
};

const repeated = (cursor: CborCursor, start: number): unknown =>
  cursor.failSince(duplicateKey(cursor.input, start, "each key once (maps: 'entries' keeps them all)"));

const hexIfBytes = (key: unknown): unknown => (key instanceof Uint8Array ? toHex(key) : key);

/** What generated code calls for the options `maps` and `integers`. */
export const CborForms: CursorForms = {
  integer,
  anyInteger(cursor, rule) {
    const tag = cursor.peekTag();
    return tag === 2 || tag === 3 ? narrow(cursor, cursor.offset, cursor.bignum(rule, tag)) : integer(cursor, rule);
  },
  narrow,
  set(cursor, map, start, key, value) {
    const { size } = map;
    if (cursor.isTrying) return;
    if (size === MOST_MAP_KEYS) throw cursor.failSince(tooLarge(start));
    if (map.set(key, value).size === size) throw repeated(cursor, start);
    if (isCrowdedBy(map, key)) throw cursor.failSince(crowded(start));
  },
  define(cursor, object, count, start, key, value) {
    if (cursor.isTrying) return;
    if (count >= MOST_PROPERTIES) throw cursor.failSince(tooLarge(start));
    if (Object.hasOwn(object, key)) throw repeated(cursor, start);
    if (isCrowdedByName(cursor.call, key)) throw cursor.failSince(crowded(start));
    setOwn(object as Record<string, CborValue>, key, value as CborValue);
  },
  any(cursor, rule, maps, isHex) {
    if (cursor.isTrying || !cursor.hasNext()) return cursor.any(rule);
    // Keys become hex as they are read, so that two which are then equal are found.
    const value = cursor.build(new Style({ maps, keys: isHex ? hexIfBytes : undefined }, cursor.call));
    return isHex ? withHex(value) : value;
  },
};
