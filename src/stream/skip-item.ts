import { CborMajorType } from '../format/enums';
import { CborException } from '../format/errors';
import { Fault, toException, toFault } from '../format/fault';
import { cutShort } from '../format/grammar';
import { Bits, HEAD_SIZE, majorOf } from '../format/head';
import { invalidUtf8, Utf8, validUtf8End } from '../format/utf8';
import { aboveLimit, beyondAnyStream, wantedEnd } from './tokens';
import { type Attempt, LONGEST_STREAM, MORE, Size, type Window } from './window';

/** A string whose content is being dropped as it arrives. Its offsets count from the start of the stream. */
interface LongString {
  readonly head: Uint8Array;
  readonly start: number;
  readonly end: number;
}

/** One `skipValue` on a stream. It holds only what a mode must judge whole: a key, a bignum or a CID. */
export class Skip {
  readonly #window: Window;
  readonly #floor: number;
  readonly #mostHeld: number;
  #string: LongString | undefined;
  /** Whether none of the item has been scanned yet. */
  #isNew = true;

  constructor(window: Window, maxItemBytes: number) {
    this.#window = window;
    this.#floor = window.frames.depth;
    this.#mostHeld = Math.max(maxItemBytes, Size.Window);
  }

  /** Goes on as far as the bytes at hand allow. */
  resume(): Attempt<void> {
    const window = this.#window;
    try {
      return this.#run();
    } catch (error) {
      throw window.explain(toFault(error, window.offset));
    }
  }

  #run(): Attempt<void> {
    const window = this.#window;
    // Scanning in steps of a fixed size makes the treatment of a long string or key the same however it arrives.
    for (let step: number = Size.Window; ;) {
      if (this.#string && !this.#drop(this.#string)) return MORE;
      const from = window.offset;
      const keyStart = window.guard?.keyStart() ?? Infinity;
      const keyLimit = keyStart + this.#mostHeld;
      if (this.#scan(Math.max(from, Math.min(window.end, from + step, keyLimit)))) {
        return window.frames.count(window.offset);
      }
      step = Size.Window;
      if (window.offset > from) continue;

      const wanted = wantedEnd(window);
      const needsWhole = window.guard?.needsWhole(from);
      if (wanted > keyLimit) throw aboveLimit(this.#mostHeld, keyStart);
      if (needsWhole && wanted - from > this.#mostHeld) throw aboveLimit(this.#mostHeld, from);
      if (wanted <= window.end) step = wanted - from;
      else if (wanted - from > Size.Window && !needsWhole) this.#startDropping(wanted);
      else if (window.ended) throw cutShort(window.bytes, from, window.end);
      else return MORE;
    }
  }

  #scan(end: number): boolean {
    const isNew = this.#isNew;
    this.#isNew = false;
    try {
      return (isNew && this.#window.quickScan(end)) || this.#window.scan(this.#floor, end, LONGEST_STREAM);
    } catch (error) {
      if (!(error instanceof CborException) || error.code !== 'truncated') throw error;
      throw toException(beyondAnyStream(error.offset), error.path);
    }
  }

  #startDropping(end: number): void {
    const window = this.#window;
    const { bytes, offset, frames } = window;
    window.guard?.passHead(bytes, offset);
    window.offset += HEAD_SIZE[bytes[offset]];
    this.#string = {
      head: bytes.slice(offset, window.offset),
      start: frames.origin + offset,
      end: frames.origin + end,
    };
  }

  /** Drops what has come of a long string, and says whether that was all of it. */
  #drop({ head, ...string }: LongString): boolean {
    const window = this.#window;
    const { bytes, guard } = window;
    const major = majorOf(head[0]);
    const start = string.start - window.frames.origin;
    const end = string.end - window.frames.origin;
    const isWhole = end <= window.end;
    let reached = Math.min(end, window.end);
    if (guard && major === CborMajorType.Utf8String) {
      const valid = validUtf8End(bytes, window.offset, reached);
      // The last few bytes may be a character whose rest has yet to come.
      if (reached - valid >= (isWhole ? 1 : Utf8.LongestSequence)) throw invalidUtf8(start);
      reached = valid;
    }
    if (isWhole) {
      // The scanner and the guard see an empty string in its last byte, and count that in its place.
      bytes[--reached] = major << Bits.MajorShift;
      this.#string = undefined;
    } else if (window.ended) {
      const { code, expected, found } = cutShort(head, 0, window.end - start);
      throw new Fault(code, expected, found, start);
    }
    if (guard) guard.checked = reached;
    window.offset = reached;
    return isWhole;
  }
}
