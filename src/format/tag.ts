// What tags may enclose (RFC 8949 §3.4), and the faults for tags that are not as they should be.
import { CID_TAG } from './cid';
import { CborMajorType, CborTag } from './enums';
import { Fault } from './fault';
import { bigArgumentAt, describe, isFloat, isInteger, MAJOR_NAMES, majorOf } from './head';

/** Whether a tag is one of the two bignums. */
export function isBignumTag(tag: number): boolean {
  return tag === CborTag.UnsignedBigNum || tag === CborTag.NegativeBigNum;
}

/** Whether a tag is a decimal fraction or a bigfloat. */
export function isFractionTag(tag: number): boolean {
  return tag === CborTag.DecimalFraction || tag === CborTag.BigFloat;
}

/** What `tag` should enclose, if an item that starts with `initial` is not that (RFC 8949 §3.4). */
export function neededContent(tag: number, initial: number): string | undefined {
  if (tag === CborTag.UnixTimeSeconds) return isInteger(initial) || isFloat(initial) ? undefined : 'a number';
  let major: CborMajorType;
  if (tag === CborTag.DateTimeString) major = CborMajorType.Utf8String;
  else if (isFractionTag(tag)) major = CborMajorType.Array;
  else if (isBignumTag(tag) || tag === CborTag.EncodedCborDataItem || tag === CID_TAG) major = CborMajorType.ByteString;
  else return undefined;
  return majorOf(initial) === major ? undefined : MAJOR_NAMES[major];
}

/** The fault for a tag, whose head is at `at`, around the wrong thing. */
export function wrongContent(tag: number, expected: string, found: string, at: number): Fault {
  return new Fault('invalid-tag', `${expected} in tag ${tag}`, found, at);
}

/** The fault for an item at `at` that has another tag than `expected`, or none. */
export function wrongTag(expected: string, bytes: Uint8Array, at: number): Fault {
  const isTag = majorOf(bytes[at]) === CborMajorType.Tag;
  return new Fault('invalid-tag', expected, isTag ? `tag ${bigArgumentAt(bytes, at)}` : describe(bytes[at]), at);
}

/** The fault for a tag whose number is too great for a `number`. */
export function unsafeTag(bytes: Uint8Array, at: number): Fault {
  return new Fault('out-of-range', 'a tag below 2^53', `tag ${bigArgumentAt(bytes, at)}`, at);
}
