import { CborMajorType } from '../format/enums';
import type { FrameKind } from '../format/frames';
import { HEAD_SIZE, majorOf } from '../format/head';
import type { Rules } from '../format/scanner';
import { checkUtf8 } from '../format/utf8';
import { Keys } from './keys';
import { type Mode, nonConforming } from './modes';
import { TagContent } from './tag-content';

/** A mode as rules for the scanner: validity (RFC 8949 §5.3), and whatever the mode adds. */
export class Checker implements Rules {
  /** The last head that was shown. A read that takes this head is the one to refuse. */
  lastHead = 0;
  readonly keys: Keys;
  readonly tags: TagContent;

  constructor(readonly mode: Mode) {
    this.keys = new Keys(mode);
    this.tags = new TagContent(mode);
  }

  head(bytes: Uint8Array, at: number, end: number, depth: number, inKey: boolean): void {
    const { mode, keys, tags } = this;
    const major = majorOf(bytes[at]);
    this.lastHead = at;
    const breach = mode.head?.(bytes, at, inKey);
    if (breach !== undefined) throw nonConforming(mode, breach, at);
    if (tags.watching || major === CborMajorType.Tag) tags.head(bytes, at, end, depth);
    if (major === CborMajorType.Utf8String) checkUtf8(bytes, at + HEAD_SIZE[bytes[at]], end, at);
    if (inKey || keys.complexDepth !== 0) keys.head(bytes, at, end, depth);
    if (major === CborMajorType.Map) keys.openMap();
  }

  close(kind: FrameKind, depth: number): void {
    if (this.tags.watching) this.tags.close(depth);
    this.keys.close(kind);
  }

  key(bytes: Uint8Array, start: number, end: number, depth: number): void {
    this.keys.key(bytes, start, end, depth);
  }
}
