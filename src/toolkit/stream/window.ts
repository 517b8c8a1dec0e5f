import { NodeBuffer } from '../../core/bytes/platform';
import { Guard, scanGuarded } from '../../core/conformance/guard';
import { Initial } from '../../core/format/enums';
import { CborException } from '../../core/format/errors';
import { Fault, toException, toFault } from '../../core/format/fault';
import { HEAD_SIZE, tokenEnd } from '../../core/format/head';
import type { Settings } from '../../core/reader/options';
import { type CborReaderState, stateAt } from '../../core/reader/state';
import { Frames } from '../../core/scan/frames';
import { fastScan } from '../../core/scan/fast-scan';
import { scan, type ScanHooks } from '../../core/scan/scanner';

/** The minimum free space, in bytes, of a newly allocated buffer. */
export const WINDOW_BYTES = 65536;

/**
 * How many bytes that have already been read are kept when the buffer is replaced. They are enough to show a map key in
 * an error's path, and to show the bytes before an error.
 */
const LOOK_BACK_BYTES = 64;

/** The assumed limit on a stream's length, 2^52 bytes. Counts up to it are exact as a `number`. */
export const MAX_STREAM_BYTES = 0x10_0000_0000_0000;

/** What an operation returns when it needs more input. It is called again after the next piece arrives. */
export const NEED_MORE: unique symbol = /* @__PURE__ */ Symbol('more');

/** The result of one step of an operation. */
export type StepResult<T> = T | typeof NEED_MORE;

/** Returns the fault for an item or key at `at` that would have to be buffered, but exceeds the limit. */
export function aboveLimit(maxItemBytes: number, at: number): Fault {
  return new Fault('too-large', `an item of at most ${maxItemBytes} bytes (maxItemBytes)`, 'a larger one', at);
}

/** Returns the fault for a declared length so large that the item must be truncated. */
export function impossibleLength(at: number): Fault {
  return new Fault('truncated', 'a length that a stream can hold', 'one above 2^52', at);
}

/**
 * The buffered part of a stream, and the reader's position in it.
 *
 * Each piece is copied in as it arrives, so a source may reuse its buffer. A full buffer is replaced and never
 * overwritten, so views of it stay valid.
 */
export class Window {
  /** The buffer behind `#bytes`. Creating a view from it takes half the time of `subarray`. */
  #buffer = new ArrayBuffer(0);
  #bytes = new Uint8Array(this.#buffer);
  #end = 0;
  #ended = false;
  #offset = 0;
  /** The start and depth of the item that is being read whole. Its bytes stay buffered. */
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

  /** The part of `bytes` that is filled. */
  get filled(): Uint8Array {
    return this.#bytes.subarray(0, this.end);
  }

  /** How much of `bytes` is filled. */
  get end(): number {
    return this.#end;
  }

  /** Whether the source has ended. */
  get ended(): boolean {
    return this.#ended;
  }

  get offset(): number {
    return this.#offset;
  }

  /** Whether the user has transferred an item's buffer, which detaches the whole window. */
  get isDetached(): boolean {
    return this.#bytes.length < this.#end;
  }

