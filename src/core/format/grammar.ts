// The rules for when a head is well-formed in its context (RFC 8949 §3, Appendix F). All scanners and reads use them.
import { hexOf } from '../bytes/hex';
import { pluralize } from '../bytes/quote';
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

/** The kind of container that a head is in. Each kind except the root has the number of its major type. */
export const enum FrameKind {
  ByteString = CborMajorType.ByteString,
  TextString = CborMajorType.Utf8String,
  Array = CborMajorType.Array,
  Map = CborMajorType.Map,
  Root = 8,
}

/**
 * The initial count of items left in a frame with no declared length. It is negative, so counting down never reaches 0.
 * It is even, because an even count in a map means that a key is next.
 */
export const UNCOUNTED = -2;

/** Simple values below this have no two-byte form (§3.3). */
export const FIRST_LONG_SIMPLE = 32;

/** Returns the kind of frame that the head of an array, a map or a chunked string opens. */
export const kindOf = (initial: number): FrameKind => majorOf(initial) as number;

/** Whether a frame is that of a chunked string. */
export const holdsChunks = (kind: FrameKind): boolean => kind < FrameKind.Array;

/** Whether the current item is a map's key, in a frame that has `left` items to go. */
export const isAtKey = (kind: FrameKind, left: number): boolean => kind === FrameKind.Map && (left & 1) === 0;

/** Whether no well-formed head starts with this byte. */
export const isReserved = (initial: number): boolean => {
  if (!isIndefinite(initial)) return infoOf(initial) > CborAdditionalInfo.Additional64BitData;
  return majorOf(initial) < CborMajorType.ByteString || majorOf(initial) === CborMajorType.Tag;
};

/** Whether a head that starts with this byte needs `checkHead` even outside a chunked string. */
export const isIrregular = (initial: number): boolean =>
  initial === Initial.Break || initial === Initial.LongSimple || isReserved(initial);

/** Whether a break may come next in a frame that has `left` items to go, provided that it does not follow a tag. */
export const mayBreak = (kind: FrameKind, left: number): boolean =>
  left < 0 && (kind === FrameKind.Map ? isAtKey(kind, left) : kind !== FrameKind.Root);

/** Throws a `Fault` unless the head at `at` may start an item in this `kind` of frame. */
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

/** Returns 1 for an array and 2 for a map. A branch here would often be mispredicted, and slow skipping by a tenth. */
export const itemsPerEntry = (initial: number): number => 1 + majorOf(initial) - CborMajorType.Array;

/**
 * Returns how many items a container declares, or `UNCOUNTED`. Every item needs at least one byte, so this is also the
 * minimum size of its content.
 */
export const itemsOf = (bytes: Uint8Array, at: number): number =>
  isIndefinite(bytes[at]) ? UNCOUNTED : argumentAt(bytes, at) * itemsPerEntry(bytes[at]);

/** Describes the rest of the input for a message. */
export const bytesLeft = (count: number): string => `${pluralize(count, 'byte')} left`;

/** Returns the fault for an item at `at` whose head or declared length does not fit before `end`. */
export const truncatedItem = (bytes: Uint8Array, at: number, end: number): Fault => {
  if (at >= end) return new Fault('truncated', 'an item', 'the end of the input', at);
  const expected = describe(bytes[at]);
  const room = end - at - HEAD_SIZE[bytes[at]];
  if (room < 0) return new Fault('truncated', expected, 'the end of the input', at);
  return new Fault('truncated', `${expected} of length ${bigArgumentAt(bytes, at)}`, bytesLeft(room), at);
};

/** Returns the fault for a container that would exceed `maxDepth`. */
export const tooDeep = (maxDepth: number, at: number): Fault =>
  new Fault('too-deep', `maxDepth ${maxDepth}`, 'a deeper item', at);

/** Returns the fault for an integer or a tag number that is outside the range from `min` to `max`. */
export const outOfRange = (min: number, max: number, bytes: Uint8Array, at: number): Fault =>
  new Fault('out-of-range', `an integer from ${min} to ${max}`, bigIntegerAt(bytes, at), at);
