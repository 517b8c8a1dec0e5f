import { Guard } from '../conformance/guard';
import { QUICK_PATHS } from '../format/build';
import { type CborAdditionalInfo, CborMajorType, type CborSimpleValue, type CborTag, Initial } from '../format/enums';
import type { CborErrorCode, CborException } from '../format/errors';
import { Fault, toException, toFault } from '../format/fault';
import { floatAt } from '../format/float';
import { FrameKind, Frames } from '../format/frames';
import { cutShort, itemsOf, outOfRange, tooDeep } from '../format/grammar';
import {
  argumentAt,
  bigArgumentAt,
  bigIntegerAt,
  Bits,
  describe,
  HEAD_SIZE,
  integerAt,
  isIndefinite,
  majorOf,
  MAX_SAFE,
} from '../format/head';
import { explain } from '../format/path';
import { GAVE_UP, quickScan } from '../format/quick-scan';
import { scan } from '../format/scanner';
import { bytesAt, textAt } from '../format/strings';
import { wrongTag } from '../format/tag';
import { checkCount, checkTag } from './arguments';
import { type CborInput, toBytes } from './input';
import { type ItemParser, type ItemShortcut, READ_ITEM } from './item';
import { openShort } from './open-short';
import { type CborReaderOptions, type Settings, toSettings } from './options';
import { CborReaderState, endOf, endState, isIn, itemState, stateAt, States, unexpected } from './state';

const parseBytes = (bytes: Uint8Array, start: number, end: number, settings: Settings): Uint8Array =>
  bytesAt(bytes, start, end, settings.zeroCopy);

