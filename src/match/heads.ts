// The part of `CborCursor` that knows where it stands: looking ahead, containers, tags and failures.
import { hexOf } from '../bytes/hex';
import { MOST_ELEMENTS } from '../compose/containers';
import { duplicateKey } from '../conformance/keys';
import { CborAdditionalInfo, CborMajorType, Initial } from '../format/enums';
import { Fault, toFault, tooLarge } from '../format/fault';
import { cutShort, FIRST_LONG_SIMPLE, isIrregular, itemsOf, tooDeep, UNCOUNTED } from '../format/grammar';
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
} from '../format/head';
import { bytesAt, contentLength, textAt } from '../format/strings';
import { Frames } from '../scan/frames';
import { quickScan } from '../scan/quick-scan';
import { scan } from '../scan/scanner';
import { leafEnd, simpleOf } from '../value/leaf';
import { asFault, asFaultInside, type Explain, Failure, Mismatch, type Source } from './failure';
import { KIND_OF, type Next } from './look';

/** A value that a rule can list. */
export type Constant = number | bigint | string | boolean | null | undefined;

/** What `argument` gives where no whole head of that major type, with an argument, is next. */
export const NONE = -1;

/** The longest list that is made at its declared length. Growing one by `push` reserves room for 17 items at once. */
const MOST_RESERVED = 16;

/**
 * The members of `CborCursor` for heads. A method that takes a `rule` throws a mismatch, which names that rule, unless
 * what it wants is next. Any method may throw for ill-formed data.
 */
export class CursorHeads {
  /** The index of the next byte. */
  offset: number;
  // These are not `#`, which costs Firefox a fifth of its speed.
  /** @internal Items still to come in the current container. The count of the one around it is the caller's to keep. */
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

  /** What to throw where `expected` should be next, or should have been in the item that was read from `start`. Never throws. */
  mismatch(rule: string, expected: string, start: number = this.offset): unknown {
    return new Mismatch(this.source, { offset: start, levels: this.levels }, rule, [expected], this.offset);
  }

  // Looking ahead

  /** Whether the current container has another item. Never throws. */
  hasNext(): boolean {
    return this.left > 0 || this.initial() !== Initial.Break;
  }

  /** The kind of the next item, or `end`. Never throws. */
  peekKind(): Next {
    const initial = this.initial();
    return initial === Initial.Break ? 'end' : KIND_OF[initial];
  }

  /** The next integer, rounded if it is not safe, or else NaN. Never throws. */
  peekInt(): number {
    const initial = this.initial();
    if (initial < CborAdditionalInfo.Additional8BitData) return initial;
    const isNegative = majorOf(initial) === CborMajorType.NegativeInteger;
    const argument = this.argument(isNegative ? CborMajorType.NegativeInteger : CborMajorType.UnsignedInteger);
    return argument === NONE ? NaN : isNegative ? -1 - argument : argument;
  }

  /** The next tag's number, rounded if it is not safe, or else -1. Never throws. */
  peekTag(): number {
    return majorOf(this.initial()) === CborMajorType.Tag ? this.argument(CborMajorType.Tag) : NONE;
  }

  /** The next text, if one is next. It throws if that is cut short, or is not UTF-8. */
  peekText(): string | undefined {
    if (majorOf(this.initial()) !== CborMajorType.Utf8String) return undefined;
    if (this.lengthOf(CborMajorType.Utf8String) === NONE) throw this.mismatch('', 'a whole text');
    try {
      return textAt(this.input, this.offset, leafEnd(this.input, this.offset), this.source.settings.replacesBadText);
    } catch (error) {
      throw this.failInside(error);
    }
  }

  /** The next byte string as hex, if one of at most `max` bytes is next. It throws if its chunks are ill-formed. */
  peekHex(max: number): string | undefined {
    const length = this.lengthOf(CborMajorType.ByteString);
    if (length === NONE || length > max) return undefined;
    return hexOf(bytesAt(this.input, this.offset, leafEnd(this.input, this.offset), true), 0, length);
  }

  /** The number of the next simple value, or else -1. Never throws. */
  peekSimple(): number {
    const initial = this.initial();
    const value = initial <= Initial.LongSimple ? this.argument(CborMajorType.Simple) : NONE;
    return initial === Initial.LongSimple && value < FIRST_LONG_SIMPLE ? NONE : value;
  }

  /** The next item if it is a `Constant`, with an integer as a `number` if safe. Else NaN. It throws as `peekText` does. */
  peekConstant(): Constant {
    const initial = this.initial();
    return initial < CborAdditionalInfo.Additional8BitData ? initial : this.longConstant(initial);
  }

  /**
   * `peekConstant`, for a map whose text keys are among `texts`, which are all ASCII. It compares their bytes, which is
   * quicker than making a string. It throws as `peekText` does.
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

  /** Enters an array, or throws. The result is for `endArray`. */
  startArray(rule: string): number {
    return this.enter(rule, CborMajorType.Array, 1);
  }

  /** Leaves an array, or throws if it has more. */
  endArray(rule: string, outer: number): void {
    if (this.left !== 0) this.takeBreak(rule, 'the end of the array');
    this.left = outer;
    this.levels++;
  }

  /** Enters a map, or throws. The result is for `endMap`. */
  startMap(rule: string): number {
    return this.enter(rule, CborMajorType.Map, 2);
  }

