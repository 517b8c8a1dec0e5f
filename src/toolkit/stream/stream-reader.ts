import { ASYNC_DISPOSE, ASYNC_ITERATOR } from '../../core/bytes/platform';
import type { CborConformance } from '../../core/conformance/modes';
import type { CborTag } from '../../core/format/enums';
import { FrameKind } from '../../core/format/grammar';
import { wrongTag } from '../../core/format/tag';
import type { HeadVisitor } from '../print/printer';
import { badArgument, checkCount, checkOptions, checkTag } from '../../core/reader/arguments';
import { readerAt } from '../../core/reader/nested';
import { type CborReaderOptions, type Settings, toSettings } from '../../core/reader/options';
import type { CborReader } from '../../core/reader/reader';
import { CborReaderState, endOf, endState, isIn, States, unexpected } from '../../core/reader/state';
import { Frames } from '../../core/scan/frames';
import { Driver } from './driver';
import { BUFFERED_BYTES, type BufferedBytes, READ_AS_READER, SHOW_ITEM, SKIP_TAG } from './internal';
import { showItemStep } from './show-item';
import { SkipOperation } from './skip-item';
import { type CborSource, openSource } from './source';
import { readItemBytes } from './read-item';
import { enter, leave, readTag, skipTag } from './tokens';
import { NEED_MORE, type StepResult, Window } from './window';

/** Options for a `CborStreamReader`. */
export interface CborStreamOptions {
  /**
   * The size in bytes of the largest item that may be read whole. Items that are skipped or entered may be larger.
   * Default 256 MiB.
   */
  maxItemBytes?: number;
  /** How many arrays, maps and chunked strings may be open at once. Default 100,000. */
  maxDepth?: number;
  /** Which encodings to accept. Default `'lax'`. */
  conformance?: CborConformance;
}

/** The default of the `maxItemBytes` option, which is 256 MiB. */
const DEFAULT_MAX_ITEM_BYTES = 0x1000_0000;

/** Lets `await using` call `close`. This type is empty in a program whose `lib` lacks `Symbol.asyncDispose`. */
type DisposedByClosing = Record<
  SymbolConstructor extends { asyncDispose: infer Key extends symbol } ? Key : never,
  () => Promise<void>
>;

/** A stream reader can be declared with `await using`. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unsafe-declaration-merging
export interface CborStreamReader extends DisposedByClosing {}

/**
 * Reads CBOR that arrives in pieces or is too large for memory. Its methods are async versions of the `CborReader`
 * methods with the same names. Await each call before making the next.
 *
 * Besides the codes that each method lists, any method may reject with:
 * - `CborInvalidOperationException`: `type-mismatch` or `invalid-state`. The latter is also used for a call after
 *   `close`, during another call, or after an item's buffer has been transferred;
 * - `CborContentException`: `truncated`, `malformed`, and the errors of the conformance mode;
 * - the source's own error, or a `TypeError` for a piece that is not a `Uint8Array`.
 */
// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging
export class CborStreamReader implements AsyncIterable<Uint8Array> {
  readonly #settings: Settings;
  readonly #maxItemBytes: number;
  readonly #window: Window;
  readonly #driver: Driver;

  /**
   * Creates a reader. Nothing is read from the source until a method is called.
   * @throws TypeError or RangeError for an unsupported source or an invalid option
   */
  constructor(source: CborSource, options: CborStreamOptions = {}) {
    const { maxItemBytes = DEFAULT_MAX_ITEM_BYTES, offset = 0 } = checkOptions<CborStreamOptions & CborReaderOptions>(
      options,
    );
    if (offset !== 0) {
      throw badArgument('offset', '0 for a stream; start the source further on instead', typeof offset === 'number');
    }
    this.#maxItemBytes = checkCount('maxItemBytes', maxItemBytes);
    this.#settings = toSettings(options);
    this.#window = new Window(this.#settings);
    this.#driver = new Driver(openSource(source), this.#window);
  }

  /** The offset in the stream of the next byte. Never throws. */
  get offset(): number {
    return this.#driver.offset;
  }

  /**
   * Returns the state of the next token without consuming it.
   * @throws only the errors that are common to all methods
   */
  peekState(): Promise<CborReaderState> {
    return this.#driver.run((state) => state);
  }

  /**
   * Returns whether the current array, map or top level has another item.
   * @throws only the errors that are common to all methods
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
    const window = this.#window;
    return this.#driver.runAt(expected === undefined ? States.Tag : States.Item, 'a tag', (state) => {
      if (state !== CborReaderState.Tag) throw window.explain(wrongTag(expected!, window.bytes, window.offset));
      return readTag(window, expected);
    });
  }

  /**
   * Enters an array, and returns its declared length, or `null` if the length is indefinite. The length has not been
   * checked against the size of the input.
   * @throws `too-deep`
   */
  readStartArray(): Promise<number | null> {
    return this.#open(States.Array, 'an array');
  }

