// Connects the scanner to a visitor of heads.
import { toFault } from '../format/fault';
import { ADVANCE, placeOf } from '../reader/inside';
import type { CborReader } from '../reader/reader';
import type { Frames } from '../scan/frames';
import { restOf, type Rules, scan } from '../scan/scanner';
import type { Show } from './view';

/** Returns scanner hooks that reject nothing, and pass each head to `visit` together with the scan's `frames`. */
export function showing(frames: Frames, visit: Show): Rules {
  return { onHead: (bytes, start, end) => visit({ bytes, start, end, frames }), onClose() {}, onKey() {} };
}

/** Consumes a reader's next item, which must exist, and passes each of its heads to `visit`. */
export function showItem(reader: CborReader, visit: Show): void {
  const { bytes, offset, frames: own } = placeOf(reader);
  const frames = own.copy();
  let end: number;
  try {
    end = scan(frames, restOf(bytes, offset), frames.depth, showing(frames, visit)).offset;
  } catch (error) {
    throw frames.explain(toFault(error, frames.itemStart), bytes);
  }
  reader[ADVANCE](end);
}
