// Tests whether arbitrary bytes are well-formed CBOR, without building a value.
import { Fault } from '../format/fault';
import { Frames } from './frames';
import { fastScan } from './fast-scan';
import { scan, type ScanHooks } from './scanner';

/**
 * Returns the end of the item at `start`, or `undefined` if it is malformed, extends beyond `end` or is rejected by
 * `hooks`. It skips the content of byte strings, so testing nested byte strings in turn takes linear time.
 * @throws Fault `too-deep` if the item nests deeper than `maxDepth`
 */
export function wellFormedEnd(
  bytes: Uint8Array,
  start: number,
  end: number,
  maxDepth: number,
  hooks?: ScanHooks,
): number | undefined {
  try {
    const fastEnd = hooks ? undefined : fastScan(bytes, start, end, maxDepth);
    return fastEnd ?? scan(new Frames(start, maxDepth), { bytes, start, end, limit: end }, 0, hooks).offset;
  } catch (error) {
    if (error instanceof Fault && error.code !== 'too-deep') return undefined;
    throw error;
  }
}

/** Returns whether a range is exactly one well-formed item that `hooks` accept. It may throw a `too-deep` fault. */
export const isOneItem = (
  bytes: Uint8Array,
  start: number,
  end: number,
  maxDepth: number,
  hooks?: ScanHooks,
): boolean => wellFormedEnd(bytes, start, end, maxDepth, hooks) === end;
