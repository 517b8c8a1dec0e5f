import { Fault } from '../format/fault';
import { PLACE } from '../reader/inside';
import type { CborReader } from '../reader/reader';

/** A user's function that reads an item. */
export type ReadItem<T> = (reader: CborReader) => T;

function misread(reader: CborReader, found: string): Error {
  const { bytes, offset, frames } = reader[PLACE]();
  return frames.explain(new Fault('invalid-state', 'a callback that reads one whole item', found, offset), bytes);
}

/** Calls `read`, and throws `invalid-state` unless it took from one to `most` whole items of the current container. */
export function callOnItem<T>(reader: CborReader, read: ReadItem<T>, most = Infinity): T {
  const { depth, left } = reader[PLACE]().frames;
  const value = read(reader);
  const { offset, frames } = reader[PLACE]();
  if (frames.depth > depth) throw misread(reader, 'one that left a container open');
  if (frames.depth < depth) throw misread(reader, 'one that left the container');
  if (frames.left >= left) throw misread(reader, 'one that took none');
  if (left - frames.left > most || offset !== frames.itemStart) throw misread(reader, 'one that took more');
  return value;
}
