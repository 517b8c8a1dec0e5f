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
  const { saved, depth } = place;
  let path = '';
  for (let level = 1; level <= depth; level++) {
    const own = level * Slot.Size;
    const [kind, left, key] =
      level < depth ? saved.slice(own, own + Slot.Size) : [place.kind, place.left, place.previous];
    if (kind < FrameKind.Array || isAtKey(kind, left) || saved[own - Slot.Size + Slot.Current] >= fault.offset) break;
    if (path.length > Shown.PathChars) {
      path += '/...';
      break;
    }
    if (kind === FrameKind.Array) path += `/${saved[own - Slot.Size + Slot.ChildLength] - left}`;
    else path += `/${key < 0 ? place.labels![level] : labelOf(bytes, key)}`;
  }
  return toException(fault, path || '/', place.origin);
};
