import { copyOf } from '../bytes/ranges';
import { decodeUtf8 } from '../bytes/text';
import { MOST_ALIKE, partialHashOf } from '../compose/crowding';
import { compareKeys, isPlain, QuickKeys } from '../conformance/keys';
import { checkInMode, type Mode, NO_TAG } from '../conformance/modes';
import { quickCheck } from '../conformance/quick-check';
import { CborAdditionalInfo, CborMajorType, Initial } from '../format/enums';
import { floatAt } from '../format/float';
import { checkHead, FrameKind, isIrregular, UNCOUNTED } from '../format/grammar';
import { argumentAt, HEAD_SIZE, infoOf, isIndefinite, isString, majorOf, MAX_SAFE, uint32At } from '../format/head';
import { isBignumTag, isFractionTag } from '../format/tag';
import type { Settings } from '../reader/options';
import { BAIL_OUT, rethrowUnexpected } from '../scan/bail-out';
import { quickScan } from '../scan/quick-scan';
import { bignumAt } from '../tags/bignum';
import { objectIfText, setOwn } from './collectors';
import { DeferredHandlers } from './deferred-handlers';
import {
  type CachedKey,
  findKey,
  keepShape,
  type KeySource,
  LONGEST_KEY,
  MOST_FIELDS,
  newNumber,
  NO_KEYS,
  rememberKey,
} from './key-cache';
import { leafAt, tagNumberAt } from './leaf';
import { HandlerFailure, type Style } from './style';
import { CborMapEntries, CborTagged, type CborValue, type MapStyle } from './types';

/** The fast builder bails out of an item that has more levels than this. */
export const DEEPEST = 200;
/** The longest array that is made at its declared length before its items are read. */
const MOST_RESERVED = 1024;
/** Well below every limit in collectors.ts. */
const MOST_ITEMS = 0x40_0000;
/** How many keys V8 adds to an object without making it a hash table. */
const FEW_PROPERTIES = 12;
/** After this many bytes, an item is large enough for a `DataView` to pay. */
const SMALL_ITEM = 2048;
/** A double's size, with its head. */
const DOUBLE_BYTES = 9;
/** The first byte of the tags from 24 to 255. */
const TAG_OF_ONE_BYTE = 0xd8;
/** Where the key before a map's first one starts. */
const NO_KEY = -1;

/** An item's value, and where the item ends. Unless `conforms`, a guard has yet to judge it. */
export interface Built {
  readonly value: CborValue;
  readonly end: number;
  readonly conforms: boolean;
}

/**
 * Builds an ordinary value in one recursive pass, checking as it goes.
 *
 * This is a second copy of the scanner's loop and of `buildValue`, for speed; tests/properties holds them together. It
 * explains nothing: at whatever is wrong, deep or huge it gives up, and those two find the value or the error. Given a
 * mode, it asks that about heads too, and notes whether all keys were plain and as the mode wants them.
 *
 * Its members are `private` and not `#`, which makes Firefox a fifth quicker.
 */
class QuickBuilder implements KeySource {
  private offset: number;
  private conforms = true;
  private levels = 0;
  private isScanned = false;
  /** These are found when first needed, since each costs as much as a small item. */
  view: DataView | undefined = undefined;
  private memory: { readonly buffer: ArrayBufferLike; readonly byteOffset: number } | undefined = undefined;
  readonly call = newNumber();
  readonly bytes: Uint8Array;
  private readonly start: number;
  private readonly settings: Settings;
  private readonly maps: MapStyle;
  /** The style, if it has handlers. */
  private readonly handlers: Style | undefined;
  /** The mode that is still to be checked, and what that knows of the open maps' keys. */
  private mode: Mode | undefined;
  private keys: QuickKeys | undefined = undefined;
  private deferred: DeferredHandlers | undefined = undefined;

  constructor(bytes: Uint8Array, offset: number, settings: Settings, style: Style, mode: Mode | undefined) {
    this.offset = offset;
    this.start = offset;
    this.bytes = bytes;
    this.settings = settings;
    this.maps = style.maps;
    this.handlers = style.hasHandlers ? style : undefined;
    this.mode = mode;
  }

