// Builds the paths that errors show: the array indexes and map keys from the root item to the current one.
import { hexOf } from '../bytes/hex';
import { quote } from '../bytes/quote';
import { decodeUtf8Lossy } from '../bytes/text';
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

/** The most bytes of a key, or of other text, that a message shows. */
export const MAX_SHOWN_BYTES = 32;

/** Once a path is longer than this, further segments are elided. */
const MAX_PATH_LENGTH = 120;
const ELLIPSIS = '/...';

/** Deeper levels never appear in a path: each level adds a character or more, so `MAX_PATH_LENGTH` comes first. */
export const MAX_PATH_DEPTH = 128;

/** A snapshot of the root or of an open container. */
export interface Frame {
  readonly outer: Frame | undefined;
  readonly kind: FrameKind;
  /** `length` counts the container's items and `left` those still to come. Keys and values count separately. */
  readonly length: number;
  readonly left: number;
  /** The offset of its last complete item. While a map's value is being read, that item is the key. */
  readonly previous: number;
  /** The offset of the current item, including its tags. */
  readonly current: number;
}

/** The arguments of `pathTo`. `prefix` is the path of the root item, which is empty unless the item is embedded. */
export interface PathRequest {
  readonly bytes: Uint8Array;
  /** The path leaves out containers that start at this offset or later. */
  readonly offset: number;
  readonly prefix: string;
  /** For each depth, the label of a key whose bytes a stream has dropped. */
  readonly labels: readonly string[] | undefined;
}

/**
 * Returns the label of the key at `at`, which is the text that stands for it in a path. It reads at most the head and
 * `MAX_SHOWN_BYTES` after it.
 */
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

/** Returns the path label for the content of a byte string or a text string. */
export const labelOfContent = (bytes: Uint8Array, start: number, end: number, isBytes: boolean): string => {
  const limit = Math.min(end, start + MAX_SHOWN_BYTES);
  const shown = isBytes ? limit : validUtf8End(bytes, start, limit);
  const label = isBytes ? `h'${hexOf(bytes, start, shown)}'` : quote(decodeUtf8Lossy(bytes, start, shown)).slice(1, -1);
  return shown < end ? `${label}...` : label;
};

/** Appends an index or a key to a path. A path that is already too long ends in an ellipsis instead. */
export const extendPath = (path: string, label: string): string =>
  path.length <= MAX_PATH_LENGTH ? `${path}/${label}` : path.endsWith(ELLIPSIS) ? path : path + ELLIPSIS;

/** Lists a frame and its ancestors, starting with the root. */
export const framesTo = (innermost: Frame): Frame[] => {
  const frames: Frame[] = [];
  for (let frame: Frame | undefined = innermost; frame; frame = frame.outer) frames.push(frame);
  return frames.reverse();
};

/** Returns the path of a frame's current item. It never descends into a map's key or a string's chunks. */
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
