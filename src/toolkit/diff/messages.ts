// Descriptions of items and their encodings, for the messages of `diff`.
import { pluralize } from '../../core/bytes/quote';
import { CborMajorType } from '../../core/format/enums';
import { floatAt } from '../../core/format/float';
import {
  argumentAt,
  bigArgumentAt,
  describe,
  HEAD_SIZE,
  isFloat,
  isIndefinite,
  isInteger,
  isString,
  MAJOR_NAMES,
  majorOf,
} from '../../core/format/head';
import { bytesAt, contentLength, forEachChunk } from '../../core/format/strings';
import { labelOf, labelOfContent, MAX_SHOWN_BYTES } from '../../core/scan/path';
import type { Item } from './tree';

export const byteAt = ({ source }: Item, offset: number): string => `at byte ${source.offsetOf(offset)}`;

const contentOf = ({ source, head, end }: Item): Uint8Array => bytesAt(source.bytes, head, end, true);

/** Describes an item briefly, without its tags. Text is escaped. */
export function describeItem(item: Item): string {
  const { source, head, items } = item;
  const { bytes } = source;
  const initial = bytes[head];
  const major = majorOf(initial);
  if (isInteger(initial)) return labelOf(bytes, head);
  if (isFloat(initial)) return `the float ${Object.is(floatAt(bytes, head), -0) ? '-0' : floatAt(bytes, head)}`;
  if (major === CborMajorType.Array) return `an array of ${pluralize(items!.length, 'item')}`;
  if (major === CborMajorType.Map) return `a map of ${pluralize(items!.length / 2, 'pair')}`;
  if (!isString(initial)) {
    return describe(initial) === MAJOR_NAMES[major] ? `simple(${argumentAt(bytes, head)})` : describe(initial);
  }
  const content = contentOf(item);
  const label = labelOfContent(content, 0, content.length, major === CborMajorType.ByteString);
  return major === CborMajorType.ByteString ? label : `"${label}"`;
}

export const describeTag = ({ source }: Item, at: number): string => `tag ${bigArgumentAt(source.bytes, at)}`;

/** Describes where two strings first differ, if that lies beyond the part of them that a message shows. */
export function whereStringsDiffer(left: Item, right: Item): string {
  const [a, b] = [left, right].map(({ source, head }) => source.bytes[head]);
  if (!isString(a) || majorOf(a) !== majorOf(b)) return '';
  const [one, other] = [contentOf(left), contentOf(right)];
  let same = 0;
  while (same < one.length && one[same] === other[same]) same++;
  return same < MAX_SHOWN_BYTES
    ? ''
    : `; the first ${same} bytes of their ${one.length} and ${other.length} are the same`;
}

/** Describes how the head at `at` is encoded. `other` is the initial byte of the head that it is compared with. */
export function describeEncoding({ source: { bytes } }: Item, at: number, other: number): string {
  const initial = bytes[at];
  if (isFloat(initial)) return `in ${8 * (HEAD_SIZE[initial] - 1)} bits`;
  if (isIndefinite(initial) !== isIndefinite(other)) {
    return `of ${isIndefinite(initial) ? 'indefinite' : 'definite'} length`;
  }
  if (!isIndefinite(initial)) return `with a head of ${pluralize(HEAD_SIZE[initial], 'byte')}`;
  const chunks: number[] = [];
  forEachChunk(bytes, at, (chunk, end) => chunks.push(end - chunk));
  const sizes = `${chunks.slice(0, 4).join(' + ')}${chunks.length > 4 ? ' + ...' : ''}`;
  const detail = chunks.length > 0 ? ` (${sizes} with their heads)` : '';
  return `of ${pluralize(contentLength(bytes, at), 'byte')} in ${pluralize(chunks.length, 'chunk')}${detail}`;
}
