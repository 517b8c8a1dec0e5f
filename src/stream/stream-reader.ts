import { ASYNC_DISPOSE, ASYNC_ITERATOR } from '../bytes/platform';
import type { CborConformance } from '../conformance/modes';
import type { CborTag } from '../format/enums';
import { FrameKind } from '../format/grammar';
import { wrongTag } from '../format/tag';
import type { Show } from '../print/view';
import { badArgument, checkCount, checkOptions, checkTag } from '../reader/arguments';
import { readerAt } from '../reader/nested';
import { type CborReaderOptions, type Settings, toSettings } from '../reader/options';
import type { CborReader } from '../reader/reader';
import { CborReaderState, endOf, endState, isIn, States, unexpected } from '../reader/state';
import { Frames } from '../scan/frames';
import { Driver } from './driver';
import { AT_HAND, type AtHand, SHOW_ITEM, SKIP_TAG, TAKE_READER } from './inside';
import { showingItem } from './show-item';
import { Skip } from './skip-item';
import { type CborSource, openSource } from './source';
import { takeItem } from './take-item';
import { enter, leave, skipTag, takeTag } from './tokens';
import { type Attempt, MORE, Window } from './window';

/** How a `CborStreamReader` reads. */
export interface CborStreamOptions {
  /** The largest item that may be taken. Items that are skipped or stepped into may be larger. Default 256 MiB. */
  maxItemBytes?: number;
  /** How many arrays, maps and chunked strings may be open at once. Default 100,000. */
  maxDepth?: number;
  /** Which encodings to accept. Default `'lax'`. */
  conformance?: CborConformance;
}

/** 256 MiB. */
const DEFAULT_ITEM_BYTES = 0x1000_0000;

/** `await using` calls `close`. For a program whose `lib` has no `Symbol.asyncDispose`, this type is empty. */
type DisposedByClosing = Record<
  SymbolConstructor extends { asyncDispose: infer Key extends symbol } ? Key : never,
  () => Promise<void>
>;

/** A stream reader can be the subject of `await using`. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unsafe-declaration-merging
export interface CborStreamReader extends DisposedByClosing {}

/**
 * Reads CBOR that arrives in pieces or is too large to hold. Its methods mean what they mean on `CborReader`; await
 * each before the next.
 *
 * Besides the codes that each method lists, any may reject with:
 * - `CborInvalidOperationException`: `type-mismatch`, or `invalid-state`, which also stands for a call after `close`,
 *   during another call, or after an item's buffer has been transferred;
 * - `CborContentException`: `truncated`, `malformed`, and what the mode refuses;
 * - the source's own error, or a `TypeError` for a piece that is not a `Uint8Array`.
 */
// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging
export class CborStreamReader implements AsyncIterable<Uint8Array> {
  readonly #settings: Settings;
  readonly #maxItemBytes: number;
  readonly #window: Window;
  readonly #driver: Driver;

  /**
   * Nothing is read until a method is called.
   * @throws TypeError or RangeError for another kind of source, or a bad option
   */
  constructor(source: CborSource, options: CborStreamOptions = {}) {
    const { maxItemBytes = DEFAULT_ITEM_BYTES, offset = 0 } = checkOptions<CborStreamOptions & CborReaderOptions>(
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
    const window = this.#window;
    return this.#driver.runAt(expected === undefined ? States.Tag : States.Item, 'a tag', (state) => {
      if (state !== CborReaderState.Tag) throw window.explain(wrongTag(expected!, window.bytes, window.offset));
      return takeTag(window, expected);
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
    return this.#driver.runAt(States.Item, 'an item', () => takeItem(this.#window, this.#maxItemBytes));
  }

  /**
   * Passes over the next item, of any size. What it has passed is gone, so after bad data every call fails alike.
   * @throws `too-deep`; in a mode other than `lax`, `too-large` for a key, bignum or CID above `maxItemBytes`
   */
  skipValue(): Promise<void> {
    const skip = new Skip(this.#window, this.#maxItemBytes);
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
  [ASYNC_ITERATOR](): AsyncIterator<Uint8Array> {
    return this.#items();
  }

  /**
   * Releases the source, and makes a call that is waiting reject with `invalid-state`. It destroys a Node stream, other
   * than a server's request, which stays open for the reply. It cancels a web stream without waiting for that, so a
   * failure to cancel is not reported. It returns from an iterator, and waits for that unless the iterator is stalled.
   * @throws what an iterator throws as it returns
   */
  close(): Promise<void> {
    return this.#driver.close();
  }

  /**
   * @internal Its public type is in `DisposedByClosing`.
   * @throws what `close` may
   */
  [ASYNC_DISPOSE](): Promise<void> {
    return this.close();
  }

  // For the command.

  /** @internal Takes the next item in `lax`, of any size, and shows its heads. */
  [SHOW_ITEM](show: Show): Promise<void> {
    return this.#driver.runAt(States.Item, 'an item', showingItem(this.#window, this.#maxItemBytes, show));
  }

  /** @internal Passes a tag of any number. */
  [SKIP_TAG](): Promise<void> {
    return this.#driver.runAt(States.Tag, 'a tag', () => skipTag(this.#window));
  }

  /** @internal Takes the next item as a reader, whose errors have their offset and path in the stream. */
  async [TAKE_READER](): Promise<CborReader> {
    const { frames, bytes } = this.#window;
    const { offset } = this;
    const path = frames.pathAt(bytes, Infinity);
    const host = { depth: frames.depth, path: () => path, offsetOf: (at: number) => offset + at };
    return readerAt(await this.readEncodedValue(), new Frames(0, frames.maxDepth, host), this.#settings);
  }

  /** @internal */
  [AT_HAND](): AtHand {
    const { bytes, end, frames } = this.#window;
    return { bytes: bytes.subarray(0, end), origin: frames.origin };
  }

  #items(): AsyncIterator<Uint8Array> {
    const attempt = (state: CborReaderState): Attempt<IteratorResult<Uint8Array>> => {
      if (!isIn(state, States.Item)) return { done: true, value: undefined };
      const value = takeItem(this.#window, this.#maxItemBytes);
      return value === MORE ? MORE : { done: false, value };
    };
    return { next: () => this.#driver.run(attempt) };
  }

  #open(states: States, expected: string): Promise<number | null> {
    return this.#driver.runAt(states, expected, () => enter(this.#window));
  }

  #leave(kind: FrameKind): Promise<void> {
    const window = this.#window;
    return this.#driver.run((state) => {
      if (state !== endState(kind)) {
        throw window.explain(
          unexpected(endOf(kind), state, window.frames, window.bytes, window.offset, 'invalid-state'),
        );
      }
      leave(window);
    });
  }
}
