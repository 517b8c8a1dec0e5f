import { CborMajorType } from './enums';
import type { CborException } from './errors';
import { type Fault, toException } from './fault';
import { FrameKind, isAtKey, type Place, Slot } from './frames';
import { bigIntegerAt, describe, HEAD_SIZE, isIndefinite, isInteger, isString, majorOf, tokenEnd } from './head';
import { toHex } from './hex';
import { quote } from './quote';
import { decodeUtf8, validUtf8End } from './utf8';

export const enum Shown {
  /** How much of a key a path shows. */
  KeyBytes = 32,
  /** Once a path is this long, the rest of it is left out. */
  PathChars = 120,
}

/** What a path calls the key at `at`. It reads no more than the head and `Shown.KeyBytes` after it. */
export const labelOf = (bytes: Uint8Array, at: number): string => {
  const initial = bytes[at];
  if (isInteger(initial)) return `${bigIntegerAt(bytes, at)}`;
  if (!isString(initial) || isIndefinite(initial)) return `<${describe(initial)}>`;
  const start = at + HEAD_SIZE[initial];
  const end = tokenEnd(bytes, at);
  let stop = Math.min(end, start + Shown.KeyBytes);
  const label =
    majorOf(initial) === CborMajorType.ByteString
      ? `h'${toHex(bytes, start, stop)}'`
      : quote(decodeUtf8(bytes, start, (stop = validUtf8End(bytes, start, stop)), at)).slice(1, -1);
  return stop < end ? `${label}...` : label;
};

/**
 * The public error for a fault in the item under way at `place`, or in one that encloses it. The path of an item inside
 * a key ends at that key's map.
 */
export const explain = (fault: Fault, place: Place, bytes: Uint8Array): CborException => {
  const saved = place.saved;
  const innermost = place.depth * Slot.Size;
  // That slot is scratch space, and with the innermost frame in it all frames can be read alike.
  saved.splice(innermost, Slot.Current, place.kind, place.left, place.previous);
  let path = '';
  for (let at = Slot.Size; at <= innermost; at += Slot.Size) {
    // The slot before ends with where this frame's container starts, and its length.
    const [start, length, kind, left, key] = saved.slice(at - (Slot.Size - Slot.Current), at + Slot.Current);
    if (kind < FrameKind.Array || isAtKey(kind, left) || start >= fault.offset) break;
    if (path.length > Shown.PathChars) {
      path += '/...';
      break;
    }
    path += `/${kind === FrameKind.Array ? length - left : key < 0 ? place.labels![at] : labelOf(bytes, key)}`;
  }
  return toException(fault, path || '/', place.origin);
};
