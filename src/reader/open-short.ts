// A second copy of how the reader enters a container, for speed; tests/properties holds the two together.
import { CborAdditionalInfo } from '../format/enums';
import { FrameKind, type Frames, UNCOUNTED } from '../format/frames';
import { infoOf } from '../format/head';

/** Opens a frame for the array or map at `at` if its head is one byte and nothing is wrong, and says whether it did. */
export const openShort = (frames: Frames, bytes: Uint8Array, at: number, kind: FrameKind): boolean => {
  const info = infoOf(bytes[at]);
  let items: number = UNCOUNTED;
  if (info < CborAdditionalInfo.Additional8BitData) items = kind === FrameKind.Map ? 2 * info : info;
  else if (info !== CborAdditionalInfo.IndefiniteLength) return false;
  if (items >= bytes.length - at || frames.depth >= frames.depthLimit) return false;
  frames.open(kind, items, at + 1);
  return true;
};
