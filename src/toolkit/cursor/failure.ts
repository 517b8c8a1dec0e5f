// A cursor keeps no stack of open containers, so it does not know the path of the current item. It throws a `Failure`,
// which is cheap to create and to discard. Only when a failure reaches the caller does a `CborReader` advance to the
// failure's position, to find the path and build the message.
import { consumeEmbedding } from '../combinators/embedding';
import type { CborErrorCode } from '../../core/format/errors';
import type { Fault } from '../../core/format/fault';
import { ITEM_END, PLACE } from '../../core/reader/internal';
import { readerAt } from '../../core/reader/nested';
import type { Settings } from '../../core/reader/options';
import type { CborReader } from '../../core/reader/reader';
import { CborReaderState } from '../../core/reader/state';
import { Frames } from '../../core/scan/frames';
import { explainInside } from '../../core/scan/scanner';
import { mismatch } from './lookahead';
import { MAX_LISTED_NAMES, oneOf } from './messages';

/** A position in the input. An array's end has the same offset as the item after it, so `levels` tells them apart. */
export interface Position {
  readonly offset: number;
  /** How many more containers may be opened. */
  readonly levels: number;
}

/** Throws or returns the public error, given a reader at the position of the failure. */
export type Explain = (reader: CborReader) => unknown;

/** The position of the string whose content a cursor reads. */
export interface EnclosingString extends Position {
  readonly source: Source;
  /**
   * Builds the error that replaces any failure inside the string. It is set for content that was decoded from text,
   * such as base64, because that content has no offsets in the input.
   */
  readonly explain: Explain | undefined;
}

/** What a cursor reads: the caller's input, or the content of a string. */
export interface Source {
  readonly bytes: Uint8Array;
  readonly start: number;
  readonly end: number;
  readonly settings: Settings;
  /** The caller's reader, if there is one. It is positioned at `start`. */
  readonly reader: CborReader | undefined;
  readonly parent: EnclosingString | undefined;
  /** If `bytes` is a copy, such as joined chunks, the offset in the caller's input that it was made from. */
  readonly base: number;
  /** How many nested copies lie between `bytes` and the caller's input. */
  readonly copies: number;
}

/** The internal error that a cursor throws. The function `explain` turns it into a public `CborException`. */
export class Failure {
  /**
   * A score that grows with the offset of the failure. When every alternative of a choice fails, the failure with the
   * highest rank is reported.
   */
  readonly rank: number;
  /**
   * Whether the failure ends the whole choice. Malformed data fails only one alternative, as a mismatch does. An
   * exceeded limit fails them all, because the data beyond the limit might have matched.
   */
  readonly isFatal: boolean;

  constructor(
    readonly source: Source,
    readonly position: Position,
    readonly explain: Explain,
    code: CborErrorCode = 'non-conforming',
    faultOffset = position.offset,
  ) {
    // At the same offset, data that is invalid under any schema outranks data that only fails to match this one.
    this.rank = 2 * (source.base + faultOffset) + (code === 'non-conforming' ? 0 : 1);
    this.isFatal = code === 'too-deep' || code === 'too-large';
  }
}

/**
 * Returns a function that builds the public error for an item that is not what `rule` expects. If the item has already
 * been read up to `end`, the conformance mode checks those bytes first, and its error takes precedence.
 */
export const asMismatch =
  (rule: string, expected: string, end = 0): Explain =>
  (reader) => {
    const { bytes, guard } = reader[PLACE]();
    guard?.validate(bytes, end);
    return mismatch(reader, rule, expected);
  };

/**
 * The failure for an item that matches none of the descriptions in `expected`. `rule` is `undefined` if this failure
 * was merged from the mismatches of different rules.
 */
export class Mismatch extends Failure {
  constructor(
    source: Source,
    position: Position,
    readonly rule: string | undefined,
    readonly expected: readonly string[],
    readonly end: number,
  ) {
    super(source, position, (reader) => {
      const names =
        expected.length > MAX_LISTED_NAMES ? [...expected.slice(0, MAX_LISTED_NAMES - 1), 'others'] : expected;
      return asMismatch(rule!, oneOf(names), end)(reader);
    });
  }

  /** Returns a mismatch at the same position, with another rule or other expectations. */
  with(rule: string | undefined, expected = this.expected): Mismatch {
    return new Mismatch(this.source, this.position, rule, expected, this.end);
  }
}

/** Returns the failure that got further. Two mismatches at one position are merged, to list what both expected. */
export function furthestOf(earlier: Failure | undefined, later: Failure): Failure {
  if (!earlier || later.rank > earlier.rank) return later;
  const isTie = later.rank === earlier.rank && later.position.levels === earlier.position.levels;
  if (!isTie || !(earlier instanceof Mismatch) || !(later instanceof Mismatch)) return earlier;
  const added =
    earlier.expected.length > MAX_LISTED_NAMES ? [] : later.expected.filter((each) => !earlier.expected.includes(each));
  if (added.length === 0) return earlier;
  return earlier.with(earlier.rule === later.rule ? earlier.rule : undefined, [...earlier.expected, ...added]);
}

/** Returns a function that builds the public error for a fault in the next head. */
export const asFault =
  (fault: Fault): Explain =>
  (reader) => {
    const { bytes, frames } = reader[PLACE]();
    return frames.explain(fault, bytes);
  };

/**
 * Returns a function that builds the public error for a fault anywhere in the next item. As in `readValue`, if the item
 * is also malformed or breaks the conformance mode, that error is reported instead.
 */
export const asFaultInside =
  (fault: Fault): Explain =>
  (reader) => {
    const { bytes, offset, frames } = reader[PLACE]();
    reader[ITEM_END]();
    return explainInside(fault, frames, bytes, offset);
  };

/** Advances a reader to a position. If anything before that breaks the reader's mode, the reader throws. */
function walkTo(reader: CborReader, { offset, levels }: Position): void {
  while (reader.offset < offset || reader[PLACE]().frames.levelsLeft < levels) {
    const state = reader.peekState();
    if (state === CborReaderState.StartArray) reader.readStartArray();
    else if (state === CborReaderState.EndArray) reader.readEndArray();
    else if (state === CborReaderState.StartMap) reader.readStartMap();
    else if (state === CborReaderState.EndMap) reader.readEndMap();
    else if (state === CborReaderState.Tag) reader.readBigTag();
    else reader.skipValue();
  }
}

/** Throws or returns the public error for a failure. */
export function explain(failure: Failure): unknown {
  const parents: EnclosingString[] = [];
  let { source } = failure;
  for (; source.parent; source = source.parent.source) parents.push(source.parent);
  const { bytes, start, settings } = source;
  let reader = source.reader?.clone() ?? readerAt(bytes, new Frames(start, settings.maxDepth), settings);
  for (const parent of parents.reverse()) {
    walkTo(reader, parent);
    if (parent.explain) return parent.explain(reader);
    reader = consumeEmbedding(reader);
  }
  walkTo(reader, failure.position);
  return failure.explain(reader);
}
