import { cutShort } from '../format/grammar';
import { showing } from '../print/show';
import type { Show } from '../print/view';
import { aboveLimit, NEED_MORE, type StepResult, type Window } from './window';

/**
 * Returns an operation that consumes the next item, with no conformance checks, and passes its heads to `show`. It
 * buffers at most one string at a time.
 */
export function showItemStep(window: Window, maxItemBytes: number, show: Show): () => StepResult<void> {
  const floor = window.frames.depth;
  const rules = showing(window.frames, show);
  return () => {
    if (window.scanUnbounded(floor, window.end, rules)) return window.endItem();
    if (window.wantedEnd() - window.offset > maxItemBytes) {
      throw window.explain(aboveLimit(maxItemBytes, window.offset));
    }
    if (window.ended) throw window.explain(cutShort(window.bytes, window.offset, window.end));
    return NEED_MORE;
  };
}
