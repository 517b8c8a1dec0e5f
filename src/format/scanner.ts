import { CborAdditionalInfo, CborMajorType, Initial } from './enums';
import { toFault } from './fault';
import { FrameKind, type Frames, isAtKey, Slot } from './frames';
import { cutShort, isIrregular, itemsOf, misplaced, tooDeep } from './grammar';
import { byInitial, HEAD_SIZE, infoOf, isString, majorOf } from './head';
import { explain } from './path';

/** Rules beyond well-formedness. The scanner tells them what it passes, and they refuse by throwing a `Fault`. */
export interface Rules {
  /** A head or a break at `at` that ends, with any string content, at `end`. Its item has had tags since `start`. */
  head(bytes: Uint8Array, at: number, end: number, start: number, inKey: boolean, depth: number, left: number): void;
  /** The end of the container whose items were at `depth`. */
  close(bytes: Uint8Array, end: number, kind: FrameKind, depth: number): void;
  /** A whole key of the innermost open map. */
  key(bytes: Uint8Array, start: number, end: number): void;
}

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
 * @throws CborContentException `truncated`, `malformed`, `too-deep`, and what `rules` refuse
 */
export function scan(frames: Frames, bytes: Uint8Array, at: number, floor: number, end: number, limit: number, rules?: Rules): number {
  // `Frames.open`, `unwind` and `count` are written out again here so that the frame stays in registers.
  // tests/properties holds the two copies together.
  const { saved, maxDepth } = frames;
  let { depth, kind, left, previous, current } = frames;
  // Subtracting 0 tells V8 once that these are numbers, which it would otherwise check at every turn.
  at -= 0;
  end -= 0;
  try {
    for (;;) {
      if (left === 0) {
        rules?.close(bytes, at, kind, depth);
        const level = --depth * Slot.Size;
        kind = saved[level];
        left = saved[level + Slot.Left];
        previous = saved[level + Slot.Previous];
        current = saved[level + Slot.Current];
      } else {
        if (at >= end) {
          if (at >= limit) throw cutShort(bytes, at, limit);
          break;
        }
        const initial = bytes[at];
        let next = at + LEAF_SIZE[initial];
        if (next > at && next <= end && kind >= FrameKind.Array) {
          rules?.head(bytes, at, next, current, isAtKey(kind, left), depth, left);
          at = next;
        } else {
          const major = majorOf(initial);
          if (infoOf(initial) > CborAdditionalInfo.Additional64BitData || major === CborMajorType.Simple || kind < FrameKind.Array) {
            const fault = misplaced(bytes, at, end, kind, left, at !== current);
if (fault) throw fault;
          }
          next = at + HEAD_SIZE[initial];
          const length = next <= end && major > CborMajorType.NegativeInteger && major < CborMajorType.Tag ? itemsOf(bytes, at) : 0;
          const opens = length < 0 || major === CborMajorType.Array || major === CborMajorType.Map;
          if (next > end || next + length > end) {
            if (next > limit || next + length > limit) throw cutShort(bytes, at, limit);
            if (next > end || !opens) break;
          }
          if (!opens) next += length;
          else if (depth >= maxDepth) throw tooDeep(maxDepth, at);
          rules?.head(bytes, at, next, current, isAtKey(kind, left), depth, left);
          at = next;
          if (opens) {
            const level = depth++ * Slot.Size;
            saved[level] = kind;
            saved[level + Slot.Left] = left;
            saved[level + Slot.Previous] = previous;
            saved[level + Slot.Current] = current;
            saved[level + Slot.ChildLength] = length;
            kind = major as number;
            left = length;
            current = at;
            continue;
          }
          if (major === CborMajorType.Tag) continue;
          if (initial === Initial.Break) {
            left = 0;
            continue;
          }
        }
      }
      if (rules !== undefined && isAtKey(kind, left)) rules.key(bytes, current, at);
      if (depth === floor) return at;
      left--;
      previous = current;
      current = at;
    }
  } catch (error) {
    throw explain(toFault(error, at), { ...frames, depth, kind, left, previous, current }, bytes);
  }
  Object.assign(frames, { depth, kind, left, previous, current });
  return -1 - at;
}
