import { CborAdditionalInfo, CborMajorType, Initial } from './enums';
import { FrameKind, type Frames, Slot } from './frames';
import { cutShort, isIrregular, itemsOf, misplaced, tooDeep } from './grammar';
import { byInitial, HEAD_SIZE, infoOf, isString, majorOf } from './head';
import { explain } from './path';

/** The size of each item that is well-formed and of a known size by its initial byte alone. 0 for the others. */
const LEAF_SIZE = /* @__PURE__ */ byInitial((initial) => {
  if (isString(initial)) return infoOf(initial) < CborAdditionalInfo.Additional8BitData ? 1 + infoOf(initial) : 0;
  const hasContent = majorOf(initial) >= CborMajorType.Array && majorOf(initial) <= CborMajorType.Tag;
  return hasContent || isIrregular(initial) ? 0 : HEAD_SIZE[initial];
});

/** The `floor` of a scan that goes on to `end`, however many items that is. */
export const NO_FLOOR = -1;

/** The offset that a scan paused at, from its negative result. */
export function pausedAt(result: number): number {
  return -1 - result;
}

/**
 * Passes over well-formed CBOR from `at`, decoding nothing, until an item ends at depth `floor`.
 *
 * One flat loop is enough because all there is to know of an open container is how many items it still needs. Each
 * turn passes a head or closes a container; when that ends an item, the frame around it needs one fewer.
 *
 * @param end - where the bytes at hand stop
 * @param limit - where the input is known to stop: `end` for bytes in memory, further on for a stream
 * @returns the offset after the item, with the fields of `frames` as they were. If `end` comes first, the scan pauses
 *   before the head that does not fit: the result is negative (see `pausedAt`), and `frames` is ready to resume there.
 * @throws CborContentException `truncated`, `malformed`, `too-deep`
 */
export function scan(frames: Frames, bytes: Uint8Array, at: number, floor: number, end: number, limit: number): number {
  // `Frames.open`, `unwind` and `count` are written out again here so that the frame stays in registers.
  // tests/properties holds the two copies together.
  const { saved, maxDepth } = frames;
  let { depth, kind, left, previous, current } = frames;
  let fault;
  let next = at;
  for (;;) {
    let closes = left === 0;
    if (!closes) {
      next = at + 1;
      if (next > end) break;
      const initial = bytes[at];
      const size = LEAF_SIZE[initial];
      if (size !== 0 && kind >= FrameKind.Array) {
        next = at + size;
        if (next > end) break;
      } else {
        const major = majorOf(initial);
        if (
          infoOf(initial) > CborAdditionalInfo.Additional64BitData ||
          major === CborMajorType.Simple ||
          kind < FrameKind.Array
        ) {
          fault = misplaced(bytes, at, end, kind, left, at !== current);
          if (fault) break;
        }
        next = at + HEAD_SIZE[initial];
        if (next > end) break;
        if (major === CborMajorType.Tag) {
          at = next;
          continue;
        }
        if (major === CborMajorType.Simple) {
          closes = initial === Initial.Break;
        } else {
          const length = itemsOf(bytes, at);
          if (major < CborMajorType.Array && length >= 0) {
            next += length;
            if (next > end) break;
          } else {
            if (length > end - next && length > limit - next) fault = cutShort(bytes, at, limit);
            else if (depth >= maxDepth) fault = tooDeep(maxDepth, at);
            if (fault) break;
            const level = depth++ * Slot.Size;
            saved[level + Slot.Kind] = kind;
            saved[level + Slot.Left] = left;
            saved[level + Slot.Previous] = previous;
            saved[level + Slot.Current] = current;
            saved[level + Slot.ChildLength] = length;
            kind = major as number;
            left = length;
            current = at = next;
            continue;
          }
        }
      }
      at = next;
    }
    if (closes) {
      const level = --depth * Slot.Size;
      kind = saved[level + Slot.Kind];
      left = saved[level + Slot.Left];
      previous = saved[level + Slot.Previous];
      current = saved[level + Slot.Current];
    }
    if (depth === floor) return at;
    left--;
    previous = current;
    current = at;
  }
  const place = { depth, kind, left, previous, current };
  if (fault || next > limit) throw explain(fault ?? cutShort(bytes, at, limit), { ...frames, ...place }, bytes);
  Object.assign(frames, place);
  return -1 - at;
}
