import type { CborException } from '../format/errors';
import { type Fault, toFault } from '../format/fault';
import { Frames } from '../format/frames';
import { NodeBuffer } from '../format/node-buffer';
import { explain } from '../format/path';
import { GAVE_UP, quickScan } from '../format/quick-scan';
import { pausedAt, scan } from '../format/scanner';
import type { Settings } from '../reader/options';
import { rebaseFrames, rebaseGuard } from './rebase';
import { StreamGuard } from './stream-guard';

export const enum Size {
  /** The least room that a window has for new bytes. */
  Window = 65536,
  /** Bytes kept from before the offset: enough to name a key that starts there, and to show around an error. */
  LookBack = 64,
}

/** What an operation returns when it needs more of the source. It is then called again. */
export const MORE: unique symbol = /* @__PURE__ */ Symbol('more');

/** The result of one try at an operation. */
export type Attempt<T> = T | typeof MORE;

/** No stream is longer than this, 2^52 bytes, and counts up to it are exact. */
export const LONGEST_STREAM = 0x10_0000_0000_0000;

/**
 * The part of a stream that is in memory, and the reader's place in it.
 *
 * Pieces are copied in, so a source may use its buffer again. A full window is replaced, never overwritten, so views of
 * it stay valid.
 */
export class Window {
  /** The memory of `bytes`. A view is made from this in half the time that `subarray` takes. */
  buffer = new ArrayBuffer(0);
  bytes = new Uint8Array(this.buffer);
  /** How much of `bytes` is filled. */
  end = 0;
  /** Whether the source has no more. */
  ended = false;
  offset = 0;
  /** Where the item being taken starts, or -1. Its bytes are kept. */
  itemStart = -1;
  /** The depth of the frame that holds that item. */
  itemDepth = 0;
  readonly frames: Frames;
  readonly guard: StreamGuard | undefined;

  constructor({ maxDepth, conformance }: Settings) {
    this.frames = new Frames(0, maxDepth);
    this.guard = conformance === 'lax' ? undefined : new StreamGuard(conformance, 0, maxDepth);
  }

  /** Copies in as much of a piece as there is room for, and returns the rest, if any. */
  append(piece: Uint8Array): Uint8Array | undefined {
    if (this.end === this.bytes.length) this.#moveOn(piece.length);
    const room = this.bytes.length - this.end;
    const fits = piece.length <= room;
    this.bytes.set(fits ? piece : piece.subarray(0, room), this.end);
    this.end += fits ? piece.length : room;
    return fits ? undefined : piece.subarray(room);
  }

  /** Resumes the scanner, held to the mode, and says whether an item has ended at depth `floor`. It is not counted. */
  scan(floor: number, end: number, limit: number): boolean {
    const { bytes, frames, guard } = this;
    let result: number;
    try {
      result = scan(frames, bytes, this.offset, floor, end, limit);
    } catch (error) {
      // Of two faults, the one that comes first in the input is thrown, wherever the pieces were cut.
      guard?.pass(bytes, (error as CborException).offset - frames.origin);
      throw error;
    }
    this.offset = result < 0 ? pausedAt(result) : result;
    guard?.pass(bytes, this.offset);
    if (result >= 0) this.unwind(floor);
    return result >= 0;
  }

  /** As `scan` from the start of an item, if that is ordinary and at hand. If it says no, nothing has changed. */
  quickScan(end: number): boolean {
    const { bytes, frames } = this;
    const next = quickScan(bytes, this.offset, end, frames.depthLimit - frames.depth);
    if (next === GAVE_UP) return false;
    this.guard?.pass(bytes, next);
    this.offset = next;
    return true;
  }

  /** Drops any frames that a paused scan has left open above `depth`. */
  unwind(depth: number): void {
    if (this.frames.depth > depth) this.frames.unwind(depth);
  }

  /** The public error for a fault in the item under way. */
  explain(fault: Fault): CborException {
    return explain(fault, this.frames, this.bytes);
  }

  /** Replaces the window with one that has room, into which up to `incoming` bytes are about to be copied. */
  #moveOn(incoming: number): void {
    const needed = Math.min(this.itemStart < 0 ? this.offset : this.itemStart, this.guard?.keyStart() ?? Infinity);
    const dropped = Math.max(0, needed - Size.LookBack);
    const kept = this.end - dropped;
    // Doubling keeps the copying linear in the size of an item.
    const room = Math.max(kept, Size.Window);
    let bytes: Uint8Array<ArrayBuffer>;
    try {
      // Users can reach all of this memory through an item's `buffer`, so it goes uncleared only if it is filled at once.
      const uncleared = incoming >= room ? NodeBuffer?.allocUnsafeSlow(kept + room).buffer : undefined;
      bytes = uncleared ? new Uint8Array(uncleared) : new Uint8Array(kept + room);
    } catch (error) {
      throw this.explain(toFault(error, needed));
    }
    bytes.set(this.bytes.subarray(dropped));
    if (this.guard) rebaseGuard(this.guard, this.bytes, dropped);
    rebaseFrames(this.frames, this.bytes, dropped);
    this.bytes = bytes;
    this.buffer = bytes.buffer;
    this.end = kept;
    this.offset -= dropped;
    if (this.itemStart >= 0) this.itemStart -= dropped;
  }
}
