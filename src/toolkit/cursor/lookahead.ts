// Lookahead on a `CborReader`, and the error for an item that does not match a rule.
import { pluralize, quote } from '../../core/bytes/quote';
import { byteTable } from '../../core/bytes/ranges';
import { CborMajorType, Initial } from '../../core/format/enums';
import { CborContentException, CborException } from '../../core/format/errors';
import { atPlace } from '../../core/format/fault';
import { floatAt } from '../../core/format/float';
import { truncatedItem } from '../../core/format/grammar';
import {
  argumentAt,
  bigArgumentAt,
  bigIntegerAt,
  describe,
  HEAD_SIZE,
  integerAt,
  isFloat,
  isIndefinite,
  isInteger,
  majorOf,
} from '../../core/format/head';
import { contentLength, textAt } from '../../core/format/strings';
import { BYTES, bytesOf, ITEM_END, parseAt, PLACE, placeOf } from '../../core/reader/internal';
import { readerAt } from '../../core/reader/nested';
import type { CborReader } from '../../core/reader/reader';
import { endOf } from '../../core/reader/state';
import { Frames } from '../../core/scan/frames';
import { MAX_SHOWN_BYTES } from '../../core/scan/path';

/** The kind of the next item, or `end` if there is none. */
export type Next =
  | 'int'
  | 'bytes'
  | 'text'
  | 'array'
  | 'map'
  | 'tag'
  | 'float'
  | 'false'
  | 'true'
  | 'null'
  | 'undefined'
  | 'simple'
  | 'end';

const KINDS: readonly Next[] = ['int', 'int', 'bytes', 'text', 'array', 'map', 'tag', 'simple'];

export const KIND_OF = /* @__PURE__ */ byteTable((initial): Next => {
  if (isFloat(initial)) return 'float';
  return initial >= Initial.False && initial <= Initial.Undefined
    ? (describe(initial) as Next)
    : KINDS[majorOf(initial)];
});

/** The result of `nextInitial` when no item is next. It belongs to no major type. */
const NO_ITEM = 0x100;

const headCutShort = (reader: CborReader): Error => {
  const { bytes, offset, frames } = reader[PLACE]();
  return frames.explain(truncatedItem(bytes, offset, bytes.length), bytes);
};

/** Returns the next item's initial byte from `bytes`, the reader's input. Throws if its head is truncated. */
export const nextInitial = (reader: CborReader, bytes: Uint8Array): number => {
  if (!reader.hasNext()) return NO_ITEM;
  const { offset } = reader;
  const initial = bytes[offset];
  if (offset + HEAD_SIZE[initial] > bytes.length) throw headCutShort(reader);
  return initial;
};

/** Returns the kind of the next item. */
export const next = (reader: CborReader): Next => {
  const initial = nextInitial(reader, bytesOf(reader));
  return initial === NO_ITEM ? 'end' : KIND_OF[initial];
};

/** Returns the next integer, rounded if it is not a safe integer, or NaN if no integer is next. */
export const peekInt = (reader: CborReader): number => {
  const bytes = bytesOf(reader);
  return isInteger(nextInitial(reader, bytes)) ? integerAt(bytes, reader.offset) : NaN;
};

/** Returns the next tag's number, rounded if it is not a safe integer, or NaN if no tag is next. */
export const peekTag = (reader: CborReader): number => {
  const bytes = bytesOf(reader);
  return majorOf(nextInitial(reader, bytes)) === CborMajorType.Tag ? argumentAt(bytes, reader.offset) : NaN;
};

/** Returns the next text string, or `undefined` if none is next. */
export const peekText = (reader: CborReader): string | undefined =>
  next(reader) === 'text'
    ? parseAt(reader[PLACE](), reader[ITEM_END](), (bytes, start, end, settings) =>
        textAt(bytes, start, end, settings.replacesBadText),
      )
    : undefined;

