import { NodeBuffer } from '../bytes/platform';
import { Guard, scanGuarded } from '../conformance/guard';
import { Initial } from '../format/enums';
import { CborException } from '../format/errors';
import { Fault, toException, toFault } from '../format/fault';
import { HEAD_SIZE, tokenEnd } from '../format/head';
import type { Settings } from '../reader/options';
import { type CborReaderState, stateAt } from '../reader/state';
import { Frames } from '../scan/frames';
import { quickScan } from '../scan/quick-scan';
import { type Rules, scan } from '../scan/scanner';

/** The least room that a window has for new bytes. */
export const WINDOW_BYTES = 65536;

/** Bytes kept from before the offset: enough to name a key that starts there, and to show around an error. */
const LOOK_BACK = 64;

/** No stream is longer than this, 2^52 bytes, and counts up to it are exact. */
export const LONGEST_STREAM = 0x10_0000_0000_0000;

/** What an operation returns when it needs more of the source. It is then called again. */
export const MORE: unique symbol = /* @__PURE__ */ Symbol('more');

/** The result of one try at an operation. */
export type Attempt<T> = T | typeof MORE;

/** The fault for an item, or a key, at `at` that would have to be held although it is larger than allowed. */
export function aboveLimit(maxItemBytes: number, at: number): Fault {
  return new Fault('too-large', `an item of at most ${maxItemBytes} bytes (maxItemBytes)`, 'a larger one', at);
}

/** The fault for a length so great that the item is sure to be cut short. */
export function beyondAnyStream(at: number): Fault {
  return new Fault('truncated', 'a length that a stream can hold', 'one above 2^52', at);
}

/**
 * The part of a stream that is in memory, and the reader's place in it.
 *
 * Each piece is copied in as it comes, so a source may use its buffer again. A full window is replaced, never
 * overwritten, so views of it stay valid.
 */
export class Window {
  /** The memory of `#bytes`. A view is made from this in half the time that `subarray` takes. */
  #buffer = new ArrayBuffer(0);
  #bytes = new Uint8Array(this.#buffer);
  #end = 0;
  #ended = false;
  #offset = 0;
  /** Where the item being taken starts, and the depth that it is at. Its bytes are kept. */
  #mark: { start: number; readonly depth: number } | undefined;
  readonly frames: Frames;
  readonly guard: Guard | undefined;

  constructor({ maxDepth, mode }: Settings) {
    this.frames = new Frames(0, maxDepth);
    this.guard = mode && new Guard(mode, this.frames, true);
  }

  get bytes(): Uint8Array {
    return this.#bytes;
  }

  /** How much of `bytes` is filled. */
  get end(): number {
    return this.#end;
  }

  /** Whether the source has no more. */
  get ended(): boolean {
    return this.#ended;
  }

  get offset(): number {
    return this.#offset;
  }

  /** Whether a user has transferred the buffer of an item, and with it the rest of the window. */
  get isDetached(): boolean {
    return this.#bytes.length < this.#end;
  }

