import { CborMajorType, Initial } from '../format/enums';
import { tooLarge } from '../format/fault';
import { itemsOf } from '../format/grammar';
import { argumentAt, HEAD_SIZE, majorOf } from '../format/head';
import { isBignumTag } from '../format/tag';
import type { Settings } from '../reader/options';
import { BIGNUM_TAGS, bignumAt } from '../tags/bignum';
import { tagContent } from '../tags/content';
import { collectArray, collectMap, type Collector } from './collectors';
import { leafAt, leafEnd } from './leaf';
import type { Style } from './style';
import type { CborValue } from './types';

/** An array or a map that is being built. */
interface Open {
  readonly collector: Collector;
  readonly isMap: boolean;
  /** Where it starts, and how many of the pending tags belong to the items around it. */
  readonly start: number;
  readonly outerTags: number;
  /** How many items it declares, which is negative if it does not, and how many it has. */
  readonly length: number;
  count: number;
}

/**
 * The value of the well-formed item at `from`, of any depth and size. It is built without recursion, and nothing is
 * reserved for items that have not been read.
 */
export function buildValue(bytes: Uint8Array, from: number, settings: Settings, style: Style): CborValue {
  /** The containers around the open one. */
  const stack: (Open | undefined)[] = [];
  /** The offsets of the tags whose content is under way. */
  const tags: number[] = [];
  let open: Open | undefined;
  style.startOver();
  for (let at = from; ;) {
    let start = at;
    let value: CborValue;
    const major = majorOf(bytes[at]);
    if (open && (open.count === open.length || bytes[at] === Initial.Break)) {
      if (open.length < 0) at++;
      value = open.collector.value;
      start = open.start;
      open = stack.pop();
    } else if (major === CborMajorType.Array || major === CborMajorType.Map) {
      const isMap = major === CborMajorType.Map;
      const collector = isMap ? collectMap[style.maps](bytes, style.call) : collectArray();
      const length = itemsOf(bytes, at);
      if (length > collector.capacity) throw tooLarge(at);
      stack.push(open);
      open = { collector, isMap, start, outerTags: tags.length, length, count: 0 };
      at += HEAD_SIZE[bytes[at]];
      continue;
    } else if (major !== CborMajorType.Tag) {
      at = leafEnd(bytes, at);
      value = leafAt(bytes, start, at, settings);
    } else if (isBignumTag(argumentAt(bytes, at)) && !style.handlerOf(argumentAt(bytes, at))) {
      at = leafEnd(bytes, tagContent(bytes, at, BIGNUM_TAGS));
      value = bignumAt(bytes, start, at);
    } else {
      tags.push(at);
      at += HEAD_SIZE[bytes[at]];
      continue;
    }

    while (tags.length > (open?.outerTags ?? 0)) {
      start = tags.pop()!;
      value = style.tagged(bytes, start, value);
    }
    if (!open) return value;
    if (open.count === open.collector.capacity) throw tooLarge(open.start);
    const isKey = open.isMap && open.count % 2 === 0;
    open.collector.add(isKey ? style.key(value) : value, open.count++, start);
  }
}
