import { cutShort } from '../format/grammar';
import { showing } from '../print/show';
import type { Show } from '../print/view';
import { aboveLimit, type Attempt, MORE, type Window } from './window';

/** An operation that takes the next item of a stream in `lax` and shows its heads, holding no more than one string. */
export function showingItem(window: Window, maxItemBytes: number, show: Show): () => Attempt<void> {
  const floor = window.frames.depth;
  const rules = showing(window.frames, show);
  return () => {
    if (window.scanOn(floor, window.end, rules)) return window.endItem();
    if (window.wantedEnd() - window.offset > maxItemBytes) {
      throw window.explain(aboveLimit(maxItemBytes, window.offset));
    }
    if (window.ended) throw window.explain(cutShort(window.bytes, window.offset, window.end));
    return MORE;
  };
}
