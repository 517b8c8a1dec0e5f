// Reading the content of a byte string as CBOR, with errors reported at their position in the outer input.
import { countAtMost } from '../../core/bytes/ranges';
import { Fault } from '../../core/format/fault';
import { HEAD_SIZE, isIndefinite } from '../../core/format/head';
import { bytesAt, forEachChunk } from '../../core/format/strings';
import { checkFunction } from '../../core/reader/arguments';
import { ADVANCE, ITEM_END, parseAt, PLACE, type Place, placeOf } from '../../core/reader/internal';
import { readerAt, requireState } from '../../core/reader/nested';
import type { CborReader } from '../../core/reader/reader';
import { States } from '../../core/reader/state';
import { Frames, type Host } from '../../core/scan/frames';
import type { ReadItem } from './callback';
import { readOnlyItem } from './decode-with';

/**
 * How deeply chunked strings may be embedded in each other. Each one must be joined into a copy before it is read, so
 * unlimited nesting would take quadratic time.
 */
export const MAX_NESTED_JOINS = 16;

export const tooManyJoins = (at: number): Fault =>
  new Fault('too-deep', `at most ${MAX_NESTED_JOINS} chunked strings inside each other`, 'more', at);

/**
 * Returns a function that maps an index in the joined content of the chunked string at `at` to an offset in `bytes`.
 * The end of the content maps to the break.
 */
export function offsetsInChunks(bytes: Uint8Array, at: number): (index: number) => number {
  /** For each chunk, and then for the break: where it starts in the joined content, and where in `bytes`. */
  const indexes = [0];
  const offsets: number[] = [];
  let breakAt = at + 1;
  forEachChunk(bytes, at, (chunk, end) => {
    const start = chunk + HEAD_SIZE[bytes[chunk]];
    indexes.push(indexes[offsets.length] + end - start);
    offsets.push(start);
    breakAt = end;
  });
  offsets.push(breakAt);
  return (index) => {
    const chunk = countAtMost(indexes, index) - 1;
    return offsets[chunk] + index - indexes[chunk];
  };
}

class StringHost implements Host {
  readonly depth: number;
  readonly joins: number;
  readonly offsetOf: (offset: number) => number;
  readonly #bytes: Uint8Array;
  readonly #frames: Frames;
  #path: string | undefined;

  constructor(bytes: Uint8Array, frames: Frames, at: number) {
    const outer = frames.host;
    const isChunked = isIndefinite(bytes[at]);
    const outerOffsetOf = outer?.offsetOf ?? ((offset: number): number => offset);
    this.depth = (outer?.depth ?? 0) + frames.depth + 1;
    this.joins = (outer instanceof StringHost ? outer.joins : 0) + (isChunked ? 1 : 0);
    let unjoin: ((index: number) => number) | undefined;
    this.offsetOf = isChunked
      ? (index) => outerOffsetOf((unjoin ??= offsetsInChunks(bytes, at))(index))
      : outerOffsetOf;
    this.#bytes = bytes;
    this.#frames = frames.copy();
    // Computing a nested host's path lazily would recurse through every host around it, and could overflow the stack.
    if (outer) this.path();
  }

  path(): string {
    return (this.#path ??= this.#frames.pathAt(this.#bytes, Infinity));
  }
}

/**
 * Returns a reader over the content of the byte string from `at` to `end`. That string is the item at the given place,
 * or the content of that item's tags. It counts as one level of depth. This function may throw a `Fault`.
 */
export function readerInside({ bytes, frames, settings }: Place, at: number, end: number): CborReader {
  frames.checkDepth(at);
  const host = new StringHost(bytes, frames, at);
  if (host.joins > MAX_NESTED_JOINS) throw tooManyJoins(at);
  // A string without chunks is read in place, so offsets need no translation.
  const content = isIndefinite(bytes[at]) ? bytesAt(bytes, at, end, true) : bytes.subarray(0, end);
  const start = isIndefinite(bytes[at]) ? 0 : at + HEAD_SIZE[bytes[at]];
  return readerAt(content, new Frames(start, settings.maxDepth, host), settings);
}

/** Consumes the byte string that is next, and returns a reader over its content. */
export function consumeEmbedding(reader: CborReader): CborReader {
  const place = reader[PLACE]();
  const end = reader[ITEM_END]();
  const inner = parseAt(place, end, (_, start) => readerInside(place, start, end));
  reader[ADVANCE](end);
  return inner;
}

/**
 * Consumes the next item, which holds a byte string at the offset that `stringAt` returns. Returns the result of `read`
 * for the one item inside that string.
 */
export function readContent<T>(
  reader: CborReader,
  read: ReadItem<T>,
  stringAt: (bytes: Uint8Array, start: number) => number,
): T {
  const place = placeOf(reader);
  checkFunction('read', read);
  const end = reader[ITEM_END]();
  const inner = parseAt(place, end, (bytes, start) => readerInside(place, stringAt(bytes, start), end));
  const value = readOnlyItem(inner, read);
  reader[ADVANCE](end);
  return value;
}

/**
 * Reads an untagged byte string that contains one CBOR item, and returns the result of `read` for that item. `read`
 * gets a reader of its own, with the same limits and mode. Its errors have their offset and path in the outer input.
 * @throws CborContentException `truncated` or `trailing-bytes` unless the string holds exactly one item
 * @throws CborInvalidOperationException `invalid-state` if `read` does not consume that item
 * @throws the errors of `readByteString`, and whatever `read` throws
 */
export function readInside<T>(reader: CborReader, read: (reader: CborReader) => T): T {
  requireState(reader, States.Bytes, 'a byte string');
  return readContent(reader, read, (_, start) => start);
}
