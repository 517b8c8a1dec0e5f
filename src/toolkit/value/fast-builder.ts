import { copyOf } from '../../core/bytes/ranges';
import { decodeUtf8 } from '../../core/bytes/text';
import { MAX_COLLIDING_KEYS, partialHashOf } from '../combinators/hash-flooding';
import { compareKeys, FastKeyTracker, isPlainKey } from '../../core/conformance/keys';
import { checkInMode, type Mode, NO_TAG } from '../../core/conformance/modes';
import { fastCheck } from '../../core/conformance/fast-check';
import { CborAdditionalInfo, CborMajorType, Initial } from '../../core/format/enums';
import { floatAt } from '../../core/format/float';
import { checkHead, FrameKind, isIrregular, UNCOUNTED } from '../../core/format/grammar';
import {
  argumentAt,
  HEAD_SIZE,
  infoOf,
  isIndefinite,
  isString,
  majorOf,
  MAX_SAFE,
  uint32At,
} from '../../core/format/head';
import { isBignumTag, isFractionTag } from '../../core/format/tag';
import type { Settings } from '../../core/reader/options';
import { BAIL_OUT, rethrowUnexpected } from '../../core/scan/bail-out';
import { fastScan } from '../../core/scan/fast-scan';
import { bignumAt } from '../tags/bignum';
import { objectIfText, setOwn } from './collectors';
import { DeferredHandlers } from './deferred-handlers';
import {
  type CachedKey,
  cacheKey,
  findKey,
  keepShape,
  type KeySource,
  MAX_CACHED_FIELDS,
  MAX_CACHED_KEY_BYTES,
  newId,
  NO_KEYS,
} from './key-cache';
import { leafAt, tagNumberAt } from './leaf';
import { type BuildOptions, HandlerFailure } from './build-options';
import { CborMapEntries, CborTagged, type CborValue, type MapStyle } from './types';

/** The fast builder bails out of an item that has more levels than this. */
export const MAX_RECURSION_DEPTH = 200;
/** An array of up to this length is allocated at its declared length before its items are read. */
const MAX_PREALLOCATED_ITEMS = 1024;
/** The fast builder bails out of a container with more items than this. It is below every limit in collectors.ts. */
const MAX_ITEMS = 0x40_0000;
/** The most keys that V8 adds to an object before it makes the object a hash table. */
const MAX_FAST_PROPERTIES = 12;
/** Once this many bytes have been read, the item is large enough to be worth a `DataView`. */
const MIN_BYTES_FOR_VIEW = 2048;
/** The encoded size of a 64-bit float, including its initial byte. */
const DOUBLE_BYTES = 9;
/** The initial byte of the tags from 24 to 255. */
const TAG_OF_ONE_BYTE = 0xd8;
/** A placeholder for the previous key's offset at a map's first key, and for the key tracker's handle in `lax`. */
const NO_KEY = -1;

/**
 * An item's value and its end. If `conforms` is false, the caller must still check the item against the conformance
 * mode, with a `Guard`.
 */
export interface BuildResult {
  readonly value: CborValue;
  readonly end: number;
  readonly conforms: boolean;
}

/**
 * The fast path for building values. It validates and builds an item in one recursive pass.
 *
 * For speed, it duplicates the logic of the scanner and of `buildValue`, and tests/properties checks that they agree.
 * It reports no errors. It bails out of anything invalid, deep or huge, and the scanner and `buildValue` then find the
 * value or the error. Given a conformance mode, it also applies that mode's rules to each head, and records whether it
 * could prove all map keys unique and in order.
 *
 * Its members are `private` rather than `#`, which makes Firefox a fifth faster.
 */
class FastBuilder implements KeySource {
  private offset: number;
  /** False once the builder meets something that only `Guard` can check. It is ignored while `mode` is undefined. */
  private conforms = true;
  private levels = 0;
  /** Whether the whole item is known to be valid, so that a handler may be called at once. */
  private isScanned = false;
  /** `view` and `memory` are created on first use, since each costs as much as decoding a small item. */
  view: DataView | undefined = undefined;
  private memory: { readonly buffer: ArrayBufferLike; readonly byteOffset: number } | undefined = undefined;
  readonly call = newId();
  readonly bytes: Uint8Array;
  private readonly start: number;
  private readonly settings: Settings;
  private readonly maps: MapStyle;
  /** The options, if they have tag handlers or a key converter. */
  private readonly handlers: BuildOptions | undefined;
  /** The mode that remains to be checked. `keys` tracks the keys of the open maps for it. */
  private mode: Mode | undefined;
  private keys: FastKeyTracker | undefined = undefined;
  private deferred: DeferredHandlers | undefined = undefined;

