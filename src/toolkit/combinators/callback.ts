import { Fault } from '../../core/format/fault';
import { explain, FRAMES } from '../../core/reader/internal';
import type { CborReader } from '../../core/reader/reader';

/** A function that reads the next item from a `CborReader` and returns its value. */
export type ReadItem<T> = (reader: CborReader) => T;

const badCallback = (reader: CborReader, found: string): Error =>
  explain(reader, new Fault('invalid-state', 'a callback that reads one whole item', found, reader.offset));

/** Calls `read`, and throws `invalid-state` unless it consumed from 1 to `maxItems` items of the current container. */
export const callOnItem = <T>(reader: CborReader, read: ReadItem<T>, maxItems = Infinity): T => {
  const { depth, left } = reader[FRAMES]();
  const value = read(reader);
  // `seek` replaces the reader's frames, so they have to be fetched again.
  const frames = reader[FRAMES]();
  if (frames.depth > depth) throw badCallback(reader, 'one that left a container open');
  if (frames.depth < depth) throw badCallback(reader, 'one that left the container');
  if (frames.left >= left) throw badCallback(reader, 'one that took none');
  if (left - frames.left > maxItems || reader.offset !== frames.itemStart) {
    throw badCallback(reader, 'one that took more');
  }
  return value;
};
