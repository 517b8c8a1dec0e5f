// An identity is a string that two items share just when they are equal as keys (RFC 8949 §5.6.1), however each is
// encoded. A container's is made from its items' as the scanner passes them, and a long one is swapped for a number. So
// no byte is looked at twice, however deep maps nest inside keys.
import { CborMajorType } from '../format/enums';
import { floatAt, nanPayloadAt } from '../format/float';
import { FrameKind } from '../format/frames';
import { bigArgumentAt, isContainer, isFloat, isString, majorOf } from '../format/head';
import { bytesAt } from '../format/strings';

const enum Length {
  /** A longer identity is swapped for a number. */
  Identity = 100,
  /** V8 hashes very long strings by their length alone, so a string's bytes are added this many at a time. */
  Block = 4096,
}

/** The identities within one key, or within one container inside a key. */
export interface Identity {
  readonly outer: Identity | undefined;
  /** Where that key or container starts. */
  start: number;
  /** Of the item under way, as far as it has got, and of the items before it. */
  current: string;
  readonly items: string[];
  /** The numbers that stand for long identities. A map shares them with all that is inside its keys. */
  numbers: Map<string, number>;
}

/** Starts on a key of the map `owner`, or on a container inside `outer`. */
export const openIdentity = (owner: { numbers?: Map<string, number> }, start: number, outer?: Identity): Identity => ({
  outer,
  start,
  current: '',
  items: [],
  numbers: (owner.numbers ??= new Map()),
});

const append = (identity: Identity, part: string): void => {
  const numbers = identity.numbers;
  part = identity.current + part;
  if (part.length > Length.Identity) part = `#${numbers.get(part) ?? numbers.set(part, numbers.size).size - 1};`;
  identity.current = part;
};

const endItem = (identity: Identity): Identity => {
  identity.items.push(identity.current);
  identity.current = '';
  return identity;
};

/** Adds an item that is not an array or a map, or a tag. */
export const addLeaf = (identity: Identity, bytes: Uint8Array, at: number, end: number): Identity => {
  const initial = bytes[at];
  if (isString(initial)) {
    const content = bytesAt(bytes, at, end, true);
    append(identity, `${majorOf(initial)}:${content.length};`);
    for (let i = 0; i < content.length;) {
      append(
        identity,
        String.fromCharCode.apply(null, content.subarray(i, (i += Length.Block)) as unknown as number[]),
      );
    }
  } else if (isFloat(initial)) {
    // -0.0 prints as 0, which it equals.
    const value = floatAt(bytes, at);
    append(identity, `${value}:${value !== value && nanPayloadAt(bytes, at)};`);
  } else {
    append(identity, `${majorOf(initial)}:${bigArgumentAt(bytes, at)};`);
  }
  return majorOf(initial) === CborMajorType.Tag ? identity : endItem(identity);
};

/** Adds any head but a break, and returns the identity that the next head belongs to. */
export const extendIdentity = (identity: Identity, bytes: Uint8Array, at: number, end: number): Identity =>
  isContainer(bytes[at]) ? openIdentity(identity, at, identity) : addLeaf(identity, bytes, at, end);

/** Adds a container that has ended at `end` to the identity around it, and returns that. */
export const closeIdentity = (
  { outer, start, items }: Identity,
  kind: FrameKind,
  bytes: Uint8Array,
  end: number,
): Identity => {
  // Where a string is cut into chunks makes no difference.
  if (kind < FrameKind.Array) return addLeaf(outer!, bytes, start, end);
  append(outer!, `${kind}:${items.length};`);
  // Nor does the order of a map's pairs.
  if (kind === FrameKind.Map) items = items.map((key, i) => (i & 1 ? '' : key + items[i + 1])).sort();
  for (const item of items) append(outer!, item);
  return endItem(outer!);
};
