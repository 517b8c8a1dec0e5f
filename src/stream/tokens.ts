// A stream's operations on one token. Each either finishes or changes nothing.
import type { Token } from '../diagnostic/printer';
import { Initial } from '../format/enums';
import { Fault, toFault } from '../format/fault';
import { cutShort, itemsOf, tooDeep } from '../format/grammar';
import { HEAD_SIZE, majorOf, tokenEnd } from '../format/head';
import { CborReaderState, isIn, stateAt, States } from '../reader/state';
import { type Attempt, LONGEST_STREAM, MORE, type Window } from './window';

/** The fault for an item, or a key, at `at` that would have to be held although it is larger than allowed. */
export function aboveLimit(maxItemBytes: number, at: number): Fault {
  return new Fault('too-large', `an item of at most ${maxItemBytes} bytes (maxItemBytes)`, 'a larger one', at);
}

/** What is next. */
export function peekState({ bytes, offset, end, ended, frames }: Window): Attempt<CborReaderState> {
  const needed = offset + (bytes[offset] === Initial.LongSimple ? 2 : 1);
  return needed > end && frames.left !== 0 && !ended ? MORE : stateAt(frames, bytes, offset, end);
}

/** Where the next token ends, as far as the bytes at hand tell. */
export function wantedEnd({ bytes, offset, end }: Window): number {
  if (offset >= end) return offset + 1;
  const headEnd = offset + HEAD_SIZE[bytes[offset]];
  return headEnd > end ? headEnd : tokenEnd(bytes, offset);
}

/** Takes the next token, whose state is known, after `use` has made a result of it. `use` may throw a `Fault`. */
export function takeToken<T>(
  window: Window,
  state: CborReaderState,
  maxBytes: number,
  use: (token: Token) => T,
): Attempt<T> {
  const { bytes, frames, offset: start } = window;
  const end = frames.left === 0 ? start : wantedEnd(window);
  const opens = isIn(state, States.Start);
  let result: T;
  try {
    if (end - start > maxBytes) throw aboveLimit(maxBytes, start);
    if (end > window.end && !window.ended) return MORE;
    if (end > window.end) throw cutShort(bytes, start, window.end);
    if (opens && itemsOf(bytes, start) > LONGEST_STREAM) throw beyondAnyStream(start);
    if (opens && frames.depth >= frames.depthLimit) throw tooDeep(frames.depthLimit, start);
    window.guard?.pass(bytes, end);
    result = use({ state, bytes, start, end, origin: frames.origin });
  } catch (error) {
    throw window.explain(toFault(error, start));
  }
  window.offset = end;
  if (opens) {
    frames.open(majorOf(bytes[start]) as number, itemsOf(bytes, start), end);
  } else if (state !== CborReaderState.Tag) {
    if (!isIn(state, States.Item)) frames.unwind(frames.depth - 1);
    frames.count(end);
  }
  return result;
}

/** The fault for a length so great that the item is sure to be cut short. */
export function beyondAnyStream(at: number): Fault {
  return new Fault('truncated', 'a length that a stream can hold', 'one above 2^52', at);
}
