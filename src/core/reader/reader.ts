import { pluralize } from '../bytes/quote';
import { copyOf, isTransferred } from '../bytes/ranges';
import { Guard, scanGuarded } from '../conformance/guard';
import { type CborAdditionalInfo, CborMajorType, type CborSimpleValue, type CborTag, Initial } from '../format/enums';
import { CborContentException, type CborErrorCode, type CborException } from '../format/errors';
import { atPlace, Fault, toException, toFault } from '../format/fault';
import { floatAt } from '../format/float';
import { bytesLeft, FrameKind, itemsOf, outOfRange, tooDeep, truncatedItem } from '../format/grammar';
import {
  argumentAt,
  bigArgumentAt,
  bigIntegerAt,
  describe,
  describeAt,
  exactNumberAt,
  HEAD_SIZE,
  initialOf,
  integerAt,
  isFloat,
  isIndefinite,
  majorOf,
  MAX_SAFE,
} from '../format/head';
import { bytesAt, textAt, wrongLength } from '../format/strings';
import { wrongTag } from '../format/tag';
import { Frames } from '../scan/frames';
import { fastScan } from '../scan/fast-scan';
import { spanFrom } from '../scan/scanner';
import { checkCount, checkTag } from './arguments';
import { type CborInput, toBytes } from './input';
import { ADVANCE, BYTES, FRAMES, ITEM_END, type ItemParser, PLACE, type Place, RESUME } from './internal';
import { NO_TAG_READ, offsetOfLast, pathOfLast } from './last-read';
import { type CborReaderOptions, type Settings, toOffset, toSettings } from './options';
import { CborReaderState, endOf, endState, isIn, itemState, stateAt, States, unexpected } from './state';

/**
 * Copying a string of up to this many bytes is assumed to succeed, so a fast path may move the reader first. A longer
 * copy may fail, and must be made before the reader moves.
 */
export const MAX_SHORT_STRING_BYTES = 0xffff;

/** Node's `console.log` prints what the method with this name returns. */
const INSPECT: unique symbol = /* @__PURE__ */ Symbol.for('nodejs.util.inspect.custom');

const parseBytes: ItemParser<Uint8Array> = (bytes, start, end, settings) =>
  bytesAt(bytes, start, end, settings.zeroCopy);

const parseText: ItemParser<string> = (bytes, start, end, settings) =>
  textAt(bytes, start, end, settings.replacesBadText);

/**
 * A forward-only reader of CBOR (RFC 8949), and a drop-in for the Cardano SDK's `CborReader`.
 *
 * A read that throws leaves the reader where it was. Each method lists its own error codes. The errors of any read
 * are:
 * - `CborInvalidOperationException`: `type-mismatch` if another kind of item is next, `invalid-state` if none is;
 * - `CborContentException`: `truncated` or `malformed`, and in a mode other than `lax` also `non-conforming`,
 *   `duplicate-key`, `invalid-utf8` or `invalid-tag`.
 */
export class CborReader {
  readonly #bytes: Uint8Array;
  #offset = 0;
  #frames: Frames;
  #state: CborReaderState = CborReaderState.Undefined;
  #settings: Settings;
  #guard: Guard | undefined;
  #lastTag = NO_TAG_READ;

