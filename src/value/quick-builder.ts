import { CborAdditionalInfo, CborMajorType, Initial } from '../format/enums';
import { FrameKind, Frames, UNCOUNTED } from '../format/frames';
import { checkHead, isIrregular } from '../format/grammar';
import { argumentAt, HEAD_SIZE, infoOf, isIndefinite, isString, majorOf, MAX_SAFE } from '../format/head';
import { scan } from '../format/scanner';
import { slice } from '../format/strings';
import { isBignumTag } from '../format/tag';
import { bignumAt } from '../tags/bignum';
import { setOwn } from './collectors';
import { type CachedKey, findKey, keepShape, newRun, NO_KEYS, rememberKey } from './key-cache';
import { leafAt, tagNumberAt } from './leaf';
import { quickText } from './quick-text';
import { CborMapEntries, CborTagged, type CborValue, type MapStyle } from './types';

const enum Bound {
  /** Of recursion. */
  Depth = 200,
  /** Of an array made at its declared length before its items are read. */
  Reserved = 1024,
  /** Of a container: well below every limit in collectors.ts. */
  Items = 2 ** 22,
  /** Of the keys that V8 adds to an object without making it a hash table. */
  FewProperties = 12,
}

const enum Size {
  /** With its head. */
  Double = 9,
}

/** Thrown to leave an item to the scanner and `buildValue`. */
const GIVE_UP = {};

/**
 * Builds ordinary values in one recursive pass, checking as it goes.
 *
 * This is a second copy of the scanner's loop and of `buildValue`, for speed; tests/properties holds them together. It
 * explains nothing: at whatever is wrong, deep or huge it gives up, and those two find the value or the error.
 */
export class QuickBuilder {
  #offset: number;
  readonly #bytes: Uint8Array;
  readonly #view: DataView;
  readonly #maps: MapStyle;
  readonly #zeroCopy: boolean;
  /** The value, once `tryBuild` has returned an offset. */
  value: CborValue;

  constructor(bytes: Uint8Array, offset: number, maps: MapStyle, zeroCopy: boolean) {
    this.#bytes = bytes;
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.#offset = offset;
    this.#maps = maps;
    this.#zeroCopy = zeroCopy;
  }

  /** Builds an item of at most `levels` levels, and returns where it ends, or nothing if it gave up. */
  tryBuild(levels: number): number | undefined {
    try {
      this.value = this.#item(Math.min(levels, Bound.Depth));
      return this.#offset;
    } catch {
      return undefined;
    }
  }

  /** Small enough for V8 to copy into every loop, which saves a call for the integers below 24. */
  #item(levels: number): CborValue {
    const at = this.#offset;
    if (at >= this.#bytes.length) throw GIVE_UP;
    const initial = this.#bytes[at];
    if (initial >= CborAdditionalInfo.Additional8BitData) return this.#other(levels, at, initial);
    this.#offset = at + 1;
    return initial;
  }

