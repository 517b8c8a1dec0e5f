// The part of `CborCursor` that reads items which hold no others.
import { copyOf } from '../bytes/ranges';
import { hexAt } from '../compose/bytes';
import { CborAdditionalInfo, CborMajorType, Initial } from '../format/enums';
import { fitsIn, floatAt } from '../format/float';
import { bigIntegerAt, HEAD_SIZE, initialOf, isFloat, isIndefinite } from '../format/head';
import { bytesAt, textAt } from '../format/strings';
import { bignumOf } from '../tags/bignum';
import { leafEnd, simpleOf } from '../value/leaf';
import type { CborSimple } from '../value/types';
import { type Constant, CursorHeads, NONE } from './heads';
import { describeConstants, describeFloat, describeIntegers, describeString } from './messages';

/** Makes a value of the well-formed item from `at` to `end`. */
type Parser<T> = (bytes: Uint8Array, at: number, end: number, flag: boolean) => T;

const has = (values: readonly unknown[] | ReadonlySet<unknown>, value: unknown): boolean =>
  'has' in values ? values.has(value) : values.includes(value);

/** The members of `CborCursor` for scalars. `min` and `max` are included, and for strings count bytes. */
export class CursorScalars extends CursorHeads {
  /** Reads an integer between two safe ones, or throws. */
  number(rule: string, min: number, max: number): number {
    const value = this.peekInt();
    if (!(value >= min && value <= max)) throw this.mismatch(rule, describeIntegers(min, max));
    this.takeHead();
    return value;
  }

  /** Reads an integer, or throws. A bound that is a `number` must be safe. */
  bigint(rule: string, min: number | bigint = -Infinity, max: number | bigint = Infinity): bigint {
    // Comparing numbers is much quicker, and rounding never takes an integer past a safe bound.
    const rounded = this.peekInt();
    if (!Number.isNaN(rounded)) {
      const value = bigIntegerAt(this.input, this.offset);
      if (
        (typeof min === 'number' ? rounded >= min : value >= min) &&
        (typeof max === 'number' ? rounded <= max : value <= max)
      ) {
        this.takeHead();
        return value;
      }
    }
    throw this.mismatch(rule, describeIntegers(min, max));
  }

  /** Reads a bignum, or throws. `sizeRule` is the rule that limits its bytes, if that is another. */
  bignum(rule: string, tag: 2 | 3, min = 0, max = Infinity, sizeRule = rule): bigint {
    const start = this.offset;
    this.tag(rule, tag);
    const end = this.stringEnd(sizeRule, CborMajorType.ByteString, min, max);
    const digits = bytesAt(this.input, this.offset, end, true);
    this.offset = start;
    return this.takeParsed(end, () => bignumOf(tag, digits, start), false);
  }

  /** Reads a float of any width whose value one of `bits` could hold, or throws. */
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
    const { input, offset } = this;
    const { zeroCopy } = this.source.settings;
    // Most have no chunks and at most 255 bytes. Those are taken here, where an engine sees only small integers.
    const info = this.initial() - initialOf(CborMajorType.ByteString, 0);
    if (info >= 0 && info <= CborAdditionalInfo.Additional8BitData) {
      const isShort = info < CborAdditionalInfo.Additional8BitData;
      const start = offset + (isShort ? 1 : 2);
      const length = isShort ? info : input[offset + 1];
      const end = start + length;
      if (length >= min && length <= max && end <= this.end) {
        this.takeTo(end);
        return zeroCopy ? input.subarray(start, end) : copyOf(input, start, end);
      }
    }
    return this.takeParsed(this.stringEnd(rule, CborMajorType.ByteString, min, max), bytesAt, zeroCopy);
  }

  /** Reads a byte string as hex, or throws. */
  hex(rule: string, min = 0, max = Infinity): string {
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

  /** Reads one of some values, or throws. Their integers may be `number`s or `bigint`s. */
  oneOf<T extends Constant>(rule: string, values: readonly T[] | ReadonlySet<T>): T {
    const found = this.peekConstant();
    const value = !has(values, found) && Number.isInteger(found) ? BigInt(found as number) : found;
    if (!has(values, value)) throw this.mismatch(rule, describeConstants(values));
    this.takeLeaf();
    return value as T;
  }

  /** @internal Where the next string ends, if it is of this major type and size. */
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
  private takeHead(): void {
    this.takeTo(this.offset + HEAD_SIZE[this.input[this.offset]]);
  }
}
