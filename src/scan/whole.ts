// Whether some bytes that may be anything are CBOR. No value is built to find out.
import { Fault } from '../format/fault';
import { Frames } from './frames';
import { quickScan } from './quick-scan';
import { type Rules, scan } from './scanner';

/**
 * Where the item at `start` ends, if it is well-formed, ends by `end` and passes `rules`. It throws a fault for one deeper
 * than `maxDepth`. Byte strings inside it are passed unread, so asking about those in turn stays linear.
 */
export function endOfWhole(
  bytes: Uint8Array,
  start: number,
  end: number,
  maxDepth: number,
  rules?: Rules,
): number | undefined {
  try {
    const quickly = rules ? undefined : quickScan(bytes, start, end, maxDepth);
    return quickly ?? scan(new Frames(start, maxDepth), { bytes, start, end, limit: end }, 0, rules).offset;
  } catch (error) {
    if (error instanceof Fault && error.code !== 'too-deep') return undefined;
    throw error;
  }
}

/** Whether a range is exactly one such item. */
export const isOneItem = (bytes: Uint8Array, start: number, end: number, maxDepth: number, rules?: Rules): boolean =>
  endOfWhole(bytes, start, end, maxDepth, rules) === end;
