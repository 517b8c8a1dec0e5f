// A cursor keeps no frames, so it cannot say where it is. It throws a `Failure`, which is cheap to make and to drop. Only
// for the one that reaches the caller does a reader walk up to its place, to find the path and the words.
import { takeEmbedding } from '../compose/embedding';
import type { CborErrorCode } from '../format/errors';
import type { Fault } from '../format/fault';
import { ITEM_END, PLACE } from '../reader/inside';
import { readerAt } from '../reader/nested';
import type { Settings } from '../reader/options';
import type { CborReader } from '../reader/reader';
import { CborReaderState } from '../reader/state';
import { Frames } from '../scan/frames';
import { explainInside } from '../scan/scanner';
import { mismatch } from './look';
import { MOST_NAMED, oneOf } from './messages';

/** A place in some bytes. The end of an array has the offset of what follows it, and `levels` tells the two apart. */
export interface Position {
  readonly offset: number;
  /** How many more containers may be opened. */
  readonly levels: number;
}

/** Throws or returns the public error, given a reader that stands where the failure was. */
export type Explain = (reader: CborReader) => unknown;

/** The string whose content a cursor reads. */
export interface Opening extends Position {
  readonly source: Source;
  /** Content that was decoded from text has no offsets of its own, so this is the error for any failure in it. */
  readonly explain: Explain | undefined;
}

/** What a cursor reads: the caller's input, or the content of a string. */
export interface Source {
  readonly bytes: Uint8Array;
  readonly start: number;
  readonly end: number;
  readonly settings: Settings;
  /** The caller's reader, which stands at `start`, if there is one. */
  readonly reader: CborReader | undefined;
  readonly opening: Opening | undefined;
  /** For a copy, such as of chunks joined: where it was made from in the caller's input, and of how many copies. */
  readonly base: number;
  readonly copies: number;
}

export class Failure {
  /** Of the failures of a choice, that with the greatest rank is the one to report. */
  readonly rank: number;
  /** Ill-formed data fails an alternative as a mismatch does. A limit fails them all: what lies beyond might match. */
  readonly isFatal: boolean;

  constructor(
    readonly source: Source,
    readonly position: Position,
    readonly explain: Explain,
    code: CborErrorCode = 'non-conforming',
    blamed = position.offset,
  ) {
    // At one offset, data that is at fault whatever the schema says more than data that does not match.
    this.rank = 2 * (source.base + blamed) + (code === 'non-conforming' ? 0 : 1);
    this.isFatal = code === 'too-deep' || code === 'too-large';
  }
}

/** What is next is not what `rule` expects. If it has been read up to `end`, the mode has its say first. */
export const asMismatch =
  (rule: string, expected: string, end = 0): Explain =>
  (reader) => {
    const { bytes, guard } = reader[PLACE]();
    guard?.pass(bytes, end);
    return mismatch(reader, rule, expected);
  };

/** The failure of an item that is none of `expected`. It has no `rule` while it speaks for the alternatives of several. */
export class Mismatch extends Failure {
  constructor(
    source: Source,
    position: Position,
    readonly rule: string | undefined,
    readonly expected: readonly string[],
    readonly end: number,
  ) {
    super(source, position, (reader) => {
      const names = expected.length > MOST_NAMED ? [...expected.slice(0, MOST_NAMED - 1), 'others'] : expected;
      return asMismatch(rule!, oneOf(names), end)(reader);
    });
  }

  /** The same place, with other words. */
  with(rule: string | undefined, expected = this.expected): Mismatch {
    return new Mismatch(this.source, this.position, rule, expected, this.end);
  }
}

/** Of two failures, the one that got further. Two mismatches at one place become one that names what both expected. */
export function further(earlier: Failure | undefined, later: Failure): Failure {
  if (!earlier || later.rank > earlier.rank) return later;
  const isTie = later.rank === earlier.rank && later.position.levels === earlier.position.levels;
  if (!isTie || !(earlier instanceof Mismatch) || !(later instanceof Mismatch)) return earlier;
  const added =
    earlier.expected.length > MOST_NAMED ? [] : later.expected.filter((each) => !earlier.expected.includes(each));
  if (added.length === 0) return earlier;
  return earlier.with(earlier.rule === later.rule ? earlier.rule : undefined, [...earlier.expected, ...added]);
}

/** A fault of the head that is next. */
export const asFault =
  (fault: Fault): Explain =>
  (reader) => {
    const { bytes, frames } = reader[PLACE]();
    return frames.explain(fault, bytes);
  };

/** A fault anywhere in the item that is next. What is ill-formed or against the mode comes first, as in `readValue`. */
export const asFaultInside =
  (fault: Fault): Explain =>
  (reader) => {
    const { bytes, offset, frames } = reader[PLACE]();
    reader[ITEM_END]();
    return explainInside(fault, frames, bytes, offset);
  };

/** On the way, the reader's mode refuses whatever comes before the position and does not conform. */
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
  const openings: Opening[] = [];
  let { source } = failure;
  for (; source.opening; source = source.opening.source) openings.push(source.opening);
  const { bytes, start, settings } = source;
  let reader = source.reader?.clone() ?? readerAt(bytes, new Frames(start, settings.maxDepth), settings);
  for (const opening of openings.reverse()) {
    walkTo(reader, opening);
    if (opening.explain) return opening.explain(reader);
    reader = takeEmbedding(reader);
  }
  walkTo(reader, failure.position);
  return failure.explain(reader);
}
