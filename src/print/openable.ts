import { CborMajorType, CborTag } from '../format/enums';
import { Fault } from '../format/fault';
import { majorOf } from '../format/head';
import { checkUtf8 } from '../format/strings';
import { isBignumTag } from '../format/tag';
import { Frames } from '../scan/frames';
import { type Rules, scan } from '../scan/scanner';

const VALID_TEXT: Rules = {
  onHead(bytes, at, end) {
    if (majorOf(bytes[at]) === CborMajorType.Utf8String) checkUtf8(bytes, at, end);
  },
  onClose() {},
  onKey() {},
};

/**
 * Whether a range is exactly one well-formed item that passes `rules`. It throws a fault for one deeper than `maxDepth`.
 * Byte strings inside it are passed unread, so asking about those in turn stays linear.
 */
export function isOneItem(bytes: Uint8Array, start: number, end: number, maxDepth: number, rules?: Rules): boolean {
  try {
    return scan(new Frames(start, maxDepth), { bytes, start, end, limit: end }, 0, rules).offset === end;
  } catch (error) {
    if (error instanceof Fault && error.code !== 'too-deep') return false;
    throw error;
  }
}

/** Whether the content of a byte string, which has `tag` before it, is shown as an embedded item. */
export function isOpenable(bytes: Uint8Array, start: number, end: number, tag: number, maxDepth: number): boolean {
  if (start === end || isBignumTag(tag)) return false;
  const major = majorOf(bytes[start]);
  // Too many hashes and names would pass for an integer or a string.
  const isTelling = major === CborMajorType.Array || major === CborMajorType.Map || major === CborMajorType.Tag;
  return (isTelling || tag === CborTag.EncodedCborDataItem) && isOneItem(bytes, start, end, maxDepth, VALID_TEXT);
}
