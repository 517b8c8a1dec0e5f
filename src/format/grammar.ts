// What makes a head well-formed where it stands (RFC 8949 §3, Appendix F). The scanner and the typed reads both ask.
import { CborAdditionalInfo, CborMajorType, Initial } from './enums';
import { Fault } from './fault';
import { FrameKind, isAtKey, UNCOUNTED } from './frames';
import { argumentAt, bigArgumentAt, describe, HEAD_SIZE, infoOf, isIndefinite, MAJOR_NAMES, majorOf } from './head';
import { toHex } from './hex';

/** Simple values below this have no two-byte form (§3.3). */
const FIRST_LONG_SIMPLE = 32;

/** Whether no well-formed head starts with this byte. */
export function isReserved(initial: number): boolean {
  if (!isIndefinite(initial)) return infoOf(initial) > CborAdditionalInfo.Additional64BitData;
  return majorOf(initial) < CborMajorType.ByteString || majorOf(initial) === CborMajorType.Tag;
}

/** Whether a head that starts with this byte needs `misplaced` even outside a chunked string. */
export function isIrregular(initial: number): boolean {
  return initial === Initial.Break || initial === Initial.LongSimple || isReserved(initial);
}

/** Why the head at `at` may not come next in a frame, or nothing if it may. `tagged` says that a tag came last. */
export function misplaced(
  bytes: Uint8Array,
  at: number,
  end: number,
  kind: FrameKind,
  left: number,
  tagged: boolean,
): Fault | undefined {
  const initial = bytes[at];
  let expected = 'an item';
  let found;
  if (isReserved(initial) || (initial === Initial.LongSimple && at + 1 < end && bytes[at + 1] < FIRST_LONG_SIMPLE)) {
    found = `the malformed head ${toHex(bytes, at, at + HEAD_SIZE[initial])}`;
  } else if (initial === Initial.Break) {
    if (!tagged && left < 0 && kind !== FrameKind.Root && !isAtKey(kind, left - 1)) return undefined;
  } else if (kind < FrameKind.Array && (majorOf(initial) !== (kind as number) || isIndefinite(initial))) {
    expected = `a chunk of ${MAJOR_NAMES[kind]}`;
  } else {
    return undefined;
  }
  return new Fault('malformed', expected, found ?? describe(initial), at);
}

/** The `left` that a container's frame starts with. Every item takes a byte, so it is also the least room needed. */
export function itemsOf(bytes: Uint8Array, at: number): number {
  const initial = bytes[at];
  if (isIndefinite(initial)) return UNCOUNTED;
  return majorOf(initial) === CborMajorType.Map ? 2 * argumentAt(bytes, at) : argumentAt(bytes, at);
}

/** The fault for an item at `at` whose head, or declared length, does not fit before `end`. */
export function cutShort(bytes: Uint8Array, at: number, end: number): Fault {
  const initial = bytes[at];
  const room = end - at - HEAD_SIZE[initial];
  const expected = at < end ? describe(initial) : 'an item';
  if (room >= 0)
    return new Fault('truncated', `${expected} of length ${bigArgumentAt(bytes, at)}`, `${room} bytes left`, at);
  return new Fault('truncated', expected, 'the end of the input', at);
}

/** The fault for a container that would be open at the same time as `maxDepth` others. */
export function tooDeep(maxDepth: number, at: number): Fault {
  return new Fault('too-deep', `at most ${maxDepth} levels (maxDepth)`, 'one more', at);
}
