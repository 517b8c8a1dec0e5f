import { CborMajorType, CborTag, Initial } from '../format/enums';
import { UNCOUNTED } from '../format/frames';
import { argumentAt, describe, isIndefinite, isInteger, majorOf } from '../format/head';
import { checkContentType, isBignumTag, isFractionTag, wrongContent } from '../format/tag';
import { type Level, NO_TAG } from './level';

/** Throws if the head at `at` is wrong for the tag before it, or for the tag around its array (RFC 8949 §3.4). */
export function checkTagContent(bytes: Uint8Array, at: number, level: Level): void {
  const { tag, left, parent } = level;
  const initial = bytes[at];
  let fits = true;
  if (tag !== NO_TAG) {
    if (tag <= CborTag.BigFloat || tag === CborTag.EncodedCborDataItem) checkContentType(tag, initial, level.current);
    fits = !isFractionTag(tag) || isIndefinite(initial) || argumentAt(bytes, at) === 2;
  } else if (parent && isFractionTag(parent.tag)) {
    // §3.4.4: an integer, then an integer or a bignum, then nothing.
    const index = (left < 0 ? UNCOUNTED : 2) - left;
    const isBignum = majorOf(initial) === CborMajorType.Tag && isBignumTag(argumentAt(bytes, at));
    fits = index === 2 ? initial === Initial.Break : isInteger(initial) || (index === 1 && isBignum);
    level = parent;
  }
  if (!fits) throw wrongContent(level.tag, '[exponent, mantissa]', describe(initial), level.current);
}
