// `--path`: finds an item inside a root item, without buffering the root item.
import { hexOf } from '../core/bytes/hex';
import { quote } from '../core/bytes/quote';
import { readerInside } from '../toolkit/combinators/embedding';
import { isKey } from '../toolkit/combinators/seek';
import { CborMajorType } from '../core/format/enums';
import { majorOf, untagged } from '../core/format/head';
import { bytesAt } from '../core/format/strings';
import { ITEM_END, parseAt, PLACE } from '../core/reader/internal';
import { CborReader } from '../core/reader/reader';
import { CborReaderState, isIn, States } from '../core/reader/state';
import { isOneItem } from '../core/scan/well-formed';
import { READ_AS_READER, SKIP_TAG } from '../toolkit/stream/internal';
import type { CborStreamReader } from '../toolkit/stream/stream-reader';
import { CommandError, Status } from './status';

/** One step of a path. A step in double quotes matches only a text key, and may contain a slash. */
export interface PathStep {
  readonly name: string;
  readonly isQuoted: boolean;
}

/** The input stream or, once a path has stepped into a byte string, a reader over that string's content. */
export type AnyReader = CborStreamReader | CborReader;

/** Parses a path into its steps, or returns `undefined` if it is invalid. Leading and trailing slashes are optional. */
export function parsePath(path: string): PathStep[] | undefined {
  const steps: PathStep[] = [];
  const step = /("(?:[^"\\]|\\.)*"|[^/"][^/]*)(?:\/|$)/y;
  for (step.lastIndex = path.startsWith('/') ? 1 : 0; step.lastIndex < path.length;) {
    const text = step.exec(path)?.[1];
    if (text === undefined) return undefined;
    const isQuoted = text.startsWith('"');
    try {
      steps.push({ name: isQuoted ? JSON.parse(text) : text, isQuoted });
    } catch {
      return undefined;
    }
  }
  return steps;
}

/**
 * Returns whether an encoded map key matches a step, by the rules of `seek`. Shell arguments have no types, so an
 * unquoted step can also match an integer or a byte string.
 */
function matchesKey(key: Uint8Array, { name, isQuoted }: PathStep): boolean {
  if (isKey(key, 0, key.length, name)) return true;
  if (isQuoted) return false;
  if (/^(0|-?[1-9]\d*)$/.test(name)) return isKey(key, 0, key.length, BigInt(name));
  const at = untagged(key, 0);
  if (majorOf(key[at]) !== CborMajorType.ByteString) return false;
  const content = bytesAt(key, at, key.length, true);
  return 2 * content.length < name.length && `h'${hexOf(content, 0, content.length)}'` === name.toLowerCase();
}

/** Enters the next map and moves to the value of the key that the step names. Returns whether that key exists. */
async function findKey(source: AnyReader, step: PathStep): Promise<boolean> {
  for (await source.readStartMap(); await source.hasNext(); await source.skipValue()) {
    if (matchesKey(await source.readEncodedValue(), step)) return true;
  }
  return false;
}

/** Enters the next array and moves to the index that the step names. Returns whether that index exists. */
async function findIndex(source: AnyReader, { name, isQuoted }: PathStep): Promise<boolean> {
  await source.readStartArray();
  if (isQuoted || !/^\d+$/.test(name)) return false;
  for (let index = 0; index < Number(name) && (await source.hasNext()); index++) await source.skipValue();
  return source.hasNext();
}

/** Returns a `CborReader` at the next item. If `source` is a stream, that item is consumed from it. */
export async function readerOf(source: AnyReader): Promise<CborReader> {
  return source instanceof CborReader ? source : source[READ_AS_READER]();
}

/** Returns a reader over the content of the next byte string, if that content is exactly one item. */
async function stepInside(source: AnyReader): Promise<CborReader | undefined> {
  const reader = await readerOf(source);
  const place = reader[PLACE]();
  return parseAt(place, reader[ITEM_END](), (_, start, end, { maxDepth }) => {
    const inner = readerInside(place, start, end);
    const { bytes, offset } = inner[PLACE]();
    return isOneItem(bytes, offset, bytes.length, maxDepth) ? inner : undefined;
  });
}

/**
 * Skips tags, and steps into byte strings that contain one item. Returns the source that it ends up in, with the state
 * and the offset of the next item there.
 */
async function lookThrough(from: AnyReader): Promise<{ source: AnyReader; state: CborReaderState; offset: number }> {
  for (let source = from; ;) {
    while ((await source.peekState()) === CborReaderState.Tag) {
      await (source instanceof CborReader ? source.readBigTag() : source[SKIP_TAG]());
    }
    const state = await source.peekState();
    const offset = source instanceof CborReader ? source[PLACE]().frames.offsetOf(source.offset) : source.offset;
    const inner = isIn(state, States.Bytes) ? await stepInside(source) : undefined;
    if (!inner) return { source, state, offset };
    source = inner;
  }
}

/**
 * Calls `use` with a source that is at the item which `path` selects in the next root item. Then skips the rest of the
 * root item.
 */
export async function select(
  stream: CborStreamReader,
  path: PathStep[],
  use: (source: AnyReader) => Promise<void>,
): Promise<void> {
  const openInStream: CborReaderState[] = [];
  let source: AnyReader = stream;
  for (const [index, step] of path.entries()) {
    const next = await lookThrough(source);
    const { state, offset } = next;
    source = next.source;
    let reason: string | undefined;
    if (state === CborReaderState.StartArray) {
      if (!(await findIndex(source, step))) reason = `the array at byte ${offset} has no index ${quote(step.name)}`;
    } else if (state === CborReaderState.StartMap) {
      if (!(await findKey(source, step))) reason = `the map at byte ${offset} has no key ${quote(step.name)}`;
    } else {
      reason = `the item at byte ${offset} is not an array or a map`;
    }
    if (reason) {
      const names = path.slice(0, index + 1).map(({ name }) => quote(name).slice(1, -1));
      throw new CommandError(Status.BadData, `nothing at /${names.join('/')}: ${reason}`);
    }
    if (source === stream) openInStream.push(state);
  }
  await use(source);
  for (const state of openInStream.reverse()) {
    while (await stream.hasNext()) await stream.skipValue();
    await (state === CborReaderState.StartArray ? stream.readEndArray() : stream.readEndMap());
  }
}
