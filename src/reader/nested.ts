// Readers over a part of some other input.
import { Guard } from '../conformance/guard';
import { cutShort } from '../format/grammar';
import { describeAt } from '../format/head';
import { Frames } from '../scan/frames';
import { PLACE, placeOf, RESUME } from './inside';
import { NO_TAG_READ } from './last-read';
import type { Settings } from './options';
import { CborReader } from './reader';
import { isIn, type States, unexpected } from './state';

/** A reader that starts where `frames` stand, which is at their root. */
export const readerAt = (bytes: Uint8Array, frames: Frames, settings: Settings): CborReader => {
  const reader = new CborReader(bytes);
  const guard = settings.mode && new Guard(settings.mode, frames);
  reader[RESUME]({ offset: frames.itemStart, frames, settings, guard, lastTag: NO_TAG_READ });
  return reader;
};

/**
 * A reader at the item that is next in `reader`, which reads it by other settings. Their `maxDepth` counts from that item,
 * and the limit of `reader` holds too. Its errors are placed in the whole input.
 */
export const readerOfNext = (reader: CborReader, settings: Settings): CborReader => {
  const { bytes, offset, frames } = reader[PLACE]();
  const isTighter = settings.maxDepth < frames.levelsLeft;
  const host = {
    depth: isTighter ? 0 : frames.maxDepth - frames.levelsLeft,
    path: () => frames.pathAt(bytes, Infinity),
    offsetOf: (at: number) => frames.offsetOf(at),
  };
  return readerAt(bytes, new Frames(offset, isTighter ? settings.maxDepth : frames.maxDepth, host), settings);
};

/** Throws as a typed read does, unless what is next is one of `states`. */
export const requireState = (reader: CborReader, states: States, expected: string): void => {
  const { bytes, offset, frames } = placeOf(reader);
  const state = reader.peekState();
  if (isIn(state, states)) return;
  throw frames.explain(unexpected(expected, state, frames, bytes, offset, undefined, describeAt(bytes, offset)), bytes);
};

/** Throws `truncated` if a reader whose input should be one item has none. */
export const requireItem = (reader: CborReader): void => {
  if (reader.hasNext()) return;
  const { bytes, offset, frames } = reader[PLACE]();
  throw frames.explain(cutShort(bytes, offset, offset), bytes);
};
