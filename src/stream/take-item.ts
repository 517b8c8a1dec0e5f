import { CborException } from '../format/errors';
import { aboveLimit } from './tokens';
import { type Attempt, MORE, type Window } from './window';

/** Takes the next item, or goes on with that. Its bytes are kept, so if it fails the stream goes back to its start. */
export function takeItem(window: Window, maxItemBytes: number): Attempt<Uint8Array> {
  const isNew = window.itemStart < 0;
  if (isNew) {
    window.itemStart = window.offset;
    window.itemDepth = window.frames.depth;
  }
  const { itemStart, itemDepth: floor, frames, end } = window;
  const limit = itemStart + maxItemBytes;
  const stop = Math.min(end, limit);
  try {
    if ((isNew && window.quickScan(stop)) || window.scan(floor, stop, limit)) {
      frames.count(window.offset);
      window.itemStart = -1;
      return new Uint8Array(window.buffer, itemStart, window.offset - itemStart);
    }
  } catch (error) {
    rewind(window);
    // The scanner was told that the input stops at the limit.
    const isAboveLimit = error instanceof CborException && error.code === 'truncated';
    throw isAboveLimit ? window.explain(aboveLimit(maxItemBytes, itemStart)) : error;
  }
  if (window.ended) {
    // Now that the input's end is known, a scan from the item's start throws just what `CborReader` would.
    rewind(window);
    window.scan(floor, end, end);
  }
  return MORE;
}

function rewind(window: Window): void {
  window.unwind(window.itemDepth);
  window.offset = window.itemStart;
  window.itemStart = -1;
}
