import type { CborException } from '../../format/errors';
import type { CborInput } from '../../reader/input';
import { placeOf } from '../../reader/inside';
import { requireItem } from '../../reader/nested';
import type { CborReaderOptions } from '../../reader/options';
import { CborReader } from '../../reader/reader';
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
import { inside, mismatch, type Next, next, peekInt, peekTag, peekText } from '../look';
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
 * The members of `Match`. One that takes a `rule` throws `non-conforming`, and names that rule, unless what it wants is
 * next. `min` and `max` are included, and for strings count bytes. `bounds` are pairs of a `min` and a `max`.
 */
export interface CborMatch {
  /** What `read` makes of an input that is exactly one item. */
  decode<T>(data: CborInput, options: CborReaderOptions | undefined, read: (reader: CborReader) => T): T;
  /** The error for what is next, where `expected` should be. */
  mismatch(reader: CborReader, rule: string, expected: string): CborException;

  /** The kind of the next item, or `end`. */
  next(reader: CborReader): Next;
  /** The next integer, rounded if it is not safe, or else NaN. */
  peekInt(reader: CborReader): number;
  /** The next tag's number, rounded if it is not safe, or else NaN. */
  peekTag(reader: CborReader): number;
  peekText(reader: CborReader): string | undefined;
  /** Another reader, inside the next array or map, to look at its first item. */
  inside(reader: CborReader): CborReader;
  choice(reader: CborReader): MatchChoice;

  any(reader: CborReader, rule: string): CborValue;
  constant<T extends Constant>(reader: CborReader, rule: string, ...values: T[]): T;
  number(reader: CborReader, rule: string, min: number, max: number): number;
  /** A bound that is a `number` must be safe. */
  bigint(reader: CborReader, rule: string, min?: number | bigint, max?: number | bigint): bigint;
  /** `sizeRule` is the rule that limits its bytes, if that is another. */
  bignum(reader: CborReader, rule: string, tag: 2 | 3, min?: number, max?: number, sizeRule?: string): bigint;
  /** A float of any width, whose value one of `bits` could hold. */
  float(reader: CborReader, rule: string, bits?: 16 | 32 | 64): number;
  bytes(reader: CborReader, rule: string, min?: number, max?: number): Uint8Array;
  hex(reader: CborReader, rule: string, min?: number, max?: number): string;
  text(reader: CborReader, rule: string, min?: number, max?: number): string;
  /** One of these simple values, or with none given, any. */
  simple(reader: CborReader, rule: string, ...values: number[]): boolean | null | undefined | CborSimple;
  tag(reader: CborReader, rule: string, tag: number | bigint): void;
  /** A tag's number: a `bigint` only if it is not safe. */
  tagIn(reader: CborReader, rule: string, ...bounds: (number | bigint)[]): number | bigint;

  /** What `read` gives, if that passes `test`. */
  where<T>(reader: CborReader, rule: string, expected: string, read: () => T, test: (value: T) => boolean): T;
  /** Whether bytes, or their hex, have no bit set but these. */
  hasOnlyBits(value: Uint8Array | string, ...bounds: number[]): boolean;
  /** A test of whole texts against an expression of XML Schema, in linear time. */
  regexp(source: string): (text: string) => boolean;

  startArray(reader: CborReader, rule: string): void;
  endArray(reader: CborReader, rule: string): void;
  /** Whether another item is next. It throws `too-large` if `items` has no room for that. */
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
  /** Takes a byte string that holds an item, and gives a reader over that. */
  open(reader: CborReader, rule: string, min?: number, max?: number): CborReader;
  /** The same for any count of items. */
  openSequence(reader: CborReader, rule: string, min?: number, max?: number): CborReader;
  /** A view of the input from `offset` to where the reader stands. */
  bytesSince(reader: CborReader, offset: number): Uint8Array;

  /** Whether so many containers are open that a recursive rule must go on with `run`. */
  isDeep(reader: CborReader): boolean;
  /** Runs a generator that yields others of its kind where it would call them, and is sent what they return. */
  run<T>(reader: CborReader, steps: Generator<unknown, T, unknown>): T;
  /** To yield in place of `steps(reader)`, which must take one item. Its outcome at each place is remembered. */
  once(reader: CborReader, steps: (reader: CborReader) => Generator<unknown, unknown, unknown>): unknown;
}

/** What modules that import it run on. The generator now writes for `CborCursor`. */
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
