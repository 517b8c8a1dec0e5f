import { CborMajorType, CborTag } from '../../core/format/enums';
import { majorOf } from '../../core/format/head';
import { checkUtf8 } from '../../core/format/strings';
import { isBignumTag } from '../../core/format/tag';
import type { ScanHooks } from '../../core/scan/scanner';
import { isOneItem } from '../../core/scan/well-formed';

/** Scanner hooks that reject a text string that is not valid UTF-8. */
export const UTF8_HOOKS: ScanHooks = {
  onHead(bytes, at, end) {
    if (majorOf(bytes[at]) === CborMajorType.Utf8String) checkUtf8(bytes, at, end);
  },
  onClose() {},
  onKey() {},
};

/** Returns whether to print a byte string's content as an embedded item. `tag` is the tag on the string, if any. */
export function isEmbeddedItem(bytes: Uint8Array, start: number, end: number, tag: number, maxDepth: number): boolean {
  if (start === end || isBignumTag(tag)) return false;
  const major = majorOf(bytes[start]);
  // Many hashes and names happen to be a well-formed integer or string, so those do not count without tag 24.
  const isStructured = major === CborMajorType.Array || major === CborMajorType.Map || major === CborMajorType.Tag;
  return (isStructured || tag === CborTag.EncodedCborDataItem) && isOneItem(bytes, start, end, maxDepth, UTF8_HOOKS);
}
