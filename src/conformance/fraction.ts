// Decimal fractions and bigfloats (RFC 8949 §3.4.4): an array of an integer, then an integer or a bignum.
import { CborMajorType, Initial } from '../format/enums';
import { UNCOUNTED } from '../format/frames';
import { argumentAt, describe, isInteger, majorOf } from '../format/head';
import { isBignumTag, wrongContent } from '../format/tag';

/** Throws unless the head at `at` may start an item of such an array when its frame has `left` to go. */
export const checkFractionItem = (bytes: Uint8Array, at: number, left: number): void => {
  const initial = bytes[at];
  const index = (left < 0 ? UNCOUNTED : 2) - left;
  const isBignum = majorOf(initial) === CborMajorType.Tag && isBignumTag(argumentAt(bytes, at));
  if (index === 2 ? initial === Initial.Break : isInteger(initial) || (index === 1 && isBignum)) return;
  throw wrongContent('4 or 5', '[exponent, mantissa]', describe(initial), at);
};
