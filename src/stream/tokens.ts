// A stream's operations on one token. Each either finishes or changes nothing.
import { toFault } from '../format/fault';
import { cutShort, itemsOf, kindOf, outOfRange } from '../format/grammar';
import { argumentAt, isIndefinite, MAX_SAFE } from '../format/head';
import { wrongTag } from '../format/tag';
import { type Attempt, beyondAnyStream, LONGEST_STREAM, MORE, type Window } from './window';

/** Waits for the next head, and lets `take` have it. `take` may throw a `Fault`. */
function withHead<T>(window: Window, take: (start: number, end: number) => T): Attempt<T> {
  const end = window.wantedEnd();
  if (end > window.end && !window.ended) return MORE;
  try {
    if (end > window.end) throw cutShort(window.bytes, window.offset, window.end);
    return take(window.offset, end);
  } catch (error) {
    throw window.explain(toFault(error, window.offset));
  }
}

/** Takes the tag that is next. */
export function takeTag(window: Window, expected: number | undefined): Attempt<number> {
  const { bytes } = window;
  return withHead(window, (start, end) => {
    window.guard?.pass(bytes, end);
    const tag = argumentAt(bytes, start);
    if (expected !== undefined && tag !== expected) throw wrongTag(expected, bytes, start);
    if (tag > MAX_SAFE) throw outOfRange(0, MAX_SAFE, bytes, start);
    window.moveTo(end);
    return tag;
  });
}

/** Passes the tag that is next, whatever its number. */
export function skipTag(window: Window): Attempt<void> {
  return withHead(window, (_, end) => {
    window.guard?.pass(window.bytes, end);
    window.moveTo(end);
  });
}

/** Enters the array or map that is next, and returns the length that it claims. */
export function enter(window: Window): Attempt<number | null> {
  const { bytes, frames } = window;
  return withHead(window, (start, end) => {
    const items = itemsOf(bytes, start);
    if (items > LONGEST_STREAM) throw beyondAnyStream(start);
    frames.checkDepth(start);
    window.guard?.pass(bytes, end);
    window.moveTo(end);
    frames.open(kindOf(bytes[start]), items, end);
    return isIndefinite(bytes[start]) ? null : argumentAt(bytes, start);
  });
}

/** Leaves the container whose end is next. */
export function leave(window: Window): void {
  const end = window.frames.left === 0 ? window.offset : window.offset + 1;
  window.guard?.pass(window.bytes, end);
  window.moveTo(end);
  window.frames.close();
  window.endItem();
}
