// The fast path of the scanner. It keeps only one number for each open container, so it can neither pause nor report an
// error. It bails out of an item that is malformed, deep or truncated, and the scanner then starts over. The tests in
// tests/properties check that the two agree.
import { Initial } from '../format/enums';
import { type FrameKind, isReserved, itemsOf, itemsPerEntry, kindOf, mayBreak, UNCOUNTED } from '../format/grammar';
import { argumentAt, HEAD_SIZE, infoOf, isIndefinite, majorOf } from '../format/head';
import { Step } from './enums';
import { STEP } from './steps';

/** The fast scan bails out of an item that has more levels than this. */
export const MAX_SCAN_DEPTH = 256;

/**
 * The largest offset that the fast scan handles. It is just below 2^30, so that engines can store every offset and
 * count as an unboxed small integer. The `| 0` operations in this file tell the engine that a value is an integer.
 */
export const MAX_SCAN_OFFSET = 0x3fff_0000;

/**
 * Both are indexed by depth. `outerLeft` holds the number of items left in the enclosing container, and `kinds` holds
 * the `FrameKind` of an indefinite-length container.
 */
const outerLeft = /* @__PURE__ */ new Int32Array(MAX_SCAN_DEPTH);
const kinds = /* @__PURE__ */ new Uint8Array(MAX_SCAN_DEPTH);

/** Returns the end of a definite-length string, or an offset beyond `end` if it is truncated. */
export const stringEnd = (bytes: Uint8Array, at: number, end: number): number => {
  const start = at + HEAD_SIZE[bytes[at]];
  return start > end ? start : Math.min(start + argumentAt(bytes, at), end + 1) | 0;
};

/** Returns the end of a chunked string, or an offset beyond `end` if it is truncated or has a malformed chunk. */
const chunksEnd = (bytes: Uint8Array, start: number, end: number): number => {
  let at = start + 1;
  for (; at < end && bytes[at] !== Initial.Break; at = stringEnd(bytes, at, end)) {
    if (majorOf(bytes[at]) !== majorOf(bytes[start]) || isIndefinite(bytes[at]) || isReserved(bytes[at])) {
      return end + 1;
    }
  }
  return at + 1;
};

/**
 * Lets a conformance mode validate some items itself. The scan uses `steps` in place of `STEP`, and calls `validate`
 * for each item whose initial byte maps to `Step.Irregular`.
 */
export interface ItemValidator {
  readonly steps: Uint8Array;
  /** Returns whether the scan must also call `validate` for the tag at `at`. */
  wantsTag(at: number): boolean;
  /**
   * Validates the item at `at`, inside `depth` containers. Returns its end, or an offset beyond the limit to bail out.
   */
  validate(at: number, depth: number): number;
}

/**
 * Skips `count` consecutive items that are nested inside `floor` containers. Returns their end, or an offset beyond
 * `limit` to bail out. `limit` must not exceed `MAX_SCAN_OFFSET`, and `maxLevels` must not exceed `MAX_SCAN_DEPTH`.
 */
export const scanItems = (
  bytes: Uint8Array,
  start: number,
  limit: number,
  maxLevels: number,
  count: number,
  floor: number,
  validator: ItemValidator | undefined,
): number => {
  const steps = validator === undefined ? STEP : validator.steps;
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
      if (validator === undefined || !validator.wantsTag(at)) {
        at += HEAD_SIZE[initial];
        if (at < end && bytes[at] === Initial.Break) break;
        continue;
      }
      at = validator.validate(at, depth) | 0;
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
      if (validator === undefined) break;
      at = validator.validate(at, depth) | 0;
    } else {
      if (depth >= levels) break;
      at = chunksEnd(bytes, at, end) | 0;
    }
    // An item has ended. Close each container that it completes.
    while (--left === 0) {
      if (depth === floor) return at;
      left = outerLeft[--depth];
    }
  }
  return end + 1;
};

/**
 * Returns the end of the item at `start` if it is well-formed, ends by `limit` and nests at most `maxLevels` deep. A
 * result of `undefined` proves nothing about the item: the caller must fall back to `scan`.
 */
export const fastScan = (bytes: Uint8Array, start: number, limit: number, maxLevels: number): number | undefined => {
  const end = Math.min(limit, MAX_SCAN_OFFSET);
  const itemEnd =
    start < end ? scanItems(bytes, start, end, Math.min(maxLevels, MAX_SCAN_DEPTH), 1, 0, undefined) : end + 1;
  return itemEnd <= end ? itemEnd : undefined;
};
