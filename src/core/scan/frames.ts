import { isTransferred } from '../bytes/ranges';
import type { CborException } from '../format/errors';
import { type Fault, toException, transferred } from '../format/fault';
import { FrameKind, isAtKey, mayBreak, tooDeep, UNCOUNTED } from '../format/grammar';
import { type Frame, framesTo, labelOf, MAX_PATH_DEPTH, pathTo } from './path';

/** The byte string that contains an embedded item. It maps the item's errors to their place in the outer input. */
export interface Host {
  /** The number of levels that are open around the embedded item, including the byte string itself. */
  readonly depth: number;
  /** Returns the path of the byte string. */
  path(): string;
  /** Converts an offset in the embedded item to an offset in the outermost input. */
  readonly offsetOf: (offset: number) => number;
}

/**
 * The stack of containers that are open at one position in the input. It has one frame for each, and one for the root.
 * The innermost frame is held in mutable fields, which match those of `Frame` in path.ts. The frames around it are an
 * immutable linked list, so a copy takes constant time.
 *
 * It has plain fields, because `#` fields with getters would keep engines from inlining its methods into hot loops.
 */
class FrameStack {
  depth = 0;
  kind: FrameKind = FrameKind.Root;
  /** The number of items that the innermost frame still needs. It is negative if the length is indefinite. */
  left = UNCOUNTED;
  /** The offset of the current item, including its tags. A reader that is beyond it has read one of those tags. */
  itemStart: number;
  /** In a stream, the number of bytes that have been dropped before offset 0. */
  origin = 0;
  private outer: Frame | undefined = undefined;
  private length = UNCOUNTED;
  /** The offset of the last complete item. While a map's value is being read, that item is the key. */
  previous = 0;
  /** The frame at `MAX_PATH_DEPTH`, while the stack is deeper. It lets a path be built in constant time. */
  private lastShown: Frame | undefined = undefined;
  /** For each depth, the path label of a map key whose bytes a stream has dropped. */
  private labels: string[] | undefined = undefined;
  private readonly depthLimit: number;

  constructor(
    offset: number,
    readonly maxDepth: number,
    readonly host?: Host,
  ) {
    this.itemStart = offset;
    this.depthLimit = maxDepth - (host?.depth ?? 0);
  }

  /** The number of further containers that may be nested before `maxDepth` is exceeded. */
  get levelsLeft(): number {
    return this.depthLimit - this.depth;
  }

  /** The number of complete items that have been consumed in the innermost frame. */
  get consumed(): number {
    return this.length - this.left;
  }

  /** Returns whether a break at `at` would end the innermost frame. */
  mayBreakAt(at: number): boolean {
    return at === this.itemStart && mayBreak(this.kind, this.left);
  }

  /** Throws a `too-deep` fault if opening the container at `at` would exceed `maxDepth`. */
  checkDepth(at: number): void {
    if (this.depth >= this.depthLimit) throw tooDeep(this.maxDepth, at);
  }

  /** Records that the current item has ended at `end`. */
  count(end: number): void {
    this.left--;
    this.previous = this.itemStart;
    this.itemStart = end;
  }

  /** Enters a container of `length` items, the first of which is at `offset`. */
  open(kind: FrameKind, length: number, offset: number): void {
    this.outer = this.innermost();
    if (this.depth++ === MAX_PATH_DEPTH) this.lastShown = this.outer;
    this.kind = kind;
    this.length = length;
    this.left = length;
    this.itemStart = offset;
  }

  /** Leaves the innermost container, which becomes the current item of its parent. The caller must `count` it. */
  close(): void {
    this.depth--;
    this.enter(this.outer!);
  }

  /** Returns an independent copy. */
  copy(): Frames {
    const copy = new FrameStack(0, this.maxDepth, this.host);
    copy.enter(this.innermost());
    copy.depth = this.depth;
    copy.lastShown = this.lastShown;
    copy.origin = this.origin;
    copy.labels = this.labels;
    return copy;
  }

  /** Shifts all offsets after a stream drops its first `count` bytes. It saves the path labels of dropped keys. */
  dropBytes(bytes: Uint8Array, count: number): void {
    let outer: Frame | undefined;
    framesTo(this.innermost()).forEach(({ kind, length, left, previous, current }, depth) => {
      const key = isAtKey(kind, left) ? current : previous;
      if (kind === FrameKind.Map && key >= 0 && key < count) (this.labels ??= [])[depth] = labelOf(bytes, key);
      outer = { outer, kind, length, left, previous: previous - count, current: current - count };
      if (depth === MAX_PATH_DEPTH) this.lastShown = outer;
    });
    this.enter(outer!);
    this.origin += count;
  }

  /** Converts an offset in the current bytes to an offset in the whole input. */
  offsetOf(offset: number): number {
    return this.host ? this.host.offsetOf(offset) : this.origin + offset;
  }

  /**
   * Returns the path of the current item, or of the enclosing item that starts at `offset`. The root item's path is
   * empty.
   */
  pathAt(bytes: Uint8Array, offset: number): string {
    const innermost = this.depth > MAX_PATH_DEPTH ? this.lastShown! : this.innermost();
    return pathTo(innermost, { bytes, offset, prefix: this.host?.path() ?? '', labels: this.labels });
  }

  /** Converts a fault in the current item, or in an enclosing one, to a `CborException` with a path and an offset. */
  explain(fault: Fault, bytes: Uint8Array): CborException {
    if (isTransferred(bytes)) return toException(transferred(fault.offset), '', this.offsetOf(fault.offset));
    return toException(fault, this.pathAt(bytes, fault.offset) || '/', this.offsetOf(fault.offset));
  }

  private innermost(): Frame {
    return {
      outer: this.outer,
      kind: this.kind,
      length: this.length,
      left: this.left,
      previous: this.previous,
      current: this.itemStart,
    };
  }

  private enter(frame: Frame): void {
    this.outer = frame.outer;
    this.kind = frame.kind;
    this.length = frame.length;
    this.left = frame.left;
    this.previous = frame.previous;
    this.itemStart = frame.current;
  }
}

/** A stack of open containers. Its fields are read-only to other modules, and only its methods change them. */
export type Frames = Readonly<FrameStack>;
export const Frames: new (offset: number, maxDepth: number, host?: Host) => Frames = FrameStack;