/** Returns the length in bytes of the string that is next. Throws if the string is truncated. */
export const peekLength = (reader: CborReader): number => {
  const bytes = reader[BYTES]();
  const { offset } = reader;
  const length = argumentAt(bytes, offset);
  if (!isIndefinite(bytes[offset]) && offset + HEAD_SIZE[bytes[offset]] + length <= bytes.length) return length;
  reader[ITEM_END]();
  return contentLength(bytes, offset);
};

/** Returns a clone of the reader. If an array or a map is next, the clone has entered it. */
export const inside = (reader: CborReader): CborReader => {
  const kind = next(reader);
  const clone = reader.clone();
  if (kind === 'array') clone.readStartArray();
  else if (kind === 'map') clone.readStartMap();
  return clone;
};

/** Describes the next item without looking inside it. It throws if that item is malformed or truncated. */
function describeNext(reader: CborReader): string {
  const { bytes, offset, frames } = reader[PLACE]();
  switch (next(reader)) {
    case 'end':
      return endOf(frames.kind);
    case 'int':
      return `${bigIntegerAt(bytes, offset)}`;
    case 'float':
      return `the float ${floatAt(bytes, offset)}`;
    case 'tag':
      return `tag ${bigArgumentAt(bytes, offset)}`;
    case 'bytes':
      return pluralize(peekLength(reader), 'byte');
    case 'text':
      return peekLength(reader) > MAX_SHOWN_BYTES ? `a text of ${peekLength(reader)} bytes` : quote(peekText(reader)!);
    default:
      return describe(bytes[offset]);
  }
}

/**
 * The tag of a Plutus constructor in its general form, `102([index, fields])`. The other constructor tags encode the
 * index in the tag number.
 */
export const GENERAL_CONSTRUCTOR_TAG = 102;

/**
 * Describes the item that follows the next head, or returns `undefined` if no readable item does. It uses a separate
 * reader with no conformance mode, and drops that reader's errors, so that they cannot replace the one being reported.
 */
function describeAfterHead(reader: CborReader, describeItem: (reader: CborReader) => string): string | undefined {
  const { bytes, offset, settings } = reader[PLACE]();
  const frames = new Frames(offset + HEAD_SIZE[bytes[offset]], settings.maxDepth);
  const ahead = readerAt(bytes, frames, { ...settings, mode: undefined });
  try {
    return ahead.hasNext() ? describeItem(ahead) : undefined;
  } catch (error) {
    if (error instanceof CborException) return undefined;
    throw error;
  }
}

/** Describes the next item, and adds an array's first item or a map's first key, since those often decide a choice. */
function describeWithFirst(reader: CborReader): string {
  const { bytes, offset } = reader[PLACE]();
  const kind = next(reader);
  const found = describeNext(reader);
  if (kind !== 'array' && kind !== 'map') return found;
  const isEmpty = isIndefinite(bytes[offset]) ? bytes[offset + 1] === Initial.Break : argumentAt(bytes, offset) === 0;
  if (isEmpty) return `an empty ${kind}`;
  const first = describeAfterHead(reader, describeNext);
  return first ? `${found} that starts with ${first}` : found;
}

/** Describes what was found in place of the expected item. */
function describeFound(reader: CborReader): string {
  const found = describeWithFirst(reader);
  const content = peekTag(reader) === GENERAL_CONSTRUCTOR_TAG && describeAfterHead(reader, describeWithFirst);
  return content ? `${found} around ${content}` : found;
}

/** Returns the error for the next item, where `rule` expects something else. */
export function mismatch(reader: CborReader, rule: string, expected: string): CborContentException {
  const offset = placeOf(reader).frames.offsetOf(reader.offset);
  const { path } = reader;
  const message = `${rule}: expected ${expected}, found ${describeFound(reader)} ${atPlace(offset, path)}`;
  return new CborContentException(message, 'non-conforming', offset, path);
}
