import { CborMajorType, CborTag } from '../format/enums';
import { majorOf } from '../format/head';
import { checkUtf8 } from '../format/strings';
import { isBignumTag } from '../format/tag';
import type { Rules } from '../scan/scanner';
import { isOneItem } from '../scan/whole';

/** Rules that refuse text that is not UTF-8. */
export const VALID_TEXT: Rules = {
  onHead(bytes, at, end) {
    if (majorOf(bytes[at]) === CborMajorType.Utf8String) checkUtf8(bytes, at, end);
  },
  onClose() {},
  onKey() {},
};

/** Whether the content of a byte string, which has `tag` before it, is shown as an embedded item. */
export function isOpenable(bytes: Uint8Array, start: number, end: number, tag: number, maxDepth: number): boolean {
  if (start === end || isBignumTag(tag)) return false;
  const major = majorOf(bytes[start]);
  // Too many hashes and names would pass for an integer or a string.
  const isTelling = major === CborMajorType.Array || major === CborMajorType.Map || major === CborMajorType.Tag;
  return (isTelling || tag === CborTag.EncodedCborDataItem) && isOneItem(bytes, start, end, maxDepth, VALID_TEXT);
}
