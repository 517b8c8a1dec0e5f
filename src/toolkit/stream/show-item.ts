import { truncatedItem } from '../../core/format/grammar';
import { visitorHooks } from '../print/visit';
import type { HeadVisitor } from '../print/printer';
import { aboveLimit, NEED_MORE, type StepResult, type Window } from './window';

/**
 * Returns an operation that consumes the next item, with no conformance checks, and passes its heads to `show`. It
 * buffers at most one string at a time.
 */
export function showItemStep(window: Window, maxItemBytes: number, show: HeadVisitor): () => StepResult<void> {
  const floor = window.frames.depth;
  const rules = visitorHooks(window.frames, show);
  return () => {
    if (window.scanUnbounded(floor, window.end, rules)) return window.endItem();
    if (window.wantedEnd() - window.offset > maxItemBytes) {
      throw window.explain(aboveLimit(maxItemBytes, window.offset));
    }
    if (window.ended) throw window.explain(truncatedItem(window.bytes, window.offset, window.end));
    return NEED_MORE;
  };
}
