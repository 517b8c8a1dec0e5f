// The base class of `CborCursor`: its position, lookahead, containers, tags and failures.
import { hexOf } from '../../core/bytes/hex';
import { MAX_ARRAY_ELEMENTS } from '../combinators/containers';
import { duplicateKey } from '../../core/conformance/keys';
import { CborAdditionalInfo, CborMajorType, Initial } from '../../core/format/enums';
import { Fault, toFault, tooLarge } from '../../core/format/fault';
import { FIRST_LONG_SIMPLE, isIrregular, itemsOf, tooDeep, truncatedItem, UNCOUNTED } from '../../core/format/grammar';
import {
  argumentAt,
  bigArgumentAt,
  bigIntegerAt,
  HEAD_SIZE,
  initialOf,
  MAJOR_NAMES,
  majorOf,
  MAX_SAFE,
  tokenEnd,
} from '../../core/format/head';
import { bytesAt, contentLength, textAt } from '../../core/format/strings';
import { Frames } from '../../core/scan/frames';
import { fastScan } from '../../core/scan/fast-scan';
import { scan } from '../../core/scan/scanner';
import { leafEnd, simpleOf } from '../value/leaf';
import { asFault, asFaultInside, type Explain, Failure, Mismatch, type Source } from './failure';
import { KIND_OF, type Next } from './lookahead';

/** A literal value that a rule can list. */
export type Constant = number | bigint | string | boolean | null | undefined;

/**
 * The sentinel that `argument`, `lengthOf` and similar methods return when the next item is truncated or is not of the
 * requested kind.
 */
export const NONE = -1;

/**
 * The greatest length for which a list is preallocated. This saves memory, because the first `push` to an empty array
 * would reserve room for 17 items.
 */
const MAX_PREALLOCATED_LENGTH = 16;

/**
 * The base class of `CborCursor`, which holds its position and has the methods that peek at items, enter and leave
 * containers, and read tags. A method with a `rule` parameter throws a mismatch that names that rule if the expected
 * item is not next. Any method may throw for malformed data.
 */
export class CursorHeads {
  /** The index of the next byte. */
  offset: number;
  // The fields below are not `#private`, because that would make the cursor lose a fifth of its speed in Firefox.
  /**
   * @internal How many items remain in the current container, or a negative number if that is unknown. The enclosing
   * container's count is returned by `startArray` or `startMap`, and the caller passes it back when it leaves.
   */
  protected left: number;
  /** @internal How many more containers may be opened. */
  protected levels: number;
  /** @internal */
  readonly input: Uint8Array;
  /** @internal */
  protected readonly end: number;
  /** @internal */
  protected readonly source: Source;

  /** @internal */
  constructor(source: Source, offset: number, left: number, levels: number) {
    this.offset = offset;
    this.left = left;
    this.levels = levels;
    this.input = source.bytes;
    this.end = source.end;
    this.source = source;
  }

  /**
   * Returns the failure that the caller should throw when the next item is not what `rule` expects. `expected`
   * describes the expected item in the message. To report an item that has already been read, pass its offset as
   * `start`. Never throws.
   */
  mismatch(rule: string, expected: string, start: number = this.offset): unknown {
    return new Mismatch(this.source, { offset: start, levels: this.levels }, rule, [expected], this.offset);
  }

  // Lookahead

  /** Whether the current container has another item. Never throws. */
  hasNext(): boolean {
    return this.left > 0 || this.initial() !== Initial.Break;
  }

  /** Returns the kind of the next item, or `end` if there is none. Never throws. */
  peekKind(): Next {
    const initial = this.initial();
    return initial === Initial.Break ? 'end' : KIND_OF[initial];
  }

  /** Returns the next integer, rounded if it is not a safe integer, or NaN if no integer is next. Never throws. */
  peekInt(): number {
    const initial = this.initial();
    if (initial < CborAdditionalInfo.Additional8BitData) return initial;
    const isNegative = majorOf(initial) === CborMajorType.NegativeInteger;
    const argument = this.argument(isNegative ? CborMajorType.NegativeInteger : CborMajorType.UnsignedInteger);
    return argument === NONE ? NaN : isNegative ? -1 - argument : argument;
  }

