import { CborMajorType, Initial } from '../../core/format/enums';
import { tooLarge } from '../../core/format/fault';
import { itemsOf } from '../../core/format/grammar';
import { argumentAt, HEAD_SIZE, majorOf } from '../../core/format/head';
import { isBignumTag } from '../../core/format/tag';
import type { Settings } from '../../core/reader/options';
import { BIGNUM_TAGS, bignumAt } from '../tags/bignum';
import { tagContent } from '../tags/content';
import { collectArray, collectMap, type Collector } from './collectors';
import { leafAt, leafEnd } from './leaf';
import type { BuildOptions } from './build-options';
import type { CborValue } from './types';

/** An array or a map that is being built. */
interface OpenContainer {
  readonly collector: Collector;
  readonly isMap: boolean;
  /** `start` is the container's offset. `outerTags` is how many entries of the stack of tags enclose the container. */
  readonly start: number;
  readonly outerTags: number;
  /** The number of items that it declares, negative for an indefinite length. `count` is the number added so far. */
  readonly length: number;
  count: number;
}

/**
 * The general builder, which takes over when the fast builder bails out. Returns the value of the well-formed item at
 * `from`, whatever its depth and size. It does not recurse, and it allocates nothing for items that it has not yet
 * read.
 */
export function buildValue(bytes: Uint8Array, from: number, settings: Settings, options: BuildOptions): CborValue {
  /** The containers around the innermost open one. */
  const stack: (OpenContainer | undefined)[] = [];
  /** The offsets of the tags whose content is still being built. */
  const tags: number[] = [];
  let open: OpenContainer | undefined;
  options.startReplay();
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
      const collector = isMap ? collectMap[options.maps](bytes, options.call) : collectArray();
      const length = itemsOf(bytes, at);
      if (length > collector.capacity) throw tooLarge(at);
      stack.push(open);
      open = { collector, isMap, start, outerTags: tags.length, length, count: 0 };
      at += HEAD_SIZE[bytes[at]];
      continue;
    } else if (major !== CborMajorType.Tag) {
      at = leafEnd(bytes, at);
      value = leafAt(bytes, start, at, settings);
    } else if (isBignumTag(argumentAt(bytes, at)) && !options.handlerOf(argumentAt(bytes, at))) {
      at = leafEnd(bytes, tagContent(bytes, at, BIGNUM_TAGS));
      value = bignumAt(bytes, start, at);
    } else {
      tags.push(at);
      at += HEAD_SIZE[bytes[at]];
      continue;
    }

    while (tags.length > (open?.outerTags ?? 0)) {
      start = tags.pop()!;
      value = options.tagged(bytes, start, value);
    }
    if (!open) return value;
    if (open.count === open.collector.capacity) throw tooLarge(open.start);
    const isKey = open.isMap && open.count % 2 === 0;
    open.collector.add(isKey ? options.key(value) : value, open.count++, start);
  }
}
