// Readers over a part of some other input.
import { Guard } from '../conformance/guard';
import { cutShort } from '../format/grammar';
import type { Frames } from '../scan/frames';
import { PLACE, RESUME } from './inside';
import type { Settings } from './options';
import { CborReader } from './reader';

/** A reader that starts where `frames` stand, which is at their root. */
export const readerAt = (bytes: Uint8Array, frames: Frames, settings: Settings): CborReader => {
  const reader = new CborReader(bytes);
  const guard = settings.mode && new Guard(settings.mode, frames);
  reader[RESUME]({ offset: frames.itemStart, frames, settings, guard });
  return reader;
};

/** Throws `truncated` if a reader whose input should be one item has none. */
export const requireItem = (reader: CborReader): void => {
  if (reader.hasNext()) return;
  const { bytes, offset, frames } = reader[PLACE]();
  throw frames.explain(cutShort(bytes, offset, offset), bytes);
};
