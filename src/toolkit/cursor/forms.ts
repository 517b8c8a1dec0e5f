// Runtime support for the generator's options `maps` and `integers`. It is separate from `CborCursor`, so that other
// bundles can omit it.
import { MAX_MAP_KEYS } from '../combinators/containers';
import { isFloodedByKey, isFloodedByName, tooManyCollisions } from '../combinators/hash-flooding';
import { duplicateKey } from '../../core/conformance/keys';
import { Fault, tooLarge } from '../../core/format/fault';
import { MAX_SAFE } from '../../core/format/head';
import { toHex } from '../../core/reader/input';
import { MAX_PROPERTIES, setOwn } from '../value/collectors';
import { BuildOptions } from '../value/build-options';
import type { CborValue } from '../value/types';
import { withHex } from './checks';
import type { CborCursor } from './cursor';

/**
 * The type of `CborForms`, whose functions implement the generator's options `maps` and `integers`. During a
 * backtracking attempt they reject nothing that the cursor would accept, so these options never change which
 * alternative of a choice is taken. A function with a `rule` parameter throws a mismatch that names that rule if the
 * expected item is not next.
 */
export interface CursorForms {
  /** Reads an integer as a `number`. Throws `out-of-range` if it is not a safe integer. */
  integer(cursor: CborCursor, rule: string, min?: number | bigint, max?: number | bigint): number;
  /** Reads an integer or a bignum as a `number`. Throws `out-of-range` if it is not a safe integer. */
  anyInteger(cursor: CborCursor, rule: string): number;
  /** Converts an integer that was read from `start` to a `number`. Throws `out-of-range` if it is not safe. */
  narrow(cursor: CborCursor, start: number, value: bigint): number;
  /** Adds a pair, whose key was read from `start`, to a `Map`. Throws `duplicate-key` or `too-large`. */
  set(cursor: CborCursor, map: Map<unknown, unknown>, start: number, key: unknown, value: unknown): void;
  /**
   * Adds a pair, whose key was read from `start`, to an object that already has `count` pairs. `__proto__` is treated
   * as an ordinary key. Throws `duplicate-key` or `too-large`.
   */
  define(cursor: CborCursor, object: object, count: number, start: number, key: string, value: unknown): void;
  /** Reads any item as `readValue` does with the given `maps` option. With `isHex`, byte strings become hex. */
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

const duplicateKeyAt = (cursor: CborCursor, start: number): unknown =>
  cursor.failSince(duplicateKey(cursor.input, start, "each key once (maps: 'entries' keeps them all)"));

const hexIfBytes = (key: unknown): unknown => (key instanceof Uint8Array ? toHex(key) : key);

/** The functions that generated code calls for the generator's options `maps` and `integers`. */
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
    if (size === MAX_MAP_KEYS) throw cursor.failSince(tooLarge(start));
    if (map.set(key, value).size === size) throw duplicateKeyAt(cursor, start);
    if (isFloodedByKey(map, key)) throw cursor.failSince(tooManyCollisions(start));
  },
  define(cursor, object, count, start, key, value) {
    if (cursor.isTrying) return;
    if (count >= MAX_PROPERTIES) throw cursor.failSince(tooLarge(start));
    if (Object.hasOwn(object, key)) throw duplicateKeyAt(cursor, start);
    if (isFloodedByName(cursor.call, key)) throw cursor.failSince(tooManyCollisions(start));
    setOwn(object as Record<string, CborValue>, key, value as CborValue);
  },
  any(cursor, rule, maps, isHex) {
    if (cursor.isTrying || !cursor.hasNext()) return cursor.any(rule);
    // Keys are converted to hex as they are read, so that keys which become equal are detected as duplicates.
    const value = cursor.build(new BuildOptions({ maps, keys: isHex ? hexIfBytes : undefined }, cursor.call));
    return isHex ? withHex(value) : value;
  },
};
