// The scanner's quick twin; tests/properties holds the two together. It keeps one number for each open container, so it
// can neither pause nor explain. At whatever is wrong, deep or cut short it gives up, and the scanner starts over.
import { Initial } from '../format/enums';
import { type FrameKind, isReserved, itemsOf, itemsPerEntry, kindOf, mayBreak, UNCOUNTED } from '../format/grammar';
import { argumentAt, HEAD_SIZE, infoOf, isIndefinite, majorOf } from '../format/head';
import { Step } from './enums';
import { STEP } from './steps';

export const DEEPEST = 256;

/** Just below 2^30. Up to here, every offset and count is a small integer to an engine. Each `| 0` here tells it so. */
export const FURTHEST = 0x3fff_0000;

/** By depth: the items left in the enclosing frame, and the kind of an uncounted one. */
const outerLeft = /* @__PURE__ */ new Int32Array(DEEPEST);
const kinds = /* @__PURE__ */ new Uint8Array(DEEPEST);

/** Where a string of definite length ends, or some offset after `end` if it does not fit. */
export const stringEnd = (bytes: Uint8Array, at: number, end: number): number => {
  const start = at + HEAD_SIZE[bytes[at]];
  return start > end ? start : Math.min(start + argumentAt(bytes, at), end + 1) | 0;
};

/** Where a chunked string ends, or some offset after `end` if it does not fit or has a wrong chunk. */
const chunksEnd = (bytes: Uint8Array, start: number, end: number): number => {
  let at = start + 1;
  for (; at < end && bytes[at] !== Initial.Break; at = stringEnd(bytes, at, end)) {
    if (majorOf(bytes[at]) !== majorOf(bytes[start]) || isIndefinite(bytes[at]) || isReserved(bytes[at])) {
      return end + 1;
    }
  }
  return at + 1;
};

/** Takes over the items whose first byte its `steps` call irregular, as a mode does with those that it has rules for. */
export interface Judge {
  readonly steps: Uint8Array;
  /** Whether it takes over the item with the tag at `at` too. */
  watches(at: number): boolean;
  /** Where the item at `at` ends, inside `depth` containers; or some offset after the limit to give up. */
  pass(at: number, depth: number): number;
}

/**
 * Where `count` items in a row end, or some offset after `limit` to give up. `floor` containers are open around them. The
 * limit must be at most `FURTHEST`, and the levels at most `DEEPEST`.
 */
export const scanItems = (
  bytes: Uint8Array,
  start: number,
  limit: number,
  maxLevels: number,
  count: number,
  floor: number,
  judge: Judge | undefined,
): number => {
  const steps = judge === undefined ? STEP : judge.steps;
  const end = limit | 0;
  const levels = maxLevels | 0;
  let at = start | 0;
  let depth = floor | 0;
  let left = count | 0;
  while (at < end) {
    const initial = bytes[at];
    const step = steps[initial];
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
        left = infoOf(initial) * itemsPerEntry(initial);
        continue;
      }
    } else if (step === Step.Tag) {
      if (judge === undefined || !judge.watches(at)) {
        at += HEAD_SIZE[initial];
        if (at < end && bytes[at] === Initial.Break) break;
        continue;
      }
      at = judge.pass(at, depth) | 0;
    } else if (step === Step.IndefiniteContainer) {
      if (depth >= levels) break;
      at++;
      kinds[depth] = kindOf(initial);
      outerLeft[depth++] = left;
      left = UNCOUNTED;
      continue;
    } else if (initial === Initial.Break) {
      if (depth === floor || !mayBreak(kinds[depth - 1] as FrameKind, left)) break;
      at++;
      left = outerLeft[--depth];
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
    } else if (step === Step.Irregular) {
      if (judge === undefined) break;
      at = judge.pass(at, depth) | 0;
    } else {
      if (depth >= levels) break;
      at = chunksEnd(bytes, at, end) | 0;
    }
    // An item has ended, and with it each container that it was the last of.
    while (--left === 0) {
      if (depth === floor) return at;
      left = outerLeft[--depth];
    }
  }
  return end + 1;
};

/** The end of the item at `start`, if it is well-formed, ends by `limit` and opens at most `maxLevels` frames. */
export const quickScan = (bytes: Uint8Array, start: number, limit: number, maxLevels: number): number | undefined => {
  const end = Math.min(limit, FURTHEST);
  const itemEnd = start < end ? scanItems(bytes, start, end, Math.min(maxLevels, DEEPEST), 1, 0, undefined) : end + 1;
  return itemEnd <= end ? itemEnd : undefined;
};