  /** Builds an item of at most `levels` levels, or gives up and returns nothing. */
  build(levels: number): Built | undefined {
    this.levels = levels;
    try {
      const value = this.item(Math.min(levels, DEEPEST));
      const conforms = this.mode === undefined || this.conforms;
      if (this.deferred !== undefined) {
        if (!conforms) return undefined;
        this.endValidation();
      }
      return { value, end: this.offset, conforms };
    } catch (error) {
      // The general builder replays a handler's error, without calling the handler again.
      if (!(error instanceof HandlerFailure)) rethrowUnexpected(error);
      return undefined;
    }
  }

  /** Small enough for an engine to copy into every loop, which saves a call for the integers below 24. */
  private item(levels: number): CborValue {
    const at = this.offset;
    if (at >= this.bytes.length) throw BAIL_OUT;
    const initial = this.bytes[at];
    if (initial >= CborAdditionalInfo.Additional8BitData) return this.other(levels, at, initial);
    this.offset = at + 1;
    return initial;
  }

  private other(levels: number, at: number, initial: number): CborValue {
    const bytes = this.bytes;
    let argument = infoOf(initial);
    let next = at + 1;
    if (argument >= CborAdditionalInfo.Additional8BitData) {
      next = at + HEAD_SIZE[initial];
      if (next > bytes.length) throw BAIL_OUT;
      this.offset = next;
      if (this.mode?.rules !== undefined) this.askMode(at);
      if (argument === CborAdditionalInfo.Additional8BitData) argument = bytes[at + 1];
      else if (argument === CborAdditionalInfo.Additional16BitData) argument = (bytes[at + 1] << 8) | bytes[at + 2];
      // Unsigned integers have major type 0, so their initial byte is their additional information.
      else if (initial === CborAdditionalInfo.Additional32BitData) return uint32At(bytes, at + 1);
      else return this.unusual(levels, at);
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
        return decodeUtf8(bytes, next, this.skip(argument)) ?? this.giveUp();
      case CborMajorType.Array:
        return this.array(levels - 1, argument);
      case CborMajorType.Map:
        return this.pairs(levels - 1, argument);
      case CborMajorType.Tag:
        return this.tagged(levels - 1, at, argument);
      default:
        if (initial === Initial.Null) return null;
        if (initial === Initial.False || initial === Initial.True) return initial === Initial.True;
        if (this.mode !== undefined) this.askMode(at);
        return this.unusual(levels, at);
    }
  }

  /** Items with a long argument or none, and the rarer ones of major type 7. The offset is after the head. */
  private unusual(levels: number, at: number): CborValue {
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
    // Bad text may have been replaced, which no mode allows.
    if (this.settings.replacesBadText) this.conforms = false;
    return leafAt(bytes, at, this.offset, this.settings);
  }

  private makeView(): DataView {
    const { buffer, byteOffset, length } = this.bytes;
    return (this.view = new DataView(buffer, byteOffset, length));
  }

  private giveUp(): never {
    throw BAIL_OUT;
  }

  private skip(length: number): number {
    const end = this.offset + length;
    if (end > this.bytes.length) throw BAIL_OUT;
    return (this.offset = end);
  }

  private skipItem(levels: number, at: number): number {
    return (this.offset = quickScan(this.bytes, at, this.bytes.length, levels) ?? this.giveUp());
  }

  private byteString(start: number, end: number): Uint8Array {
    const bytes = this.bytes;
    if (!this.settings.zeroCopy) return copyOf(bytes, start, end);
    // This takes half the time that `subarray` does.
    const { buffer, byteOffset } = (this.memory ??= { buffer: bytes.buffer, byteOffset: bytes.byteOffset });
    return new Uint8Array(buffer, byteOffset + start, end - start);
  }

  /** Whether a container that has had `count` of `length` items, or pairs, has another. It takes the break if not. */
  private hasMore(count: number, length: number): boolean {
    if (length >= 0) return count < length;
    if (count > MOST_ITEMS) throw BAIL_OUT;
    if (this.bytes[this.offset] !== Initial.Break) return true;
    this.offset++;
    return false;
  }