  #other(levels: number, at: number, initial: number): CborValue {
    const bytes = this.#bytes;
    let argument = infoOf(initial);
    let next = at + 1;
    if (argument >= CborAdditionalInfo.Additional8BitData) {
      next = at + HEAD_SIZE[initial];
      if (next > bytes.length) throw GIVE_UP;
      this.#offset = next;
      if (initial === Initial.Double) return this.#view.getFloat64(at + 1);
      if (argument === CborAdditionalInfo.Additional8BitData) argument = bytes[at + 1];
      else if (argument === CborAdditionalInfo.Additional16BitData) argument = this.#view.getUint16(at + 1);
      // Unsigned integers have major type 0, so their initial byte is their additional information.
      else if (initial === CborAdditionalInfo.Additional32BitData) return this.#view.getUint32(at + 1);
      else return this.#unusual(levels, at, next);
    }
    this.#offset = next;
    switch (majorOf(initial)) {
      case CborMajorType.UnsignedInteger:
        return argument;
      case CborMajorType.NegativeInteger:
        return -1 - argument;
      case CborMajorType.ByteString:
        return this.#zeroCopy
          ? bytes.subarray(next, this.#skip(argument))
          : slice.call(bytes, next, this.#skip(argument));
      case CborMajorType.Utf8String:
        return quickText(bytes, this.#view, next, this.#skip(argument));
      case CborMajorType.Array:
        return this.#array(levels - 1, argument);
      case CborMajorType.Map:
        return this.#pairs(levels - 1, argument);
      case CborMajorType.Tag:
        return this.#tagged(levels - 1, at, argument);
      default:
        if (initial === Initial.Null) return null;
        if (initial === Initial.False || initial === Initial.True) return initial === Initial.True;
        return this.#unusual(levels, at, next);
    }
  }

  /** Items with a long argument or none, and the rarer ones of major type 7. */
  #unusual(levels: number, at: number, next: number): CborValue {
    const bytes = this.#bytes;
    const initial = bytes[at];
    if (isIrregular(initial)) checkHead(bytes, at, bytes.length, FrameKind.Root);
    const major = majorOf(initial);
    const length = isIndefinite(initial) ? UNCOUNTED : argumentAt(bytes, at);
    this.#offset = next;
    if (major === CborMajorType.Array) return this.#array(levels - 1, length);
    if (major === CborMajorType.Map) return this.#pairs(levels - 1, length);
    if (major === CborMajorType.Tag) return this.#tagged(levels - 1, at, length);
    if (isString(initial)) this.#skipItem(levels, at);
    return leafAt(bytes, at, this.#offset, this.#zeroCopy);
  }

  #skip(length: number): number {
    const end = this.#offset + length;
    if (end > this.#bytes.length) throw GIVE_UP;
    return (this.#offset = end);
  }

  #skipItem(levels: number, at: number): number {
    const { length } = this.#bytes;
    return (this.#offset = scan(new Frames(at, levels), this.#bytes, at, 0, length, length));
  }

  /** Whether a container that has had `count` of `length` items, or pairs, has another. It takes the break if not. */
  #hasMore(count: number, length: number): boolean {
    if (length >= 0) return count < length;
    if (count > Bound.Items) throw GIVE_UP;
    if (this.#bytes[this.#offset] !== Initial.Break) return true;
    this.#offset++;
    return false;
  }

  #array(levels: number, length: number): CborValue[] {
    if (levels < 0 || length > Bound.Items) throw GIVE_UP;
    if (length > 0 && length <= Bound.Reserved) {
      // V8 picks how to store an array by where in the code it is made. Doubles have places of their own, so that they
      // stay unboxed whatever else has been read.
      if (this.#bytes[this.#offset] === Initial.Double && this.#areDoubles(length)) return this.#doubles(length);
      if (length === 1) return [this.#item(levels)];
      if (length === 2) return [this.#item(levels), this.#item(levels)];
      const array = new Array<CborValue>(length);
      for (let i = 0; i < length; i++) array[i] = this.#item(levels);
      return array;
    }
    const array: CborValue[] = [];
    while (this.#hasMore(array.length, length)) array.push(this.#item(levels));
    return array;
  }

  #areDoubles(length: number): boolean {
    const bytes = this.#bytes;
    const end = this.#offset + Size.Double * length;
    if (end > bytes.length) return false;
    for (let at = this.#offset; at < end; at += Size.Double) if (bytes[at] !== Initial.Double) return false;
    return true;
  }

  #doubles(length: number): number[] {
    const view = this.#view;
    const first = this.#offset + 1;
    this.#offset += Size.Double * length;
    if (length === 2) return [view.getFloat64(first), view.getFloat64(first + Size.Double)];
    const array = new Array<number>(length);
    for (let i = 0; i < length; i++) array[i] = view.getFloat64(first + Size.Double * i);
    return array;
  }

  #pairs(levels: number, length: number): CborValue {
    if (levels < 0 || length > Bound.Items) throw GIVE_UP;
    if (this.#maps === 'object') return this.#object(levels, length);
    return this.#maps === 'map' ? this.#map(levels, length) : this.#entries(levels, length);
  }

  #map(levels: number, length: number): CborValue {
    const map = new Map<CborValue, CborValue>();
    let count = 0;
    for (; this.#hasMore(count, length); count++) map.set(this.#item(levels), this.#item(levels));
    if (map.size !== count) throw GIVE_UP;
    return map;
  }

  #entries(levels: number, length: number): CborValue {
    const entries: [CborValue, CborValue][] = [];
    while (this.#hasMore(entries.length, length)) entries.push([this.#item(levels), this.#item(levels)]);
    return new CborMapEntries(entries);
  }

  #object(levels: number, length: number): CborValue {
    const bytes = this.#bytes;
    const view = this.#view;
    const object: Record<string, CborValue> = {};
    let run = NO_KEYS;
    let last: CachedKey | undefined;
    for (let count = 0; this.#hasMore(count, length); count++) {
      const start = this.#offset;
      const initial = bytes[start];
      // Only bytes that were once a whole text string can be found, so `end` need be no more than a guess.
      const end = start + HEAD_SIZE[initial] + argumentAt(bytes, start);
      last = end <= bytes.length ? findKey(run, view, start, end) : undefined;
      if (last !== undefined) {
        run = last.run;
        this.#offset = end;
        object[last.text] = this.#item(levels);
        continue;
      }
      const key = this.#item(levels);
      if (typeof key !== 'string' || Object.hasOwn(object, key)) throw GIVE_UP;
      run = key in object || isIndefinite(initial) ? newRun() : rememberKey(run, view, start, end, key);
      setOwn(object, key, this.#item(levels));
    }
    if (length > Bound.FewProperties) keepShape(last, object);
    return object;
  }

  /** Tags do not count towards `maxDepth`, but here they take a level, as they do on the call stack. */
  #tagged(levels: number, at: number, tag: number): CborValue {
    if (levels < 0) throw GIVE_UP;
    if (isBignumTag(tag)) return bignumAt(this.#bytes, at, this.#skipItem(levels, at));
    return new CborTagged(tag <= MAX_SAFE ? tag : tagNumberAt(this.#bytes, at), this.#item(levels));
  }
}
