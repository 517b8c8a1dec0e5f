// `--path`: finding one item inside another without holding either.
import { CborMajorType } from '../format/enums';
import { bigIntegerAt, HEAD_SIZE, isInteger, isString, majorOf } from '../format/head';
import { toHex } from '../format/hex';
import { quote } from '../format/quote';
import { bytesAt } from '../format/strings';
import { CborReaderState } from '../reader/state';
import type { CborStreamReader } from '../stream/stream-reader';
import { Failure, Status } from './failure';

/** One part of a path. In double quotes it is a text key only, and may hold a slash. */
export interface Step {
  readonly name: string;
  readonly isQuoted: boolean;
}

/** The steps of a path, or nothing if it is not one. The first and last slash are optional. */
export function parsePath(path: string): Step[] | undefined {
  const steps: Step[] = [];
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

function isKey(key: Uint8Array, { name, isQuoted }: Step): boolean {
  let at = 0;
  while (majorOf(key[at]) === CborMajorType.Tag) at += HEAD_SIZE[key[at]];
  if (isInteger(key[at])) return !isQuoted && `${bigIntegerAt(key, at)}` === name;
  if (!isString(key[at])) return false;
  const content = bytesAt(key, at, key.length, true);
  if (majorOf(key[at]) === CborMajorType.Utf8String) return Buffer.from(name).equals(content);
  return (
    !isQuoted && 2 * content.length < name.length && `h'${toHex(content, 0, content.length)}'` === name.toLowerCase()
  );
}

/** Moves to the item that a step names in the open map, and says whether there is one. */
async function findKey(stream: CborStreamReader, step: Step): Promise<boolean> {
  while (await stream.hasNext()) {
    if (isKey(await stream.readEncodedValue(), step)) return true;
    await stream.skipValue();
  }
  return false;
}

/** The same in the open array. */
async function findIndex(stream: CborStreamReader, { name, isQuoted }: Step): Promise<boolean> {
  if (isQuoted || !/^\d+$/.test(name)) return false;
  for (let index = 0; index < Number(name) && (await stream.hasNext()); index++) await stream.skipValue();
  return stream.hasNext();
}

/** Calls `use` with the stream at the item that `path` names in the next item, then passes over the rest of that. */
export async function select(stream: CborStreamReader, path: Step[], use: () => Promise<void>): Promise<void> {
  const opened: CborReaderState[] = [];
  for (const step of path) {
    while ((await stream.peekState()) === CborReaderState.Tag) await stream.readTag();
    const { offset } = stream;
    const state = await stream.peekState();
    let reason: string | undefined;
    if (state === CborReaderState.StartArray) {
      await stream.readStartArray();
      if (!(await findIndex(stream, step))) reason = `the array at byte ${offset} has no index ${quote(step.name)}`;
    } else if (state === CborReaderState.StartMap) {
      await stream.readStartMap();
      if (!(await findKey(stream, step))) reason = `the map at byte ${offset} has no key ${quote(step.name)}`;
    } else {
      reason = `the item at byte ${offset} is not an array or a map`;
    }
    opened.push(state);
    if (reason) {
      const names = path.slice(0, opened.length).map(({ name }) => quote(name).slice(1, -1));
      throw new Failure(Status.BadData, `nothing at /${names.join('/')}: ${reason}`);
    }
  }
  await use();
  for (const state of opened.reverse()) {
    while (await stream.hasNext()) await stream.skipValue();
    await (state === CborReaderState.StartArray ? stream.readEndArray() : stream.readEndMap());
  }
}
