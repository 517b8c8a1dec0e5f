import { CborStreamReader } from 'cbor-reader';
import { facts, hex } from './helpers';

/** The bytes cut at the given sizes, used over and over. The source writes every piece into one buffer. */
export function* cut(data, sizes) {
  const buffer = new Uint8Array(Math.max(...sizes));
  for (let at = 0, i = 0; at < data.length;) {
    const piece = data.subarray(at, (at += sizes[i++ % sizes.length]));
    buffer.set(piece);
    yield buffer.subarray(0, piece.length);
  }
}

/** The hex of each item that a stream gives, then the facts of its error, if any. */
export async function taken(source, options?) {
  const items = [];
  const ending = [];
  try {
    for await (const item of new CborStreamReader(source, options)) items.push(item);
  } catch (error) {
    ending.push(facts(error));
  }
  return [...items.map(hex), ...ending];
}

/** Where each item that a stream skips ends, then the facts of its error, if any. */
export async function skipped(source, options?) {
  const stream = new CborStreamReader(source, options);
  const ends = [];
  try {
    while (await stream.hasNext()) {
      await stream.skipValue();
      ends.push(stream.offset);
    }
  } catch (error) {
    ends.push(facts(error));
  }
  return ends;
}