  constructor(bytes: Uint8Array, offset: number, settings: Settings, options: BuildOptions, mode: Mode | undefined) {
    this.offset = offset;
    this.start = offset;
    this.bytes = bytes;
    this.settings = settings;
    this.maps = options.maps;
    this.handlers = options.hasHandlers ? options : undefined;
    this.mode = mode;
  }

  /** Builds an item that nests at most `levels` deep. Returns `undefined` if it bails out. */
  build(levels: number): BuildResult | undefined {
    this.levels = levels;
    try {
      const value = this.item(Math.min(levels, MAX_RECURSION_DEPTH));
      const conforms = this.mode === undefined || this.conforms;
      if (this.deferred && !conforms) return undefined;
      this.deferred?.run(this.handlers!, this.bytes);
      return { value, end: this.offset, conforms };
    } catch (error) {
      // The general builder replays a handler's error, without calling the handler again.
      if (!(error instanceof HandlerFailure)) rethrowUnexpected(error);
      return undefined;
    }
  }

  /**
   * Builds the next item. This is small enough to be inlined in every loop, which saves a call for integers below 24.
   */
  private item(levels: number): CborValue {
    const at = this.offset;
    if (at >= this.bytes.length) throw BAIL_OUT;
    const initial = this.bytes[at];
    if (initial >= CborAdditionalInfo.Additional8BitData) return this.other(levels, at, initial);
    this.offset = at + 1;
    return initial;
  }

  /** Builds any item other than an unsigned integer below 24. */
  private other(levels: number, at: number, initial: number): CborValue {
    const bytes = this.bytes;
    let argument = infoOf(initial);
    let next = at + 1;
    if (argument >= CborAdditionalInfo.Additional8BitData) {
      next = at + HEAD_SIZE[initial];
      if (next > bytes.length) throw BAIL_OUT;
      this.offset = next;
      if (this.mode?.rules !== undefined) this.checkMode(at);
      if (argument === CborAdditionalInfo.Additional8BitData) argument = bytes[at + 1];
      else if (argument === CborAdditionalInfo.Additional16BitData) argument = (bytes[at + 1] << 8) | bytes[at + 2];
      // Unsigned integers have major type 0, so their initial byte is their additional information.
      else if (initial === CborAdditionalInfo.Additional32BitData) return uint32At(bytes, at + 1);
      else return this.rare(levels, at);
    }
    this.offset = next;
    switch (majorOf(initial)) {
      case CborMajorType.UnsignedInteger:
        return argument;
      case CborMajorType.NegativeInteger:
        return -1 - argument;
      case CborMajorType.ByteString:
        return this.byteString(next, this.skip(argument));
      case CborMajorType.Utf8String:
        return decodeUtf8(bytes, next, this.skip(argument)) ?? this.bailOut();
      case CborMajorType.Array:
        return this.array(levels - 1, argument);
      case CborMajorType.Map:
        return this.pairs(levels - 1, argument);
      case CborMajorType.Tag:
        return this.tagged(levels - 1, at, argument);
      default:
        if (initial === Initial.Null) return null;
        if (initial === Initial.False || initial === Initial.True) return initial === Initial.True;
        if (this.mode !== undefined) this.checkMode(at);
        return this.rare(levels, at);
    }
  }

  /**
   * Builds an item with an argument of four or eight bytes, an indefinite length, or an uncommon value of major type 7.
   * The caller has already consumed its head.
   */
  private rare(levels: number, at: number): CborValue {
    const bytes = this.bytes;
    const initial = bytes[at];
    if (initial === Initial.Double) return floatAt(bytes, at);
    if (isIrregular(initial)) checkHead(bytes, at, bytes.length, FrameKind.Root);
    const major = majorOf(initial);
    const argument = isIndefinite(initial) ? UNCOUNTED : argumentAt(bytes, at);
    if (major === CborMajorType.UnsignedInteger && argument <= MAX_SAFE) return argument;
    if (major === CborMajorType.Array) return this.array(levels - 1, argument);
    if (major === CborMajorType.Map) return this.pairs(levels - 1, argument);
    if (major === CborMajorType.Tag) return this.tagged(levels - 1, at, argument);
    if (isString(initial)) this.skipItem(levels, at);
    // Invalid UTF-8 may have been replaced, which no mode allows.
    if (this.settings.replacesBadText) this.conforms = false;
    return leafAt(bytes, at, this.offset, this.settings);
  }

