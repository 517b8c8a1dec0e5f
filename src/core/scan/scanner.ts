import { Initial } from '../format/enums';
import type { CborException } from '../format/errors';
import type { Fault } from '../format/fault';
import { checkHead, holdsChunks, isAtKey, itemsOf, kindOf, truncatedItem } from '../format/grammar';
import { argumentAt, HEAD_SIZE } from '../format/head';
import { Step } from './enums';
import type { Frames } from './frames';
import { STEP } from './steps';

/** The part of an input to scan. */
export interface Span {
  readonly bytes: Uint8Array;
  readonly start: number;
  /** The end of the bytes that are available now. */
  readonly end: number;
  /** An upper bound on the input's end. It equals `end` for input in memory, and may be greater in a stream. */
  readonly limit: number;
}

/** Where a scan stopped: after the requested item, or before a head whose bytes have not all arrived. */
export interface ScanResult {
  readonly offset: number;
  readonly isComplete: boolean;
}

/**
 * Callbacks that observe a scan, or enforce rules beyond well-formedness. The scanner calls each one before it updates
 * its frames. A hook rejects the input by throwing a `Fault`.
 */
export interface ScanHooks {
  /** Called for each head or break at `at`. `end` is where it ends, including any string content. */
  onHead(bytes: Uint8Array, at: number, end: number, isKey: boolean): void;
  /**
   * Called before a container that is not a map key. It may return the container's end, even one beyond `end`, to make
   * the scanner skip it with no further calls.
   */
  trySkip?(bytes: Uint8Array, at: number, end: number): number | undefined;
  /** Called at the end of the innermost container. */
  onClose(bytes: Uint8Array, end: number): void;
  /** Called at the end of each key of the innermost map. */
  onKey(bytes: Uint8Array, end: number): void;
}

/** Pass this as `floor` to make `scan` continue to the end of its span, instead of stopping after one item. */
export const NO_FLOOR = -1;

/** Returns the span from `start` to the end of an input that is entirely in memory. */
export const spanFrom = (bytes: Uint8Array, start: number): Span => ({
  bytes,
  start,
  end: bytes.length,
  limit: bytes.length,
});

/** Returns the end of a common kind of head that cannot be malformed, or an offset beyond `end` for any other. */
const simpleHeadEnd = (bytes: Uint8Array, at: number, end: number, step: Step): number => {
  if (step < Step.String) return at + step;
  if (step === Step.Container) return at + 1;
  return step === Step.String && at + 1 < end ? at + 2 + bytes[at + 1] : end + 1;
};

/**
 * Validates any head and returns its end, including string content. A result beyond `end` means more bytes are needed.
 */
const checkedHeadEnd = (frames: Frames, { bytes, end, limit }: Span, at: number): number => {
  let next = at + 1;
  if (at < end) {
    const initial = bytes[at];
    const step = STEP[initial];
    const isEndingBreak = initial === Initial.Break && frames.mayBreakAt(at);
    if ((step === Step.Irregular || holdsChunks(frames.kind)) && !isEndingBreak) checkHead(bytes, at, end, frames.kind);
    next = at + (step < Step.String ? step : HEAD_SIZE[initial]);
    if ((step === Step.String || step === Step.LongString) && next <= end) next += argumentAt(bytes, at);
  }
  if (next > limit) throw truncatedItem(bytes, at, limit);
  return next;
};

/**
 * Skips CBOR and checks that it is well-formed, until an item ends at the nesting depth `floor`. It does not call
 * `frames.count` for that item.
 *
 * One flat loop is enough, because all that matters about an open container is how many items it still needs. Each
 * iteration consumes a head or closes a container. When that completes an item, the enclosing container needs one
 * fewer.
 *
 * It updates `frames`, the stack of open containers, as it goes. The caller can therefore resume where it stopped, or
 * find the path of a fault that it throws.
 */
export const scan = (frames: Frames, span: Span, floor: number, hooks?: ScanHooks): ScanResult => {
  const { bytes, end, limit } = span;
  for (let at = span.start; ;) {
    let isKey = isAtKey(frames.kind, frames.left);
    let closes = frames.left === 0;
    if (!closes) {
      const head = at;
      const step = head < end ? STEP[bytes[head]] : Step.Irregular;
      at = simpleHeadEnd(bytes, head, end, step);
      if (at > end || holdsChunks(frames.kind)) {
        at = checkedHeadEnd(frames, span, head);
        if (at > end) return { offset: head, isComplete: false };
        closes = bytes[head] === Initial.Break;
      }
      if (step < Step.Container) {
        hooks?.onHead(bytes, head, at, isKey);
        if (step === Step.Tag) continue;
      } else {
        const containerEnd = isKey ? undefined : hooks?.trySkip?.(bytes, head, end);
        if (containerEnd === undefined) {
          const length = itemsOf(bytes, head);
          if (length > limit - at) throw truncatedItem(bytes, head, limit);
          frames.checkDepth(head);
          hooks?.onHead(bytes, head, at, isKey);
          frames.open(kindOf(bytes[head]), length, at);
          continue;
        }
        at = containerEnd;
      }
    }
    if (closes) {
      hooks?.onClose(bytes, at);
      frames.close();
      isKey = isAtKey(frames.kind, frames.left);
    }
    if (isKey) hooks?.onKey(bytes, at);
    if (frames.depth === floor) return { offset: at, isComplete: true };
    frames.count(at);
  }
};

/**
 * Converts a fault inside the well-formed item at `start` to a `CborException`, by scanning up to the fault to find its
 * path. `frames` must be positioned at that item.
 */
export const explainInside = (fault: Fault, frames: Frames, bytes: Uint8Array, start: number): CborException => {
  const inner = frames.copy();
  scan(inner, { bytes, start, end: fault.offset, limit: Infinity }, NO_FLOOR);
  return inner.explain(fault, bytes);
};
