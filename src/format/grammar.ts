// What makes a head well-formed where it stands (RFC 8949 §3, Appendix F). Every loop and every typed read asks here.
import { hexOf } from '../bytes/hex';
import { counted } from '../bytes/quote';
import { CborAdditionalInfo, CborMajorType, Initial } from './enums';
import { Fault } from './fault';
import {
  argumentAt,
  bigArgumentAt,
  bigIntegerAt,
  describe,
  HEAD_SIZE,
  infoOf,
  isIndefinite,
  MAJOR_NAMES,
  majorOf,
} from './head';

/** What a head stands in. Each kind but the root has the number of its major type. */
export const enum FrameKind {
  ByteString = CborMajorType.ByteString,
  TextString = CborMajorType.Utf8String,
  Array = CborMajorType.Array,
  Map = CborMajorType.Map,
  Root = 8,
}

/** The count of items left in a frame with no declared length. It falls away from 0, and starts even, as a map's must. */
export const UNCOUNTED = -2;

/** Simple values below this have no two-byte form (§3.3). */
export const FIRST_LONG_SIMPLE = 32;

/** The kind of frame that the head of an array, a map or a chunked string opens. */
export const kindOf = (initial: number): FrameKind => majorOf(initial) as number;

/** Whether a frame is that of a chunked string. */
export const holdsChunks = (kind: FrameKind): boolean => kind < FrameKind.Array;

/** Whether the item under way in a frame with `left` items to go is a map's key. */
export const isAtKey = (kind: FrameKind, left: number): boolean => kind === FrameKind.Map && (left & 1) === 0;

/** Whether no well-formed head starts with this byte. */
export const isReserved = (initial: number): boolean => {
  if (!isIndefinite(initial)) return infoOf(initial) > CborAdditionalInfo.Additional64BitData;
  return majorOf(initial) < CborMajorType.ByteString || majorOf(initial) === CborMajorType.Tag;
};

/** Whether a head that starts with this byte needs `checkHead` even outside a chunked string. */
export const isIrregular = (initial: number): boolean =>
  initial === Initial.Break || initial === Initial.LongSimple || isReserved(initial);

/** Whether a break may come next in a frame with `left` items to go, if no tag came last. */
export const mayBreak = (kind: FrameKind, left: number): boolean =>
  left < 0 && (kind === FrameKind.Map ? isAtKey(kind, left) : kind !== FrameKind.Root);

/** Throws unless the head at `at` may start an item in a `kind` of frame. */
export const checkHead = (bytes: Uint8Array, at: number, end: number, kind: FrameKind): void => {
  const initial = bytes[at];
  if (isReserved(initial) || (initial === Initial.LongSimple && at + 1 < end && bytes[at + 1] < FIRST_LONG_SIMPLE)) {
    throw new Fault('malformed', 'an item', `the malformed head ${hexOf(bytes, at, at + HEAD_SIZE[initial])}`, at);
  }
  if (!holdsChunks(kind)) {
    if (initial === Initial.Break) throw new Fault('malformed', 'an item', describe(initial), at);
  } else if (kindOf(initial) !== kind || isIndefinite(initial)) {
    throw new Fault('malformed', `a chunk of ${MAJOR_NAMES[kind]}`, describe(initial), at);
  }
};

/** 1 for an array and 2 for a map. A branch here would often be guessed wrong, and cost a tenth of a skip. */
export const itemsPerEntry = (initial: number): number => 1 + majorOf(initial) - CborMajorType.Array;

/** How many items a container declares, or `UNCOUNTED`. Every item takes a byte, so it is also the least room needed. */
export const itemsOf = (bytes: Uint8Array, at: number): number =>
  isIndefinite(bytes[at]) ? UNCOUNTED : argumentAt(bytes, at) * itemsPerEntry(bytes[at]);

/** What messages call the rest of the input. */
export const bytesLeft = (count: number): string => `${counted(count, 'byte')} left`;

/** The fault for an item at `at` whose head, or declared length, does not fit before `end`. */
export const cutShort = (bytes: Uint8Array, at: number, end: number): Fault => {
  if (at >= end) return new Fault('truncated', 'an item', 'the end of the input', at);
  const expected = describe(bytes[at]);
  const room = end - at - HEAD_SIZE[bytes[at]];
  if (room < 0) return new Fault('truncated', expected, 'the end of the input', at);
  return new Fault('truncated', `${expected} of length ${bigArgumentAt(bytes, at)}`, bytesLeft(room), at);
};

/** The fault for a container that would be open at the same time as `maxDepth` others. */
export const tooDeep = (maxDepth: number, at: number): Fault =>
  new Fault('too-deep', `maxDepth ${maxDepth}`, 'a deeper item', at);

/** The fault for an integer, or a tag's number, that is not from `min` to `max`. */
export const outOfRange = (min: number, max: number, bytes: Uint8Array, at: number): Fault =>
  new Fault('out-of-range', `an integer from ${min} to ${max}`, bigIntegerAt(bytes, at), at);
