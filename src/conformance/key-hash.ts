// Keys that are equal (RFC 8949 §5.6.1) have equal hashes here, however each is encoded. So where all hashes differ, so
// do all keys. Where two agree nothing is known, and key-identity.ts must decide.
import { CborMajorType, Initial } from '../format/enums';
import { argumentAt, HEAD_SIZE, isContainer, isFloat, isString, majorOf } from '../format/head';

const enum Count {
  /** Up to this many hashes, comparing each pair costs less than sorting. */
  FewKeys = 32,
}

/** Multiplying by a large odd number spreads every bit upwards, and the rotation brings the top ones round. */
const mix = (hash: number, part: number): number => Math.imul(((hash << 5) | (hash >>> 27)) ^ part, 0x9e3779b1);

/** The hash of a well-formed key, or nothing if it holds a map, a float or chunks, which take more to compare. */
const hashOf = (bytes: Uint8Array, at: number, end: number): number | undefined => {
  let hash = 1;
  while (at < end) {
    const initial = bytes[at];
    const head = at;
    at += HEAD_SIZE[initial];
    // An array may or may not declare its length, so only its items count.
    if (majorOf(initial) === CborMajorType.Array || initial === Initial.Break) continue;
    if (isContainer(initial) || isFloat(initial)) return undefined;
    const argument = argumentAt(bytes, head);
    hash = mix(mix(hash, majorOf(initial)), argument);
    if (isString(initial)) for (const stop = at + argument; at < stop; at++) hash = mix(hash, bytes[at]);
  }
  return hash;
};

/** Whether some keys are sure to differ. `ranges` has the start and the end of each, from index `from` up to `to`. */
export const hashesDiffer = (bytes: Uint8Array, ranges: readonly number[], from: number, to: number): boolean => {
  const hashes: number[] = [];
  const isFew = to - from <= 2 * Count.FewKeys;
  for (let i = from; i < to; i += 2) {
    const hash = hashOf(bytes, ranges[i], ranges[i + 1]);
    if (hash === undefined || (isFew && hashes.includes(hash))) return false;
    hashes.push(hash);
  }
  if (isFew) return true;
  const sorted = new Int32Array(hashes).sort();
  for (let i = 1; i < sorted.length; i++) if (sorted[i] === sorted[i - 1]) return false;
  return true;
};
