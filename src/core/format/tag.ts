// What tags may enclose (RFC 8949 §3.4), and the faults for a wrong tag or wrong content.
import { CborMajorType } from './enums';
import { Fault } from './fault';
import { argumentAt, describeAt, isFloat, isIndefinite, isInteger, MAJOR_NAMES, majorOf } from './head';

/** The tags for whose content RFC 8949 specifies a type. Unlike the members of `CborTag`, these compile to literals. */
const enum Tag {
  DateTimeString = 0,
  UnixTimeSeconds = 1,
  UnsignedBigNum = 2,
  NegativeBigNum = 3,
  DecimalFraction = 4,
  BigFloat = 5,
  EncodedCborDataItem = 24,
}

/** Whether a tag is one of the two bignums. */
export const isBignumTag = (tag: number): boolean => tag === Tag.UnsignedBigNum || tag === Tag.NegativeBigNum;

/** Whether a tag is a decimal fraction or a bigfloat. */
export const isFractionTag = (tag: number): boolean => tag === Tag.DecimalFraction || tag === Tag.BigFloat;

/** Returns the fault for a tag at `at` that encloses the wrong content. */
export const wrongContent = (tag: number | string, expected: string, found: string, at: number): Fault =>
  new Fault('invalid-tag', `${expected} in tag ${tag}`, found, at);

/** Whether RFC 8949 specifies the type of a tag's content, so that the conformance modes check it. */
export const hasContentType = (tag: number): boolean => tag <= Tag.BigFloat || tag === Tag.EncodedCborDataItem;

/**
 * Describes what `tag` must enclose, or returns `undefined` if the head at `at` fits. A tag above 5 is assumed to
 * enclose a byte string, as 24 and 42 do.
 */
const expectedContent = (tag: number, bytes: Uint8Array, at: number): string | undefined => {
  const initial = bytes[at];
  if (tag === Tag.UnixTimeSeconds) return isInteger(initial) || isFloat(initial) ? undefined : 'a number';
  if (isFractionTag(tag)) {
    const mayBePair =
      majorOf(initial) === CborMajorType.Array && (isIndefinite(initial) || argumentAt(bytes, at) === 2);
    return mayBePair ? undefined : '[exponent, mantissa]';
  }
  const major = tag === Tag.DateTimeString ? CborMajorType.Utf8String : CborMajorType.ByteString;
  return majorOf(initial) === major ? undefined : MAJOR_NAMES[major];
};

/** Throws a `Fault` at `tagAt` unless the head at `at` has the type that `tag` must enclose. */
export const checkContentType = (tag: number, bytes: Uint8Array, at: number, tagAt: number): void => {
  const expected = expectedContent(tag, bytes, at);
  if (expected) throw wrongContent(tag, expected, describeAt(bytes, at), tagAt);
};

/** Returns the fault for an item at `at` that does not have the `expected` tag. */
export const wrongTag = (expected: number | string, bytes: Uint8Array, at: number): Fault =>
  new Fault('invalid-tag', `tag ${expected}`, describeAt(bytes, at), at);
