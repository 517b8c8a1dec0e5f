import { CborMajorType } from '../format/enums';
import { Fault } from '../format/fault';
import { isIndefinite, isShortestHead, majorOf, tokenEnd } from '../format/head';
import { labelOf } from '../format/path';
import { addLeaf, type Identity, openIdentity } from './key-identity';
import { type CborConformance, nonConforming } from './modes';

const enum Count {
  /** Up to this many keys, keeping them in order costs less than keeping a `Set`. */
  FewKeys = 2048,
}

/** What is remembered of an open map's keys. */
export interface Keys {
  readonly outer: Keys | undefined;
  /** The greatest key so far; `end` is 0 before the first. `input` holds it even after a stream has moved on. */
  input: Uint8Array;
  start: number;
  end: number;
  /** Where each key starts, in the order of their bytes, for as long as comparing those is enough and quick. */
  readonly starts: number[];
  /** The identities of the keys that are not in `starts`, and the numbers in those. */
  seen: Set<string> | undefined;
  numbers: Map<string, number> | undefined;
}

/** A plain key is an integer or a string in its shortest form. Two are equal only if their bytes are. */
export const isPlain = (bytes: Uint8Array, at: number): boolean =>
  majorOf(bytes[at]) < CborMajorType.Array && !isIndefinite(bytes[at]) && isShortestHead(bytes, at);

/** Compares two encoded items by their bytes. No item is a prefix of another, so one length is enough. */
export const compare = (bytes: Uint8Array, at: number, end: number, other: Uint8Array, otherAt: number): number => {
  let difference = 0;
  while (at < end && difference === 0) difference = bytes[at++] - other[otherAt++];
  return difference;
};

const plainIdentity = (keys: Keys, bytes: Uint8Array, at: number): Identity =>
  addLeaf(openIdentity(keys, at), bytes, at, tokenEnd(bytes, at));

/** Turns the keys that a map knows by their place in `bytes` into identities, and returns the set of those. */
export const identifyKeys = (keys: Keys, bytes: Uint8Array): Set<string> => {
  const seen = (keys.seen ??= new Set());
  for (const at of keys.starts.splice(0)) seen.add(plainIdentity(keys, bytes, at).items[0]);
  return seen;
};

/**
 * Throws if a key is one that its map has had, or is out of order. Else remembers it. `identity`, which only a plain
 * key may lack, has the key as its last item.
 */
export const checkKey = (
  keys: Keys,
  bytes: Uint8Array,
  start: number,
  end: number,
  identity: Identity | undefined,
  mode: CborConformance,
): void => {
  const starts = keys.starts;
  const isSorted = mode !== 'strict';
  // Negative, zero or positive as this key is less than, equal to or greater than the greatest so far.
  const byLength = mode === 'ctap2' && majorOf(bytes[start]) === majorOf(keys.input[keys.start]);
  let order = !keys.end
    ? 1
    : (byLength && end - start - keys.end + keys.start) || compare(bytes, start, end, keys.input, keys.start);
  if (order > 0) {
    keys.input = bytes;
    keys.start = start;
    keys.end = end;
  } else if (order < 0 && isSorted) {
    throw nonConforming(mode, 'sorted keys', bytes, start);
  }

  if (identity || (!isSorted && (keys.seen || (order < 0 && starts.length > Count.FewKeys)))) {
    const seen = identifyKeys(keys, bytes);
    // From here on only zero matters: it means that the key has been seen.
    order = seen.size - seen.add((identity ?? plainIdentity(keys, bytes, start)).items.at(-1)!).size;
  } else if (isSorted) {
    // A plain key that is greater than all before it could only equal a longer form of itself, which is refused.
  } else if (order > 0) {
    starts.push(start);
  } else {
    // A binary search, for the key itself or for its place.
    let low = 0;
    for (let high = starts.length; order && low < high;) {
      const middle = (low + high) >> 1;
      order = compare(bytes, start, end, bytes, starts[middle]);
      if (order > 0) low = middle + 1;
      else high = middle;
    }
    starts.splice(low, 0, start);
  }
  if (!order) throw new Fault('duplicate-key', 'each key once', `${labelOf(bytes, start)} again`, start);
};
