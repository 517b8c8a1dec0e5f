import { isTransferred } from '../bytes/ranges';
import type { CborException } from '../format/errors';
import { type Fault, toException, transferred } from '../format/fault';
import { FrameKind, isAtKey, mayBreak, tooDeep, UNCOUNTED } from '../format/grammar';
import { type Frame, framesTo, labelOf, pathTo, SHOWN_LEVELS } from './path';

/** The byte string in which some input is embedded. Errors in that input are placed through it. */
export interface Host {
  /** How many levels are open around the input, the string's own included. */
  readonly depth: number;
  /** The path of the string. */
  path(): string;
  /** The place in the outermost input of an offset in the embedded one. */
  readonly offsetOf: (offset: number) => number;
}

/**
 * The open containers at one place in the input. The innermost is in fields, which `Frame` explains. Those around it
 * are records that never change, so a copy costs the same at any depth.
 *
 * Its members are not `#` with getters, which would keep engines from copying its methods into the loops that use them.
 */
class FrameStack {
  depth = 0;
  kind: FrameKind = FrameKind.Root;
  /** Items still to come in the innermost frame. With no declared length it is negative. */
  left = UNCOUNTED;
  /** Where the item under way started. If reading has gone further, it has read a tag. */
  itemStart: number;
  /** In a stream: how many bytes have been dropped from before offset 0. */
  origin = 0;
  private outer: Frame | undefined = undefined;
  private length = UNCOUNTED;
  previous = 0;
  /** While deeper than `SHOWN_LEVELS`: the frame at that depth, so that a path costs the same at any depth too. */
  private lastShown: Frame | undefined = undefined;
  /** By depth: what paths call the keys among the bytes that have been dropped. */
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

  /** How many more containers may be opened. */
  get levelsLeft(): number {
    return this.depthLimit - this.depth;
  }

  /** How many whole items the innermost frame has had. */
  get taken(): number {
    return this.length - this.left;
  }

  /** Whether a break at `at` would end the innermost frame. */
  mayBreakAt(at: number): boolean {
    return at === this.itemStart && mayBreak(this.kind, this.left);
  }

  /** Throws a fault unless the container at `at` may be opened. */
  checkDepth(at: number): void {
    if (this.depth >= this.depthLimit) throw tooDeep(this.maxDepth, at);
  }

  /** Notes that an item has ended at `end`. */
  count(end: number): void {
    this.left--;
    this.previous = this.itemStart;
    this.itemStart = end;
  }

  /** Enters a container of `length` items, the first of which is at `offset`. */
  open(kind: FrameKind, length: number, offset: number): void {
    this.outer = this.innermost();
    if (this.depth++ === SHOWN_LEVELS) this.lastShown = this.outer;
    this.kind = kind;
    this.length = length;
    this.left = length;
    this.itemStart = offset;
  }

  /** Leaves the innermost container, which becomes the item under way. It is not counted. */
  close(): void {
    this.depth--;
    this.enter(this.outer!);
  }

  /** An independent copy. */
  copy(): Frames {
    const copy = new FrameStack(0, this.maxDepth, this.host);
    copy.enter(this.innermost());
    copy.depth = this.depth;
    copy.lastShown = this.lastShown;
    copy.origin = this.origin;
    copy.labels = this.labels;
    return copy;
  }

  /** Makes offsets count from `count` bytes further on, first noting what paths call the keys before there. */
  dropBytes(bytes: Uint8Array, count: number): void {
    let outer: Frame | undefined;
    framesTo(this.innermost()).forEach(({ kind, length, left, previous, current }, depth) => {
      const key = isAtKey(kind, left) ? current : previous;
      if (kind === FrameKind.Map && key >= 0 && key < count) (this.labels ??= [])[depth] = labelOf(bytes, key);
      outer = { outer, kind, length, left, previous: previous - count, current: current - count };
      if (depth === SHOWN_LEVELS) this.lastShown = outer;
    });
    this.enter(outer!);
    this.origin += count;
  }

  /** The place of an offset in the whole input. */
  offsetOf(offset: number): number {
    return this.host ? this.host.offsetOf(offset) : this.origin + offset;
  }

  /** The path of the item under way, or of the one around it that starts at `offset`. The root item's is empty. */
  pathAt(bytes: Uint8Array, offset: number): string {
    const innermost = this.depth > SHOWN_LEVELS ? this.lastShown! : this.innermost();
    return pathTo(innermost, { bytes, offset, prefix: this.host?.path() ?? '', labels: this.labels });
  }

  /** The public error for a fault in the item under way, or in one around it. */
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

/** Others may read its fields, and only its methods change them. */
export type Frames = Readonly<FrameStack>;
export const Frames: new (offset: number, maxDepth: number, host?: Host) => Frames = FrameStack;
