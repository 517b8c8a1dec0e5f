// Feeding the heads that the scanner passes to a listener.
import { toFault } from '../format/fault';
import { ADVANCE, placeOf } from '../reader/inside';
import type { CborReader } from '../reader/reader';
import type { Frames } from '../scan/frames';
import { restOf, type Rules, scan } from '../scan/scanner';
import type { Show } from './view';

/** Rules that refuse nothing, and show each head of a scan with these frames. */
export function showing(frames: Frames, show: Show): Rules {
  return { onHead: (bytes, start, end) => show({ bytes, start, end, frames }), onClose() {}, onKey() {} };
}

/** Takes a reader's next item, of which there must be one, and shows its heads. */
export function showItem(reader: CborReader, show: Show): void {
  const { bytes, offset, frames: own } = placeOf(reader);
  const frames = own.copy();
  let end: number;
  try {
    end = scan(frames, restOf(bytes, offset), frames.depth, showing(frames, show)).offset;
  } catch (error) {
    throw frames.explain(toFault(error, frames.itemStart), bytes);
  }
  reader[ADVANCE](end);
}
