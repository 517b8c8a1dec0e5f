// Shared by the functions of `ReadCbor`: argument checks, and reading a head by solidity-cbor's rules.
import { plainView } from '../../core/bytes/ranges';
import { CborAdditionalInfo, type CborMajorType, Initial } from '../../core/format/enums';
import { Fault, toException, toFault } from '../../core/format/fault';
import { checkHead, FrameKind, truncatedItem } from '../../core/format/grammar';
import {
  describe,
  describeAt,
  HEAD_SIZE,
  infoOf,
  isIndefinite,
  isShortestHead,
  MAJOR_NAMES,
  majorOf,
} from '../../core/format/head';
import { checkBytes, checkCount } from '../../core/reader/arguments';

/** The index after the item or head that was read, and its value. */
export type Indexed<T> = [nextIndex: number, value: T];

/** Checks the `bytes` and `index` arguments, calls `read`, and turns its faults into public errors. */
export function readAt<T>(bytes: Uint8Array, index: number, read: (bytes: Uint8Array) => T): T {
  checkBytes('bytes', bytes);
  checkCount('index', index);
  try {
    if (index >= bytes.length) throw truncatedItem(bytes, index, bytes.length);
    return read(plainView(bytes));
  } catch (error) {
    throw toException(toFault(error, index));
  }
}

/**
 * Returns where the head at `at` ends. Throws unless it is complete, solidity-cbor allows it, and `fits` accepts it.
 */
export function headEnd(bytes: Uint8Array, at: number, expected: string, fits: (initial: number) => boolean): number {
  if (at >= bytes.length) throw truncatedItem(bytes, at, bytes.length);
  const initial = bytes[at];
  checkHead(bytes, at, bytes.length, FrameKind.Root);
  if (!fits(initial)) throw new Fault('type-mismatch', expected, describeAt(bytes, at), at);
  if (isIndefinite(initial)) throw new Fault('non-conforming', 'a definite length', describe(initial), at);
  const end = at + HEAD_SIZE[initial];
  if (end > bytes.length) throw truncatedItem(bytes, at, bytes.length);
  if (infoOf(initial) === CborAdditionalInfo.Additional8BitData && !isShortestHead(bytes, at)) {
    throw new Fault('non-conforming', 'a one-byte argument of 24 or more', bytes[at + 1], at);
  }
  return end;
}

/** Returns where the head at `at` ends. Throws as `headEnd` does, and if the head has another major type. */
export function majorEnd(bytes: Uint8Array, at: number, major: CborMajorType): number {
  return headEnd(bytes, at, MAJOR_NAMES[major], (initial) => majorOf(initial) === major);
}

/** Whether an initial byte is `true` or `false`. */
export function isBoolean(initial: number): boolean {
  return initial === Initial.False || initial === Initial.True;
}
