// The part of `CborCursor` that reads scalars: items that contain no other items.
import { hexOf } from '../../core/bytes/hex';
import { copyOf } from '../../core/bytes/ranges';
import { hexAt } from '../combinators/bytes';
import { CborAdditionalInfo, CborMajorType, Initial } from '../../core/format/enums';
import { fitsIn, floatAt } from '../../core/format/float';
import {
  bigArgumentAt,
  bigIntegerAt,
  HEAD_SIZE,
  initialOf,
  isBetween,
  isFloat,
  isIndefinite,
} from '../../core/format/head';
import { bytesAt, textAt } from '../../core/format/strings';
import { bignumOf } from '../tags/bignum';
import { leafEnd, simpleOf } from '../value/leaf';
import type { CborSimple } from '../value/types';
import { type Constant, CursorHeads, NONE } from './heads';
import { describeConstants, describeFloat, describeIntegers, describeString } from './messages';

/** Parses the well-formed item from `at` to `end`. `flag` is the parser's one option, such as `zeroCopy`. */
type Parser<T> = (bytes: Uint8Array, at: number, end: number, flag: boolean) => T;

const has = (values: readonly unknown[] | ReadonlySet<unknown>, value: unknown): boolean =>
  'has' in values ? values.has(value) : values.includes(value);

/**
 * The base class that gives `CborCursor` its methods for reading numbers, strings and simple values. Their `min` and
 * `max` parameters are inclusive. For a string, they limit its length in bytes.
 */
export class CursorScalars extends CursorHeads {
  /** Reads an integer from `min` to `max`, or throws. Both bounds must be safe integers. */
  number(rule: string, min: number, max: number): number {
    const initial = this.initial();
    if (initial >= CborAdditionalInfo.Additional8BitData || initial < min || initial > max) {
      return this.anyNumber(rule, min, max);
    }
    this.takeTo(this.offset + 1);
    return initial;
  }

  /** Reads an integer, or throws. A bound that is a `number` must be a safe integer. */
  bigint(rule: string, min?: number | bigint, max?: number | bigint): bigint {
    const { input, offset } = this;
    const initial = this.initial();
    const end = offset + HEAD_SIZE[initial];
    // The fast path is for the common case: an unsigned integer with no bounds to check.
    if (initial > CborAdditionalInfo.Additional64BitData || end > this.end || min || max !== undefined) {
      return this.anyBigint(rule, min ?? -Infinity, max ?? Infinity);
    }
    this.takeTo(end);
    return bigArgumentAt(input, offset);
  }

  /** Reads a bignum, or throws. `sizeRule` names the rule that limits its length, if that differs from `rule`. */
  bignum(rule: string, tag: 2 | 3, min = 0, max = Infinity, sizeRule = rule): bigint {
    const start = this.offset;
    this.tag(rule, tag);
    const end = this.stringEnd(sizeRule, CborMajorType.ByteString, min, max);
    const digits = bytesAt(this.input, this.offset, end, true);
    this.offset = start;
    return this.takeParsed(end, () => bignumOf(tag, digits, start), false);
  }

  /** Reads a float of any width, or throws. Its value must be representable in a float of `bits` bits. */
  float(rule: string, bits: 16 | 32 | 64 = 64): number {
    const initial = this.initial();
    const isWhole = isFloat(initial) && this.offset + HEAD_SIZE[initial] <= this.end;
    const value = isWhole ? floatAt(this.input, this.offset) : NaN;
    if (!isWhole || !fitsIn(value, bits)) throw this.mismatch(rule, describeFloat(bits));
    this.takeHead();
    return value;
  }

  /** Reads a byte string, or throws. */
  bytes(rule: string, min = 0, max = Infinity): Uint8Array {
    const start = this.fastString(CborMajorType.ByteString, min, max);
    const { zeroCopy } = this.source.settings;
    if (start === NONE) {
      return this.takeParsed(this.stringEnd(rule, CborMajorType.ByteString, min, max), bytesAt, zeroCopy);
    }
    return zeroCopy ? this.input.subarray(start, this.offset) : copyOf(this.input, start, this.offset);
  }