  /** Returns the next tag's number, rounded if it is not a safe integer, or -1 if no tag is next. Never throws. */
  peekTag(): number {
    return majorOf(this.initial()) === CborMajorType.Tag ? this.argument(CborMajorType.Tag) : NONE;
  }

  /** Returns the next text string, or `undefined` if none is next. It throws if it is truncated or is not UTF-8. */
  peekText(): string | undefined {
    if (majorOf(this.initial()) !== CborMajorType.Utf8String) return undefined;
    if (this.lengthOf(CborMajorType.Utf8String) === NONE) throw this.mismatch('', 'a whole text');
    try {
      return textAt(this.input, this.offset, leafEnd(this.input, this.offset), this.source.settings.replacesBadText);
    } catch (error) {
      throw this.failInside(error);
    }
  }

  /**
   * Returns the next byte string as hex, or `undefined` unless one of at most `max` bytes is next. It throws if its
   * chunks are malformed.
   */
  peekHex(max: number): string | undefined {
    const length = this.lengthOf(CborMajorType.ByteString);
    if (length === NONE || length > max) return undefined;
    return hexOf(bytesAt(this.input, this.offset, leafEnd(this.input, this.offset), true), 0, length);
  }

  /** Returns the number of the next simple value, or -1 if none is next. Never throws. */
  peekSimple(): number {
    const initial = this.initial();
    const value = initial <= Initial.LongSimple ? this.argument(CborMajorType.Simple) : NONE;
    return initial === Initial.LongSimple && value < FIRST_LONG_SIMPLE ? NONE : value;
  }

  /**
   * Returns the next item if it is a `Constant`, and NaN otherwise. An integer is a `number` if it is safe, and a
   * `bigint` if not. It throws as `peekText` does.
   */
  peekConstant(): Constant {
    const initial = this.initial();
    return initial < CborAdditionalInfo.Additional8BitData ? initial : this.longConstant(initial);
  }

  /**
   * Peeks at a map's key as `peekConstant` does. `texts` are the expected text keys, which must be ASCII. They are
   * compared byte by byte, which is faster than creating a string. It throws as `peekText` does.
   */
  peekKey(texts: readonly string[]): Constant {
    const { input } = this;
    const start = this.offset + 1;
    const length = this.initial() - initialOf(CborMajorType.Utf8String, 0);
    if (length > 0 && length < CborAdditionalInfo.Additional8BitData && start + length <= this.end) {
      for (let i = 0; i < texts.length; i++) {
        const text = texts[i];
        if (text.length !== length) continue;
        let same = 0;
        while (same < length && text.charCodeAt(same) === input[start + same]) same++;
        if (same === length) return text;
      }
    }
    return this.peekConstant();
  }

  // Containers

  /** Enters an array, or throws. Pass the result to `endArray`. */
  startArray(rule: string): number {
    return this.enter(rule, CborMajorType.Array, 1);
  }

  /** Leaves an array, or throws if it has more items. */
  endArray(rule: string, outer: number): void {
    if (this.left !== 0) this.takeBreak(rule, 'the end of the array');
    this.left = outer;
    this.levels++;
  }

  /** Enters a map, or throws. Pass the result to `endMap`. */
  startMap(rule: string): number {
    return this.enter(rule, CborMajorType.Map, 2);
  }

  /** Leaves a map, or throws if it has more pairs. */
  endMap(rule: string, outer: number): void {
    if (this.left !== 0) this.takeBreak(rule, 'the end of the map');
    this.left = outer;
    this.levels++;
  }

  /**
   * Returns an array to hold the remaining elements of the current container, preallocated if they are few. `each` is
   * the number of CBOR items in one element: 1 for an array's item, or 2 for a map's pair. Never throws.
   */
  newList<T>(each = 1): T[] {
    const length = this.left >> (each - 1);
    return length > 0 && length <= MAX_PREALLOCATED_LENGTH ? new Array<T>(length) : [];
  }

  /**
   * Returns whether the current container has another item. `count` is the number of elements that the caller has
   * collected so far. It throws `too-large` if there is another item and the caller's list has reached the size limit.
   */
  hasMore(count: number): boolean {
    if (this.left === 0) return false;
    return count < MAX_ARRAY_ELEMENTS ? this.hasNext() : this.rejectMore();
  }

