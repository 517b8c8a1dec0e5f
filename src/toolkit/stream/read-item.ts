import { scanGuarded } from '../../core/conformance/guard';
import { CborException } from '../../core/format/errors';
import { aboveLimit, NEED_MORE, type StepResult, type Window } from './window';

/**
 * Starts or resumes reading the next item's bytes. They stay buffered, so on failure the stream rewinds to the start of
 * the item.
 */
export function readItemBytes(window: Window, maxItemBytes: number): StepResult<Uint8Array> {
  const isNew = window.mark === undefined;
  if (isNew) window.setMark();
  const { start, depth } = window.mark!;
  const limit = start + maxItemBytes;
  const stop = Math.min(window.end, limit);
  try {
    if ((isNew && window.fastScan(stop)) || window.scan(depth, stop, limit)) return window.consumeMarked();
  } catch (error) {
    window.rewind();
    // The scanner was told that the input ends at the limit, so `truncated` means that the item is too large.
    const isAboveLimit = error instanceof CborException && error.code === 'truncated';
    throw isAboveLimit ? window.explain(aboveLimit(maxItemBytes, start)) : error;
  }
  if (window.ended) {
    // Now that the end of the input is known, scanning again from the item's start throws what `CborReader` would.
    window.rewind();
    scanGuarded(
      window.frames.copy(),
      { bytes: window.bytes, start, end: window.end, limit: window.end },
      depth,
      window.guard,
    );
  }
  return NEED_MORE;
}
