// `--path`: finding one item inside another without holding either.
import { hexOf } from '../bytes/hex';
import { quote } from '../bytes/quote';
import { readerInside } from '../compose/embedding';
import { isKey } from '../compose/seek';
import { CborMajorType } from '../format/enums';
import { majorOf, untagged } from '../format/head';
import { bytesAt } from '../format/strings';
import { ITEM_END, parseAt, PLACE } from '../reader/inside';
import { CborReader } from '../reader/reader';
import { CborReaderState, isIn, States } from '../reader/state';
import { isOneItem } from '../scan/whole';
import { SKIP_TAG, TAKE_READER } from '../stream/inside';
import type { CborStreamReader } from '../stream/stream-reader';
import { CommandError, Status } from './status';

/** One part of a path. In double quotes it is a text key only, and may hold a slash. */
export interface PathPart {
  readonly name: string;
  readonly isQuoted: boolean;
}

/** The stream, or once a path has stepped into a byte string, a reader over its content. */
export type AnyReader = CborStreamReader | CborReader;

/** The steps of a path, or nothing if it is not one. The first and last slash are optional. */
export function parsePath(path: string): PathPart[] | undefined {
  const steps: PathPart[] = [];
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

/** The rules of `seek`. The shell has no types, so a step without quotes may also be an integer or a byte string. */
function isNamed(key: Uint8Array, { name, isQuoted }: PathPart): boolean {
  if (isKey(key, 0, key.length, name)) return true;
  if (isQuoted) return false;
  if (/^(0|-?[1-9]\d*)$/.test(name)) return isKey(key, 0, key.length, BigInt(name));
  const at = untagged(key, 0);
  if (majorOf(key[at]) !== CborMajorType.ByteString) return false;
  const content = bytesAt(key, at, key.length, true);
  return 2 * content.length < name.length && `h'${hexOf(content, 0, content.length)}'` === name.toLowerCase();
}

/** Enters a map, moves to the item that a step names, and says whether there is one. */
async function findKey(source: AnyReader, step: PathPart): Promise<boolean> {
  for (await source.readStartMap(); await source.hasNext(); await source.skipValue()) {
    if (isNamed(await source.readEncodedValue(), step)) return true;
  }
  return false;
}

/** The same for an array. */
async function findIndex(source: AnyReader, { name, isQuoted }: PathPart): Promise<boolean> {
  await source.readStartArray();
  if (isQuoted || !/^\d+$/.test(name)) return false;
  for (let index = 0; index < Number(name) && (await source.hasNext()); index++) await source.skipValue();
  return source.hasNext();
}

/** A reader at the next item, which is taken if it is in a stream. */
export async function readerOf(source: AnyReader): Promise<CborReader> {
  return source instanceof CborReader ? source : source[TAKE_READER]();
}

/** A reader over the content of the byte string that is next, if that is one item. */
async function stepInside(source: AnyReader): Promise<CborReader | undefined> {
  const reader = await readerOf(source);
  const place = reader[PLACE]();
  return parseAt(place, reader[ITEM_END](), (_, start, end, { maxDepth }) => {
    const inner = readerInside(place, start, end);
    const { bytes, offset } = inner[PLACE]();
    return isOneItem(bytes, offset, bytes.length, maxDepth) ? inner : undefined;
  });
}

/** Passes tags and byte strings that hold an item, and says where that ends up and what is next there. */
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

/** Calls `use` with a reader at the item that `path` names in the next item, then passes over the rest of that. */
export async function select(
  stream: CborStreamReader,
  path: PathPart[],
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