  /** Leaves a map, or throws if it has more. */
  endMap(rule: string, outer: number): void {
    if (this.left !== 0) this.takeBreak(rule, 'the end of the map');
    this.left = outer;
    this.levels++;
  }

  /** An array to fill with all that is left of the container, `each` items to an element. Never throws. */
  newList<T>(each = 1): T[] {
    const length = this.left >> (each - 1);
    return length > 0 && length <= MOST_RESERVED ? new Array<T>(length) : [];
  }

  /** `hasNext`, for a list that has `count` elements. It throws `too-large` if there is no room for another. */
  hasMore(count: number): boolean {
    if (this.left === 0) return false;
    return count < MOST_ELEMENTS ? this.hasNext() : this.refuseMore();
  }

  /** Takes the key that has been peeked, and returns `seen` with that bit set. It throws `duplicate-key` if it was. */
  takeKey(seen: number, bit: number): number {
    if ((seen & (1 << bit)) !== 0) throw this.failAt(duplicateKey(this.input, this.offset));
    this.takeLeaf();
    return seen | (1 << bit);
  }

  // Tags and null

  /** Takes this tag, or throws. */
  tag(rule: string, tag: number | bigint): void {
    if (!this.tryTag(tag)) throw this.mismatch(rule, `tag ${tag}`);
  }

  /** Takes this tag if it is next, and says whether it was. Never throws. */
  tryTag(tag: number | bigint): boolean {
    const found = this.peekTag();
    if (tag !== (found > MAX_SAFE ? bigArgumentAt(this.input, this.offset) : found)) return false;
    this.offset += HEAD_SIZE[this.input[this.offset]];
    return true;
  }

  /** Takes any tag, or throws. Its number is a `bigint` only if it is not safe. */
  anyTag(rule: string): number | bigint {
    const { input, offset } = this;
    const found = this.peekTag();
    if (found === NONE) throw this.mismatch(rule, 'a tag');
    this.offset += HEAD_SIZE[input[offset]];
    return found > MAX_SAFE ? bigArgumentAt(input, offset) : found;
  }

  /** Takes `null` if it is next, and says whether it was. Never throws. */
  tryNull(): boolean {
    if (this.initial() !== Initial.Null) return false;
    this.takeTo(this.offset + 1);
    return true;
  }

  // What has been read

  /** A view of the input from `start` to where the cursor stands. Never throws. */
  bytesSince(start: number): Uint8Array {
    return this.input.subarray(start, this.offset);
  }

  /** How many bytes the string that was read from `start` holds. Never throws. */
  sizeAt(start: number): number {
    return contentLength(this.input, start);
  }

  /** @internal The next byte, or a break if no item is left. */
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

  /** @internal How many bytes the next string holds, if a whole one of this major type is next. */
  protected lengthOf(major: CborMajorType): number {
    const length = this.argument(major);
    if (length !== NONE) return this.offset + HEAD_SIZE[this.input[this.offset]] + length <= this.end ? length : NONE;
    if (this.initial() !== initialOf(major, CborAdditionalInfo.IndefiniteLength)) return NONE;
    this.itemEnd();
    return contentLength(this.input, this.offset);
  }

  /** @internal Throws if what is next is ill-formed or cut short. The reader that explains the mismatch finds out which. */
  protected checkHead(): void {
    const { input, offset, left } = this;
    if (left === 0 || (left < 0 && input[offset] === Initial.Break && offset < this.end)) return;
    const initial = input[offset];
    const isWhole = offset < this.end && offset + HEAD_SIZE[initial] <= this.end;
    if (!isWhole || (isIrregular(initial) && this.peekSimple() === NONE)) throw this.mismatch('', 'an item');
  }

  /** @internal Where the next item ends. */
  protected itemEnd(): number {
    return quickScan(this.input, this.offset, this.end, this.levels) ?? this.scanItem();
  }

  /** @internal Takes an item that ends at `end`. */
  protected takeTo(end: number): void {
    this.offset = end;
    this.left--;
  }

  /** @internal Takes an item that holds no others, and is known to be whole. */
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

  /** @internal The failure for a fault of an item that has been read, in the container that is open. */
  failSince(fault: Fault): Failure {
    const position = { offset: fault.offset, levels: this.levels };
    return new Failure(this.source, position, asFault(fault), fault.code);
  }

  /** @internal The failure for an item that has been read from `start`, and is beyond a limit. */
  tooLargeSince(start: number, expected: string): Failure {
    return this.failSince(new Fault('too-large', expected, 'more', start));
  }

  /** @internal The failure for what the parsing of the next item threw. */
  protected failInside(error: unknown): Failure {
    const fault = toFault(error, this.offset);
    const failure = this.fail(asFaultInside(fault), fault);
    // Where the cursor stops tells a trial's budget how much was passed.
    this.offset = fault.offset;
    return failure;
  }

  /** @internal */
  private refuseMore(): boolean {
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

  /** @internal `each` is how many items an element of its count stands for. */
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
    if (items > end - start) throw this.failAt(cutShort(input, offset, end));
    if (this.levels <= 0) throw this.failAt(tooDeep(this.source.settings.maxDepth, offset));
    // A count that came of a long head is a double to an engine, and would make the field one for all that follows.
    this.left = items < 2 ** 30 ? items | 0 : items;
    this.offset = start;
  }

  /** @internal */
  private takeBreak(rule: string, expected: string): void {
    if (this.left > 0 || this.offset >= this.end || this.hasNext()) throw this.mismatch(rule, expected);
    this.offset++;
  }
}
