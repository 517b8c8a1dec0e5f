// An identity is a string that two items share just when they are equal as keys (RFC 8949 §5.6.1), however each is
// encoded. A container's is made from its items' as the guard passes them, and a long one is swapped for a number. So
// no byte is looked at twice, however deep maps nest inside keys.
import { floatAt, nanPayloadAt } from '../format/float';
import { FrameKind } from '../format/frames';
import { bigArgumentAt, isFloat, isString, majorOf, tokenEnd } from '../format/head';
import { toHex } from '../format/hex';
import { bytesAt } from '../format/strings';
import type { Identities, Level } from './level';

const enum Length {
  /** A longer identity is swapped for a number. */
  Identity = 100,
  /** V8 hashes very long strings by their length alone, so a string's bytes are added this many at a time. */
  Block = 4096,
}

/** A map's `Identities`, made when first needed. */
export function identitiesOf(level: Level): Identities {
  return (level.identities ??= { current: '', numbers: new Map() });
}

function append(to: Identities, part: string): void {
  const { numbers } = to;
  let identity = to.current + part;
  if (identity.length > Length.Identity) {
    if (!numbers.has(identity)) numbers.set(identity, numbers.size);
    identity = `#${numbers.get(identity)};`;
  }
  to.current = identity;
}

/** Adds a tag, or an item that is not an array or a map, to the item under way. */
export function addLeaf(to: Identities, bytes: Uint8Array, at: number): void {
  const initial = bytes[at];
  if (isFloat(initial)) {
    // -0.0 prints as 0, which it equals.
    const value = floatAt(bytes, at);
    append(to, `f${isNaN(value) ? `n${nanPayloadAt(bytes, at)}` : value};`);
  } else if (isString(initial)) {
    const content = bytesAt(bytes, at, tokenEnd(bytes, at), true);
    append(to, `${majorOf(initial)}:${content.length};`);
    for (let i = 0; i < content.length; i += Length.Block) {
      append(to, toHex(content, i, Math.min(content.length, i + Length.Block)));
    }
  } else {
    append(to, `${majorOf(initial)}:${bigArgumentAt(bytes, at)};`);
  }
}

/** Adds a container that has ended to the item under way. */
export function addContainer(
  to: Identities,
  kind: FrameKind,
  { items = [], head }: Identities,
  bytes: Uint8Array,
): void {
  // Where a string is cut into chunks makes no difference.
  if (kind < FrameKind.Array) return addLeaf(to, bytes, head!);
  append(to, `${kind}:${items.length};`);
  // Maps are equal if they have the same pairs, in whatever order.
  const parts = kind === FrameKind.Map ? items.map((key, i) => (i & 1 ? '' : key + items[i + 1])).sort() : items;
  for (const part of parts) append(to, part);
}

/** The identity of the item that has just ended, or nothing for a plain key. The next item starts afresh. */
export function takeIdentity(from: Identities): string {
  const identity = from.current;
  from.current = '';
  return identity;
}
