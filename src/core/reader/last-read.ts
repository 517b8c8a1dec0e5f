// Where the last read started, for `failLast`. It is worked out on demand from the frames and the offset of the last
// tag, so that reading an item has nothing extra to record.
import { FrameKind } from '../format/grammar';
import { HEAD_SIZE, untagged } from '../format/head';
import type { Frames } from '../scan/frames';
import { extendPath } from '../scan/path';
import { NO_FLOOR, scan } from '../scan/scanner';
import type { Place } from './internal';

/** The value of `lastTag` in a reader that has not read a tag. */
export const NO_TAG_READ = -1;

/** Returns the frames as they were just before the innermost container was entered. */
const outside = (frames: Frames): Frames => {
  const outer = frames.copy();
  outer.close();
  return outer;
};

/** Returns the offset of the tag, item or container that was read last, or the current offset before any read. */
export const offsetOfLast = ({ bytes, offset, frames, lastTag }: Place): number => {
  if (offset > frames.itemStart) return lastTag;
  if (!frames.consumed) return frames.depth ? untagged(bytes, outside(frames).itemStart) : offset;
  // The item's tags count as part of it, unless they were consumed by reads of their own.
  const start = frames.previous;
  return lastTag < start ? start : Math.min(lastTag + HEAD_SIZE[bytes[lastTag]], untagged(bytes, start));
};

/** Returns the path of what was read last, which starts at `at`. The path of the root item is empty. */
export const pathOfLast = ({ bytes, offset, frames }: Place, at: number): string => {
  const nextPath = frames.pathAt(bytes, offset);
  if (offset > frames.itemStart || !frames.depth) return nextPath;
  const outer = outside(frames);
  if (frames.kind === FrameKind.Array && frames.consumed) {
    const arrayPath = outer.pathAt(bytes, offset);
    // The two paths are equal if the array is inside a map's key, where paths stop.
    return arrayPath === nextPath ? arrayPath : extendPath(arrayPath, `${frames.consumed - 1}`);
  }
  // The frames forget a key once its value has been read, so a map is scanned again to find it.
  scan(outer, { bytes, start: outer.itemStart, end: at, limit: Infinity }, NO_FLOOR);
  return outer.pathAt(bytes, at);
};
