// V8 hashes a bigint by its lowest 64 bits, and a very long string by its length. A `Map` or an object compares each new
// key with all that share its hash, so many of those would take quadratic time.
import { MAX_HASHED_LENGTH } from '../bytes/platform';
import { Fault } from '../format/fault';

/** How many keys may share a hash. */
export const MOST_ALIKE = 1000;

/** By `Map`, and then by hash: how many of its keys have that. */
const crowds = /* @__PURE__ */ new WeakMap<object, Map<number | bigint, number>>();

/** By call, and then by length: the very long names that it has given to properties. */
const longNames = /* @__PURE__ */ new WeakMap<object, Map<number, Set<string>>>();

/** What the engine hashes a key by, if that is only a part of it. */
export function partialHashOf(key: unknown): number | bigint | undefined {
  if (typeof key === 'string') return key.length > MAX_HASHED_LENGTH ? key.length : undefined;
  if (typeof key !== 'bigint') return undefined;
  const magnitude = key < 0n ? -key : key;
  const lowest = BigInt.asUintN(64, magnitude);
  return lowest === magnitude ? undefined : lowest;
}

/** Notes that a `Map` gets a key, and says whether too many of its keys then share a hash. */
export function isCrowdedBy(map: object, key: unknown): boolean {
  const hash = partialHashOf(key);
  if (hash === undefined) return false;
  const counts = crowds.get(map) ?? crowds.set(map, new Map()).get(map)!;
  return counts.set(hash, (counts.get(hash) ?? 0) + 1).get(hash)! > MOST_ALIKE;
}

/** The same for an object. V8 has one table for the names in all objects, so they are counted over a whole `call`. */
export function isCrowdedByName(call: object, name: string): boolean {
  if (name.length <= MAX_HASHED_LENGTH) return false;
  const byLength = longNames.get(call) ?? longNames.set(call, new Map()).get(call)!;
  const names = byLength.get(name.length) ?? byLength.set(name.length, new Set()).get(name.length)!;
  return names.add(name).size > MOST_ALIKE;
}

/** The fault for such a key at `at`. */
export const crowded = (at: number): Fault =>
  new Fault(
    'too-large',
    `at most ${MOST_ALIKE} keys that the engine hashes alike (pairs have no such limit)`,
    'more',
    at,
  );