/**
 * A forward-only reader of CBOR (RFC 8949), and a drop-in for the Cardano SDK's `CborReader`.
 *
 * A read that throws leaves the reader where it was. Besides the codes that each method lists, any read may throw:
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

  /**
   * Reads `data` in place: it must not change while the reader is in use. A string is hex.
   * @throws CborContentException `invalid-hex`
   * @throws TypeError or RangeError for another kind of input, or a bad option
   */
  constructor(data: CborInput, options?: CborReaderOptions) {
    const { conformance, maxDepth } = (this.#settings = toSettings(options));
    this.#bytes = toBytes(data);
    if (options?.offset !== undefined) this.#offset = checkCount('offset', options.offset, this.#bytes.length);
    this.#frames = new Frames(this.#offset, maxDepth);
    if (conformance !== 'lax') this.#guard = new Guard(conformance, this.#offset, maxDepth);
  }

  /**
   * Checks that `data` has at least `bytesToRead` bytes.
   * @throws CborContentException `truncated`
   */
  static ensureReadCapacityInArray(data: Uint8Array, bytesToRead: number): void {
    if (data.length < bytesToRead) throw toException(new Fault('truncated', `${bytesToRead} bytes`, data.length, 0));
  }

  /** The state of an item of major type 7 with this additional information. Never throws. */
  static mapSimpleValueDataToReaderState(value: CborAdditionalInfo): CborReaderState {
    return itemState((CborMajorType.Simple << Bits.MajorShift) + value);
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

  /** How many bytes are left in the input. Never throws. */
  getBytesRemaining(): number {
    return this.#bytes.length - this.#offset;
  }

  /**
   * What is next, without taking it.
   * @throws `truncated`, `malformed`
   */
  peekState(): CborReaderState {
    return (this.#state ||= stateAt(this.#frames, this.#bytes, this.#offset, this.#bytes.length));
  }

  /**
   * Whether the current array, map, chunked string or root has another item.
   * @throws `truncated`, `malformed`
   */
  hasNext(): boolean {
    return isIn(this.peekState(), States.Item);
  }

  /**
   * Checks that all the input has been read.
   * @throws `invalid-state` if a container is open, else `trailing-bytes` if bytes are left, or `truncated` after a tag
   */
  assertFinished(): void {
    const left = this.getBytesRemaining();
    if (this.depth) throw this.#error('invalid-state', endOf(FrameKind.Root), 'an open container');
    if (left) throw this.#error('trailing-bytes', endOf(FrameKind.Root), `${left} bytes left`);
    this.peekState();
  }

  /** An independent reader at the same place, over the same bytes. Never throws. */
  clone(): CborReader {
    const clone = new CborReader(this.#bytes);
    clone.#offset = this.#offset;
    clone.#frames = this.#frames.copy();
    clone.#settings = this.#settings;
    clone.#guard = this.#guard;
    return clone;
  }

  // Whole items

  /**
   * Passes over the next item, with its tags and all that it holds.
   * @throws `too-deep`, and what any read may
   */
  skipValue(): void {
    this.#advance(this.#itemEnd());
  }

  /**
   * Takes the next item as a view of its original bytes, tags and break included.
   * @throws `too-deep`, and what any read may
   */
  readEncodedValue(): Uint8Array {
    const start = this.#offset;
    this.skipValue();
    return this.#bytes.subarray(start, this.#offset);
  }

  /**
   * Passes over the rest of the current container, and its end.
   * @throws `invalid-state` at the root; `too-deep`, and what any read may
   */
  skipToParent(): void {
    if (!this.depth) throw this.#error('invalid-state', 'an open container', 'none');
    this.#leave(this.#scan(this.depth - 1));
  }

  /** @internal Takes the next item, as `parse` makes it, or throws and stays. */
  [READ_ITEM]<T>(parse: ItemParser<T>, shortcut?: ItemShortcut): T {
    return this.#take(this.#itemEnd(shortcut), parse);
  }

  // Integers

  /**
   * Reads an integer of either sign.
   * @throws what any read may
   */
  readInt(): bigint {
    return bigIntegerAt(this.#bytes, this.#takeHead(States.Integer, 'an integer'));
  }

  /**
   * Reads an unsigned integer.
   * @throws `out-of-range` for a negative one, and what any read may
   */
  readUInt(): bigint {
    if (this.peekState() === CborReaderState.NegativeInteger) {
      throw this.#error('out-of-range', 'an unsigned integer', 'a negative integer');
    }
    return bigArgumentAt(this.#bytes, this.#takeHead(States.Unsigned, 'an unsigned integer'));
  }

  /**
   * Reads a negative integer as it is encoded: `n` for the value −1 − `n`.
   * @throws what any read may
   */
  readCborNegativeIntegerRepresentation(): bigint {
    return bigArgumentAt(this.#bytes, this.#takeHead(States.Negative, 'a negative integer'));
  }

  /**
   * Reads an integer from −2^31 to 2^31 − 1.
   * @throws `out-of-range`, and what any read may
   */
  readInt32(): number {
    return this.#readNumber(-(2 ** 31), 2 ** 31 - 1);
  }

  /**
   * Reads an integer from 0 to 2^32 − 1.
   * @throws `out-of-range`, and what any read may
   */
  readUInt32(): number {
    return this.#readNumber(0, 2 ** 32 - 1);
  }

  /**
   * Reads an integer from −(2^53 − 1) to 2^53 − 1.
   * @throws `out-of-range`, and what any read may
   */
  readSafeInt(): number {
    return this.#readNumber(-MAX_SAFE, MAX_SAFE);
  }

  // Containers

  /**
   * Enters an array, and returns its length, or `null` if that is indefinite.
   * @throws `too-deep`, and what any read may
   */
  readStartArray(): number | null {
    const items =
      QUICK_PATHS && this.#quickOpen(CborReaderState.StartArray, FrameKind.Array)
        ? this.#frames.left
        : this.#open(States.Array, 'an array');
    return items < 0 ? null : items;
  }

  /**
   * Leaves an array.
   * @throws `invalid-state` unless at the end of one, and what any read may
   */
  readEndArray(): void {
    this.#close(FrameKind.Array);
  }

  /**
   * Enters a map, and returns how many pairs it has, or `null` if that is indefinite.
   * @throws `too-deep`, and what any read may
   */
  readStartMap(): number | null {
    const items =
      QUICK_PATHS && this.#quickOpen(CborReaderState.StartMap, FrameKind.Map)
        ? this.#frames.left
        : this.#open(States.Map, 'a map');
    return items < 0 ? null : items / 2;
  }

  /**
   * Leaves a map.
   * @throws `invalid-state` unless at the end of one, and what any read may
   */
  readEndMap(): void {
    this.#close(FrameKind.Map);
  }

  // Byte strings

  /**
   * Reads a byte string, joining its chunks if it has any.
   * @throws `too-deep`, `too-large`, and what any read may
   */
  readByteString(): Uint8Array {
    return this.#take(this.#stringEnd(States.Bytes, 'a byte string'), parseBytes);
  }

  /**
   * Reads a byte string that has no chunks, or one chunk.
   * @throws `too-large`, and what any read may
   */
  readDefiniteLengthByteString(): Uint8Array {
    return this.#take(this.#stringEnd(States.DefiniteBytes, 'a byte string of definite length'), parseBytes);
  }

  /**
   * Reads a byte string of exactly `length` bytes, such as a hash or a key.
   * @throws `out-of-range` for another length, and what `readByteString` may
   * @throws TypeError or RangeError if `length` is not a count
   */
  readFixedByteString(length: number): Uint8Array {
    checkCount('length', length);
    return this.#take(this.#stringEnd(States.Bytes, 'a byte string'), (bytes, start, end, settings) => {
      const value = parseBytes(bytes, start, end, settings);
      if (value.length !== length) throw new Fault('out-of-range', `${length} bytes`, value.length, start);
      return value;
    });
  }

  /**
   * Enters a chunked byte string.
   * @throws `too-deep`, and what any read may
   */
  readStartIndefiniteLengthByteString(): void {
    this.#open(States.ChunkedBytes, 'a byte string of indefinite length');
  }

  /**
   * Leaves a chunked byte string.
   * @throws `invalid-state` unless at the break of one, and what any read may
   */
  readEndIndefiniteLengthByteString(): void {
    this.#close(FrameKind.ByteString);
  }

  // Text strings

  /**
   * Reads a text string, joining its chunks if it has any. A byte-order mark is part of the text.
   * @throws `invalid-utf8`, `too-deep`, `too-large`, and what any read may
   */
  readTextString(): string {
    return this.#take(this.#stringEnd(States.Text, 'a text string'), textAt);
  }

  /**
   * Reads a text string that has no chunks, or one chunk.
   * @throws `invalid-utf8`, `too-large`, and what any read may
   */
  readDefiniteLengthTextString(): string {
    return this.#take(this.#stringEnd(States.DefiniteText, 'a text string of definite length'), textAt);
  }

  /**
   * Reads a text string's bytes without decoding them. In `lax` they need not be UTF-8.
   * @throws `too-deep`, `too-large`, and what any read may
   */
  readTextStringBytes(): Uint8Array {
    return this.#take(this.#stringEnd(States.Text, 'a text string'), parseBytes);
  }

  /**
   * Enters a chunked text string.
   * @throws `too-deep`, and what any read may
   */
  readStartIndefiniteLengthTextString(): void {
    this.#open(States.ChunkedText, 'a text string of indefinite length');
  }

  /**
   * Leaves a chunked text string.
   * @throws `invalid-state` unless at the break of one, and what any read may
   */
  readEndIndefiniteLengthTextString(): void {
    this.#close(FrameKind.TextString);
  }

  // Tags

  /**
   * The next tag's number, without taking it.
   * @throws `out-of-range` above 2^53 − 1; `type-mismatch`, `invalid-state`, `truncated`, `malformed`
   */
  peekTag(): CborTag {
    return this.#peekNumber(States.Tag, 'a tag', 0, MAX_SAFE);
  }

  /**
   * Reads a tag's number. The item that it encloses is next.
   * @throws `invalid-tag` if `expected` is given and anything else is next; `out-of-range` above 2^53 − 1, and what
   *   any read may
   * @throws TypeError or RangeError if `expected` is not a tag number
   */
  readTag(expected?: number): CborTag {
    if (expected !== undefined && !this.#isTagNext(expected) && this.hasNext()) {
      throw this.#explain(wrongTag(expected, this.#bytes, this.#offset));
    }
    const tag = this.peekTag();
    this.#takeHead(States.Tag, 'a tag');
    return tag;
  }

  /**
   * Reads a tag's number, of any size.
   * @throws what any read may
   */
  readBigTag(): bigint {
    return bigArgumentAt(this.#bytes, this.#takeHead(States.Tag, 'a tag'));
  }

  /**
   * Takes `tag` if it is next, and says whether it was.
   * @throws CborContentException as any read may
   * @throws TypeError or RangeError if `tag` is not a tag number
   */
  tryReadTag(tag: number | bigint): boolean {
    const isNext = this.#isTagNext(tag);
    if (isNext) this.#takeHead(States.Tag, 'a tag');
    return isNext;
  }

  // Major type 7

  /**
   * Reads a float of half, single or double precision.
   * @throws what any read may
   */
  readDouble(): number {
    return floatAt(this.#bytes, this.#takeHead(States.Float, 'a float'));
  }

  /**
   * Reads a simple value's number. `false`, `true`, `null` and `undefined` are simple values too.
   * @throws what any read may
   */
  readSimpleValue(): CborSimpleValue {
    return argumentAt(this.#bytes, this.#takeHead(States.Simple, 'a simple value'));
  }

  /**
   * Reads `true` or `false`.
   * @throws what any read may; for anything else of major type 7, `type-mismatch` is a `CborContentException`
   */
  readBoolean(): boolean {
    return this.#readSimple(Initial.False, Initial.True, 'a boolean') === Initial.True;
  }

  /**
   * Reads `null`.
   * @throws what any read may; for anything else of major type 7, `type-mismatch` is a `CborContentException`
   */
  readNull(): void {
    this.#readSimple(Initial.Null, Initial.Null, 'null');
  }

  /**
   * Takes `null` if it is next, and says whether it was.
   * @throws CborContentException as any read may
   */
  tryReadNull(): boolean {
    const isNext = this.peekState() === CborReaderState.Null;
    if (isNext) this.readNull();
    return isNext;
  }

  /**
   * Reads `undefined`.
   * @throws what any read may; for anything else of major type 7, `type-mismatch` is a `CborContentException`
   */
  readUndefined(): void {
    this.#readSimple(Initial.Undefined, Initial.Undefined, 'undefined');
  }

  // Finding where the next thing ends. None of these moves the reader.

  #headEnd(states: States, expected: string): number {
    if (!isIn(this.#state || this.peekState(), states)) throw this.#unexpected(expected);
    const end = this.#offset + HEAD_SIZE[this.#bytes[this.#offset]];
    if (end > this.#bytes.length) throw this.#cutShort();
    return end;
  }

  #stringEnd(states: States, expected: string): number {
    const start = this.#headEnd(states, expected);
    if (isIndefinite(this.#bytes[this.#offset])) return this.#scan(this.depth);
    const end = start + argumentAt(this.#bytes, this.#offset);
    if (end > this.#bytes.length) throw this.#cutShort();
    this.#guard?.pass(this.#bytes, end);
    return end;
  }

  #itemEnd(shortcut?: ItemShortcut): number {
    if (!this.hasNext()) throw this.#error('invalid-state', 'an item', endOf(this.#frames.kind));
    if (QUICK_PATHS && !shortcut && !this.#guard) {
      const end = quickScan(this.#bytes, this.#offset, this.#bytes.length, this.#frames.depthLimit - this.depth);
      if (end !== GAVE_UP) return end;
    }
    // A guard that is level with the reader finds the end as it checks, which saves a pass.
    return (
      shortcut?.(this.#bytes, this.#offset, this.#settings, this.#frames) ??
      (this.#guard?.checked === this.#offset ? this.#guard.pass(this.#bytes) : this.#scan(this.depth))
    );
  }

  #scan(floor: number): number {
    let end: number;
    try {
      end = scan(this.#frames, this.#bytes, this.#offset, floor, this.#bytes.length, this.#bytes.length);
    } catch (error) {
      // Of two faults, the one that comes first in the input is thrown, as it is when walking.
      this.#guard?.pass(this.#bytes, (error as CborException).offset);
      throw error;
    }
    this.#guard?.pass(this.#bytes, end);
    return end;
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
    // `==` compares a `number` with a `bigint` exactly.
    return tag == bigArgumentAt(this.#bytes, this.#offset);
  }

  // Moving. All that can throw comes before the first change of a field.

  #moveTo(offset: number): void {
    this.#guard?.pass(this.#bytes, offset);
    this.#offset = offset;
    this.#state = CborReaderState.Undefined;
  }

  /** Takes an item that ends at `end`. */
  #advance(end: number): void {
    this.#moveTo(end);
    this.#frames.count(end);
  }

  /** Takes a tag, or an item that is all head, and returns where it starts. */
  #takeHead(states: States, expected: string): number {
    const start = this.#offset;
    this.#moveTo(this.#headEnd(states, expected));
    if (states !== States.Tag) this.#frames.count(this.#offset);
    return start;
  }

  #take<T>(end: number, parse: ItemParser<T>): T {
    let value: T;
    try {
      value = parse(this.#bytes, this.#offset, end, this.#settings, this.#frames);
    } catch (error) {
      throw this.#explain(toFault(error, this.#offset));
    }
    this.#advance(end);
    return value;
  }

  #readNumber(min: number, max: number): number {
    const value = this.#peekNumber(States.Integer, 'an integer', min, max);
    this.#takeHead(States.Integer, 'an integer');
    return value;
  }

  #readSimple(lowest: Initial, highest: Initial, expected: string): number {
    const initial = this.peekState() && this.#frames.left && this.#bytes[this.#offset];
    if (majorOf(initial) !== CborMajorType.Simple) throw this.#unexpected(expected);
    // The SDK blames the data here, and so do we.
    if (initial < lowest || initial > highest) throw this.#error('type-mismatch', expected, describe(initial), true);
    this.#advance(this.#offset + 1);
    return initial;
  }

  /** Enters a container, and returns its frame's `left`. */
  #open(states: States, expected: string): number {
    const frames = this.#frames;
    const start = this.#offset;
    const end = this.#headEnd(states, expected);
    const items = itemsOf(this.#bytes, start);
    if (items > this.#bytes.length - end) throw this.#cutShort();
    if (frames.depth >= frames.depthLimit) throw this.#explain(tooDeep(frames.depthLimit, start));
    this.#moveTo(end);
    frames.open(majorOf(this.#bytes[start]) as number, items, end);
    return items;
  }

  /** Does what `#open` does, or nothing, and says which. It is small enough for V8 to copy into the caller's loop. */
  #quickOpen(state: CborReaderState, kind: FrameKind): boolean {
    if (!QUICK_PATHS || this.#state !== state || this.#guard !== undefined) return false;
    if (!openShort(this.#frames, this.#bytes, this.#offset, kind)) return false;
    this.#offset++;
    this.#state = CborReaderState.Undefined;
    return true;
  }

  #close(kind: FrameKind): void {
    if ((this.#state || this.peekState()) !== endState(kind)) throw this.#unexpected(endOf(kind), 'invalid-state');
    this.#leave(this.#frames.left === 0 ? this.#offset : this.#offset + 1);
  }

  /** Leaves the current container, which ends at `end`. */
  #leave(end: number): void {
    this.#moveTo(end);
    this.#frames.unwind(this.depth - 1);
    this.#frames.count(end);
  }

  // Errors

  #explain(fault: Fault): CborException {
    return explain(fault, this.#frames, this.#bytes);
  }

  #error(code: CborErrorCode, expected: string, found: string, blamesData?: boolean): CborException {
    return this.#explain(new Fault(code, expected, found, this.#offset, blamesData));
  }

  #unexpected(expected: string, code?: CborErrorCode): CborException {
    // As in the SDK, a typed read of an empty input blames the data.
    if (this.#bytes.length === 0) return this.#cutShort();
    return this.#explain(unexpected(expected, this.#state, this.#frames, this.#bytes, this.#offset, code));
  }

  #cutShort(): CborException {
    return this.#explain(cutShort(this.#bytes, this.#offset, this.#bytes.length));
  }
}
