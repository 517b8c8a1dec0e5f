// Readers over a part of another reader's input, and checks on what a reader has next.
import { Guard } from '../conformance/guard';
import { truncatedItem } from '../format/grammar';
import { Frames } from '../scan/frames';
import { PLACE, placeOf, RESUME } from './internal';
import { NO_TAG_READ } from './last-read';
import type { Settings } from './options';
import { CborReader } from './reader';
import { isIn, type States, unexpected } from './state';

/** Returns a reader that starts at the position of `frames`, which must have no open container. */
export const readerAt = (bytes: Uint8Array, frames: Frames, settings: Settings): CborReader => {
  const reader = new CborReader(bytes);
  const guard = settings.mode && new Guard(settings.mode, frames);
  reader[RESUME]({ offset: frames.itemStart, frames, settings, guard, lastTag: NO_TAG_READ });
  return reader;
};

/**
 * Returns a separate reader for the next item of `reader`, with other settings. Their `maxDepth` counts from that item,
 * and the depth limit of `reader` still applies. Errors have their offset and path in the whole input.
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

/** Throws the error that a typed read would, unless the reader's state is one of `states`. */
export const requireState = (reader: CborReader, states: States, expected: string): void => {
  const { bytes, offset, frames } = placeOf(reader);
  const state = reader.peekState();
  if (isIn(state, states)) return;
  throw frames.explain(unexpected(expected, state, frames, bytes, offset), bytes);
};

/** Throws `truncated` if the reader has no next item. It is for an input that should be exactly one item. */
export const requireItem = (reader: CborReader): void => {
  if (reader.hasNext()) return;
  const { bytes, offset, frames } = reader[PLACE]();
  throw frames.explain(truncatedItem(bytes, offset, offset), bytes);
};
