// Runtime support for modules that are generated from Plutus blueprints.
import { decodeUtf8 } from '../../core/bytes/text';
import type { CborCursor } from './cursor';
import { GENERAL_CONSTRUCTOR_TAG } from './lookahead';

/**
 * The tag of Plutus constructor 0. Constructors 0 to 6 use tags 121 to 127, and constructors 7 to 127 use tags 1280 to
 * 1400. Any constructor may also be written as tag 102 around `[index, fields]`.
 */
const FIRST_SHORT_TAG = 121;
const SHORT_TAGS = 7;
const FIRST_LONG_TAG = 1280;
const LONG_TAGS = 121;

const NO_INDEX = -1;

const indexOfTag = (tag: number): number => {
  if (tag >= FIRST_SHORT_TAG && tag < FIRST_SHORT_TAG + SHORT_TAGS) return tag - FIRST_SHORT_TAG;
  return tag >= FIRST_LONG_TAG && tag < FIRST_LONG_TAG + LONG_TAGS ? tag - FIRST_LONG_TAG + SHORT_TAGS : NO_INDEX;
};

/**
 * The type of `CborPlutus`, whose functions read Plutus data for generated code. A function with a `rule` parameter
 * throws a mismatch that names that rule if the expected item is not next.
 */
export interface CursorPlutus {
  /** Returns the next constructor's index, rounded if it is not a safe integer, or -1 if no constructor is next. */
  peekIndex(cursor: CborCursor): number;
  /** Returns the next constructor's exact index without moving the cursor. Throws if no constructor is next. */
  exactIndex(cursor: CborCursor, rule: string): bigint;
  /** Consumes a constructor up to the array of its fields. Pass the result to `endConstructor`. */
  startConstructor(cursor: CborCursor, rule: string, index?: number): number | undefined;
  /** Leaves a constructor after its fields have been read. `outer` is the result of `startConstructor`. */
  endConstructor(cursor: CborCursor, rule: string, outer: number | undefined): void;
  /** Reads an integer or a bignum. */
  integer(cursor: CborCursor, rule: string): bigint;
  /** Reads a byte string and decodes it as UTF-8. */
  utf8(cursor: CborCursor, rule: string): string;
}

/** Given that tag 102 is next, returns a new cursor at its index, or `undefined` if the tag holds no array. */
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

/** The functions that code generated from a Plutus blueprint calls. */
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
