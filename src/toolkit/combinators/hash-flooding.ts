// Protection against hash flooding. V8 hashes a bigint by its lowest 64 bits, and a very long string by its length
// alone. A `Map` or an object compares a new key with every key that has the same hash, so many colliding keys would
// take quadratic time.
import { MAX_HASHED_LENGTH } from '../../core/bytes/platform';
import { Fault } from '../../core/format/fault';

/** How many keys may share a hash. */
export const MAX_COLLIDING_KEYS = 1000;

/** For each `Map`, how many of its keys have each hash. */
const collisionCounts = /* @__PURE__ */ new WeakMap<object, Map<number | bigint, number>>();

/** For each decoding call, the very long property names that it has used, grouped by length. */
const longNames = /* @__PURE__ */ new WeakMap<object, Map<number, Set<string>>>();

/** Returns the part of a key that V8 hashes, or `undefined` if V8 hashes the whole key. */
export function partialHashOf(key: unknown): number | bigint | undefined {
  if (typeof key === 'string') return key.length > MAX_HASHED_LENGTH ? key.length : undefined;
  if (typeof key !== 'bigint') return undefined;
  const magnitude = key < 0n ? -key : key;
  const lowest = BigInt.asUintN(64, magnitude);
  return lowest === magnitude ? undefined : lowest;
}

/** Records that `key` is being added to a `Map`, and returns whether too many of its keys now collide. */
export function isFloodedByKey(map: object, key: unknown): boolean {
  const hash = partialHashOf(key);
  if (hash === undefined) return false;
  const counts = collisionCounts.get(map) ?? collisionCounts.set(map, new Map()).get(map)!;
  return counts.set(hash, (counts.get(hash) ?? 0) + 1).get(hash)! > MAX_COLLIDING_KEYS;
}

/**
 * Records that `name` is being used as a property name, and returns whether too many names now collide. V8 keeps the
 * names of all objects in one table, so they are counted over a whole decoding `call`.
 */
export function isFloodedByName(call: object, name: string): boolean {
  if (name.length <= MAX_HASHED_LENGTH) return false;
  const byLength = longNames.get(call) ?? longNames.set(call, new Map()).get(call)!;
  const names = byLength.get(name.length) ?? byLength.set(name.length, new Set()).get(name.length)!;
  return names.add(name).size > MAX_COLLIDING_KEYS;
}

/** Returns the fault for the key at `at`, which collides with too many others. */
export const tooManyCollisions = (at: number): Fault =>
  new Fault(
    'too-large',
    `at most ${MAX_COLLIDING_KEYS} keys with the same hash in the engine (pairs have no such limit)`,
    'more',
    at,
  );
