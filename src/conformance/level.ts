import type { FrameKind } from '../format/frames';

/** The `tag` of an item that has none. */
export const NO_TAG = -1;

/** What the guard knows of one open container, or of the root. */
export interface Level {
  readonly parent: Level | undefined;
  readonly kind: FrameKind;
  /** As in `Frames`: the items still to come, and where the one under way started, tags included. */
  left: number;
  current: number;
  /** The innermost tag of the item under way. */
  tag: number;
  /** Only in a map, from its first key on. */
  keys: Keys | undefined;
  /** Only in a key that is not plain, or in the map of one: see key-identity.ts. */
  identities: Identities | undefined;
}

/** What is remembered of a map's keys. */
export interface Keys {
  /** The greatest key so far. A stream moves on to new bytes, so the old ones are named here. */
  bytes: Uint8Array;
  start: number;
  end: number;
  /** Where each key starts, for as long as comparing bytes is enough and quick. */
  readonly starts: number[];
  /** The identities of the keys that are not in `starts`. */
  seen: Set<string> | undefined;
}

/** The identities of a container's items. */
export interface Identities {
  /** Of the item under way, as far as it has got. */
  current: string;
  /** Of the items before it, if the container is itself part of a key. */
  readonly items?: string[];
  /** Where such a container's head is. */
  head?: number;
  /** The numbers that stand for long identities, shared by a map and all that is inside its keys. */
  readonly numbers: Map<string, number>;
}
