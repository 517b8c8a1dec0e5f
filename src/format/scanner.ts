import { CborAdditionalInfo, CborMajorType, Initial } from './enums';
import { toFault } from './fault';
import { FrameKind, type Frames, isAtKey, Slot } from './frames';
import { cutShort, isIrregular, itemsOf, misplaced, tooDeep } from './grammar';
import { argumentAt, byInitial, HEAD_SIZE, infoOf, isIndefinite, isString, majorOf } from './head';
import { explain } from './path';

/** Rules beyond well-formedness. The scanner tells them what it passes, and they refuse by throwing a `Fault`. */
export interface Rules {
  /** A head or a break at `at`, which ends, with any string content, at `end`. */
  head(bytes: Uint8Array, at: number, end: number, depth: number, inKey: boolean): void;
  /** The container whose items were at `depth` has ended. */
  close(kind: FrameKind, depth: number): void;
  /** A whole key of the map whose items are at `depth`. */
  key(bytes: Uint8Array, start: number, end: number, depth: number): void;
}

/** What the scanner does with a head. */
const enum Shape {
  /** The initial byte gives the item's whole size. */
  Leaf,
  LongString,
  Container,
  Tag,
  Irregular,
}

function isShortString(initial: number): boolean {
  return isString(initial) && infoOf(initial) < CborAdditionalInfo.Additional8BitData;
}

const SHAPE = /* @__PURE__ */ byInitial((initial) => {
  const major = majorOf(initial);
  if (isIrregular(initial)) return Shape.Irregular;
  if (major === CborMajorType.Array || major === CborMajorType.Map || isIndefinite(initial)) return Shape.Container;
  if (major === CborMajorType.Tag) return Shape.Tag;
  return isString(initial) && !isShortString(initial) ? Shape.LongString : Shape.Leaf;
});

/** The bytes that the initial byte alone accounts for. */
const KNOWN_SIZE = /* @__PURE__ */ byInitial(
  (initial) => HEAD_SIZE[initial] + (isShortString(initial) ? infoOf(initial) : 0),
);

/** The `floor` of a scan that goes on to `end`, however many items that is. */
export const NO_FLOOR = -1;

/** The offset that a scan paused at, from its negative result. */
export function pausedAt(result: number): number {
  return -1 - result;
}

/**
 * Passes over well-formed CBOR from `from`, decoding nothing, until an item ends at depth `floor`.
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
export function scan(
  frames: Frames,
  bytes: Uint8Array,
  from: number,
  floor: number,
  end: number,
  limit: number,
  rules: Rules | undefined,
): number {
  // `Frames.open`, `unwind` and `count` are written out again here so that the frame stays in registers.
  // tests/properties holds the two copies together.
  const { saved, maxDepth } = frames;
  let { depth, kind, left, previous, current } = frames;
  let at = from;
  try {
    for (;;) {
      let closes = true;
      if (left !== 0) {
        if (at >= end) {
          if (at >= limit) throw cutShort(bytes, at, limit);
          break;
        }
        const initial = bytes[at];
        const shape = SHAPE[initial];
        if (shape === Shape.Irregular || kind < FrameKind.Array) {
          const fault = misplaced(bytes, at, end, kind, left, at !== current);
          if (fault !== undefined) throw fault;
        }
        let next = at + KNOWN_SIZE[initial];
        if (shape === Shape.LongString && next <= end) next += argumentAt(bytes, at);
        if (next > end) {
          if (next > limit) throw cutShort(bytes, at, limit);
          break;
        }
        if (shape === Shape.Container) {
          const length = itemsOf(bytes, at);
          if (length > end - next && length > limit - next) throw cutShort(bytes, at, limit);
          if (depth >= maxDepth) throw tooDeep(maxDepth, at);
          rules?.head(bytes, at, next, depth, isAtKey(kind, left));
          const level = depth++ * Slot.Size;
          saved[level + Slot.Kind] = kind;
          saved[level + Slot.Left] = left;
          saved[level + Slot.Previous] = previous;
          saved[level + Slot.Current] = current;
          saved[level + Slot.ChildLength] = length;
          kind = majorOf(initial) as number;
          left = length;
          current = at = next;
          continue;
        }
        rules?.head(bytes, at, next, depth, isAtKey(kind, left));
        at = next;
        if (shape === Shape.Tag) continue;
        closes = initial === Initial.Break;
      }
      if (closes) {
        rules?.close(kind, depth);
        const level = --depth * Slot.Size;
        kind = saved[level + Slot.Kind];
        left = saved[level + Slot.Left];
        previous = saved[level + Slot.Previous];
        current = saved[level + Slot.Current];
      }
      if (rules !== undefined && isAtKey(kind, left)) rules.key(bytes, current, at, depth);
      if (depth === floor) return at;
      left--;
      previous = current;
      current = at;
    }
  } catch (error) {
    const place = Object.assign(frames.copy(depth), { depth, kind, left, previous, current });
    throw explain(toFault(error, at), place, bytes);
  }
  frames.depth = depth;
  frames.kind = kind;
  frames.left = left;
  frames.previous = previous;
  frames.current = current;
  return -1 - at;
}
