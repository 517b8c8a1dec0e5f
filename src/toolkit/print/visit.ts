// Connects the scanner to a visitor of heads.
import { toFault } from '../../core/format/fault';
import { ADVANCE, placeOf } from '../../core/reader/internal';
import type { CborReader } from '../../core/reader/reader';
import type { Frames } from '../../core/scan/frames';
import { scan, type ScanHooks, spanFrom } from '../../core/scan/scanner';
import type { HeadVisitor } from './printer';

/** Returns scanner hooks that reject nothing, and pass each head to `visit` together with the scan's `frames`. */
export function visitorHooks(frames: Frames, visit: HeadVisitor): ScanHooks {
  return { onHead: (bytes, start, end) => visit({ bytes, start, end, frames }), onClose() {}, onKey() {} };
}

/** Consumes a reader's next item, which must exist, and passes each of its heads to `visit`. */
export function visitItem(reader: CborReader, visit: HeadVisitor): void {
  const { bytes, offset, frames: own } = placeOf(reader);
  const frames = own.copy();
  let end: number;
  try {
    end = scan(frames, spanFrom(bytes, offset), frames.depth, visitorHooks(frames, visit)).offset;
  } catch (error) {
    throw frames.explain(toFault(error, frames.itemStart), bytes);
  }
  reader[ADVANCE](end);
}
