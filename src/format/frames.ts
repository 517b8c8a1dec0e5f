import { CborMajorType } from './enums';

/** What a frame is open for. Chunked strings come first, so that `kind < FrameKind.Array` picks them out. */
export const enum FrameKind {
  ByteString = CborMajorType.ByteString,
  TextString = CborMajorType.Utf8String,
  Array = CborMajorType.Array,
  Map = CborMajorType.Map,
  Root = 8,
}

/** The `left` of a frame with no declared length. It counts down and away from 0, and starts even, as a map's must. */
export const UNCOUNTED = -2;

/** The layout of one level in `Frames.saved`: the frame that was set aside, then the first `left` of its child. */
export const enum Slot {
  /** This is 0, and so is left out of the sums on hot paths. */
  Kind,
  Left,
  Previous,
  Current,
  ChildLength,
  Size,
}

/** The open containers at one place in the input. The innermost is in fields, and the others in one flat array. */
export class Frames {
  depth = 0;
  kind: FrameKind = FrameKind.Root;
  /** Items still to come, keys and values each counted. In a map, a key is next while this is even. */
  left = UNCOUNTED;
  /** Where the last whole item started. At a map's value, that is its key. */
  previous = 0;
  /** Where the item under way started. If reading has gone further, it has read a tag. */
  current: number;
  /** The enclosing frames. What lies beyond `depth` levels is scratch space. */
  saved: number[] = [];
  /** In a stream: how many bytes have been dropped from before offset 0. */
  origin = 0;
  /** In a stream: by its frame's index in `saved`, what a path calls a key whose bytes have been dropped. */
  labels?: string[];

  constructor(
    offset: number,
    readonly depthLimit: number,
  ) {
    this.current = offset;
  }

  /** Notes that an item has ended at `end`. */
  count(end: number): void {
    this.left--;
    this.previous = this.current;
    this.current = end;
  }

  /** Enters a container of `length` items, the first of which is at `offset`. */
  open(kind: FrameKind, length: number, offset: number): void {
    const saved = this.saved;
    const level = this.depth++ * Slot.Size;
    saved[level] = this.kind;
    saved[level + Slot.Left] = this.left;
    saved[level + Slot.Previous] = this.previous;
    saved[level + Slot.Current] = this.current;
    saved[level + Slot.ChildLength] = length;
    this.kind = kind;
    this.left = length;
    this.current = offset;
  }

  /** Drops the frames above `depth`, of which there must be one. The item that they belong to is not counted. */
  unwind(depth: number): void {
    const saved = this.saved;
    const level = depth * Slot.Size;
    this.depth = depth;
    this.kind = saved[level];
    this.left = saved[level + Slot.Left];
    this.previous = saved[level + Slot.Previous];
    this.current = saved[level + Slot.Current];
  }

  /** An independent copy. */
  copy(): Frames {
    return Object.assign(new Frames(0, 0), this, { saved: this.saved.slice(0, this.depth * Slot.Size) });
  }
}

/** The data of `Frames`, without the methods. */
export type Place = Omit<Frames, 'count' | 'open' | 'unwind' | 'copy'>;

/** Whether the item under way in a frame is a map's key. */
export const isAtKey = (kind: FrameKind, left: number): boolean => kind === FrameKind.Map && (left & 1) === 0;
