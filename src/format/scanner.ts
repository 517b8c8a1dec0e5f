import { CborMajorType, Initial } from './enums';
import { toFault } from './fault';
import { FrameKind, type Frames, isAtKey, type Place, Slot } from './frames';
import { checkHead, cutShort, isIrregular, itemsOf, mayBreak, tooDeep } from './grammar';
import { argumentAt, byInitial, HEAD_SIZE, infoOf, isContainer, isString, majorOf } from './head';
import { explain } from './path';

/** Rules beyond well-formedness. The scanner tells them what it passes, and they refuse by throwing a `Fault`. */
export interface Rules {
  /** A head or a break at `at` that ends, with any string content, at `end`. Its item has had tags since `start`. */
  head(bytes: Uint8Array, at: number, end: number, start: number, inKey: boolean, depth: number, left: number): void;
  /** The end of the container whose items were at `depth`. */
  ended(bytes: Uint8Array, end: number, kind: FrameKind, depth: number): void;
  /** A whole key of the innermost open map. */
  key(bytes: Uint8Array, start: number, end: number): void;
}

/** What the initial byte alone tells: the size of a well-formed item that holds no others, or else one of these. */
const enum Shape {
  LongString = 64,
  Irregular,
  Tag,
  Container,
}

const SHAPE = /* @__PURE__ */ byInitial((initial) => {
  const major = majorOf(initial);
  if (isIrregular(initial)) return Shape.Irregular;
  if (major === CborMajorType.Tag) return Shape.Tag;
  if (isContainer(initial)) return Shape.Container;
  if (!isString(initial)) return HEAD_SIZE[initial];
  return HEAD_SIZE[initial] > 1 ? Shape.LongString : 1 + infoOf(initial);
});

/** The `floor` of a scan that goes on to `end`, however many items that is. */
export const NO_FLOOR = -1;

/** The offset that a scan paused at, from its negative result. */
export const pausedAt = (result: number): number => -1 - result;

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
export const scan = (
  frames: Frames,
  bytes: Uint8Array,
  at: number,
  floor: number,
  end: number,
  limit: number,
  rules?: Rules,
): number => {
  // `Frames.open`, `unwind` and `count` are written out again here so that the frame stays in registers.
  // tests/properties holds the two copies together.
  const { saved, depthLimit } = frames;
  let { depth, kind, left, previous, current } = frames;
  // Subtracting 0, here and below, lets V8 keep a number as a small integer rather than convert it at every turn.
  at -= 0;
  end -= 0;
  floor -= 0;
  let fault;
  try {
    for (;;) {
      if (left === 0) {
        if (rules !== undefined) rules.ended(bytes, at, kind, depth);
        const level = --depth * Slot.Size;
        kind = saved[level];
        left = saved[level + Slot.Left];
        current = saved[level + Slot.Current];
      } else {
        if (at >= end) {
          if (at >= limit) throw cutShort(bytes, at, limit);
          break;
        }
        const initial = bytes[at];
        const shape = SHAPE[initial];
        let next = at + shape;
        let length = 0;
        if (shape >= Shape.LongString || next > end || kind < FrameKind.Array) {
          if (shape === Shape.Irregular || kind < FrameKind.Array) {
            if (initial !== Initial.Break || !mayBreak(kind, left, at !== current)) checkHead(bytes, at, end, kind);
          }
          if (shape >= Shape.LongString) next = at + HEAD_SIZE[initial];
          if (shape === Shape.LongString && next <= end) next += argumentAt(bytes, at);
          if (next > end) {
            if (next > limit) throw cutShort(bytes, at, limit);
            break;
          }
          if (shape === Shape.Container) {
            length = itemsOf(bytes, at) - 0;
            if (length > limit - next) throw cutShort(bytes, at, limit);
            if (depth >= depthLimit) throw tooDeep(depthLimit, at);
          }
        }
        if (rules !== undefined) rules.head(bytes, at, next, current, isAtKey(kind, left), depth, left);
        at = next;
        if (shape > Shape.LongString) {
          if (shape === Shape.Container) {
            const level = depth++ * Slot.Size;
            saved[level] = kind;
            saved[level + Slot.Left] = left;
            saved[level + Slot.Previous] = previous;
            saved[level + Slot.Current] = current;
            saved[level + Slot.ChildLength] = length;
            kind = majorOf(initial) as number;
            left = length;
            current = at;
          }
          if (initial === Initial.Break) left = 0;
          // Of these, only a two-byte simple value is a whole item.
          if (initial !== Initial.LongSimple) continue;
        }
      }
      if (rules !== undefined && isAtKey(kind, left)) rules.key(bytes, current, at);
      if (depth === floor) return at;
      left--;
      previous = current;
      current = at;
    }
  } catch (error) {
    fault = toFault(error, at);
  }
  // A fault leaves the frames as they were. A copy of them gives it its path.
  const place: Place = fault ? { ...frames } : frames;
  place.depth = depth;
  place.kind = kind;
  place.left = left;
  place.previous = previous;
  place.current = current;
  if (fault) throw explain(fault, place, bytes);
  return -1 - at;
};
