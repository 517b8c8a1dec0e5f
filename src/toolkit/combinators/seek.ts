import { decodeUtf8 } from '../../core/bytes/text';
import { CborMajorType } from '../../core/format/enums';
import { bigIntegerAt, HEAD_SIZE, isIndefinite, isInteger, majorOf, untagged } from '../../core/format/head';
import { contentLength, forEachChunk } from '../../core/format/strings';
import { badArgument } from '../../core/reader/arguments';
import { bytesOf, PLACE, RESUME } from '../../core/reader/internal';
import type { CborReader } from '../../core/reader/reader';
import { CborReaderState } from '../../core/reader/state';

/** An array index, or an integer or text key. */
export type Segment = number | bigint | string;

/** No UTF-16 code unit needs more bytes than this in UTF-8. */
export const MAX_BYTES_PER_CODE_UNIT = 3;

/** Returns the text of a well-formed text string, or `undefined` if the string or one of its chunks is not UTF-8. */
export function validTextAt(bytes: Uint8Array, at: number, end: number): string | undefined {
  if (!isIndefinite(bytes[at])) return decodeUtf8(bytes, at + HEAD_SIZE[bytes[at]], end);
  let text: string | undefined = '';
  forEachChunk(bytes, at, (chunk, chunkEnd) => {
    const piece = validTextAt(bytes, chunk, chunkEnd);
    text = text === undefined || piece === undefined ? undefined : text + piece;
  });
  return text;
}

/** Whether the well-formed key from `start` to `end` equals `step`, whatever its encoding and its tags. */
export function isKey(bytes: Uint8Array, start: number, end: number, step: Segment): boolean {
  const at = untagged(bytes, start);
  if (typeof step !== 'string') return isInteger(bytes[at]) && bigIntegerAt(bytes, at) === BigInt(step);
  if (majorOf(bytes[at]) !== CborMajorType.Utf8String) return false;
  const length = contentLength(bytes, at);
  if (length < step.length || length > MAX_BYTES_PER_CODE_UNIT * step.length) return false;
  return validTextAt(bytes, at, end) === step;
}

function enterArray(reader: CborReader, step: Segment): boolean {
  if (typeof step === 'string' || step < 0) return false;
  reader.readStartArray();
  for (let index = 0; index < step && reader.hasNext(); index++) reader.skipValue();
  return reader.hasNext();
}

function enterMap(reader: CborReader, step: Segment): boolean {
  const { bytes } = reader[PLACE]();
  for (reader.readStartMap(); reader.hasNext(); reader.skipValue()) {
    const start = reader.offset;
    reader.skipValue();
    if (isKey(bytes, start, reader.offset, step)) return reader.hasNext();
  }
  return false;
}

function enter(reader: CborReader, step: Segment): boolean {
  while (reader.peekState() === CborReaderState.Tag) reader.readBigTag();
  const state = reader.peekState();
  if (state === CborReaderState.StartArray) return enterArray(reader, step);
  return state === CborReaderState.StartMap && enterMap(reader, step);
}

const isStep = (step: unknown): boolean =>
  typeof step === 'string' || typeof step === 'bigint' || Number.isSafeInteger(step);

/**
 * Moves to the item at `path` inside the next one, and leaves the containers around it open. If there is no such item,
 * it returns `false` and does not move. It ignores tags, and uses the first key that matches.
 * @throws the errors of `skipValue` if the data on the way is bad. The reader does not move in that case either
 * @throws TypeError if `path` is not an array of integers and strings
 */
export function seek(reader: CborReader, path: readonly (number | bigint | string)[]): boolean {
  bytesOf(reader);
  if (!Array.isArray(path) || !Array.from(path).every(isStep)) {
    throw badArgument('path', 'an array of integers and strings');
  }
  const scout = reader.clone();
  const isFound = scout.hasNext() && path.every((step) => enter(scout, step));
  if (isFound) reader[RESUME](scout[PLACE]());
  return isFound;
}
