import type { CborConformance } from '../conformance/modes';
import type { Token } from '../diagnostic/printer';
import type { CborTag } from '../format/enums';
import { outOfRange } from '../format/grammar';
import { FrameKind } from '../format/frames';
import { argumentAt, isIndefinite, MAX_SAFE } from '../format/head';
import { wrongTag } from '../format/tag';
import { checkCount, checkOptions, checkTag } from '../reader/arguments';
import { toSettings } from '../reader/options';
import { CborReaderState, endOf, endState, isIn, States, unexpected } from '../reader/state';
import { Driver, drivers } from './driver';
import { Skip } from './skip-item';
import { type CborSource, openSource } from './source';
import { takeItem } from './take-item';
import { takeToken } from './tokens';
import { type Attempt, MORE } from './window';

/** How a `CborStreamReader` reads. */
export interface CborStreamOptions {
  /** The largest item that may be taken. Items that are skipped or stepped into may be larger. Default 256 MiB. */
  maxItemBytes?: number;
  /** How many arrays, maps and chunked strings may be open at once. Default 100,000. */
  maxDepth?: number;
  /** Which encodings to accept. Default `'lax'`. */
  conformance?: CborConformance;
}

const enum Default {
  MaxItemBytes = 256 * 2 ** 20,
}

function lengthOf({ bytes, start }: Token): number | null {
  return isIndefinite(bytes[start]) ? null : argumentAt(bytes, start);
}

/**
 * Reads CBOR that arrives in pieces or is too large to hold. Its methods mean what they mean on `CborReader`; await
 * each before the next.
 *
 * Besides the codes that each method lists, any may reject with:
 * - `CborInvalidOperationException`: `type-mismatch`, or `invalid-state`, which also stands for a call after `close` or
 *   during another call;
 * - `CborContentException`: `truncated`, `malformed`, and what the mode refuses;
 * - the source's own error, or a `TypeError` for a piece that is not a `Uint8Array`.
 */
export class CborStreamReader implements AsyncIterable<Uint8Array> {
  readonly #driver: Driver;

  /**
   * Nothing is read until a method is called.
   * @throws TypeError or RangeError for another kind of source, or a bad option
   */
  constructor(source: CborSource, options: CborStreamOptions = {}) {
    const { maxItemBytes = Default.MaxItemBytes, maxDepth, conformance } = checkOptions(options);
    checkCount('maxItemBytes', maxItemBytes);
    const settings = toSettings({ maxDepth, conformance });
    this.#driver = new Driver(openSource(source), settings, maxItemBytes);
    drivers.set(this, this.#driver);
  }

  /** The offset in the stream of the next byte. Never throws. */
  get offset(): number {
    return this.#driver.offset;
  }

  /**
   * What is next, without taking it.
   * @throws what any method may
   */
  peekState(): Promise<CborReaderState> {
    return this.#driver.run((state) => state);
  }

  /**
   * Whether the current array, map or root has another item.
   * @throws what any method may
   */
  hasNext(): Promise<boolean> {
    return this.#driver.run((state) => isIn(state, States.Item));
  }

  /**
   * Reads a tag's number. The item that it encloses is next.
   * @throws `invalid-tag` if `expected` is given and anything else is next; `out-of-range` above 2^53 − 1
   */
  async readTag(expected?: number): Promise<CborTag> {
    if (expected !== undefined) checkTag(expected);
    const { window } = this.#driver;
    return this.#driver.runAt(expected === undefined ? States.Tag : States.Item, 'a tag', (state) => {
      if (state !== CborReaderState.Tag) throw window.explain(wrongTag(expected!, window.bytes, window.offset));
      return takeToken(window, state, Infinity, ({ bytes, start }) => {
        const tag = argumentAt(bytes, start);
        if (expected !== undefined && tag !== expected) throw wrongTag(expected, bytes, start);
        if (tag > MAX_SAFE) throw outOfRange(0, MAX_SAFE, bytes, start);
        return tag;
      });
    });
  }

  /**
   * Enters an array, and returns its length, or `null` if that is indefinite. The length is only what the head claims.
   * @throws `too-deep`
   */
  readStartArray(): Promise<number | null> {
    return this.#open(States.Array, 'an array');
  }

  /**
   * Leaves an array.
   * @throws `invalid-state` unless at the end of one
   */
  readEndArray(): Promise<void> {
    return this.#leave(FrameKind.Array);
  }

  /**
   * Enters a map, and returns how many pairs it claims to have, or `null` if that is indefinite.
   * @throws `too-deep`
   */
  readStartMap(): Promise<number | null> {
    return this.#open(States.Map, 'a map');
  }

  /**
   * Leaves a map.
   * @throws `invalid-state` unless at the end of one
   */
  readEndMap(): Promise<void> {
    return this.#leave(FrameKind.Map);
  }

  /**
   * Takes the next item's original bytes. They stay valid, but may share their buffer with their neighbours.
   * @throws `too-large` above `maxItemBytes`, after which the item can still be skipped or stepped into; `too-deep`
   */
  readEncodedValue(): Promise<Uint8Array> {
    const { window, maxItemBytes } = this.#driver;
    return this.#driver.runAt(States.Item, 'an item', () => takeItem(window, maxItemBytes));
  }

  /**
   * Passes over the next item, of any size. What it has passed is gone, so after bad data every call fails alike.
   * @throws `too-deep`; in a mode other than `lax`, `too-large` for a key, bignum or CID above `maxItemBytes`
   */
  skipValue(): Promise<void> {
    const skip = new Skip(this.#driver.window, this.#driver.maxItemBytes);
    return this.#driver.runAt(States.Item, 'an item', () => {
      try {
        return skip.resume();
      } catch (error) {
        return this.#driver.fail(error);
      }
    });
  }

  /**
   * The items left at the current level, as `readEncodedValue` gives them. Leaving the loop early does not close the
   * source, so reading can go on.
   * @throws what `readEncodedValue` may
   */
  [Symbol.asyncIterator](): AsyncIterator<Uint8Array> {
    const { window, maxItemBytes } = this.#driver;
    const attempt = (state: CborReaderState): Attempt<IteratorResult<Uint8Array>> => {
      if (!isIn(state, States.Item)) return { done: true, value: undefined };
      const value = takeItem(window, maxItemBytes);
      return value === MORE ? MORE : { done: false, value };
    };
    return { next: () => this.#driver.run(attempt) };
  }

  /**
   * Releases the source: it destroys a Node stream, cancels a web stream or returns from an iterator.
   * @throws the source's own error
   */
  close(): Promise<void> {
    return this.#driver.close();
  }

  #open(states: States, expected: string): Promise<number | null> {
    return this.#driver.runAt(states, expected, (state) => takeToken(this.#driver.window, state, Infinity, lengthOf));
  }

  #leave(kind: FrameKind): Promise<void> {
    const { window } = this.#driver;
    return this.#driver.run((state) => {
      if (state !== endState(kind)) {
        throw window.explain(
          unexpected(endOf(kind), state, window.frames, window.bytes, window.offset, 'invalid-state'),
        );
      }
      return takeToken(window, state, Infinity, () => undefined);
    });
  }
}
