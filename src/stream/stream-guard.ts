import { Guard } from '../conformance/guard';
import type { Identity } from '../conformance/key-identity';
import { Ipld } from '../format/cid';
import { isAtKey } from '../format/frames';
import { HEAD_SIZE } from '../format/head';
import { isBignumTag } from '../format/tag';

/** A `Guard` that can say which bytes a stream must keep for it. */
export class StreamGuard extends Guard {
  /** The identity of the outermost key that was last found to be under way. */
  #key: Identity | undefined;

  /** Where the outermost key under way starts, or `Infinity`. A key is compared whole, so its bytes must be kept. */
  keyStart(): number {
    if (!this.identity) return Infinity;
    // A key that has ended has itself as an item.
    if (!this.#key || this.#key.items.length > 0) {
      for (this.#key = this.identity; this.#key.outer;) this.#key = this.#key.outer;
    }
    return this.#key.start;
  }

  /** Whether the string at `at` can only be judged whole: it is in a key, a bignum or a CID. */
  needsWhole(at: number): boolean {
    const { frames, identity, lastTag: tag } = this;
    if (this.checked > at) return false;
    return identity !== undefined || isAtKey(frames.kind, frames.left) || isBignumTag(tag) || tag === Ipld.LinkTag;
  }

  /** Judges the head alone of a string that is not needed whole. It throws a `Fault`. */
  passHead(bytes: Uint8Array, at: number): void {
    const { frames, lastTag } = this;
    this.head(bytes, at, at + HEAD_SIZE[bytes[at]], frames.current, false, frames.depth, frames.left);
    // The empty string that takes its place will be the same tag's content.
    this.lastTag = lastTag;
  }
}
