import { MAX_SEQUENCE_BYTES, validUtf8End } from '../../core/bytes/utf8';
import { CborMajorType } from '../../core/format/enums';
import { Fault, toFault } from '../../core/format/fault';
import { truncatedItem } from '../../core/format/grammar';
import { HEAD_SIZE, majorOf } from '../../core/format/head';
import { invalidUtf8 } from '../../core/format/strings';
import { aboveLimit, NEED_MORE, type StepResult, type Window, WINDOW_BYTES } from './window';

/** A string whose content is discarded as it arrives. Its offsets count from the start of the stream. */
interface LongString {
  readonly head: Uint8Array;
  readonly start: number;
  readonly end: number;
}

/**
 * The state of one `skipValue` call. It buffers only what a conformance mode must check whole: a key, bignum or CID.
 */
export class SkipOperation {
  readonly #window: Window;
  readonly #floor: number;
  readonly #maxBufferedBytes: number;
  #string: LongString | undefined;
  /** Whether none of the item has been scanned yet. */
  #isNew = true;

  constructor(window: Window, maxItemBytes: number) {
    this.#window = window;
    this.#floor = window.frames.depth;
    this.#maxBufferedBytes = Math.max(maxItemBytes, WINDOW_BYTES);
  }

  /** Continues skipping as far as the buffered bytes allow. */
  resume(): StepResult<void> {
    const window = this.#window;
    try {
      return this.#run();
    } catch (error) {
      throw window.explain(toFault(error, window.offset));
    }
  }

  #run(): StepResult<void> {
    const window = this.#window;
    // Scanning in fixed-size steps means that a long string or key is treated the same however the input is split.
    for (let step = WINDOW_BYTES; ;) {
      if (this.#string) {
        if (!this.#drop(this.#string)) return NEED_MORE;
        if (window.frames.depth === this.#floor) return;
      }
      const from = window.offset;
      const keyStart = window.guard?.keyStart ?? Infinity;
      const keyLimit = keyStart + this.#maxBufferedBytes;
      if (this.#scan(Math.max(from, Math.min(window.end, from + step, keyLimit)))) return window.endItem();
      step = WINDOW_BYTES;
      if (window.offset > from) continue;

      const wanted = window.wantedEnd();
      const needsContent = window.guard?.needsContent(from);
      if (wanted > keyLimit) throw aboveLimit(this.#maxBufferedBytes, keyStart);
      if (needsContent && wanted - from > this.#maxBufferedBytes) throw aboveLimit(this.#maxBufferedBytes, from);
      if (wanted <= window.end) step = wanted - from;
      else if (wanted - from > WINDOW_BYTES && !needsContent) this.#startDropping(wanted);
      else if (window.ended) throw truncatedItem(window.bytes, from, window.end);
      else return NEED_MORE;
    }
  }

  #scan(end: number): boolean {
    const isNew = this.#isNew;
    this.#isNew = false;
    return (isNew && this.#window.fastScan(end)) || this.#window.scanUnbounded(this.#floor, end);
  }

  #startDropping(end: number): void {
    const window = this.#window;
    const { bytes, offset, frames } = window;
    window.guard?.validateHead(bytes, offset);
    window.moveTo(offset + HEAD_SIZE[bytes[offset]]);
    this.#string = {
      head: bytes.slice(offset, window.offset),
      start: frames.origin + offset,
      end: frames.origin + end,
    };
  }

  /** Discards the buffered part of a long string. If that is the last part, it ends the item and returns `true`. */
  #drop({ head, ...string }: LongString): boolean {
    const window = this.#window;
    const { bytes, guard } = window;
    const start = string.start - window.frames.origin;
    const end = string.end - window.frames.origin;
    const isWhole = end <= window.end;
    let reached = Math.min(end, window.end);
    if (guard && majorOf(head[0]) === CborMajorType.Utf8String) {
      const valid = validUtf8End(bytes, window.offset, reached);
      // The last few bytes may be the start of a character whose remaining bytes have not arrived yet.
      if (reached - valid >= (isWhole ? 1 : MAX_SEQUENCE_BYTES)) throw invalidUtf8(start);
      reached = valid;
    }
    if (!isWhole && window.ended) {
      const { code, expected, found } = truncatedItem(head, 0, window.end - start);
      throw new Fault(code, expected, found, start);
    }
    window.moveTo(reached);
    if (isWhole) {
      this.#string = undefined;
      window.endItem();
      guard?.endItem(bytes, end);
    }
    return isWhole;
  }
}
