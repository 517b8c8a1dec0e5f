import { scanGuarded } from '../conformance/guard';
import { CborException } from '../format/errors';
import { aboveLimit, type Attempt, MORE, type Window } from './window';

/** Takes the next item, or goes on with that. Its bytes are kept, so if it fails the stream goes back to its start. */
export function takeItem(window: Window, maxItemBytes: number): Attempt<Uint8Array> {
  const isNew = window.mark === undefined;
  if (isNew) window.setMark();
  const { start, depth } = window.mark!;
  const limit = start + maxItemBytes;
  const stop = Math.min(window.end, limit);
  try {
    if ((isNew && window.quickScan(stop)) || window.scan(depth, stop, limit)) return window.takeMarked();
  } catch (error) {
    window.rewind();
    // The scanner was told that the input stops at the limit.
    const isAboveLimit = error instanceof CborException && error.code === 'truncated';
    throw isAboveLimit ? window.explain(aboveLimit(maxItemBytes, start)) : error;
  }
  if (window.ended) {
    // Now that the input's end is known, a scan from the item's start throws just what `CborReader` would.
    window.rewind();
    scanGuarded(
      window.frames.copy(),
      { bytes: window.bytes, start, end: window.end, limit: window.end },
      depth,
      window.guard,
    );
  }
  return MORE;
}