  /**
   * Leaves an array.
   * @throws `invalid-state` unless the reader is at the end of an array
   */
  readEndArray(): Promise<void> {
    return this.#leave(FrameKind.Array);
  }

  /**
   * Enters a map, and returns its declared number of pairs, or `null` if the length is indefinite.
   * @throws `too-deep`
   */
  readStartMap(): Promise<number | null> {
    return this.#open(States.Map, 'a map');
  }

  /**
   * Leaves a map.
   * @throws `invalid-state` unless the reader is at the end of a map
   */
  readEndMap(): Promise<void> {
    return this.#leave(FrameKind.Map);
  }

  /**
   * Consumes the next item, and returns its original bytes. They stay valid, but may share a buffer with other items.
   * @throws `too-large` above `maxItemBytes`, after which the item can still be skipped or entered; `too-deep`
   */
  readEncodedValue(): Promise<Uint8Array> {
    return this.#driver.runAt(States.Item, 'an item', () => readItemBytes(this.#window, this.#maxItemBytes));
  }

  /**
   * Skips the next item, whatever its size. Skipped bytes are discarded, so if it meets bad data, every later call
   * rejects with the same error.
   * @throws `too-deep`; in a mode other than `lax`, `too-large` for a key, bignum or CID above `maxItemBytes`
   */
  skipValue(): Promise<void> {
    const skip = new SkipOperation(this.#window, this.#maxItemBytes);
    return this.#driver.runAt(States.Item, 'an item', () => {
      try {
        return skip.resume();
      } catch (error) {
        return this.#driver.fail(error);
      }
    });
  }

  /**
   * Iterates over the remaining items at the current level, as `readEncodedValue` returns them. Leaving the loop early
   * does not close the source, so you can continue reading.
   * @throws what `readEncodedValue` throws
   */
  [ASYNC_ITERATOR](): AsyncIterator<Uint8Array> {
    return this.#items();
  }

  /**
   * Releases the source. A pending call rejects with `invalid-state`.
   * - A Node stream is destroyed, except for an incoming HTTP request, which stays open for the response.
   * - A web stream is cancelled. The cancellation is not awaited, so its failure is not reported.
   * - An iterator's `return` method is called, and is awaited unless the iterator is still waiting for a piece.
   * @throws what an iterator's `return` method throws
   */
  close(): Promise<void> {
    return this.#driver.close();
  }

  /**
   * @internal The public type of this method is declared in `DisposedByClosing`.
   * @throws what `close` throws
   */
  [ASYNC_DISPOSE](): Promise<void> {
    return this.close();
  }

  // Internal methods for the command-line tool

  /**
   * @internal Consumes the next item, whatever its size, with no conformance checks, and passes its heads to `show`.
   */
  [SHOW_ITEM](show: HeadVisitor): Promise<void> {
    return this.#driver.runAt(States.Item, 'an item', showItemStep(this.#window, this.#maxItemBytes, show));
  }

  /** @internal Skips a tag, whatever its number. */
  [SKIP_TAG](): Promise<void> {
    return this.#driver.runAt(States.Tag, 'a tag', () => skipTag(this.#window));
  }

  /**
   * @internal Consumes the next item, and returns a reader over it whose errors have offsets and paths in the stream.
   */
  async [READ_AS_READER](): Promise<CborReader> {
    const { frames, bytes } = this.#window;
    const { offset } = this;
    const path = frames.pathAt(bytes, Infinity);
    const host = { depth: frames.depth, path: () => path, offsetOf: (at: number) => offset + at };
    return readerAt(await this.readEncodedValue(), new Frames(0, frames.maxDepth, host), this.#settings);
  }

  /** @internal */
  [BUFFERED_BYTES](): BufferedBytes {
    const { bytes, end, frames } = this.#window;
    return { bytes: bytes.subarray(0, end), origin: frames.origin };
  }

  #items(): AsyncIterator<Uint8Array> {
    const step = (state: CborReaderState): StepResult<IteratorResult<Uint8Array>> => {
      if (!isIn(state, States.Item)) return { done: true, value: undefined };
      const value = readItemBytes(this.#window, this.#maxItemBytes);
      return value === NEED_MORE ? NEED_MORE : { done: false, value };
    };
    return { next: () => this.#driver.run(step) };
  }

  #open(states: States, expected: string): Promise<number | null> {
    return this.#driver.runAt(states, expected, () => enter(this.#window));
  }

  #leave(kind: FrameKind): Promise<void> {
    const window = this.#window;
    return this.#driver.run((state) => {
      if (state !== endState(kind)) {
        throw window.explain(
          unexpected(endOf(kind), state, window.frames, window.filled, window.offset, 'invalid-state'),
        );
      }
      leave(window);
    });
  }
}