  /** Appends a copy of a piece. `undefined` means that the source has ended. */
  append(piece: Uint8Array | undefined): void {
    if (piece === undefined) {
      this.#ended = true;
      return;
    }
    if (piece.length > this.#bytes.length - this.#end) this.#reallocate(piece.length);
    this.#bytes.set(piece, this.#end);
    this.#end += piece.length;
  }

  /** Returns the state of the next token. */
  peekState(): StepResult<CborReaderState> {
    const needed = this.#offset + (this.#bytes[this.#offset] === Initial.LongSimple ? 2 : 1);
    const waits = needed > this.#end && this.frames.left !== 0 && !this.#ended;
    return waits ? NEED_MORE : stateAt(this.frames, this.#bytes, this.#offset, this.#end);
  }

  /** Returns where the next head and any string content end, as far as the buffered bytes show. */
  wantedEnd(): number {
    if (this.#offset >= this.#end) return this.#offset + 1;
    const headEnd = this.#offset + HEAD_SIZE[this.#bytes[this.#offset]];
    return headEnd > this.#end ? headEnd : tokenEnd(this.#bytes, this.#offset);
  }

  /** Moves to `offset`, without changing the number of items that remain in the current container. */
  moveTo(offset: number): void {
    this.#offset = offset;
  }

  /** Records that an item has ended at the current offset, so that its container has one item fewer left. */
  endItem(): void {
    this.frames.count(this.#offset);
  }

  /**
   * Resumes scanning up to `end`, with the checks of the conformance mode. `floor` is the nesting depth at which the
   * item began, and `limit` is the offset by which it must end. Returns whether the item is complete, in which case the
   * caller must call `endItem`.
   */
  scan(floor: number, end: number, limit: number): boolean {
    const stop = scanGuarded(this.frames, { bytes: this.#bytes, start: this.#offset, end, limit }, floor, this.guard);
    this.#offset = stop.offset;
    return stop.isComplete;
  }

  /** Scans as `scan` does, with no limit on the item's size. If `rules` are given, they replace the mode's checks. */
  scanUnbounded(floor: number, end: number, rules?: ScanHooks): boolean {
    try {
      return rules ? this.#scanWith(rules, floor, end) : this.scan(floor, end, MAX_STREAM_BYTES);
    } catch (error) {
      if (!(error instanceof CborException) || error.code !== 'truncated') throw error;
      throw toException(impossibleLength(error.offset), error.path);
    }
  }

  /**
   * The fast path of `scan`, for a whole item that is already buffered. If it bails out, it returns `false` and changes
   * nothing.
   */
  fastScan(end: number): boolean {
    const next = fastScan(this.#bytes, this.#offset, end, this.frames.levelsLeft);
    if (next === undefined) return false;
    this.guard?.validate(this.#bytes, next);
    this.#offset = next;
    return true;
  }

  /** The item that is being read whole, if there is one. */
  get mark(): { readonly start: number; readonly depth: number } | undefined {
    return this.#mark;
  }

  /** Marks the start of the next item, so that its bytes stay buffered. */
  setMark(): void {
    this.#mark = { start: this.#offset, depth: this.frames.depth };
  }

  /** Consumes the item that `setMark` marked, which must have been scanned to its end. Returns a view of its bytes. */
  consumeMarked(): Uint8Array {
    const { start } = this.#mark!;
    this.#mark = undefined;
    this.endItem();
    return new Uint8Array(this.#buffer, start, this.#offset - start);
  }

  /** Moves back to the start of the marked item, and clears the mark. */
  rewind(): void {
    const { start, depth } = this.#mark!;
    while (this.frames.depth > depth) this.frames.close();
    this.#offset = start;
    this.#mark = undefined;
  }

  /** Returns the public error for a fault in the current item. */
  explain(fault: Fault): CborException {
    return this.frames.explain(fault, this.#bytes);
  }

  #scanWith(rules: ScanHooks, floor: number, end: number): boolean {
    try {
      const stop = scan(
        this.frames,
        { bytes: this.#bytes, start: this.#offset, end, limit: MAX_STREAM_BYTES },
        floor,
        rules,
      );
      this.#offset = stop.offset;
      return stop.isComplete;
    } catch (error) {
      throw this.explain(toFault(error, this.#offset));
    }
  }

  /**
   * Replaces the buffer with one that has room for `incoming` more bytes, and drops bytes that are no longer needed.
   */
  #reallocate(incoming: number): void {
    const needed = Math.min(this.#mark?.start ?? this.#offset, this.guard?.keyStart ?? Infinity);
    const dropped = Math.max(0, needed - LOOK_BACK_BYTES);
    const kept = this.#end - dropped;
    // Doubling keeps the copying linear in the size of an item.
    const room = Math.max(kept, WINDOW_BYTES, incoming);
    let buffer: ArrayBuffer;
    try {
      // Users can read all of this memory through an item's `buffer` property. To avoid exposing stale data, it is
      // allocated uninitialized only if the kept bytes and the incoming piece will fill it completely.
      const uninitialized = incoming === room ? NodeBuffer?.allocUnsafeSlow(kept + room).buffer : undefined;
      buffer = uninitialized ?? new ArrayBuffer(kept + room);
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