  private makeView(): DataView {
    const { buffer, byteOffset, length } = this.bytes;
    return (this.view = new DataView(buffer, byteOffset, length));
  }

  private bailOut(): never {
    throw BAIL_OUT;
  }

  private skip(length: number): number {
    const end = this.offset + length;
    if (end > this.bytes.length) throw BAIL_OUT;
    return (this.offset = end);
  }

  private skipItem(levels: number, at: number): number {
    return (this.offset = fastScan(this.bytes, at, this.bytes.length, levels) ?? this.bailOut());
  }

  private byteString(start: number, end: number): Uint8Array {
    const bytes = this.bytes;
    if (!this.settings.zeroCopy) return copyOf(bytes, start, end);
    // This takes half the time that `subarray` does.
    const { buffer, byteOffset } = (this.memory ??= { buffer: bytes.buffer, byteOffset: bytes.byteOffset });
    return new Uint8Array(buffer, byteOffset + start, end - start);
  }

  /** Returns whether a container of `length` items or pairs has more than `count`. It consumes a closing break. */
  private hasMore(count: number, length: number): boolean {
    if (length >= 0) return count < length;
    if (count > MAX_ITEMS) throw BAIL_OUT;
    if (this.bytes[this.offset] !== Initial.Break) return true;
    this.offset++;
    return false;
  }

  /**
   * Builds an array, with `new Array` rather than a literal. Once a program has retained many values, V8 would allocate
   * everything that a literal creates in the old generation (pretenuring), and every later call would be several times
   * as slow.
   */
  private array(levels: number, length: number): CborValue[] {
    if (levels < 0 || length > MAX_ITEMS) throw BAIL_OUT;
    if (length === 0) return new Array<CborValue>(0);
    if (length > 0 && length <= MAX_PREALLOCATED_ITEMS) {
      // V8 chooses an array's element kind by its allocation site. Arrays of doubles have their own sites, so that they
      // stay unboxed whatever else has been read.
      if (this.bytes[this.offset] === Initial.Double && this.areDoubles(length)) return this.doubles(length);
      const array = new Array<CborValue>(length);
      for (let i = 0; i < length; i++) array[i] = this.item(levels);
      return array;
    }
    const array = new Array<CborValue>();
    while (this.hasMore(array.length, length)) array.push(this.item(levels));
    return array;
  }

  private areDoubles(length: number): boolean {
    const bytes = this.bytes;
    const end = this.offset + DOUBLE_BYTES * length;
    if (end > bytes.length || this.mode?.rules) return false;
    for (let at = this.offset; at < end; at += DOUBLE_BYTES) if (bytes[at] !== Initial.Double) return false;
    return true;
  }

  private doubles(length: number): number[] {
    const view = this.view ?? this.makeView();
    const first = this.offset + 1;
    this.offset += DOUBLE_BYTES * length;
    if (length === 2) return [view.getFloat64(first), view.getFloat64(first + DOUBLE_BYTES)];
    const array = new Array<number>(length);
    for (let i = 0; i < length; i++) array[i] = view.getFloat64(first + DOUBLE_BYTES * i);
    return array;
  }

  private pairs(levels: number, length: number): CborValue {
    if (levels < 0 || length > MAX_ITEMS) throw BAIL_OUT;
    if (this.maps === 'map') return this.map(levels, length, new Map());
    return this.maps === 'entries' ? this.entries(levels, length) : this.object(levels, length);
  }

