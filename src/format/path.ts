import { CborMajorType } from './enums';
import type { CborException } from './errors';
import { type Fault, toException } from './fault';
import { FrameKind, type Frames, isAtKey, Slot } from './frames';
import { bigIntegerAt, describe, HEAD_SIZE, isIndefinite, isInteger, isString, majorOf, tokenEnd } from './head';
import { toHex } from './hex';
import { quote } from './quote';
import { decodeValidUtf8, validUtf8End } from './utf8';

/** How much of a key a path shows. */
const LABEL_BYTES = 32;

/** Once a path is this long, the rest of it is left out. */
const PATH_CHARS = 120;

/** What a path calls the key at `at`. It reads no more than the head and `LABEL_BYTES` after it. */
export function labelOf(bytes: Uint8Array, at: number): string {
  const initial = bytes[at];
  if (isInteger(initial)) return `${bigIntegerAt(bytes, at)}`;
  if (!isString(initial) || isIndefinite(initial)) return `<${describe(initial)}>`;
  const start = at + HEAD_SIZE[initial];
  const end = tokenEnd(bytes, at);
  let stop = Math.min(end, start + LABEL_BYTES);
  if (majorOf(initial) === CborMajorType.ByteString) return `h'${toHex(bytes, start, stop)}${stop < end ? '…' : ''}'`;
  stop = validUtf8End(bytes, start, stop);
  // `~` and `/` are escaped as in a JSON Pointer (RFC 6901).
  const text = quote(decodeValidUtf8(bytes, start, stop))
    .slice(1, -1)
    .replace(/~/g, '~0')
    .replace(/\//g, '~1');
  return text + (stop < end ? '…' : '');
}

/** The way from the root item to the item at `offset`. It stops at a map whose key holds that item. */
function pathTo(offset: number, frames: Frames, bytes: Uint8Array): string {
  const { saved, depth } = frames;
  let path = '';
  for (let level = 1; level <= depth; level++) {
    const own = level * Slot.Size;
    const parent = own - Slot.Size;
    const [kind, left, key] =
      level < depth ? saved.slice(own, own + Slot.Current) : [frames.kind, frames.left, frames.previous];
    if (kind < FrameKind.Array || isAtKey(kind, left) || saved[parent + Slot.Current] >= offset) break;
    if (path.length > PATH_CHARS) return `${path.slice(0, PATH_CHARS)}/…`;
    if (kind === FrameKind.Array) path += `/${saved[parent + Slot.ChildLength] - left}`;
    else path += `/${key < 0 ? frames.labels![level] : labelOf(bytes, key)}`;
  }
  return path || '/';
}

/** The public error for a fault in the item at which `frames` stand, or in one that encloses it. */
export function explain(fault: Fault, frames: Frames, bytes: Uint8Array): CborException {
  return toException(fault, pathTo(fault.offset, frames, bytes), frames.origin);
}
