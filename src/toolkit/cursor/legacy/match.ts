import type { CborException } from '../../../core/format/errors';
import type { CborInput } from '../../../core/reader/input';
import { placeOf } from '../../../core/reader/internal';
import { requireItem } from '../../../core/reader/nested';
import type { CborReaderOptions } from '../../../core/reader/options';
import { CborReader } from '../../../core/reader/reader';
import type { CborSimple, CborValue } from '../../value/types';
import { hasOnlyBits } from '../checks';
import { Choice, type MatchChoice } from './choice';
import {
  endArray,
  entries,
  FixedKeys,
  hasMore,
  list,
  type MatchKeys,
  open,
  openSequence,
  startArray,
} from './containers';
import { inside, mismatch, type Next, next, peekInt, peekTag, peekText } from '../lookahead';
import { regexp } from '../regexp';
import {
  any,
  bigint,
  bignum,
  bytes,
  type Constant,
  constant,
  float,
  hex,
  number,
  simple,
  tag,
  tagIn,
  text,
  where,
} from './scalars';
import { isDeep, Once, run } from './deep';

/**
 * The type of `Match`, the runtime of modules that were generated before `CborCursor` existed. A function with a `rule`
 * parameter throws `non-conforming`, naming that rule, if the expected item is not next. `min` and `max` are inclusive,
 * and limit a string's length in bytes. `bounds` lists inclusive ranges: `min, max, min, max, …`.
 */
export interface CborMatch {
  /** Reads an input that must be exactly one item, and returns the result of `read`. */
  decode<T>(data: CborInput, options: CborReaderOptions | undefined, read: (reader: CborReader) => T): T;
  /** Returns the error for the next item, where `expected` should be. */
  mismatch(reader: CborReader, rule: string, expected: string): CborException;

  /** Returns the kind of the next item, or `end` if there is none. */
  next(reader: CborReader): Next;
  /** Returns the next integer, rounded if it is not a safe integer, or NaN if no integer is next. */
  peekInt(reader: CborReader): number;
  /** Returns the next tag's number, rounded if it is not a safe integer, or NaN if no tag is next. */
  peekTag(reader: CborReader): number;
  peekText(reader: CborReader): string | undefined;
  /** Returns a new reader inside the next array or map, for peeking at its first item. */
  inside(reader: CborReader): CborReader;
  choice(reader: CborReader): MatchChoice;

  any(reader: CborReader, rule: string): CborValue;
  constant<T extends Constant>(reader: CborReader, rule: string, ...values: T[]): T;
  number(reader: CborReader, rule: string, min: number, max: number): number;
  /** Reads an integer. A bound that is a `number` must be a safe integer. */
  bigint(reader: CborReader, rule: string, min?: number | bigint, max?: number | bigint): bigint;
  /** Reads a bignum. `sizeRule` names the rule that limits its length, if that differs from `rule`. */
  bignum(reader: CborReader, rule: string, tag: 2 | 3, min?: number, max?: number, sizeRule?: string): bigint;
  /** Reads a float of any width. Its value must be representable in a float of `bits` bits. */
  float(reader: CborReader, rule: string, bits?: 16 | 32 | 64): number;
  bytes(reader: CborReader, rule: string, min?: number, max?: number): Uint8Array;
  hex(reader: CborReader, rule: string, min?: number, max?: number): string;
  text(reader: CborReader, rule: string, min?: number, max?: number): string;
  /** Reads one of the given simple values, or any simple value if none are given. */
  simple(reader: CborReader, rule: string, ...values: number[]): boolean | null | undefined | CborSimple;
  tag(reader: CborReader, rule: string, tag: number | bigint): void;
  /** Reads a tag whose number is within `bounds`. The result is a `bigint` only if it is not a safe integer. */
  tagIn(reader: CborReader, rule: string, ...bounds: (number | bigint)[]): number | bigint;

  /** Returns the result of `read` if it satisfies `test`, and throws a mismatch otherwise. */
  where<T>(reader: CborReader, rule: string, expected: string, read: () => T, test: (value: T) => boolean): T;
  /**
   * Returns whether every bit that is set in `value`, which is bytes or their hex, lies in one of the allowed ranges.
   * `bounds` lists those inclusive ranges of bit numbers: `min, max, min, max, …`.
   */
  hasOnlyBits(value: Uint8Array | string, ...bounds: number[]): boolean;
  /** Compiles an XML Schema regular expression to a function that tests a whole text in linear time. */
  regexp(source: string): (text: string) => boolean;

  startArray(reader: CborReader, rule: string): void;
  endArray(reader: CborReader, rule: string): void;
  /** Whether another item is next. Throws `too-large` if `items` has no room for it. */
  hasMore(reader: CborReader, items: readonly unknown[]): boolean;
  list<T>(reader: CborReader, rule: string, readItem: (reader: CborReader) => T, min?: number, max?: number): T[];
  entries<K, V>(
    reader: CborReader,
    rule: string,
    readKey: (reader: CborReader) => K,
    readItem: (reader: CborReader) => V,
    min?: number,
    max?: number,
  ): [K, V][];
  startMap(reader: CborReader, rule: string): MatchKeys;
  /** Consumes a byte string that holds an item, and returns a reader over its content. */
  open(reader: CborReader, rule: string, min?: number, max?: number): CborReader;
  /** Consumes a byte string that holds any number of items, and returns a reader over its content. */
  openSequence(reader: CborReader, rule: string, min?: number, max?: number): CborReader;
  /** Returns a view of the input from `offset` to the reader's current offset. */
  bytesSince(reader: CborReader, offset: number): Uint8Array;

  /** Whether the input is nested so deeply that a recursive rule must continue with `run`. */
  isDeep(reader: CborReader): boolean;
  /** Runs a generator that yields other generators in place of recursive calls, and resumes it with their results. */
  run<T>(reader: CborReader, steps: Generator<unknown, T, unknown>): T;
  /** Returns a memoized call to yield in place of `steps(reader)`. `steps` must consume exactly one item. */
  once(reader: CborReader, steps: (reader: CborReader) => Generator<unknown, unknown, unknown>): unknown;
}

/**
 * The runtime of modules that were generated before `CborCursor` existed. Those modules keep working.
 * @deprecated Do not use this in new code. Generate the module again, and it will run on `CborCursor`.
 */
export const Match: CborMatch = {
  decode(data, options, read) {
    const reader = new CborReader(data, options);
    requireItem(reader);
    const value = read(reader);
    reader.assertFinished();
    return value;
  },
  mismatch,
  next,
  peekInt,
  peekTag,
  peekText,
  inside,
  choice: (reader) => new Choice(reader),
  any,
  constant,
  number,
  bigint,
  bignum,
  float,
  bytes,
  hex,
  text,
  simple,
  tag,
  tagIn,
  where,
  hasOnlyBits: (value, ...bounds) => hasOnlyBits(value, bounds),
  regexp,
  startArray,
  endArray,
  hasMore,
  list,
  entries,
  startMap: (reader, rule) => new FixedKeys(reader, rule),
  open,
  openSequence,
  bytesSince: (reader, offset) => placeOf(reader).bytes.subarray(offset, reader.offset),
  isDeep,
  run,
  once: (reader, steps) => new Once(reader, steps),
};