  /** Copies in a piece. No piece means that the source has ended. */
  append(piece: Uint8Array | undefined): void {
    if (piece === undefined) {
      this.#ended = true;
      return;
    }
    if (piece.length > this.#bytes.length - this.#end) this.#moveOn(piece.length);
    this.#bytes.set(piece, this.#end);
    this.#end += piece.length;
  }

  /** What is next. */
  peekState(): Attempt<CborReaderState> {
    const needed = this.#offset + (this.#bytes[this.#offset] === Initial.LongSimple ? 2 : 1);
    const waits = needed > this.#end && this.frames.left !== 0 && !this.#ended;
    return waits ? MORE : stateAt(this.frames, this.#bytes, this.#offset, this.#end);
  }

  /** Where the next head ends, with any string content, as far as the bytes at hand tell. */
  wantedEnd(): number {
    if (this.#offset >= this.#end) return this.#offset + 1;
    const headEnd = this.#offset + HEAD_SIZE[this.#bytes[this.#offset]];
    return headEnd > this.#end ? headEnd : tokenEnd(this.#bytes, this.#offset);
  }

  /** Moves to `offset`, which ends no item. */
  moveTo(offset: number): void {
    this.#offset = offset;
  }

  /** Counts the item that has ended at the offset. */
  endItem(): void {
    this.frames.count(this.#offset);
  }

  /** Resumes the scanner, held to the mode, and says whether an item has ended at depth `floor`. It is not counted. */
  scan(floor: number, end: number, limit: number): boolean {
    const stop = scanGuarded(this.frames, { bytes: this.#bytes, start: this.#offset, end, limit }, floor, this.guard);
    this.#offset = stop.offset;
    return stop.isWhole;
  }

  /** As `scan`, for an item of any size. Other `rules` take the place of the mode. */
  scanOn(floor: number, end: number, rules?: Rules): boolean {
    try {
      return rules ? this.#scanWith(rules, floor, end) : this.scan(floor, end, LONGEST_STREAM);
    } catch (error) {
      if (!(error instanceof CborException) || error.code !== 'truncated') throw error;
      throw toException(beyondAnyStream(error.offset), error.path);
    }
  }

  /** As `scan` from the start of an item, if that is ordinary and at hand. If it says no, nothing has changed. */
  quickScan(end: number): boolean {
    const next = quickScan(this.#bytes, this.#offset, end, this.frames.levelsLeft);
    if (next === undefined) return false;
    this.guard?.pass(this.#bytes, next);
    this.#offset = next;
    return true;
  }

  /** The item being taken, if one is. */
  get mark(): { readonly start: number; readonly depth: number } | undefined {
    return this.#mark;
  }

  /** Starts to take the next item. */
  setMark(): void {
    this.#mark = { start: this.#offset, depth: this.frames.depth };
  }

  /** Counts the marked item, which has ended, and returns a view of it. */
  takeMarked(): Uint8Array {
    const { start } = this.#mark!;
    this.#mark = undefined;
    this.endItem();
    return new Uint8Array(this.#buffer, start, this.#offset - start);
  }

  /** Goes back to the start of the marked item. */
  rewind(): void {
    const { start, depth } = this.#mark!;
    while (this.frames.depth > depth) this.frames.close();
    this.#offset = start;
    this.#mark = undefined;
  }

  /** The public error for a fault in the item under way. */
  explain(fault: Fault): CborException {
    return this.frames.explain(fault, this.#bytes);
  }

  #scanWith(rules: Rules, floor: number, end: number): boolean {
    try {
      const stop = scan(
        this.frames,
        { bytes: this.#bytes, start: this.#offset, end, limit: LONGEST_STREAM },
        floor,
        rules,
      );
      this.#offset = stop.offset;
      return stop.isWhole;
    } catch (error) {
      throw this.explain(toFault(error, this.#offset));
    }
  }

  /** Replaces the window with one that has room for `incoming` bytes. */
  #moveOn(incoming: number): void {
    const needed = Math.min(this.#mark?.start ?? this.#offset, this.guard?.keyStart ?? Infinity);
    const dropped = Math.max(0, needed - LOOK_BACK);
    const kept = this.#end - dropped;
    // Doubling keeps the copying linear in the size of an item.
    const room = Math.max(kept, WINDOW_BYTES, incoming);
    let buffer: ArrayBuffer;
    try {
      // Users can reach all of this memory through an item's `buffer`, so it goes uncleared only if it is filled at once.
      const uncleared = incoming === room ? NodeBuffer?.allocUnsafeSlow(kept + room).buffer : undefined;
      buffer = uncleared ?? new ArrayBuffer(kept + room);
    } catch (error) {
      throw this.explain(toFault(error, needed));
    }
    const old = this.#bytes;
    this.guard?.dropBytes(old, dropped);
    this.frames.dropBytes(old, dropped);
    this.#buffer = buffer;
    this.#bytes = new Uint8Array(buffer);
    this.#bytes.set(old.subarray(dropped, this.#end));
    this.#end = kept;
    this.#offset -= dropped;
    if (this.#mark) this.#mark.start -= dropped;
  }
}