  /**
   * Consumes the map key that was just peeked, and records it as seen. `seen` is a bit set of the keys read so far, and
   * `bit` is this key's index in it. Returns the updated set, and throws `duplicate-key` if the key was already in it.
   */
  takeKey(seen: number, bit: number): number {
    if ((seen & (1 << bit)) !== 0) throw this.failAt(duplicateKey(this.input, this.offset));
    this.takeLeaf();
    return seen | (1 << bit);
  }

  // Tags and null

  /** Consumes the given tag, or throws. */
  tag(rule: string, tag: number | bigint): void {
    if (!this.tryTag(tag)) throw this.mismatch(rule, `tag ${tag}`);
  }

  /** Consumes the given tag if it is next, and returns whether it did. Never throws. */
  tryTag(tag: number | bigint): boolean {
    const found = this.peekTag();
    if (tag !== (found > MAX_SAFE ? bigArgumentAt(this.input, this.offset) : found)) return false;
    this.offset += HEAD_SIZE[this.input[this.offset]];
    return true;
  }

  /** Consumes any tag and returns its number, or throws. The number is a `bigint` only if it is not a safe integer. */
  anyTag(rule: string): number | bigint {
    const { input, offset } = this;
    const found = this.peekTag();
    if (found === NONE) throw this.mismatch(rule, 'a tag');
    this.offset += HEAD_SIZE[input[offset]];
    return found > MAX_SAFE ? bigArgumentAt(input, offset) : found;
  }

  /** Consumes `null` if it is next, and returns whether it did. Never throws. */
  tryNull(): boolean {
    if (this.initial() !== Initial.Null) return false;
    this.takeTo(this.offset + 1);
    return true;
  }

  // What has been read

  /** Returns a view of the input from `start` to the current offset. Never throws. */
  bytesSince(start: number): Uint8Array {
    return this.input.subarray(start, this.offset);
  }

  /** Returns the length in bytes of the string that was read from `start`. Never throws. */
  sizeAt(start: number): number {
    return contentLength(this.input, start);
  }

  /** @internal Returns the next initial byte, or a break if no item is left. */
  protected initial(): number {
    return this.left !== 0 && this.offset < this.end ? this.input[this.offset] : Initial.Break;
  }

  /** @internal */
  protected argument(major: CborMajorType): number {
    const info = this.initial() - initialOf(major, 0);
    if (info < CborAdditionalInfo.Additional8BitData) return info < 0 ? NONE : info;
    const isWhole =
      info <= CborAdditionalInfo.Additional64BitData && this.offset + HEAD_SIZE[this.input[this.offset]] <= this.end;
    return isWhole ? argumentAt(this.input, this.offset) : NONE;
  }

  /** @internal Returns the next string's length in bytes, or `NONE` unless a whole one of this major type is next. */
  protected lengthOf(major: CborMajorType): number {
    const length = this.argument(major);
    if (length !== NONE) return this.offset + HEAD_SIZE[this.input[this.offset]] + length <= this.end ? length : NONE;
    if (this.initial() !== initialOf(major, CborAdditionalInfo.IndefiniteLength)) return NONE;
    this.itemEnd();
    return contentLength(this.input, this.offset);
  }

  /**
   * @internal Throws if the next head is malformed or truncated. It throws a plain mismatch in both cases, because the
   * `CborReader` that later builds the public error reads the head again and reports the exact cause.
   */
  protected checkHead(): void {
    const { input, offset, left } = this;
    if (left === 0 || (left < 0 && input[offset] === Initial.Break && offset < this.end)) return;
    const initial = input[offset];
    const isWhole = offset < this.end && offset + HEAD_SIZE[initial] <= this.end;
    if (!isWhole || (isIrregular(initial) && this.peekSimple() === NONE)) throw this.mismatch('', 'an item');
  }

  /** @internal Returns where the next item ends. It tries the fast path, and falls back to the scanner. */
  protected itemEnd(): number {
    return fastScan(this.input, this.offset, this.end, this.levels) ?? this.scanItem();
  }

