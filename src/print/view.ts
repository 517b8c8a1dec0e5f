// What the walk tells a view, and where a view's text goes.
import type { Frames } from '../scan/frames';

/** A head with any string content, or a break. `frames` stand at it, or at the byte string that it is embedded in. */
export interface Head {
  readonly bytes: Uint8Array;
  readonly start: number;
  readonly end: number;
  readonly frames: Frames;
}

/** Is shown each head of an item in turn. It may throw a `Fault`. */
export type Show = (head: Head) => void;

/** The root, a container, or a byte string that has been opened. */
export interface Level {
  readonly kind: 'root' | 'array' | 'map' | 'byte chunks' | 'text chunks' | 'embedded';
  readonly depth: number;
  /** How many items it declares, which is negative if it does not, and how many have ended. */
  readonly length: number;
  readonly items: number;
  /** How many tags the item under way has had. */
  readonly tags: number;
}

/** One way to print. Each item is `startItem`, its tags, then a leaf, a text or an opened level, and `endItem`. */
export interface View {
  /** Whether it can show what is embedded in a chunked string, which has no offsets of its own. */
  readonly opensChunks: boolean;
  /** Whether the item that starts with this byte must come as one leaf, whatever it holds. */
  wantsWhole(initial: number, level: Level): boolean;
  startItem(level: Level): void;
  tag(head: Head, level: Level): void;
  leaf(head: Head, level: Level): void;
  /** A text string of definite length. `isMarked` asks that it be shown not to be UTF-8. */
  text(head: Head, level: Level, text: string, isMarked: boolean): void;
  open(head: Head, opened: Level): void;
  close(closed: Level, atBreak: Head | undefined): void;
  endItem(level: Level): void;
}

/** What a piece of output is, for whoever wants to colour it. */
export type Role = 'number' | 'text' | 'bytes' | 'tag' | 'simple' | 'remark';

/** Where a view's text goes. */
export type Write = (text: string, role?: Role) => void;

/** Whether the item under way at a level is a map's key. */
export const isAtKey = (level: Level): boolean => level.kind === 'map' && level.items % 2 === 0;

export const holdsChunks = ({ kind }: Level): boolean => kind === 'byte chunks' || kind === 'text chunks';
