// A stream's offsets count from the start of its window. These keep them right when the window moves on by `dropped`.
import type { Guard } from '../conformance/guard';
import { identifyKeys } from '../conformance/keys';
import { FrameKind, type Frames, isAtKey, Slot } from '../format/frames';
import { labelOf } from '../format/path';

/** Moves frames on, first noting how paths name each key that is about to be dropped. */
export function rebaseFrames(frames: Frames, bytes: Uint8Array, dropped: number): void {
  const { depth, saved } = frames;
  // Opening a frame puts the innermost one into `saved` with the others.
  frames.open(FrameKind.Array, 0, 0);
  for (let level = 0; level <= depth; level++) {
    const own = level * Slot.Size;
    const kind = saved[own + Slot.Kind];
    const key = saved[own + (isAtKey(kind, saved[own + Slot.Left]) ? Slot.Current : Slot.Previous)];
    if (kind === FrameKind.Map && key >= 0 && key < dropped) (frames.labels ??= [])[own] = labelOf(bytes, key);
    saved[own + Slot.Previous] -= dropped;
    saved[own + Slot.Current] -= dropped;
  }
  frames.unwind(depth);
  frames.origin += dropped;
}

/** Moves a guard on, first making it independent of the bytes of the keys that have ended. */
export function rebaseGuard(guard: Guard, bytes: Uint8Array, dropped: number): void {
  guard.checked -= dropped;
  rebaseFrames(guard.frames, bytes, dropped);
  for (let identity = guard.identity; identity; identity = identity.outer) identity.start -= dropped;
  for (let keys = guard.openMap; keys; keys = keys.outer) {
    if (keys.starts.length > 0) identifyKeys(keys, bytes);
    if (keys.input === bytes) {
      keys.input = bytes.slice(keys.start, keys.end);
      keys.start = 0;
      keys.end = keys.input.length;
    }
  }
}
