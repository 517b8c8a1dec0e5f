// What modules from Plutus blueprints need beyond `CborCursor`.
import { decodeUtf8 } from '../bytes/text';
import type { CborCursor } from './cursor';
import { GENERAL_CONSTRUCTOR_TAG } from './look';

/** Constructors 0 to 6 have the tags from 121, and 7 to 127 those from 1280. Any may be tag 102 around `[index, fields]`. */
const FIRST_SHORT_TAG = 121;
const SHORT_TAGS = 7;
const FIRST_LONG_TAG = 1280;
const LONG_TAGS = 121;

const NO_INDEX = -1;

const indexOfTag = (tag: number): number => {
  if (tag >= FIRST_SHORT_TAG && tag < FIRST_SHORT_TAG + SHORT_TAGS) return tag - FIRST_SHORT_TAG;
  return tag >= FIRST_LONG_TAG && tag < FIRST_LONG_TAG + LONG_TAGS ? tag - FIRST_LONG_TAG + SHORT_TAGS : NO_INDEX;
};

/** The members of `CborPlutus`. Those that take a `rule` throw as the cursor's do. */
export interface CursorPlutus {
  /** The index of the next constructor, rounded if it is not safe, or else -1. */
  peekIndex(cursor: CborCursor): number;
  /** The same exactly. A constructor must be next. */
  exactIndex(cursor: CborCursor, rule: string): bigint;
  /** Takes all of a constructor that comes before the array of its fields. The result is for `endConstructor`. */
  startConstructor(cursor: CborCursor, rule: string, index?: number): number | undefined;
  endConstructor(cursor: CborCursor, rule: string, outer: number | undefined): void;
  /** Reads an integer or a bignum. */
  integer(cursor: CborCursor, rule: string): bigint;
  /** Reads a byte string that is UTF-8. */
  utf8(cursor: CborCursor, rule: string): string;
}

/** Another cursor, at the index of the constructor with tag 102 that is next. */
function atIndex(cursor: CborCursor): CborCursor | undefined {
  const ahead = cursor.inside();
  ahead.tryTag(GENERAL_CONSTRUCTOR_TAG);
  return ahead.peekKind() === 'array' ? ahead.inside() : undefined;
}

const peekIndex = (cursor: CborCursor): number => {
  const tag = cursor.peekTag();
  if (tag !== GENERAL_CONSTRUCTOR_TAG) return indexOfTag(tag);
  const index = atIndex(cursor)?.peekInt() ?? NO_INDEX;
  return index >= 0 ? index : NO_INDEX;
};

/** What code that is generated from a Plutus blueprint calls. */
export const CborPlutus: CursorPlutus = {
  peekIndex,
  exactIndex(cursor, rule) {
    if (peekIndex(cursor) === NO_INDEX) throw cursor.mismatch(rule, 'a constructor');
    return cursor.peekTag() === GENERAL_CONSTRUCTOR_TAG ? atIndex(cursor)!.bigint(rule) : BigInt(peekIndex(cursor));
  },
  startConstructor(cursor, rule, index) {
    const found = peekIndex(cursor);
    if (index === undefined ? found === NO_INDEX : found !== index) {
      throw cursor.mismatch(rule, index === undefined ? 'a constructor' : `constructor ${index}`);
    }
    if (cursor.anyTag(rule) !== GENERAL_CONSTRUCTOR_TAG) return undefined;
    const outer = cursor.startArray(rule);
    cursor.bigint(rule);
    return outer;
  },
  endConstructor(cursor, rule, outer) {
    if (outer !== undefined) cursor.endArray(rule, outer);
  },
  integer(cursor, rule) {
    const tag = cursor.peekTag();
    return tag === 2 || tag === 3 ? cursor.bignum(rule, tag) : cursor.bigint(rule);
  },
  utf8(cursor, rule) {
    const start = cursor.offset;
    const bytes = cursor.bytes(rule);
    const text = decodeUtf8(bytes, 0, bytes.length);
    if (text === undefined) throw cursor.mismatch(rule, 'bytes that are UTF-8', start);
    return text;
  },
};
