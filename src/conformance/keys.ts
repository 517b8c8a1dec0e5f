import { CborMajorType, Initial } from '../format/enums';
import { Fault } from '../format/fault';
import { FrameKind } from '../format/frames';
import { isIndefinite, isShortestHead, majorOf } from '../format/head';
import { labelOf } from '../format/path';
import { KeyIdentities } from './key-identity';
import { type Mode, nonConforming } from './modes';

/** Among up to this many keys, a search costs less than keeping a `Set`. */
const FEW_KEYS = 64;

/** What is remembered of an open map. */
interface OpenMap {
  /** The greatest key so far, as a range of the input, or of `greatestBytes` once a stream has dropped that part. */
  greatestStart: number;
  greatestEnd: number;
  greatestBytes: Uint8Array | undefined;
  /** The index in `Keys.#plain` of this map's first key. */
  firstPlain: number;
  /** The identities of its keys, from when their bytes no longer do. */
  seen: Set<string> | undefined;
}

/** A plain key is an integer or a string in its shortest form. Two are equal only if their bytes are. */
function isPlain(bytes: Uint8Array, at: number): boolean {
  return majorOf(bytes[at]) < CborMajorType.Array && !isIndefinite(bytes[at]) && isShortestHead(bytes, at);
}

/** Compares two encoded items by their bytes. No item is a prefix of another, so one length is enough. */
function compare(bytes: Uint8Array, start: number, end: number, other: Uint8Array, otherStart: number): number {
  for (let i = 0; i < end - start; i++) {
    const difference = bytes[start + i] - other[otherStart + i];
    if (difference !== 0) return difference;
  }
  return 0;
}

function duplicate(bytes: Uint8Array, at: number): Fault {
  return new Fault('duplicate-key', 'each key once', `the key ${labelOf(bytes, at)} again`, at);
}

/** The keys of the open maps: none may come twice, and in a mode that sorts, none out of order. */
export class Keys {
  /** The depth of the outermost key under way that is not plain, or 0. The heads inside it build its identity. */
  complexDepth = 0;
  /** Where that key starts. */
  complexStart = 0;
  readonly #mode: Mode;
  /** Records are used again, so only the first `#open` of these mean anything. */
  readonly #maps: OpenMap[] = [];
  #open = 0;
  /** Where the keys start of each open map that has no `seen`. */
  readonly #plain: number[] = [];
  #plainCount = 0;
  #identities: KeyIdentities | undefined;

  constructor(mode: Mode) {
    this.#mode = mode;
  }

  /** Takes a head that starts a key or lies inside a complex one. */
  head(bytes: Uint8Array, at: number, end: number, depth: number): void {
    if (this.complexDepth === 0) {
      if (isPlain(bytes, at) || bytes[at] === Initial.Break) return;
      this.complexDepth = depth;
      this.complexStart = at;
    }
    (this.#identities ??= new KeyIdentities()).head(bytes, at, end);
  }

  openMap(): void {
    const map = (this.#maps[this.#open++] ??= {
      greatestStart: 0,
      greatestEnd: 0,
      greatestBytes: undefined,
      firstPlain: 0,
      seen: undefined,
    });
    map.greatestEnd = 0;
    map.firstPlain = this.#plainCount;
  }

  close(kind: FrameKind): void {
    if (this.complexDepth !== 0) this.#identities!.close(kind);
    if (kind !== FrameKind.Map) return;
    const map = this.#maps[--this.#open];
    map.seen = map.greatestBytes = undefined;
    this.#plainCount = map.firstPlain;
    if (this.#open === 0) this.#identities = undefined;
  }

  key(bytes: Uint8Array, start: number, end: number, depth: number): void {
    const map = this.#maps[this.#open - 1];
    const sorted = this.#mode.keyOrder !== undefined;
    const order = map.greatestEnd === 0 ? 1 : this.#order(bytes, start, end, map);
    if (order === 0) throw duplicate(bytes, start);
    if (order > 0) {
      map.greatestStart = start;
      map.greatestEnd = end;
      map.greatestBytes = undefined;
    } else if (sorted) {
      throw nonConforming(this.#mode, ['sorted keys', `the key ${labelOf(bytes, start)} out of order`], start);
    }

    if (this.complexDepth !== 0 && !isPlain(bytes, start)) {
      if (depth === this.complexDepth) this.complexDepth = 0;
      this.#add(map, this.#identities!.ofLast(), bytes, start);
    } else if (sorted) {
      // It is greater than all before it, and in these modes no other encoding of it is allowed.
    } else if (map.seen !== undefined || (order < 0 && this.#plainCount - map.firstPlain > FEW_KEYS)) {
      this.#add(map, (this.#identities ??= new KeyIdentities()).ofLeaf(bytes, start), bytes, start);
    } else {
      for (let i = map.firstPlain; order < 0 && i < this.#plainCount; i++) {
        if (compare(bytes, start, end, bytes, this.#plain[i]) === 0) throw duplicate(bytes, start);
      }
      this.#plain[this.#plainCount++] = start;
    }
  }

  /** Stops relying on the keys' bytes staying where they are, for a stream that is about to drop them. */
  detach(bytes: Uint8Array): void {
    for (let level = this.#open - 1; level >= 0; level--) {
      const map = this.#maps[level];
      if (this.#plainCount > map.firstPlain) this.#identify(map, bytes);
      map.firstPlain = 0;
      map.greatestBytes ??= bytes.slice(map.greatestStart, map.greatestEnd);
    }
  }

  #order(bytes: Uint8Array, start: number, end: number, map: OpenMap): number {
    const other = map.greatestBytes ?? bytes;
    const otherStart = map.greatestBytes === undefined ? map.greatestStart : 0;
    const byLength =
      this.#mode.keyOrder === 'length-first' && majorOf(bytes[start]) === majorOf(other[otherStart])
        ? end - start - (map.greatestEnd - map.greatestStart)
        : 0;
    return byLength || compare(bytes, start, end, other, otherStart);
  }

  /** Moves the plain keys on top of the stack, which are `map`'s, into its set. */
  #identify(map: OpenMap, bytes: Uint8Array): Set<string> {
    const identities = (this.#identities ??= new KeyIdentities());
    const seen = (map.seen ??= new Set());
    while (this.#plainCount > map.firstPlain) seen.add(identities.ofLeaf(bytes, this.#plain[--this.#plainCount]));
    return seen;
  }

  #add(map: OpenMap, identity: string, bytes: Uint8Array, start: number): void {
    const seen = this.#identify(map, bytes);
    if (seen.size === seen.add(identity).size) throw duplicate(bytes, start);
  }
}