  /** Adds the remaining pairs of a map to `map`, which may already hold the first ones. */
  private map(levels: number, length: number, map: Map<CborValue, CborValue>): Map<CborValue, CborValue> {
    let count = map.size;
    const keysHandle = this.openKeys();
    for (; this.hasMore(count, length); count++) {
      const key = this.key(levels, keysHandle);
      // No handler may be called after a duplicate key.
      if (this.handlers !== undefined && map.has(key)) throw BAIL_OUT;
      if ((count >= MAX_COLLIDING_KEYS || this.maps === 'auto') && partialHashOf(key) !== undefined) throw BAIL_OUT;
      map.set(key, this.item(levels));
    }
    this.keys?.close(keysHandle);
    if (map.size !== count) throw BAIL_OUT;
    return map;
  }

  /** With `maps: 'auto'`, switches to a `Map` at a key that is not text. `object` has the `count` earlier pairs. */
  private mixed(levels: number, length: number, object: Record<string, CborValue>, count: number): CborValue {
    // The `Map` must not copy the placeholders of deferred handler calls, so those calls are made first.
    if (this.deferred) this.scannedHandlers();
    const map = new Map<CborValue, CborValue>(count > 0 ? Object.entries(object) : undefined);
    if (count > 0) {
      // An object lists integer-like keys first, so their original order is lost.
      if (count > 1 && Number(map.keys().next().value) >= 0) throw BAIL_OUT;
      this.conforms = false;
    }
    this.map(levels, length, map);
    return this.handlers === undefined ? map : objectIfText(map);
  }

  private entries(levels: number, length: number): CborValue {
    const entries = new Array<[CborValue, CborValue]>();
    const keysHandle = this.openKeys();
    while (this.hasMore(entries.length, length)) {
      const entry = new Array<CborValue>(2) as [CborValue, CborValue];
      entry[0] = this.key(levels, keysHandle);
      entry[1] = this.item(levels);
      entries.push(entry);
    }
    this.keys?.close(keysHandle);
    return new CborMapEntries(entries);
  }

  private openKeys(): number {
    return this.mode === undefined ? NO_KEY : (this.keys ??= new FastKeyTracker(this.mode.keyOrder, this.bytes)).open();
  }

  private key(levels: number, keysHandle: number): CborValue {
    const start = this.offset;
    const key = this.item(levels);
    if (this.mode !== undefined) {
      if (this.mode.rules !== undefined) checkInMode(this.mode, this.bytes, start, true, NO_TAG, start);
      this.conforms &&= this.keys!.add(keysHandle, start, this.offset);
    }
    return this.handlers?.converts(key) ? this.scannedHandlers().key(key) : key;
  }

  /** Builds an object's key that is not text, which only the option `keys` can make usable. */
  private convertedKey(levels: number): CborValue {
    return this.handlers === undefined ? this.bailOut() : this.scannedHandlers().key(this.item(levels));
  }

  /**
   * Returns whether the key just read from `start` satisfies `isPlainKey` and sorts after the previous key. Every mode
   * sorts text keys in the same order.
   */
  private ascends(start: number, previous: number): boolean {
    const bytes = this.bytes;
    if (!isPlainKey(bytes, start)) return false;
    return previous === NO_KEY || compareKeys('bytes', bytes, start, this.offset, bytes, previous, start) > 0;
  }

  private object(levels: number, length: number): CborValue {
    const bytes = this.bytes;
    if (this.view === undefined && this.offset - this.start > MIN_BYTES_FOR_VIEW) this.makeView();
    const object: Record<string, CborValue> = {};
    let id = NO_KEYS;
    let previous = NO_KEY;
    let allAscend = true;
    let cached: CachedKey | undefined;
    for (let count = 0; this.hasMore(count, length); count++) {
      const start = this.offset;
      // The cache matches only the exact bytes of a complete text string, so `end` need not be validated first.
      const end = start + HEAD_SIZE[bytes[start]] + argumentAt(bytes, start);
      cached = end <= bytes.length ? findKey(id, this, start, end) : undefined;
      if (cached !== undefined) {
        id = cached.id;
        allAscend &&= cached.ascends;
        this.offset = end;
        object[cached.text] = this.member(levels, object, cached.text);
      } else {
        const isText = majorOf(bytes[start]) === CborMajorType.Utf8String;
        if (!isText && this.maps === 'auto') return this.mixed(levels, length, object, count);
        const key = isText ? this.item(levels) : this.convertedKey(levels);
        if (typeof key !== 'string' || partialHashOf(key) !== undefined || Object.hasOwn(object, key)) throw BAIL_OUT;
        const ascends = this.ascends(start, previous);
        const isCacheable =
          isText &&
          length <= MAX_CACHED_FIELDS &&
          end - start <= MAX_CACHED_KEY_BYTES &&
          isPlainKey(bytes, start) &&
          !(key in object);
        id = isCacheable ? cacheKey(id, this, start, end, key, ascends) : newId();
        allAscend &&= ascends;
        setOwn(object, key, this.item(levels));
      }
      previous = start;
    }
    if (!allAscend && this.mode?.keyOrder) this.conforms = false;
    if (length > MAX_FAST_PROPERTIES) keepShape(cached, object);
    return object;
  }