  /**
   * No array here is a literal. Once a program has kept many values, V8 would put all that a literal makes among the
   * long-lived objects, and every later call would be several times as slow.
   */
  private array(levels: number, length: number): CborValue[] {
    if (levels < 0 || length > MOST_ITEMS) throw BAIL_OUT;
    if (length === 0) return new Array<CborValue>(0);
    if (length > 0 && length <= MOST_RESERVED) {
      // V8 picks how to store an array by where in the code it is made. Doubles have places of their own, so that they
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
    if (levels < 0 || length > MOST_ITEMS) throw BAIL_OUT;
    if (this.maps === 'map') return this.map(levels, length, new Map());
    return this.maps === 'entries' ? this.entries(levels, length) : this.object(levels, length);
  }

  /** Adds the rest of a map's pairs to those that it has had. */
  private map(levels: number, length: number, map: Map<CborValue, CborValue>): Map<CborValue, CborValue> {
    let count = map.size;
    const place = this.openKeys();
    for (; this.hasMore(count, length); count++) {
      const key = this.key(levels, place);
      // No handler may be called after a key that is a repeat.
      if (this.handlers !== undefined && map.has(key)) throw BAIL_OUT;
      if ((count >= MOST_ALIKE || this.maps === 'auto') && partialHashOf(key) !== undefined) throw BAIL_OUT;
      map.set(key, this.item(levels));
    }
    this.keys?.close(place);
    if (map.size !== count) throw BAIL_OUT;
    return map;
  }

  /** With `maps: 'auto'`, goes on from a key that is not text. The `count` pairs before it are in `object`. */
  private mixed(levels: number, length: number, object: Record<string, CborValue>, count: number): CborValue {
    if (this.deferred !== undefined) this.scannedHandlers();
    const map = new Map<CborValue, CborValue>(count > 0 ? Object.entries(object) : undefined);
    if (count > 0) {
      // An object has lost the order of keys that look like indexes, which it puts first.
      if (count > 1 && Number(map.keys().next().value) >= 0) throw BAIL_OUT;
      this.conforms = false;
    }
    this.map(levels, length, map);
    return this.handlers === undefined ? map : objectIfText(map);
  }

  private entries(levels: number, length: number): CborValue {
    const entries = new Array<[CborValue, CborValue]>();
    const place = this.openKeys();
    while (this.hasMore(entries.length, length)) {
      const entry = new Array<CborValue>(2) as [CborValue, CborValue];
      entry[0] = this.key(levels, place);
      entry[1] = this.item(levels);
      entries.push(entry);
    }
    this.keys?.close(place);
    return new CborMapEntries(entries);
  }

  private openKeys(): number {
    return this.mode === undefined ? NO_KEY : (this.keys ??= new QuickKeys(this.mode.keyOrder, this.bytes)).open();
  }

  private key(levels: number, place: number): CborValue {
    const start = this.offset;
    const key = this.item(levels);
    if (this.mode !== undefined) {
      if (this.mode.rules !== undefined) checkInMode(this.mode, this.bytes, start, true, NO_TAG, start);
      this.conforms &&= this.keys!.add(place, start, this.offset);
    }
    return this.handlers?.converts(key) ? this.scannedHandlers().key(key) : key;
  }

  /** A key of an object that is not text, and must be converted to that. */
  private convertedKey(levels: number): CborValue {
    return this.handlers === undefined ? this.giveUp() : this.scannedHandlers().key(this.item(levels));
  }

  /** Whether the key that has just been read, from `start`, is plain and sorts after the one before. All modes sort text alike. */
  private rises(start: number, previous: number): boolean {
    const bytes = this.bytes;
    if (!isPlain(bytes, start)) return false;
    return previous === NO_KEY || compareKeys('bytes', bytes, start, this.offset, bytes, previous, start) > 0;
  }

  private object(levels: number, length: number): CborValue {
    const bytes = this.bytes;
    if (this.view === undefined && this.offset - this.start > SMALL_ITEM) this.makeView();
    const object: Record<string, CborValue> = {};
    let run = NO_KEYS;
    let previous = NO_KEY;
    let allRise = true;
    let cached: CachedKey | undefined;
    for (let count = 0; this.hasMore(count, length); count++) {
      const start = this.offset;
      // Only bytes that were once a whole text string can be found, so `end` need be no more than a guess.
      const end = start + HEAD_SIZE[bytes[start]] + argumentAt(bytes, start);
      cached = end <= bytes.length ? findKey(run, this, start, end) : undefined;
      if (cached !== undefined) {
        run = cached.run;
        allRise &&= cached.rises;
        this.offset = end;
        object[cached.text] = this.member(levels, object, cached.text);
      } else {
        const isText = majorOf(bytes[start]) === CborMajorType.Utf8String;
        if (!isText && this.maps === 'auto') return this.mixed(levels, length, object, count);
        const key = isText ? this.item(levels) : this.convertedKey(levels);
        if (typeof key !== 'string' || partialHashOf(key) !== undefined || Object.hasOwn(object, key)) throw BAIL_OUT;
        const rises = this.rises(start, previous);
        const isWorthKeeping =
          isText && length <= MOST_FIELDS && end - start <= LONGEST_KEY && isPlain(bytes, start) && !(key in object);
        run = isWorthKeeping ? rememberKey(run, this, start, end, key, rises) : newNumber();
        allRise &&= rises;
        setOwn(object, key, this.item(levels));
      }
      previous = start;
    }
    if (!allRise && this.mode?.keyOrder) this.conforms = false;
    if (length > FEW_PROPERTIES) keepShape(cached, object);
    return object;
  }

  /** Tags do not count towards `maxDepth`, but here they take a level, as they do on the call stack. */
  private tagged(levels: number, at: number, tag: number): CborValue {
    if (levels < 0) throw BAIL_OUT;
    const bytes = this.bytes;
    const number = tag <= MAX_SAFE ? tag : tagNumberAt(bytes, at);
    const handler = this.handlers?.handlerOf(number);
    if (handler !== undefined) return this.scannedHandlers().handle(handler, number, this.item(levels), bytes, at);
    const value = isBignumTag(tag)
      ? bignumAt(bytes, at, this.skipItem(levels, at))
      : new CborTagged(number, this.item(levels));
    if (this.mode !== undefined) this.askAboutTag(this.mode, at, tag);
    return value;
  }

  /** Throws unless the mode takes a tag, whose content is whole. */
  private askAboutTag(mode: Mode, at: number, tag: number): void {
    if (mode.rules !== undefined) this.askMode(at);
    checkInMode(mode, this.bytes, at + HEAD_SIZE[this.bytes[at]], false, tag, at);
    if (isFractionTag(tag)) this.conforms = false;
  }

  /** Builds the value of `object[key]`. If that is a tag with a handler, it may defer the call and return a placeholder. */
  private member(levels: number, object: Record<string, CborValue>, key: string): CborValue {
    const { bytes, offset: at, handlers } = this;
    if (handlers === undefined || this.isScanned || bytes[at] !== TAG_OF_ONE_BYTE) return this.item(levels);
    const tag = bytes[at + 1];
    const handler = this.deferred?.cached(tag) ?? handlers.handlerOf(tag);
    if (levels < 1 || handler === undefined) return this.item(levels);
    this.skip(2);
    const content = this.item(levels - 1);
    // A handler inside the content may have forced the scan.
    if (this.isScanned) return handlers.handle(handler, tag, content, bytes, at);
    if (this.mode !== undefined) this.askAboutTag(this.mode, at, tag);
    const call = { object, key, tag, handler, at, content, next: undefined };
    if (this.deferred) this.deferred.add(call);
    else this.deferred = new DeferredHandlers(call);
    return null;
  }

  /**
   * Returns the handlers, ready to be called at once. A handler must never see part of an item that is invalid further
   * on, so the first use validates the whole item, and then makes the calls that were deferred before it.
   */
  private scannedHandlers(): Style {
    if (!this.isScanned) {
      const { mode, bytes, start, levels } = this;
      const end = mode
        ? quickCheck(mode, bytes, start, bytes.length, levels)
        : quickScan(bytes, start, bytes.length, levels);
      if (end === undefined) throw BAIL_OUT;
      this.endValidation();
    }
    return this.handlers!;
  }

  /** Records that the whole item is well-formed and conforms, so that nothing is left to check or to defer. */
  private endValidation(): void {
    this.isScanned = true;
    this.mode = undefined;
    this.deferred?.run(this.handlers!, this.bytes);
    this.deferred = undefined;
  }

  /** Throws unless the mode takes a head as one that is no key and in no tag. */
  private askMode(at: number): void {
    checkInMode(this.mode!, this.bytes, at, false, NO_TAG, at);
  }
}

/**
 * The value of an ordinary item of at most `levels` levels, or nothing if the general builder must find it. Handlers are
 * called only for an item that is well-formed, and in `mode` if that is given.
 */
export const buildQuickly = (
  bytes: Uint8Array,
  offset: number,
  settings: Settings,
  style: Style,
  mode: Mode | undefined,
  levels: number,
): Built | undefined => new QuickBuilder(bytes, offset, settings, style, mode).build(levels);
