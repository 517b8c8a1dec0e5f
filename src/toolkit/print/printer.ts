// The interface between `Walk` and the printers, and between a printer and its output.
import type { Frames } from '../../core/scan/frames';

/**
 * The byte range of one token: a head, including the content of a definite-length string, or a break. `frames` is the
 * scanner's stack of open containers at that token. For a token of an embedded item, it is the stack at the enclosing
 * byte string.
 */
export interface Head {
  readonly bytes: Uint8Array;
  readonly start: number;
  readonly end: number;
  readonly frames: Frames;
}

/** A callback that receives each head of an item in turn. It may throw a `Fault`. */
export type HeadVisitor = (head: Head) => void;

/** One level of nesting: the root, a container, or a byte string whose content is printed as an embedded item. */
export interface Level {
  readonly kind: 'root' | 'array' | 'map' | 'byte chunks' | 'text chunks' | 'embedded';
  readonly depth: number;
  /** The number of items that this level declares, or a negative number if its length is indefinite. */
  readonly length: number;
  /** The number of items that have been completed at this level. */
  readonly items: number;
  /** The number of tags seen so far on the current item. */
  readonly tags: number;
}

/**
 * An output format. For each item, `Walk` calls `startItem`, then `tag` for each of its tags, then `leaf`, `text`, or
 * `open` and `close` around the item's content, and finally `endItem`.
 */
export interface Printer {
  /**
   * Whether this printer can show an item that is embedded in a chunked byte string. The chunks must be joined first,
   * so such an item has no offsets in the input.
   */
  readonly opensChunks: boolean;
  /** Returns whether the item with this initial byte must be passed whole to `leaf`, whatever it contains. */
  wantsWhole(initial: number, level: Level): boolean;
  startItem(level: Level): void;
  tag(head: Head, level: Level): void;
  leaf(head: Head, level: Level): void;
  /** Prints a definite-length text string. If `isMarked` is true, the output should flag it as invalid UTF-8. */
  text(head: Head, level: Level, text: string, isMarked: boolean): void;
  open(head: Head, opened: Level): void;
  close(closed: Level, atBreak: Head | undefined): void;
  endItem(level: Level): void;
}

/** The syntactic category of a piece of output, which is used for syntax highlighting. */
export type Role = 'number' | 'text' | 'bytes' | 'tag' | 'simple' | 'remark';

/** Receives a printer's output, piece by piece. */
export type Write = (text: string, role?: Role) => void;

/** Returns whether the current item of a level is a map's key. */
export const isAtKey = (level: Level): boolean => level.kind === 'map' && level.items % 2 === 0;

export const holdsChunks = ({ kind }: Level): boolean => kind === 'byte chunks' || kind === 'text chunks';
