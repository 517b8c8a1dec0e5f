// Reads scalars for `Match`. Each function checks an item before it moves, so that errors point at that item.
import { readHex } from '../../combinators/bytes';
import { CborMajorType } from '../../../core/format/enums';
import { fitsIn, floatAt } from '../../../core/format/float';
import {
  argumentAt,
  bigArgumentAt,
  bigIntegerAt,
  HEAD_SIZE,
  integerAt,
  isBetween,
  isInteger,
  majorOf,
  MAX_SAFE,
} from '../../../core/format/head';
import { ADVANCE, BYTES, bytesOf } from '../../../core/reader/internal';
import type { CborReader } from '../../../core/reader/reader';
import { CborReaderState } from '../../../core/reader/state';
import { readBigInteger } from '../../tags/bignum';
import { readValue } from '../../value/decode';
import { simpleOf } from '../../value/leaf';
import type { CborSimple, CborValue } from '../../value/types';
import { isWithin } from '../checks';
import { Choice } from './choice';
import { mismatch, next, nextInitial, peekInt, peekLength, peekTag, peekText } from '../lookahead';
import { describeConstants, describeFloat, describeIntegers, describeString, oneOf } from '../messages';

/** A literal value that `constant` can match. An integer may be given as a `number` or a `bigint`. */
export type Constant = number | bigint | string | boolean | null | undefined;

/** The result of `peekConstant` for an item that is not a `Constant`. */
const OTHER = {};

const ENTRIES = { maps: 'entries' } as const;

/** Consumes an item that consists only of its head. */
export const takeHead = (reader: CborReader): void => {
  const { offset } = reader;
  reader[ADVANCE](offset + HEAD_SIZE[reader[BYTES]()[offset]]);
};

/** Returns the next item if it is a `Constant`, and `OTHER` if not. A safe integer is returned as a `number`. */
export const peekConstant = (reader: CborReader): unknown => {
  const bytes = bytesOf(reader);
  if (isInteger(nextInitial(reader, bytes))) {
    const value = integerAt(bytes, reader.offset);
    return Math.abs(value) <= MAX_SAFE ? value : bigIntegerAt(bytes, reader.offset);
  }
  switch (next(reader)) {
    case 'text':
      return peekText(reader);
    case 'false':
      return false;
    case 'true':
      return true;
    case 'null':
      return null;
    case 'undefined':
      return undefined;
    default:
      return OTHER;
  }
};

export const constant = <T extends Constant>(reader: CborReader, rule: string, ...values: T[]): T => {
  const found = peekConstant(reader);
  for (const value of values) {
    if (value !== found && !(typeof value === 'bigint' && typeof found === 'number' && value === BigInt(found))) {
      continue;
    }
    if (typeof value === 'string') reader.skipValue();
    else takeHead(reader);
    return value;
  }
  throw mismatch(reader, rule, describeConstants(values));
};

export const number = (reader: CborReader, rule: string, min: number, max: number): number => {
  const value = peekInt(reader);
  if (!(value >= min && value <= max)) throw mismatch(reader, rule, describeIntegers(min, max));
  takeHead(reader);
  return value;
};

export const bigint = (
  reader: CborReader,
  rule: string,
  min: number | bigint = -Infinity,
  max: number | bigint = Infinity,
): bigint => {
  const rounded = peekInt(reader);
  if (!Number.isNaN(rounded)) {
    const value = bigIntegerAt(reader[BYTES](), reader.offset);
    if (isBetween(value, rounded, min, max)) {
      takeHead(reader);
      return value;
    }
  }
  throw mismatch(reader, rule, describeIntegers(min, max));
};

export const float = (reader: CborReader, rule: string, bits: 16 | 32 | 64 = 64): number => {
  const value = next(reader) === 'float' ? floatAt(reader[BYTES](), reader.offset) : undefined;
  if (value === undefined || !fitsIn(value, bits)) {
    throw mismatch(reader, rule, describeFloat(bits));
  }
  takeHead(reader);
  return value;
};

/** Throws unless a string of this major type with `min` to `max` bytes is next. */
export const checkString = (reader: CborReader, rule: string, major: CborMajorType, min: number, max: number): void => {
  const length = majorOf(nextInitial(reader, bytesOf(reader))) === major ? peekLength(reader) : -1;
  if (length < min || length > max) throw mismatch(reader, rule, describeString(major, min, max));
};

export const bytes = (reader: CborReader, rule: string, min = 0, max = Infinity): Uint8Array => {
  // Most byte strings have a definite length. If such a string is truncated, `readByteString` reports it.
  const input = bytesOf(reader);
  const length = reader.peekState() === CborReaderState.ByteString ? argumentAt(input, reader.offset) : -1;
  if (!(length >= min && length <= max)) checkString(reader, rule, CborMajorType.ByteString, min, max);
  return reader.readByteString();
};

export const hex = (reader: CborReader, rule: string, min = 0, max = Infinity): string => {
  checkString(reader, rule, CborMajorType.ByteString, min, max);
  return readHex(reader);
};

export const text = (reader: CborReader, rule: string, min = 0, max = Infinity): string => {
  checkString(reader, rule, CborMajorType.Utf8String, min, max);
  return reader.readTextString();
};

export const simple = (
  reader: CborReader,
  rule: string,
  ...values: number[]
): boolean | null | undefined | CborSimple => {
  const isSimple = ['false', 'true', 'null', 'undefined', 'simple'].includes(next(reader));
  const value = isSimple ? argumentAt(reader[BYTES](), reader.offset) : NaN;
  if (!isSimple || (values.length > 0 && !values.includes(value))) {
    throw mismatch(reader, rule, values.length > 0 ? oneOf(values.map((each) => `simple(${each})`)) : 'a simple value');
  }
  takeHead(reader);
  return simpleOf(value);
};

export const tag = (reader: CborReader, rule: string, expected: number | bigint): void => {
  if (next(reader) !== 'tag' || !reader.tryReadTag(expected)) throw mismatch(reader, rule, `tag ${expected}`);
};

export const tagIn = (reader: CborReader, rule: string, ...bounds: (number | bigint)[]): number | bigint => {
  const rounded = peekTag(reader);
  const value = rounded > MAX_SAFE ? bigArgumentAt(reader[BYTES](), reader.offset) : rounded;
  if (!isWithin(value, bounds)) {
    throw mismatch(reader, rule, bounds.length === 2 ? `a tag from ${bounds[0]} to ${bounds[1]}` : 'one of its tags');
  }
  reader.readBigTag();
  return value;
};

export const bignum = (
  reader: CborReader,
  rule: string,
  expected: 2 | 3,
  min = 0,
  max = Infinity,
  sizeRule = rule,
): bigint => {
  const content = reader.clone();
  tag(content, rule, expected);
  checkString(content, sizeRule, CborMajorType.ByteString, min, max);
  return readBigInteger(reader);
};

export const any = (reader: CborReader, rule: string): CborValue => {
  if (next(reader) === 'end') throw mismatch(reader, rule, 'an item');
  return readValue(reader, ENTRIES);
};

export const where = <T>(
  reader: CborReader,
  rule: string,
  expected: string,
  read: () => T,
  test: (value: T) => boolean,
): T => {
  const start = new Choice(reader);
  const value = read();
  if (test(value)) return value;
  start.back();
  throw mismatch(reader, rule, expected);
};
