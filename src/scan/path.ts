// Paths: the array indexes and map keys from the root item to the one under way.
import { hexOf } from '../bytes/hex';
import { quote } from '../bytes/quote';
import { decodeLoosely } from '../bytes/text';
import { validUtf8End } from '../bytes/utf8';
import { CborMajorType } from '../format/enums';
import { FrameKind, holdsChunks, isAtKey } from '../format/grammar';
import {
  bigIntegerAt,
  describe,
  HEAD_SIZE,
  isIndefinite,
  isInteger,
  isString,
  majorOf,
  tokenEnd,
} from '../format/head';

/** How much of a key, or of other text, a message shows. */
export const SHOWN_BYTES = 32;

/** Once a path is this long, the rest of it is left out. */
const SHOWN_CHARS = 120;
const LEFT_OUT = '/...';

/** No path shows as many levels as this, since each takes a character. */
export const SHOWN_LEVELS = 128;

/** The root, or an open container, at one moment. */
export interface Frame {
  readonly outer: Frame | undefined;
  readonly kind: FrameKind;
  /** Its items in all, and those still to come. Keys and values are each counted. */
  readonly length: number;
  readonly left: number;
  /** Where its last whole item started. At a map's value, that is its key. */
  readonly previous: number;
  /** Where the item under way started, tags included. */
  readonly current: number;
}

/** A path that goes no further than a key, or into the item at fault. `prefix` is the path of the root item. */
export interface PathRequest {
  readonly bytes: Uint8Array;
  /** Containers that start here or later are left out. */
  readonly offset: number;
  readonly prefix: string;
  /** By depth: what to call a key whose bytes are no longer at hand. */
  readonly labels: readonly string[] | undefined;
}

/** What a path calls the key at `at`. It reads no more than the head and `SHOWN_BYTES` after it. */
export const labelOf = (bytes: Uint8Array, at: number): string => {
  const initial = bytes[at];
  if (isInteger(initial)) return `${bigIntegerAt(bytes, at)}`;
  if (!isString(initial) || isIndefinite(initial)) return `<${describe(initial)}>`;
  return labelOfContent(
    bytes,
    at + HEAD_SIZE[initial],
    tokenEnd(bytes, at),
    majorOf(initial) === CborMajorType.ByteString,
  );
};

/** The same for the content of a byte or text string. */
export const labelOfContent = (bytes: Uint8Array, start: number, end: number, isBytes: boolean): string => {
  const most = Math.min(end, start + SHOWN_BYTES);
  const shown = isBytes ? most : validUtf8End(bytes, start, most);
  const label = isBytes ? `h'${hexOf(bytes, start, shown)}'` : quote(decodeLoosely(bytes, start, shown)).slice(1, -1);
  return shown < end ? `${label}...` : label;
};

/** A path with one more index or key, unless it is long enough. */
export const extendPath = (path: string, label: string): string =>
  path.length <= SHOWN_CHARS ? `${path}/${label}` : path.endsWith(LEFT_OUT) ? path : path + LEFT_OUT;

/** A frame and those around it, the root first. */
export const framesTo = (innermost: Frame): Frame[] => {
  const frames: Frame[] = [];
  for (let frame: Frame | undefined = innermost; frame; frame = frame.outer) frames.push(frame);
  return frames.reverse();
};

/** The path of the item under way in a frame. That of the root item is empty. */
export const pathTo = (innermost: Frame, { bytes, offset, prefix, labels }: PathRequest): string => {
  const frames = framesTo(innermost);
  let path = prefix;
  for (let depth = 1; depth < frames.length; depth++) {
    const { kind, length, left, previous } = frames[depth];
    if (holdsChunks(kind) || isAtKey(kind, left) || frames[depth - 1].current >= offset) break;
    const isIndex = kind === FrameKind.Array;
    path = extendPath(path, isIndex ? `${length - left}` : previous < 0 ? labels![depth] : labelOf(bytes, previous));
  }
  return path;
};