  /**
   * Creates a reader over `data`, which is not copied and must not change while the reader is in use. A string is hex.
   * @throws CborContentException `invalid-hex`
   * @throws TypeError or RangeError for another kind of input, or a bad option
   */
  constructor(data: CborInput, options?: CborReaderOptions) {
    const { mode, maxDepth } = (this.#settings = toSettings(options));
    this.#bytes = toBytes(data);
    this.#offset = toOffset(options, this.#bytes);
    this.#frames = new Frames(this.#offset, maxDepth);
    this.#guard = mode && new Guard(mode, this.#frames);
  }

  /**
   * Checks that `data` has at least `bytesToRead` bytes.
   * @throws CborContentException `truncated`
   */
  static ensureReadCapacityInArray(data: Uint8Array, bytesToRead: number): void {
    if (data.length < bytesToRead) {
      throw toException(new Fault('truncated', pluralize(bytesToRead, 'byte'), data.length, 0));
    }
  }

  /** Returns the state of an item of major type 7 with this additional information. Never throws. */
  static mapSimpleValueDataToReaderState(value: CborAdditionalInfo): CborReaderState {
    return itemState(initialOf(CborMajorType.Simple, value));
  }

  // State

  /** The index of the next byte. Never throws. */
  get offset(): number {
    return this.#offset;
  }

  /** How many arrays, maps and chunked strings are open. Never throws. */
  get depth(): number {
    return this.#frames.depth;
  }

  /** The reader's position as array indexes and map keys, such as `/0/2`. Errors use this form too. Never throws. */
  get path(): string {
    return this.#frames.pathAt(this.#bytes, this.#offset) || '/';
  }

  /** Returns how many bytes of the input are left. Never throws. */
  getBytesRemaining(): number {
    return this.#bytes.length - this.#offset;
  }

  /**
   * Returns what is next, without consuming it.
   * @throws `truncated`, `malformed`
   */
  peekState(): CborReaderState {
    return (this.#state ||= stateAt(this.#frames, this.#bytes, this.#offset, this.#bytes.length));
  }

  /**
   * Whether the current array, map or chunked string has another item. Outside all of them, whether the input has.
   * @throws `truncated`, `malformed`
   */
  hasNext(): boolean {
    // At the end of a container of definite length, the count of items left saves working out the state.
    return this.#frames.left !== 0 && isIn(this.peekState(), States.Item);
  }

  /**
   * Checks that all the input has been read.
   * @throws `invalid-state` if a container is open, else `trailing-bytes` if bytes are left, or `truncated` after a tag
   */
  assertFinished(): void {
    const left = this.getBytesRemaining();
    if (this.depth) throw this.#error('invalid-state', endOf(FrameKind.Root), 'an open container');
    if (left) throw this.#error('trailing-bytes', endOf(FrameKind.Root), bytesLeft(left));
    this.peekState();
  }

  /**
   * Rejects the data by a rule of your own, and blames the next item. To reject a value that you have just read, use
   * `failLast`.
   * @throws CborContentException `non-conforming`, always, with `message` and the reader's offset and path
   */
  fail(message: string): never {
    throw this.#rejection(message, this.#offset, this.path);
  }

  /**
   * Rejects the data by a rule of your own, and blames what the last read consumed: an item, a tag, or the container
   * that it entered or left. Before any read, it behaves like `fail`.
   * @throws CborContentException `non-conforming`, always, with `message` and the offset and path of what was read
   */
  failLast(message: string): never {
    if (isTransferred(this.#bytes)) this.fail(message);
    const place = this[PLACE]();
    const offset = offsetOfLast(place);
    throw this.#rejection(message, offset, pathOfLast(place, offset) || '/');
  }

  /**
   * Describes the reader's position in one line, such as `CborReader at byte 5 of 16 (/fee): an array is next`.
   * It shows no value, since that could be a secret. Node's `console.log` prints this line too. Never throws.
   */
  toString(): string {
    const frames = this.#frames;
    const position = `${frames.offsetOf(this.#offset)} of ${frames.offsetOf(this.#bytes.length)}`;
    return `CborReader at byte ${position} (${this.path}): ${this.#describeNext()}`;
  }

  /** Returns an independent reader at the same position, over the same bytes. Never throws. */
  clone(): CborReader {
    const clone = new CborReader(this.#bytes);
    clone[RESUME](this[PLACE]());
    return clone;
  }

  // Whole items

  /**
   * Skips the next item, with its tags and everything that it contains.
   * @throws `too-deep`, and the errors of any read
   */
  skipValue(): void {
    this[ADVANCE](this[ITEM_END]());
  }

  /**
   * Consumes the next item, and returns a view of its original bytes, including its tags and any break.
   * @throws `too-deep`, and the errors of any read
   */
  readEncodedValue(): Uint8Array {
    const start = this.#offset;
    this.skipValue();
    return this.#bytes.subarray(start, this.#offset);
  }

  /**
   * Skips the rest of the current container, and leaves it.
   * @throws `invalid-state` at the root; `too-deep`, and the errors of any read
   */
  skipToParent(): void {
    if (!this.depth) throw this.#error('invalid-state', 'an open container', 'none');
    this.#leave(this.#scan(this.depth - 1));
  }

  // Integers

  /**
   * Reads an integer of either sign.
   * @throws the errors of any read
   */
  readInt(): bigint {
    const bytes = this.#bytes;
    const at = this.#offset;
    const end = at + HEAD_SIZE[bytes[at]];
    if (this.#tryFastPath(CborReaderState.UnsignedInteger, end)) return bigArgumentAt(bytes, at);
    return bigIntegerAt(bytes, this.#consumeHead(States.Integer, 'an integer'));
  }

  /**
   * Reads an unsigned integer.
   * @throws `out-of-range` for a negative one, and the errors of any read
   */
  readUInt(): bigint {
    const bytes = this.#bytes;
    const at = this.#offset;
    if (this.#tryFastPath(CborReaderState.UnsignedInteger, at + HEAD_SIZE[bytes[at]])) return bigArgumentAt(bytes, at);
    if (this.peekState() === CborReaderState.NegativeInteger) {
      throw this.#error('out-of-range', 'an unsigned integer', 'a negative integer');
    }
    return bigArgumentAt(bytes, this.#consumeHead(States.Unsigned, 'an unsigned integer'));
  }

  /**
   * Reads a negative integer as it is encoded: `n` for the value −1 − `n`.
   * @throws the errors of any read
   */
  readCborNegativeIntegerRepresentation(): bigint {
    return bigArgumentAt(this.#bytes, this.#consumeHead(States.Negative, 'a negative integer'));
  }

  /**
   * Reads an integer from −2^31 to 2^31 − 1.
   * @throws `out-of-range`, and the errors of any read
   */
  readInt32(): number {
    return this.#readBetween(-(2 ** 31), 2 ** 31 - 1);
  }

  /**
   * Reads an integer from 0 to 2^32 − 1.
   * @throws `out-of-range`, and the errors of any read
   */
  readUInt32(): number {
    return this.#readBetween(0, 2 ** 32 - 1);
  }

  /**
   * Reads an integer from −(2^53 − 1) to 2^53 − 1.
   * @throws `out-of-range`, and the errors of any read
   */
  readSafeInt(): number {
    return this.#readBetween(-MAX_SAFE, MAX_SAFE);
  }

  /**
   * Reads an integer or a float.
   * @throws `out-of-range` for an integer that would be rounded, and the errors of any read
   */
  readNumber(): number {
    const bytes = this.#bytes;
    const at = this.#offset;
    const end = this.#headEnd(States.Integer | States.Float, 'an integer or a float');
    const value = isFloat(bytes[at]) ? floatAt(bytes, at) : exactNumberAt(bytes, at);
    if (value === undefined) {
      throw this.#error('out-of-range', 'an integer that a number holds', `${bigIntegerAt(bytes, at)}`);
    }
    this[ADVANCE](end);
    return value;
  }

  // Containers

  /**
   * Enters an array, and returns its length, or `null` if that is indefinite.
   * @throws `too-deep`, and the errors of any read
   */
  readStartArray(): number | null {
    const items = this.#open(States.Array, 'an array', FrameKind.Array);
    return items < 0 ? null : items;
  }

  /**
   * Leaves an array.
   * @throws `invalid-state` unless at the end of one, and the errors of any read
   */
  readEndArray(): void {
    this.#close(FrameKind.Array);
  }

  /**
   * Enters a map, and returns how many pairs it has, or `null` if that is indefinite.
   * @throws `too-deep`, and the errors of any read
   */
  readStartMap(): number | null {
    const items = this.#open(States.Map, 'a map', FrameKind.Map);
    return items < 0 ? null : items / 2;
  }

  /**
   * Leaves a map.
   * @throws `invalid-state` unless at the end of one, and the errors of any read
   */
  readEndMap(): void {
    this.#close(FrameKind.Map);
  }

  // Byte strings

  /**
   * Reads a byte string, joining its chunks if it has any.
   * @throws `too-deep`, `too-large`, and the errors of any read
   */
  readByteString(): Uint8Array {
    const bytes = this.#bytes;
    const at = this.#offset;
    const start = at + HEAD_SIZE[bytes[at]];
    const end = start + argumentAt(bytes, at);
    if (end - start <= MAX_SHORT_STRING_BYTES && this.#tryFastPath(CborReaderState.ByteString, end)) {
      return this.#settings.zeroCopy ? bytes.subarray(start, end) : copyOf(bytes, start, end);
    }
    return this.#consume(this.#stringEnd(States.Bytes, 'a byte string'), parseBytes);
  }

  /**
   * Reads a byte string that has no chunks, or one chunk.
   * @throws `too-large`, and the errors of any read
   */
  readDefiniteLengthByteString(): Uint8Array {
    return this.#consume(this.#stringEnd(States.DefiniteBytes, 'a byte string of definite length'), parseBytes);
  }

  /**
   * Reads a byte string of exactly `length` bytes, such as a hash or a key.
   * @throws `out-of-range` for another length, and the errors of `readByteString`
   * @throws TypeError or RangeError if `length` is not a count
   */
  readFixedByteString(length: number): Uint8Array {
    checkCount('length', length);
    return this.#consume(this.#stringEnd(States.Bytes, 'a byte string'), (bytes, start, end, settings) => {
      const value = parseBytes(bytes, start, end, settings);
      if (value.length !== length) throw wrongLength(length, value.length, start);
      return value;
    });
  }

  /**
   * Enters a chunked byte string.
   * @throws `too-deep`, and the errors of any read
   */
  readStartIndefiniteLengthByteString(): void {
    this.#open(States.ChunkedBytes, 'a byte string of indefinite length', FrameKind.ByteString);
  }

  /**
   * Leaves a chunked byte string.
   * @throws `invalid-state` unless at the break of one, and the errors of any read
   */
  readEndIndefiniteLengthByteString(): void {
    this.#close(FrameKind.ByteString);
  }

  // Text strings

  /**
   * Reads a text string, joining its chunks if it has any. A byte-order mark is part of the text.
   * @throws `invalid-utf8`, `too-deep`, `too-large`, and the errors of any read
   */
  readTextString(): string {
    return this.#consume(this.#stringEnd(States.Text, 'a text string'), parseText);
  }

  /**
   * Reads a text string that has no chunks, or one chunk.
   * @throws `invalid-utf8`, `too-large`, and the errors of any read
   */
  readDefiniteLengthTextString(): string {
    return this.#consume(this.#stringEnd(States.DefiniteText, 'a text string of definite length'), parseText);
  }

  /**
   * Reads a text string's bytes without decoding them. In `lax` they need not be UTF-8.
   * @throws `too-deep`, `too-large`, and the errors of any read
   */
  readTextStringBytes(): Uint8Array {
    return this.#consume(this.#stringEnd(States.Text, 'a text string'), parseBytes);
  }

  /**
   * Enters a chunked text string.
   * @throws `too-deep`, and the errors of any read
   */
  readStartIndefiniteLengthTextString(): void {
    this.#open(States.ChunkedText, 'a text string of indefinite length', FrameKind.TextString);
  }

  /**
   * Leaves a chunked text string.
   * @throws `invalid-state` unless at the break of one, and the errors of any read
   */
  readEndIndefiniteLengthTextString(): void {
    this.#close(FrameKind.TextString);
  }

  // Tags

  /**
   * Returns the next tag's number, without consuming the tag.
   * @throws `out-of-range` above 2^53 − 1; `type-mismatch`, `invalid-state`, `truncated`, `malformed`
   */
  peekTag(): CborTag {
    return this.#peekNumber(States.Tag, 'a tag', 0, MAX_SAFE);
  }

  /**
   * Reads a tag's number. The item that it encloses is next.
   * @throws `invalid-tag` if `expected` is given and anything else is next; `out-of-range` above 2^53 − 1, and the
   *   errors of any read
   * @throws TypeError or RangeError if `expected` is not a tag number
   */
  readTag(expected?: number): CborTag {
    if (expected !== undefined && !this.#isTagNext(expected) && this.hasNext()) {
      throw this.#explain(wrongTag(expected, this.#bytes, this.#offset));
    }
    const tag = this.peekTag();
    this.#consumeTag();
    return tag;
  }

  /**
   * Reads a tag's number, of any size.
   * @throws the errors of any read
   */
  readBigTag(): bigint {
    return bigArgumentAt(this.#bytes, this.#consumeTag());
  }

  /**
   * Consumes `tag` if it is next, and returns whether it was.
   * @throws CborContentException for bad data, as any read does
   * @throws TypeError or RangeError if `tag` is not a tag number
   */
  tryReadTag(tag: number | bigint): boolean {
    const isNext = this.#isTagNext(tag);
    if (isNext) this.#consumeTag();
    return isNext;
  }

  // Major type 7

  /**
   * Reads a float of half, single or double precision.
   * @throws the errors of any read
   */
  readDouble(): number {
    return floatAt(this.#bytes, this.#consumeHead(States.Float, 'a float'));
  }

  /**
   * Reads a simple value's number. `false`, `true`, `null` and `undefined` are simple values too.
   * @throws the errors of any read
   */
  readSimpleValue(): CborSimpleValue {
    return argumentAt(this.#bytes, this.#consumeHead(States.Simple, 'a simple value'));
  }

  /**
   * Reads `true` or `false`.
   * @throws the errors of any read; for anything else of major type 7, `type-mismatch` is a `CborContentException`
   */
  readBoolean(): boolean {
    return this.#readSimple(Initial.False, Initial.True, 'a boolean') === Initial.True;
  }

  /**
   * Reads `null`.
   * @throws the errors of any read; for anything else of major type 7, `type-mismatch` is a `CborContentException`
   */
  readNull(): void {
    this.#readSimple(Initial.Null, Initial.Null, 'null');
  }

  /**
   * Consumes `null` if it is next, and returns whether it was.
   * @throws CborContentException for bad data, as any read does
   */
  tryReadNull(): boolean {
    const isNext = this.peekState() === CborReaderState.Null;
    if (isNext) this.readNull();
    return isNext;
  }

  /**
   * Reads `undefined`.
   * @throws the errors of any read; for anything else of major type 7, `type-mismatch` is a `CborContentException`
   */
  readUndefined(): void {
    this.#readSimple(Initial.Undefined, Initial.Undefined, 'undefined');
  }

  // Internal methods, for the rest of the package.

  /** @internal */
  [INSPECT](): string {
    // A proxy, such as a UI framework's reactive wrapper, has no private fields.
    return #bytes in this ? this.toString() : 'CborReader';
  }

  /** @internal */
  [FRAMES](): Frames {
    return this.#frames;
  }

  /** @internal */
  [BYTES](): Uint8Array {
    return this.#bytes;
  }

  /** @internal */
  [PLACE](): Place {
    return {
      bytes: this.#bytes,
      offset: this.#offset,
      frames: this.#frames,
      settings: this.#settings,
      guard: this.#guard,
      lastTag: this.#lastTag,
    };
  }

  /** @internal Moves to another position in the same bytes. */
  [RESUME]({ offset, frames, settings, guard, lastTag }: Omit<Place, 'bytes'>): void {
    this.#offset = offset;
    this.#frames = frames.copy();
    this.#state = CborReaderState.Undefined;
    this.#settings = settings;
    this.#guard = guard;
    this.#lastTag = lastTag;
  }

  /** @internal Returns where the next item ends, without moving. It throws the errors of `skipValue`. */
  [ITEM_END](): number {
    if (!this.hasNext()) throw this.#error('invalid-state', 'an item', endOf(this.#frames.kind));
    const bytes = this.#bytes;
    // A guard finds the item's end while it checks the mode, which saves a second scan.
    const end =
      this.#guard?.validateItem(bytes, this.#offset) ??
      fastScan(bytes, this.#offset, bytes.length, this.#frames.levelsLeft);
    if (end === undefined) return this.#scan(this.depth);
    this.#guard?.validate(bytes, end);
    return end;
  }

  /** @internal Consumes the next item, which is known to be well-formed and to end at `end`. */
  [ADVANCE](end: number): void {
    this.#moveTo(end);
    this.#frames.count(end);
  }

  // Finding where the next thing ends. None of these moves the reader.

  #headEnd(states: States, expected: string): number {
    // Most callers have peeked. Checking the cached state first keeps engines from inlining `peekState` in each read.
    if (!isIn(this.#state, states) && !isIn(this.peekState(), states)) throw this.#unexpected(expected);
    const end = this.#offset + HEAD_SIZE[this.#bytes[this.#offset]];
    // `end` is NaN if the buffer has been transferred since the state was cached.
    if (!(end <= this.#bytes.length)) throw this.#truncated();
    return end;
  }

  #stringEnd(states: States, expected: string): number {
    const start = this.#headEnd(states, expected);
    if (isIndefinite(this.#bytes[this.#offset])) return this.#scan(this.depth);
    const end = start + argumentAt(this.#bytes, this.#offset);
    if (end > this.#bytes.length) throw this.#truncated();
    this.#guard?.validate(this.#bytes, end);
    return end;
  }

  #scan(floor: number): number {
    return scanGuarded(this.#frames.copy(), spanFrom(this.#bytes, this.#offset), floor, this.#guard).offset;
  }

  #peekNumber(states: States, expected: string, min: number, max: number): number {
    this.#headEnd(states, expected);
    const value = integerAt(this.#bytes, this.#offset);
    if (value < min || value > max) throw this.#explain(outOfRange(min, max, this.#bytes, this.#offset));
    return value;
  }

  #isTagNext(tag: number | bigint): boolean {
    checkTag(tag);
    if (this.peekState() !== CborReaderState.Tag) return false;
    this.#headEnd(States.Tag, 'a tag');
    return tag === (typeof tag === 'bigint' ? bigArgumentAt : argumentAt)(this.#bytes, this.#offset);
  }

  // Moving. Everything that can throw happens before any field changes, so a failed read needs no rollback.

  #moveTo(offset: number): void {
    this.#guard?.validate(this.#bytes, offset);
    this.#offset = offset;
    this.#state = CborReaderState.Undefined;
  }

  /**
   * Consumes the next item if it has this `state` and is not truncated. `end` is where such an item would end, and is
   * meaningless for any other. The most common reads try this first, since it saves them several calls. If it returns
   * `false`, they fall back to the general path, which reports any error.
   */
  #tryFastPath(state: CborReaderState, end: number): boolean {
    if ((this.#state || this.peekState()) !== state || !(end <= this.#bytes.length)) return false;
    this[ADVANCE](end);
    return true;
  }

  /** Consumes an item that consists of only a head, and returns where it starts. */
  #consumeHead(states: States, expected: string): number {
    const start = this.#offset;
    this[ADVANCE](this.#headEnd(states, expected));
    return start;
  }

  /** Consumes a tag, which does not count as an item of its container, and returns where it starts. */
  #consumeTag(): number {
    const start = this.#offset;
    this.#moveTo(this.#headEnd(States.Tag, 'a tag'));
    this.#lastTag = start;
    return start;
  }

  #consume<T>(end: number, parse: ItemParser<T>): T {
    let value: T;
    try {
      value = parse(this.#bytes, this.#offset, end, this.#settings);
    } catch (error) {
      throw this.#explain(toFault(error, this.#offset));
    }
    this[ADVANCE](end);
    return value;
  }

  #readBetween(min: number, max: number): number {
    const at = this.#offset;
    // This fast path and the one in `hasNext` together save a deserializer of transaction bodies about 4%.
    const unsigned = argumentAt(this.#bytes, at);
    if (unsigned <= max && this.#tryFastPath(CborReaderState.UnsignedInteger, at + HEAD_SIZE[this.#bytes[at]])) {
      return unsigned;
    }
    const value = this.#peekNumber(States.Integer, 'an integer', min, max);
    this[ADVANCE](at + HEAD_SIZE[this.#bytes[at]]);
    return value;
  }

  #readSimple(lowest: Initial, highest: Initial, expected: string): number {
    const hasHead = this.peekState() !== CborReaderState.Finished && this.#frames.left !== 0;
    const initial = this.#bytes[this.#offset];
    if (!hasHead || majorOf(initial) !== CborMajorType.Simple) throw this.#unexpected(expected);
    // As in the SDK, this is a `CborContentException`, even for a break.
    if (initial < lowest || initial > highest) throw this.#error('type-mismatch', expected, describe(initial), true);
    this[ADVANCE](this.#offset + 1);
    return initial;
  }

  /** Enters a container, and returns how many items it declares. */
  #open(states: States, expected: string, kind: FrameKind): number {
    const frames = this.#frames;
    const end = this.#headEnd(states, expected);
    const items = itemsOf(this.#bytes, this.#offset);
    if (items > this.#bytes.length - end) throw this.#truncated();
    if (frames.levelsLeft <= 0) throw this.#explain(tooDeep(frames.maxDepth, this.#offset));
    this.#moveTo(end);
    frames.open(kind, items, end);
    return items;
  }

  #close(kind: FrameKind): void {
    const frames = this.#frames;
    // A container of definite length ends with its last item, so there is no byte to look at.
    if (frames.left === 0 && frames.kind === kind) return this.#leave(this.#offset);
    if (this.peekState() !== endState(kind)) throw this.#unexpected(endOf(kind), 'invalid-state');
    this.#leave(this.#offset + 1);
  }

  /** Leaves the current container, which ends at `end`. */
  #leave(end: number): void {
    this.#moveTo(end);
    this.#frames.close();
    this.#frames.count(end);
  }

  // Errors and descriptions

  #describeNext(): string {
    if (isTransferred(this.#bytes)) return 'the buffer has been transferred';
    try {
      // An error message would say `true` or `false`, which is the item's value.
      if (this.peekState() === CborReaderState.Boolean) return 'a boolean is next';
      return `${this.hasNext() ? describeAt(this.#bytes, this.#offset) : endOf(this.#frames.kind)} is next`;
    } catch (error) {
      return `the input is ${(error as CborException).code} here`;
    }
  }

  #rejection(message: string, at: number, path: string): CborException {
    const offset = this.#frames.offsetOf(at);
    return new CborContentException(`${message} ${atPlace(offset, path)}`, 'non-conforming', offset, path);
  }

  #explain(fault: Fault): CborException {
    return this.#frames.explain(fault, this.#bytes);
  }

  #error(code: CborErrorCode, expected: string, found: string, blamesData?: boolean): CborException {
    return this.#explain(new Fault(code, expected, found, this.#offset, blamesData));
  }

  #unexpected(expected: string, code?: CborErrorCode): CborException {
    // As in the SDK, a typed read of an empty input is a `CborContentException`.
    if (this.#bytes.length === 0) return this.#truncated();
    return this.#explain(unexpected(expected, this.#state, this.#frames, this.#bytes, this.#offset, code));
  }

  #truncated(): CborException {
    return this.#explain(truncatedItem(this.#bytes, this.#offset, this.#bytes.length));
  }
}
