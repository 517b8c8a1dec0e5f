// What makes a head well-formed where it stands (RFC 8949 §3, Appendix F). The scanner and the typed reads both ask.
import { CborAdditionalInfo, CborMajorType, Initial } from './enums';
import { Fault } from './fault';
import { FrameKind, isAtKey, UNCOUNTED } from './frames';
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
import { toHex } from './hex';

const enum Simple {
  /** Simple values below this have no two-byte form (§3.3). */
  FirstLong = 32,
}

/** Whether no well-formed head starts with this byte. */
export const isReserved = (initial: number): boolean => {
  if (!isIndefinite(initial)) return infoOf(initial) > CborAdditionalInfo.Additional64BitData;
  return majorOf(initial) < CborMajorType.ByteString || majorOf(initial) === CborMajorType.Tag;
};

/** Whether a head that starts with this byte needs `checkHead` even outside a chunked string. */
export const isIrregular = (initial: number): boolean =>
  initial === Initial.Break || initial === Initial.LongSimple || isReserved(initial);

/** Whether a break may come next in a frame. `tagged` says that a tag came last. */
export const mayBreak = (kind: FrameKind, left: number, tagged: boolean): boolean =>
  left < 0 && !tagged && kind !== FrameKind.Root && !isAtKey(kind, left - 1);

/** Throws unless the head at `at` may start an item in a `kind` of frame. */
export const checkHead = (bytes: Uint8Array, at: number, end: number, kind: FrameKind): void => {
  const initial = bytes[at];
  if (isReserved(initial) || (initial === Initial.LongSimple && at + 1 < end && bytes[at + 1] < Simple.FirstLong)) {
    throw new Fault('malformed', 'an item', `the malformed head ${toHex(bytes, at, at + HEAD_SIZE[initial])}`, at);
  }
  if (
    kind < FrameKind.Array ? majorOf(initial) !== (kind as number) || isIndefinite(initial) : initial === Initial.Break
  ) {
    throw new Fault(
      'malformed',
      kind < FrameKind.Array ? `a chunk of ${MAJOR_NAMES[kind]}` : 'an item',
      describe(initial),
      at,
    );
  }
};

/** The `left` that a container's frame starts with. Every item takes a byte, so it is also the least room needed. */
export const itemsOf = (bytes: Uint8Array, at: number): number =>
  isIndefinite(bytes[at]) ? UNCOUNTED : argumentAt(bytes, at) * (majorOf(bytes[at]) === CborMajorType.Map ? 2 : 1);

/** The fault for an item at `at` whose head, or declared length, does not fit before `end`. */
export const cutShort = (bytes: Uint8Array, at: number, end: number): Fault => {
  const initial = bytes[at];
  const room = end - at - HEAD_SIZE[initial];
  const expected = at < end ? describe(initial) : 'an item';
  if (room >= 0) {
    return new Fault('truncated', `${expected} of length ${bigArgumentAt(bytes, at)}`, `${room} bytes left`, at);
  }
  return new Fault('truncated', expected, 'the end of the input', at);
};

/** The fault for a container that would be open at the same time as `maxDepth` others. */
export const tooDeep = (maxDepth: number, at: number): Fault =>
  new Fault('too-deep', `maxDepth ${maxDepth}`, 'a deeper item', at);

/** The fault for an integer, or a tag's number, that is not from `min` to `max`. */
export const outOfRange = (min: number, max: number, bytes: Uint8Array, at: number): Fault =>
  new Fault('out-of-range', `an integer from ${min} to ${max}`, bigIntegerAt(bytes, at), at);