  /** @internal Consumes an item that ends at `end`. */
  protected takeTo(end: number): void {
    this.offset = end;
    this.left--;
  }

  /** @internal Consumes an item that contains no other items, and is known to be complete. */
  protected takeLeaf(): void {
    const { input, offset } = this;
    const isSmall = input[offset] < CborAdditionalInfo.Additional8BitData;
    this.takeTo(isSmall ? offset + 1 : leafEnd(input, offset));
  }

  /** @internal */
  protected fail(explain: Explain, { code, offset }: Pick<Fault, 'code' | 'offset'>): Failure {
    return new Failure(this.source, { offset: this.offset, levels: this.levels }, explain, code, offset);
  }

  /** @internal */
  protected failAt(fault: Fault): Failure {
    return this.fail(asFault(fault), fault);
  }

  /** @internal Returns the failure for a fault in an item of the current container that has already been read. */
  failSince(fault: Fault): Failure {
    const position = { offset: fault.offset, levels: this.levels };
    return new Failure(this.source, position, asFault(fault), fault.code);
  }

  /** @internal Returns the failure for an item that was read from `start` and exceeds a limit. */
  tooLargeSince(start: number, expected: string): Failure {
    return this.failSince(new Fault('too-large', expected, 'more', start));
  }

  /** @internal Returns the failure for an error that was thrown while parsing the next item. */
  protected failInside(error: unknown): Failure {
    const fault = toFault(error, this.offset);
    const failure = this.fail(asFaultInside(fault), fault);
    // The backtracking budget uses the cursor's final offset to count how many bytes were scanned.
    this.offset = fault.offset;
    return failure;
  }

  /** @internal */
  private rejectMore(): boolean {
    if (this.hasNext()) throw this.failAt(tooLarge(this.offset));
    return false;
  }

  /** @internal */
  private scanItem(): number {
    const { input: bytes, offset: start, end } = this;
    try {
      return scan(new Frames(start, this.levels), { bytes, start, end, limit: end }, 0).offset;
    } catch (error) {
      throw this.failInside(error);
    }
  }

  /** @internal */
  private longConstant(initial: number): Constant {
    if (initial >= Initial.False && initial <= Initial.Undefined) return simpleOf(this.peekSimple()) as Constant;
    const value = this.peekInt();
    return Math.abs(value) > MAX_SAFE ? bigIntegerAt(this.input, this.offset) : (this.peekText() ?? value);
  }

  /** @internal Enters a container. `each` is the number of items per element: 1 for an array, and 2 for a map. */
  private enter(rule: string, major: CborMajorType, each: number): number {
    const { offset, left } = this;
    const count = this.initial() - initialOf(major, 0);
    if (
      count >= 0 &&
      count < CborAdditionalInfo.Additional8BitData &&
      count * each < this.end - offset &&
      this.levels > 0
    ) {
      this.left = count * each;
      this.offset = offset + 1;
    } else if (count === CborAdditionalInfo.IndefiniteLength && this.levels > 0) {
      this.left = UNCOUNTED;
      this.offset = offset + 1;
    } else {
      this.enterLong(rule, major);
    }
    this.levels--;
    return left - 1;
  }

  /** @internal */
  private enterLong(rule: string, major: CborMajorType): void {
    const { input, offset, end } = this;
    const isIndefinite = this.initial() === initialOf(major, CborAdditionalInfo.IndefiniteLength);
    if (!isIndefinite && this.argument(major) === NONE) throw this.mismatch(rule, MAJOR_NAMES[major]);
    const start = tokenEnd(input, offset);
    const items = itemsOf(input, offset);
    if (items > end - start) throw this.failAt(truncatedItem(input, offset, end));
    if (this.levels <= 0) throw this.failAt(tooDeep(this.source.settings.maxDepth, offset));
    // Engines represent a count from a long head as a double. Storing one would make the field a double from then on,
    // so it is converted to a small integer where possible.
    this.left = items < 2 ** 30 ? items | 0 : items;
    this.offset = start;
  }

  /** @internal */
  private takeBreak(rule: string, expected: string): void {
    if (this.left > 0 || this.offset >= this.end || this.hasNext()) throw this.mismatch(rule, expected);
    this.offset++;
  }
}