  /** Reads a byte string as hex, or throws. */
  hex(rule: string, min = 0, max = Infinity): string {
    const start = this.fastString(CborMajorType.ByteString, min, max);
    if (start !== NONE) return hexOf(this.input, start, this.offset);
    return this.takeParsed(this.stringEnd(rule, CborMajorType.ByteString, min, max), hexAt, false);
  }

  /** Reads a text string, or throws. */
  text(rule: string, min = 0, max = Infinity): string {
    const end = this.stringEnd(rule, CborMajorType.Utf8String, min, max);
    return this.takeParsed(end, textAt, this.source.settings.replacesBadText);
  }

  /** Reads `true` or `false`, or throws. */
  boolean(rule: string): boolean {
    const initial = this.initial();
    if (initial !== Initial.False && initial !== Initial.True) throw this.mismatch(rule, 'false or true');
    this.takeHead();
    return initial === Initial.True;
  }

  /** Reads any simple value, or throws. */
  simple(rule: string): boolean | null | undefined | CborSimple {
    const value = this.peekSimple();
    if (value === NONE) throw this.mismatch(rule, 'a simple value');
    this.takeHead();
    return simpleOf(value);
  }

  /** Reads one of `values`, or throws. The integers among them may be `number`s or `bigint`s. */
  oneOf<T extends Constant>(rule: string, values: readonly T[] | ReadonlySet<T>): T {
    const found = this.peekConstant();
    const value = !has(values, found) && Number.isInteger(found) ? BigInt(found as number) : found;
    if (!has(values, value)) throw this.mismatch(rule, describeConstants(values));
    this.takeLeaf();
    return value as T;
  }

  /**
   * @internal The fast path for a definite-length string of at most 255 bytes whose length is within bounds. Consumes
   * it and returns where its content starts. For anything else, returns `NONE` without moving.
   */
  private fastString(major: CborMajorType, min: number, max: number): number {
    let length = this.initial() - initialOf(major, 0);
    let start = this.offset + 1;
    if (length === CborAdditionalInfo.Additional8BitData && start < this.end) length = this.input[start++];
    else if (length >= CborAdditionalInfo.Additional8BitData) return NONE;
    if (length < min || length > max || start + length > this.end) return NONE;
    this.takeTo(start + length);
    return start;
  }

  /** @internal Returns where the next string ends. Throws unless it has this major type and a length within bounds. */
  protected stringEnd(rule: string, major: CborMajorType, min: number, max: number): number {
    const length = this.lengthOf(major);
    if (length < min || length > max) throw this.mismatch(rule, describeString(major, min, max));
    const { input, offset } = this;
    return isIndefinite(input[offset]) ? leafEnd(input, offset) : offset + HEAD_SIZE[input[offset]] + length;
  }

  /** @internal */
  protected takeParsed<T>(end: number, parse: Parser<T>, flag: boolean): T {
    let value: T;
    try {
      value = parse(this.input, this.offset, end, flag);
    } catch (error) {
      throw this.failInside(error);
    }
    this.takeTo(end);
    return value;
  }

  /** @internal */
  private anyNumber(rule: string, min: number, max: number): number {
    const value = this.peekInt();
    if (!(value >= min && value <= max)) throw this.mismatch(rule, describeIntegers(min, max));
    this.takeHead();
    return value;
  }

  /** @internal */
  private anyBigint(rule: string, min: number | bigint, max: number | bigint): bigint {
    const rounded = this.peekInt();
    const value = Number.isNaN(rounded) ? undefined : bigIntegerAt(this.input, this.offset);
    if (value === undefined || !isBetween(value, rounded, min, max)) {
      throw this.mismatch(rule, describeIntegers(min, max));
    }
    this.takeHead();
    return value;
  }

  /** @internal */
  takeHead(): void {
    this.takeTo(this.offset + HEAD_SIZE[this.input[this.offset]]);
  }
}
