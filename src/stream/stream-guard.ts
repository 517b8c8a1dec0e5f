import { Guard } from '../conformance/guard';
import type { Level } from '../conformance/level';
import { type CborConformance, MODES, nonConforming } from '../conformance/modes';
import { checkTagContent } from '../conformance/tag-content';
import { Ipld } from '../format/cid';
import { Frames, isAtKey } from '../format/frames';
import { explain } from '../format/path';
import { NO_FLOOR, scan } from '../format/scanner';
import { isBignumTag } from '../format/tag';
import { rebaseFrames, rebaseGuard } from './rebase';

/** A `Guard` over a window that moves. */
export class StreamGuard {
  readonly #guard: Guard;
  /** Frames that follow behind the guard, to give a refusal its path. The stream's own have gone past it by then. */
  readonly #trail: Frames;
  #trailOffset = 0;
  /** The map whose key was last found to be under way, and its `left` then. */
  #keyOwner: Level | undefined;
  #keyOwnerLeft = 0;

  constructor(mode: CborConformance, maxDepth: number) {
    this.#guard = new Guard(mode, 0);
    this.#trail = new Frames(0, maxDepth);
  }

  /** Throws unless the input conforms up to `end`. */
  pass(bytes: Uint8Array, end: number): void {
    const refusal = this.#guard.refusal(bytes, end);
    if (!refusal) return;
    this.#follow(bytes, refusal.offset);
    throw explain(refusal, this.#trail, bytes);
  }

  /** Where the outermost key under way starts, or `Infinity`. A key is compared whole, so its bytes must be kept. */
  keyStart(): number {
    if (this.#keyOwner?.left !== this.#keyOwnerLeft) {
      let { level } = this.#guard;
      while (level.identities?.items) level = level.parent!;
      if (!isAtKey(level.kind, level.left) || level.current === this.#guard.checked) return Infinity;
      this.#keyOwner = level;
      this.#keyOwnerLeft = level.left;
    }
    return this.#keyOwner.current;
  }

  /** Whether the string at `at` can only be judged whole: it is in a key, a bignum or a CID. */
  needsWhole(at: number): boolean {
    const { level, checked } = this.#guard;
    if (checked > at) return false;
    return (
      isAtKey(level.kind, level.left) || this.keyStart() <= at || isBignumTag(level.tag) || level.tag === Ipld.LinkTag
    );
  }

  /** Judges the head alone of a string that is not needed whole. It throws a `Fault`. */
  checkHead(bytes: Uint8Array, at: number): void {
    const { mode, level } = this.#guard;
    checkTagContent(bytes, at, level);
    const expected = MODES[mode]?.(bytes, at, level);
    if (expected) throw nonConforming(mode, expected, bytes, at);
  }

  /** Goes from a string's head, or from within its content, to further on in it. */
  jump(bytes: Uint8Array, to: number): void {
    this.#follow(bytes, this.#guard.checked);
    this.#guard.checked = this.#trailOffset = to;
  }

  rebase(bytes: Uint8Array, dropped: number): void {
    this.#follow(bytes, this.#guard.checked);
    rebaseGuard(this.#guard, bytes, dropped);
    rebaseFrames(this.#trail, bytes, dropped);
    this.#trailOffset -= dropped;
  }

  #follow(bytes: Uint8Array, to: number): void {
    if (to <= this.#trailOffset) return;
    scan(this.#trail, bytes, this.#trailOffset, NO_FLOOR, to, Infinity);
    this.#trailOffset = to;
  }
}
