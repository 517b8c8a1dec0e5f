import { CborMajorType, Initial } from '../format/enums';
import { tooLarge } from '../format/fault';
import { itemsOf } from '../format/grammar';
import { argumentAt, HEAD_SIZE, majorOf } from '../format/head';
import { isBignumTag } from '../format/tag';
import { BIGNUM_TAGS, bignumAt } from '../tags/bignum';
import { tagContent } from '../tags/content';
import { collectArray, collectMap, type Collector } from './collectors';
import { leafAt, leafEnd, tagNumberAt } from './leaf';
import { CborTagged, type CborValue, type MapStyle } from './types';

/** An array or a map that is being built. */
interface Open {
  readonly collector: Collector;
  /** Where it starts, and how many of the pending tags belong to the items around it. */
  readonly start: number;
  readonly outerTags: number;
  /** How many items it declares, which is negative if it does not, and how many it has. */
  readonly length: number;
  count: number;
}

/**
 * The value of the well-formed item at `at`, of any depth and size. It is built without recursion, and nothing is
 * reserved for items that have not been read.
 */
export function buildValue(bytes: Uint8Array, at: number, maps: MapStyle, zeroCopy: boolean): CborValue {
  const stack: Open[] = [];
  /** The offsets of the tags whose content is under way. */
  const tags: number[] = [];
  for (;;) {
    let open = stack.at(-1);
    let start = at;
    let value: CborValue;
    const major = majorOf(bytes[at]);
    if (open && (open.count === open.length || bytes[at] === Initial.Break)) {
      if (open.length < 0) at++;
      value = open.collector.value;
      start = open.start;
      stack.pop();
      open = stack.at(-1);
    } else if (major === CborMajorType.Array || major === CborMajorType.Map) {
      const collector = major === CborMajorType.Array ? collectArray() : collectMap[maps](bytes);
      const length = itemsOf(bytes, at);
      if (length > collector.capacity) throw tooLarge(at);
      stack.push({ collector, start, outerTags: tags.length, length, count: 0 });
      at += HEAD_SIZE[bytes[at]];
      continue;
    } else if (major !== CborMajorType.Tag) {
      at = leafEnd(bytes, at);
      value = leafAt(bytes, start, at, zeroCopy);
    } else if (isBignumTag(argumentAt(bytes, at))) {
      at = leafEnd(bytes, tagContent(bytes, at, BIGNUM_TAGS));
      value = bignumAt(bytes, start, at);
    } else {
      tags.push(at);
      at += HEAD_SIZE[bytes[at]];
      continue;
    }

    while (tags.length > (open?.outerTags ?? 0)) {
      start = tags.pop()!;
      value = new CborTagged(tagNumberAt(bytes, start), value);
    }
    if (!open) return value;
    if (open.count === open.collector.capacity) throw tooLarge(open.start);
    open.collector.add(value, open.count++, start);
  }
}
