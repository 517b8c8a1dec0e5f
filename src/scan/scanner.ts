import { Initial } from '../format/enums';
import type { CborException } from '../format/errors';
import type { Fault } from '../format/fault';
import { checkHead, cutShort, holdsChunks, isAtKey, itemsOf, kindOf } from '../format/grammar';
import { argumentAt, HEAD_SIZE } from '../format/head';
import { Step } from './enums';
import type { Frames } from './frames';
import { STEP } from './steps';

/** The part of an input to scan. */
export interface Span {
  readonly bytes: Uint8Array;
  readonly start: number;
  /** Where the bytes at hand stop. */
  readonly end: number;
  /** Where the input is known to stop: `end` for bytes in memory, further on for a stream. */
  readonly limit: number;
}

/** Where a scan stopped: after the item that it was asked for, or before a head that is not all at hand. */
export interface Stop {
  readonly offset: number;
  readonly isWhole: boolean;
}

/** Rules beyond well-formedness. The scanner calls each before its frames move, and they refuse by throwing a `Fault`. */
export interface Rules {
  /** A head or a break at `at` that ends, with any string content, at `end`. */
  onHead(bytes: Uint8Array, at: number, end: number, isKey: boolean): void;
  /** Where the container at `at` ends, if they need see no more of it. It is no key, and may end after `end`. */
  passOver?(bytes: Uint8Array, at: number, end: number): number | undefined;
  /** The end of the innermost container. */
  onClose(bytes: Uint8Array, end: number): void;
  /** The end of a key of the innermost map. */
  onKey(bytes: Uint8Array, end: number): void;
}

/** The `floor` of a scan that goes on to `end`, however many items that is. */
export const NO_FLOOR = -1;

/** The span from `start` to the end of an input that is all in memory. */
export const restOf = (bytes: Uint8Array, start: number): Span => ({
  bytes,
  start,
  end: bytes.length,
  limit: bytes.length,
});

/** Where the head at `at` ends if it is one of the common kinds that cannot be ill-formed, or else beyond `end`. */
const plainEnd = (bytes: Uint8Array, at: number, end: number, step: Step): number => {
  if (step < Step.String) return at + step;
  if (step === Step.Container) return at + 1;
  return step === Step.String && at + 1 < end ? at + 2 + bytes[at + 1] : end + 1;
};

/** Where any head at `at` ends, with any string content, if it is well-formed. Beyond `end`, more of it is needed. */
const checkedEnd = (frames: Frames, { bytes, end, limit }: Span, at: number): number => {
  let next = at + 1;
  if (at < end) {
    const initial = bytes[at];
    const step = STEP[initial];
    const isEndingBreak = initial === Initial.Break && frames.mayBreakAt(at);
    if ((step === Step.Irregular || holdsChunks(frames.kind)) && !isEndingBreak) checkHead(bytes, at, end, frames.kind);
    next = at + (step < Step.String ? step : HEAD_SIZE[initial]);
    if ((step === Step.String || step === Step.LongString) && next <= end) next += argumentAt(bytes, at);
  }
  if (next > limit) throw cutShort(bytes, at, limit);
  return next;
};

/**
 * Passes over well-formed CBOR, decoding nothing, until an item ends at depth `floor`. That item is not counted.
 *
 * One flat loop is enough because all there is to know of an open container is how many items it still needs. Each
 * turn passes a head or closes a container; when that ends an item, the frame around it needs one fewer.
 *
 * It moves `frames` along, so that they are ready to resume where it stops, or to explain the fault that it throws.
 */
export const scan = (frames: Frames, span: Span, floor: number, rules?: Rules): Stop => {
  const { bytes, end, limit } = span;
  for (let at = span.start; ;) {
    let isKey = isAtKey(frames.kind, frames.left);
    let closes = frames.left === 0;
    if (!closes) {
      const head = at;
      const step = head < end ? STEP[bytes[head]] : Step.Irregular;
      at = plainEnd(bytes, head, end, step);
      if (at > end || holdsChunks(frames.kind)) {
        at = checkedEnd(frames, span, head);
        if (at > end) return { offset: head, isWhole: false };
        closes = bytes[head] === Initial.Break;
      }
      if (step < Step.Container) {
        rules?.onHead(bytes, head, at, isKey);
        if (step === Step.Tag) continue;
      } else {
        const containerEnd = isKey ? undefined : rules?.passOver?.(bytes, head, end);
        if (containerEnd === undefined) {
          const length = itemsOf(bytes, head);
          if (length > limit - at) throw cutShort(bytes, head, limit);
          frames.checkDepth(head);
          rules?.onHead(bytes, head, at, isKey);
          frames.open(kindOf(bytes[head]), length, at);
          continue;
        }
        at = containerEnd;
      }
    }
    if (closes) {
      rules?.onClose(bytes, at);
      frames.close();
      isKey = isAtKey(frames.kind, frames.left);
    }
    if (isKey) rules?.onKey(bytes, at);
    if (frames.depth === floor) return { offset: at, isWhole: true };
    frames.count(at);
  }
};

/** The public error for a fault anywhere inside the well-formed item at `start`, at which `frames` stand. */
export const explainInside = (fault: Fault, frames: Frames, bytes: Uint8Array, start: number): CborException => {
  const inner = frames.copy();
  scan(inner, { bytes, start, end: fault.offset, limit: Infinity }, NO_FLOOR);
  return inner.explain(fault, bytes);
};
