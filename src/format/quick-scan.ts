// A second copy of the scanner's loop, for speed; tests/properties holds the two together. It keeps one number for each
// open container where the scanner keeps five, so it can neither pause nor explain. At whatever is wrong, deep or cut
// short it gives up, and the scanner starts over.
import { CborAdditionalInfo, CborMajorType, Initial } from './enums';
import { FrameKind, UNCOUNTED } from './frames';
import { isIrregular, isReserved, itemsOf, mayBreak } from './grammar';
import { argumentAt, byInitial, HEAD_SIZE, infoOf, isContainer, isIndefinite, isString, majorOf } from './head';

/** What a quick path returns in place of an offset. It says nothing about the input. */
export const GAVE_UP = -1;

/** How far the quick paths go. */
export const enum Reach {
  Depth = 256,
  /** Up to here every offset and count is a small integer to V8. */
  Offset = 2 ** 30,
}

/** What the initial byte alone tells: the size of a well-formed item that holds no others, or else one of these. */
export const enum Step {
  /** Its length is in the next byte. */
  String = 64,
  LongString,
  ChunkedString,
  /** Its length is in the initial byte. */
  Container,
  LongContainer,
  IndefiniteContainer,
  Tag,
  Irregular,
}

export const STEP: Uint8Array = /* @__PURE__ */ byInitial((initial) => {
  const headSize = HEAD_SIZE[initial];
  if (isIrregular(initial)) return Step.Irregular;
  if (majorOf(initial) === CborMajorType.Tag) return Step.Tag;
  if (isIndefinite(initial)) return isString(initial) ? Step.ChunkedString : Step.IndefiniteContainer;
  if (isContainer(initial)) return headSize > 1 ? Step.LongContainer : Step.Container;
  if (!isString(initial)) return headSize;
  if (headSize === 1) return 1 + infoOf(initial);
  return infoOf(initial) === CborAdditionalInfo.Additional8BitData ? Step.String : Step.LongString;
});

/** By depth: the `left` of the enclosing frame, and the kind of an uncounted one. Nothing in them outlasts a call. */
const outerLeft = /* @__PURE__ */ new Int32Array(Reach.Depth);
const kinds = /* @__PURE__ */ new Uint8Array(Reach.Depth);

/** Where a string of definite length ends, or some offset after `end` if it does not fit. */
export const stringEnd = (bytes: Uint8Array, at: number, end: number): number => {
  const start = at + HEAD_SIZE[bytes[at]];
  return start > end ? start : Math.min(start + argumentAt(bytes, at), end + 1) | 0;
};

/** Where a chunked string ends, or some offset after `end` if it does not fit or has a wrong chunk. */
export const chunksEnd = (bytes: Uint8Array, at: number, end: number): number => {
  const major = majorOf(bytes[at++]);
  for (; at < end && bytes[at] !== Initial.Break; at = stringEnd(bytes, at, end)) {
    if (majorOf(bytes[at]) !== major || isIndefinite(bytes[at]) || isReserved(bytes[at])) return end + 1;
  }
  return at + 1;
};

const scanItem = (bytes: Uint8Array, at: number, end: number, levels: number): number => {
  at |= 0;
  end |= 0;
  levels |= 0;
  let depth = 0;
  let left = 1;
  while (at < end) {
    const initial = bytes[at];
    const step = STEP[initial];
    if (step < Step.String) {
      at += step;
    } else if (step === Step.String) {
      if (at + 1 >= end) break;
      at += 2 + bytes[at + 1];
    } else if (step === Step.Container) {
      if (depth >= levels) break;
      at++;
      if (infoOf(initial) > 0) {
        outerLeft[depth++] = left;
        left = infoOf(initial) << (majorOf(initial) - CborMajorType.Array);
        continue;
      }
    } else if (step === Step.Tag) {
      at += HEAD_SIZE[initial];
      if (at < end && bytes[at] === Initial.Break) break;
      continue;
    } else if (step === Step.IndefiniteContainer) {
      if (depth >= levels) break;
      at++;
      kinds[depth] = majorOf(initial);
      outerLeft[depth++] = left;
      left = UNCOUNTED;
      continue;
    } else if (initial === Initial.Break) {
      if (left > 0 || !mayBreak(kinds[--depth] as FrameKind, left, false)) break;
      at++;
      left = outerLeft[depth];
    } else if (step === Step.LongString) {
      at = stringEnd(bytes, at, end) | 0;
    } else if (step === Step.LongContainer) {
      const next = at + HEAD_SIZE[initial];
      if (depth >= levels || next > end) break;
      const items = itemsOf(bytes, at);
      if (items > end - next) break;
      at = next;
      if (items > 0) {
        outerLeft[depth++] = left;
        left = items | 0;
        continue;
      }
    } else {
      if (step === Step.Irregular || depth >= levels) break;
      at = chunksEnd(bytes, at, end) | 0;
    }
    for (; --left === 0; left = outerLeft[--depth]) if (depth === 0) return at > end ? GAVE_UP : at;
  }
  return GAVE_UP;
};

/** The end of the item at `at` if it is well-formed, ends by `end` and opens at most `levels` frames; or `GAVE_UP`. */
export const quickScan = (bytes: Uint8Array, at: number, end: number, levels: number): number =>
  at < Reach.Offset ? scanItem(bytes, at, Math.min(end, Reach.Offset), Math.min(levels, Reach.Depth)) : GAVE_UP;
