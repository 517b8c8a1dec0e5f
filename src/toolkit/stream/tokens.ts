// Stream operations on a single token. Each one either completes or changes nothing.
import { toFault } from '../../core/format/fault';
import { itemsOf, kindOf, outOfRange, truncatedItem } from '../../core/format/grammar';
import { argumentAt, isIndefinite, MAX_SAFE } from '../../core/format/head';
import { wrongTag } from '../../core/format/tag';
import { impossibleLength, MAX_STREAM_BYTES, NEED_MORE, type StepResult, type Window } from './window';

/** Waits until the next head is buffered, and then passes its range to `consume`, which may throw a `Fault`. */
function withHead<T>(window: Window, consume: (start: number, end: number) => T): StepResult<T> {
  const end = window.wantedEnd();
  if (end > window.end && !window.ended) return NEED_MORE;
  try {
    if (end > window.end) throw truncatedItem(window.bytes, window.offset, window.end);
    return consume(window.offset, end);
  } catch (error) {
    throw window.explain(toFault(error, window.offset));
  }
}

/** Consumes the next tag, and returns its number. */
export function readTag(window: Window, expected: number | undefined): StepResult<number> {
  const { bytes } = window;
  return withHead(window, (start, end) => {
    window.guard?.validate(bytes, end);
    const tag = argumentAt(bytes, start);
    if (expected !== undefined && tag !== expected) throw wrongTag(expected, bytes, start);
    if (tag > MAX_SAFE) throw outOfRange(0, MAX_SAFE, bytes, start);
    window.moveTo(end);
    return tag;
  });
}

/** Skips the next tag, whatever its number. */
export function skipTag(window: Window): StepResult<void> {
  return withHead(window, (_, end) => {
    window.guard?.validate(window.bytes, end);
    window.moveTo(end);
  });
}

/** Enters the next array or map, and returns its declared length, or `null` if the length is indefinite. */
export function enter(window: Window): StepResult<number | null> {
  const { bytes, frames } = window;
  return withHead(window, (start, end) => {
    const items = itemsOf(bytes, start);
    if (items > MAX_STREAM_BYTES) throw impossibleLength(start);
    frames.checkDepth(start);
    window.guard?.validate(bytes, end);
    window.moveTo(end);
    frames.open(kindOf(bytes[start]), items, end);
    return isIndefinite(bytes[start]) ? null : argumentAt(bytes, start);
  });
}

/** Leaves the container whose end is next. */
export function leave(window: Window): void {
  const end = window.frames.left === 0 ? window.offset : window.offset + 1;
  window.guard?.validate(window.bytes, end);
  window.moveTo(end);
  window.frames.close();
  window.endItem();
}
