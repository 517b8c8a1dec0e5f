import { CborMajorType, Initial } from '../format/enums';
import { type Fault, toFault } from '../format/fault';
import { FrameKind, isAtKey, UNCOUNTED } from '../format/frames';
import { itemsOf } from '../format/grammar';
import { argumentAt, HEAD_SIZE, isIndefinite, majorOf, tokenEnd } from '../format/head';
import { isBignumTag } from '../format/tag';
import { checkUtf8 } from '../format/utf8';
import { addContainer, addLeaf, identitiesOf, takeIdentity } from './key-identity';
import { checkKey, isPlain } from './keys';
import { type Identities, type Level, NO_TAG } from './level';
import { type CborConformance, MODES, nonConforming } from './modes';
import { checkTagContent } from './tag-content';

function enter(
  parent: Level | undefined,
  kind: FrameKind,
  left: number,
  current: number,
  identities?: Identities,
): Level {
  return { parent, kind, left, current, tag: NO_TAG, keys: undefined, identities };
}

/**
 * Enforces a mode other than `lax` on the bytes that a read is about to take, whatever kind of read it is.
 *
 * Whether bytes conform does not depend on how they are read. So a guard only goes forward and checks each byte once:
 * a failed read has nothing to undo in it, and clones of a reader share one.
 */
export class Guard {
  level: Level;
  /** Why nothing after `checked` may be taken. */
  #refusal: Fault | undefined;

  constructor(
    readonly mode: CborConformance,
    /** All before this offset conforms. */
    public checked: number,
  ) {
    this.level = enter(undefined, FrameKind.Root, UNCOUNTED, checked);
  }

  /** Why the input may not be taken up to `end`, if so. All before `end` must be known to be well-formed tokens. */
  refusal(bytes: Uint8Array, end: number): Fault | undefined {
    try {
      if (!this.#refusal) this.#pass(bytes, end);
    } catch (error) {
      this.#refusal = toFault(error, this.checked);
    }
    return end > this.checked ? this.#refusal : undefined;
  }

  #pass(bytes: Uint8Array, end: number): void {
    const { mode } = this;
    const headRules = MODES[mode];
    let { level, checked: at } = this;
    while (at < end) {
      const initial = bytes[at];
      const major = majorOf(initial);
      const next = tokenEnd(bytes, at);
      checkTagContent(bytes, at, level);
      const expected = headRules?.(bytes, at, level);
      if (expected) throw nonConforming(mode, expected, bytes, isBignumTag(level.tag) ? level.current : at);
      if (major === CborMajorType.Utf8String) checkUtf8(bytes, at + HEAD_SIZE[initial], next, at);

      const inKey = level.identities?.items || (isAtKey(level.kind, level.left) && !isPlain(bytes, level.current));
      const identities = inKey ? identitiesOf(level) : undefined;
      let ended = false;
      if (initial === Initial.Break) {
        level.left = 0;
      } else if (major === CborMajorType.Array || major === CborMajorType.Map || isIndefinite(initial)) {
        level = enter(
          level,
          major as number,
          itemsOf(bytes, at),
          next,
          identities && { ...identities, current: '', items: [], head: at },
        );
      } else {
        if (identities) addLeaf(identities, bytes, at);
        if (major === CborMajorType.Tag) level.tag = argumentAt(bytes, at);
        else ended = true;
      }

      for (; ended || level.left === 0; ended = false) {
        if (!ended) {
          if (level.identities?.items) addContainer(level.parent!.identities!, level.kind, level.identities, bytes);
          level = level.parent!;
        }
        const identity = level.identities && takeIdentity(level.identities);
        level.identities?.items?.push(identity!);
        if (isAtKey(level.kind, level.left)) checkKey(level, bytes, next, identity, mode);
        level.left--;
        level.current = next;
        level.tag = NO_TAG;
      }
      this.checked = at = next;
    }
    this.level = level;
  }
}
