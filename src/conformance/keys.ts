import { CborMajorType } from '../format/enums';
import { Fault } from '../format/fault';
import { isIndefinite, isShortestHead, majorOf } from '../format/head';
import { labelOf } from '../format/path';
import { addLeaf, identitiesOf, takeIdentity } from './key-identity';
import type { Keys, Level } from './level';
import { type CborConformance, nonConforming } from './modes';

/** Among up to this many keys, a search costs less than keeping a `Set`. */
const FEW_KEYS = 64;

/** A plain key is an integer or a string in its shortest form. Two are equal only if their bytes are. */
export function isPlain(bytes: Uint8Array, at: number): boolean {
  return majorOf(bytes[at]) < CborMajorType.Array && !isIndefinite(bytes[at]) && isShortestHead(bytes, at);
}

/** Compares two encoded items by their bytes. No item is a prefix of another, so one length is enough. */
function compare(bytes: Uint8Array, at: number, end: number, other: Uint8Array, otherAt: number): number {
  let difference = 0;
  while (at < end && difference === 0) difference = bytes[at++] - other[otherAt++];
  return difference;
}

function plainIdentity(map: Level, bytes: Uint8Array, at: number): string {
  const identities = { ...identitiesOf(map), current: '' };
  addLeaf(identities, bytes, at);
  return takeIdentity(identities);
}

/** Turns the keys that a map knows by their place in `bytes` into identities, and returns the set of those. */
export function identifyKeys(map: Level, keys: Keys, bytes: Uint8Array): Set<string> {
  const seen = (keys.seen ??= new Set());
  for (const at of keys.starts.splice(0)) seen.add(plainIdentity(map, bytes, at));
  return seen;
}

/** Throws if the key that ends at `end` is one that its map has had, or is out of order. Else remembers it. */
export function checkKey(
  map: Level,
  bytes: Uint8Array,
  end: number,
  identity: string | undefined,
  mode: CborConformance,
): void {
  const start = map.current;
  const isSorted = mode !== 'strict';
  let keys = map.keys;
  let order = 1;
  if (keys) {
    const byLength = mode === 'ctap2' && majorOf(bytes[start]) === majorOf(keys.bytes[keys.start]);
    order = (byLength && end - start - (keys.end - keys.start)) || compare(bytes, start, end, keys.bytes, keys.start);
  } else {
    keys = map.keys = { bytes, start, end, starts: [], seen: undefined };
  }
  if (order < 0 && isSorted) throw nonConforming(mode, 'sorted keys', bytes, start);
  if (order > 0) {
    keys.bytes = bytes;
    keys.start = start;
    keys.end = end;
  }

  // A plain key that is greater than all before it can only equal a key that is not plain. Sorted modes allow none such.
  let isRepeated = order === 0;
  if (!isPlain(bytes, start) || (!isSorted && (keys.seen || (order < 0 && keys.starts.length > FEW_KEYS)))) {
    const seen = identifyKeys(map, keys, bytes);
    isRepeated = seen.size === seen.add(identity || plainIdentity(map, bytes, start)).size;
  } else if (!isSorted) {
    if (order < 0) for (const other of keys.starts) isRepeated ||= compare(bytes, start, end, bytes, other) === 0;
    keys.starts.push(start);
  }
  if (isRepeated) throw new Fault('duplicate-key', 'each key once', `${labelOf(bytes, start)} again`, start);
}