  /** A tag does not count towards `maxDepth`, but here it uses up a level because it uses the call stack. */
  private tagged(levels: number, at: number, tag: number): CborValue {
    if (levels < 0) throw BAIL_OUT;
    const bytes = this.bytes;
    const number = tag <= MAX_SAFE ? tag : tagNumberAt(bytes, at);
    const handler = this.handlers?.handlerOf(number);
    if (handler !== undefined) return this.scannedHandlers().handle(handler, number, this.item(levels), bytes, at);
    const value = isBignumTag(tag)
      ? bignumAt(bytes, at, this.skipItem(levels, at))
      : new CborTagged(number, this.item(levels));
    if (this.mode !== undefined) this.checkTag(this.mode, at, tag);
    return value;
  }

  /** Throws unless the mode accepts a tag and its content, which must have been read. */
  private checkTag(mode: Mode, at: number, tag: number): void {
    if (mode.rules !== undefined) this.checkMode(at);
    checkInMode(mode, this.bytes, at + HEAD_SIZE[this.bytes[at]], false, tag, at);
    if (isFractionTag(tag)) this.conforms = false;
  }

  /** Builds the value of `object[key]`. For a tag with a handler, it may defer the call and return a placeholder. */
  private member(levels: number, object: Record<string, CborValue>, key: string): CborValue {
    const { bytes, offset: at, handlers } = this;
    if (handlers === undefined || this.isScanned || bytes[at] !== TAG_OF_ONE_BYTE) return this.item(levels);
    const tag = bytes[at + 1];
    const handler = this.deferred?.cached(tag) ?? handlers.handlerOf(tag);
    if (levels < 1 || handler === undefined) return this.item(levels);
    this.skip(2);
    const content = this.item(levels - 1);
    // A handler inside the content may have made `scannedHandlers` validate the whole item, so nothing need be
    // deferred.
    if (this.isScanned) return handlers.handle(handler, tag, content, bytes, at);
    if (this.mode !== undefined) this.checkTag(this.mode, at, tag);
    const call = { object, key, tag, handler, at, content, next: undefined };
    if (this.deferred) this.deferred.add(call);
    else this.deferred = new DeferredHandlers(call);
    return null;
  }

  /**
   * Returns the handlers, ready to be called at once. A handler must never see part of an item that is invalid further
   * on, so the first use validates the whole item, and then makes the calls that were deferred before it.
   */
  private scannedHandlers(): BuildOptions {
    if (!this.isScanned) {
      const { mode, bytes, start, levels } = this;
      const end = mode
        ? fastCheck(mode, bytes, start, bytes.length, levels)
        : fastScan(bytes, start, bytes.length, levels);
      if (end === undefined) throw BAIL_OUT;
      this.isScanned = true;
      // The scan has checked the mode for the whole item.
      this.mode = undefined;
      this.deferred?.run(this.handlers!, bytes);
      this.deferred = undefined;
    }
    return this.handlers!;
  }

  /** Throws unless the mode accepts the head at `at`, apart from its rules for keys and for the content of tags. */
  private checkMode(at: number): void {
    checkInMode(this.mode!, this.bytes, at, false, NO_TAG, at);
  }
}

/**
 * Tries to build an item that nests at most `levels` deep. Returns `undefined` if the caller must fall back to
 * `buildValue`. Handlers are called only if the item is well-formed, and conforms to `mode` if one is given.
 */
export const fastBuild = (
  bytes: Uint8Array,
  offset: number,
  settings: Settings,
  options: BuildOptions,
  mode: Mode | undefined,
  levels: number,
): BuildResult | undefined => new FastBuilder(bytes, offset, settings, options, mode).build(levels);
