// V8 hashes a bigint by its lowest 64 bits, and a very long string by its length. A `Map` or an object compares each new
// key with all that share its hash, so many of those would take quadratic time.
import { Fault } from '../format/fault';

/** How many keys of one map may share a hash. */
export const MOST_ALIKE = 1000;

const LONGEST_HASHED = 16_383;

/** By `Map` or object, and then by hash: how many of its keys have that. */
const crowds = /* @__PURE__ */ new WeakMap<object, Map<number | bigint, number>>();

/** What the engine hashes a key by, if that is only a part of it. */
export function partialHashOf(key: unknown): number | bigint | undefined {
  if (typeof key === 'string') return key.length > LONGEST_HASHED ? key.length : undefined;
  if (typeof key !== 'bigint') return undefined;
  const magnitude = key < 0n ? -key : key;
  const lowest = BigInt.asUintN(64, magnitude);
  return lowest === magnitude ? undefined : lowest;
}

/** Notes that `table` gets a key, and says whether too many of its keys then share a hash. */
export function isCrowdedBy(table: object, key: unknown): boolean {
  const hash = partialHashOf(key);
  if (hash === undefined) return false;
  const counts = crowds.get(table) ?? crowds.set(table, new Map()).get(table)!;
  return counts.set(hash, (counts.get(hash) ?? 0) + 1).get(hash)! > MOST_ALIKE;
}

/** The fault for such a key at `at`. */
export const crowded = (at: number): Fault =>
  new Fault(
    'too-large',
    `at most ${MOST_ALIKE} keys that the engine hashes alike (pairs have no such limit)`,
    'more',
    at,
  );
