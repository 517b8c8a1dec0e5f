// Reading the content of a byte string as CBOR, with errors placed in the input around it.
import { countUpTo } from '../bytes/ranges';
import { Fault } from '../format/fault';
import { HEAD_SIZE, isIndefinite } from '../format/head';
import { bytesAt, forEachChunk } from '../format/strings';
import { checkFunction } from '../reader/arguments';
import { ADVANCE, ITEM_END, parseAt, PLACE, type Place, placeOf } from '../reader/inside';
import { readerAt, requireState } from '../reader/nested';
import type { CborReader } from '../reader/reader';
import { States } from '../reader/state';
import { Frames, type Host } from '../scan/frames';
import type { ReadItem } from './callback';
import { readOnlyItem } from './decode-with';

/** Chunks must be joined to be read, so chunked strings inside each other would cost the square of their size. */
export const MOST_JOINS = 16;

export const tooManyJoins = (at: number): Fault =>
  new Fault('too-deep', `at most ${MOST_JOINS} chunked strings inside each other`, 'more', at);

/** From an index in the joined content of the chunked string at `at` to its offset. Its end is at the break. */
export function offsetsInChunks(bytes: Uint8Array, at: number): (index: number) => number {
  /** For each chunk, and then the break: the index of its first byte, and the offset of that. */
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
    const chunk = countUpTo(indexes, index) - 1;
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
    // Left until it was needed, the path would be found by recursion through every host around this one.
    if (outer) this.path();
  }

  path(): string {
    return (this.#path ??= this.#frames.pathAt(this.#bytes, Infinity));
  }
}

/**
 * A reader over the content of the byte string from `at` to `end`, which is or ends the item at `place`. The string
 * counts as one level of depth. It throws a `Fault`.
 */
export function readerInside({ bytes, frames, settings }: Place, at: number, end: number): CborReader {
  frames.checkDepth(at);
  const host = new StringHost(bytes, frames, at);
  if (host.joins > MOST_JOINS) throw tooManyJoins(at);
  // Without chunks the content is read where it lies, and offsets stay what they are.
  const content = isIndefinite(bytes[at]) ? bytesAt(bytes, at, end, true) : bytes.subarray(0, end);
  const start = isIndefinite(bytes[at]) ? 0 : at + HEAD_SIZE[bytes[at]];
  return readerAt(content, new Frames(start, settings.maxDepth, host), settings);
}

/** Takes the byte string that is next, and gives a reader over its content. */
export function takeEmbedding(reader: CborReader): CborReader {
  const place = reader[PLACE]();
  const end = reader[ITEM_END]();
  const inner = parseAt(place, end, (_, start) => readerInside(place, start, end));
  reader[ADVANCE](end);
  return inner;
}

/** Takes the next item, and returns what `read` makes of the one inside the byte string that `stringAt` finds in it. */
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
 * Reads a byte string with no tag, and returns what `read` makes of the one item inside it. `read` gets a reader of its
 * own, with the same limits and mode, whose errors have their offset and path in the outer input.
 * @throws CborContentException `truncated` or `trailing-bytes` unless it holds exactly one item, and what
 *   `readByteString` and `read` may
 * @throws CborInvalidOperationException `invalid-state` if `read` does not take that item
 */
export function readInside<T>(reader: CborReader, read: (reader: CborReader) => T): T {
  requireState(reader, States.Bytes, 'a byte string');
  return readContent(reader, read, (_, start) => start);
}
