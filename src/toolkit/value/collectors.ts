import { MAX_ARRAY_ELEMENTS, MAX_MAP_KEYS } from '../combinators/containers';
import { isFloodedByKey, isFloodedByName, tooManyCollisions } from '../combinators/hash-flooding';
import { duplicateKey } from '../../core/conformance/keys';
import { Fault, tooLarge } from '../../core/format/fault';
import { describeAt } from '../../core/format/head';
import { CborMapEntries, type CborValue, type MapStyle } from './types';

/** Collects the items of one array or map for `buildValue`. */
export interface Collector {
  /** The array or map, which is complete once all items have been added. */
  readonly value: CborValue;
  /** The most items that it can hold. Keys and values count separately. */
  readonly capacity: number;
  /** Adds item number `index`, which starts at `at`. */
  add(item: CborValue, index: number, at: number): void;
}

/** The most properties that one object may get. Beyond this, V8 slows to a halt. */
export const MAX_PROPERTIES = 8_000_000;

/** Sets an own property of an object, even if its prototype has that name, as with `__proto__`. */
export function setOwn(object: Record<string, CborValue>, key: string, value: CborValue): void {
  if (!(key in object)) object[key] = value;
  else Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
}

function hasOnlyTextKeys(map: Map<CborValue, CborValue>): boolean {
  for (const key of map.keys()) if (typeof key !== 'string') return false;
  return true;
}

/** Implements `maps: 'auto'`: converts a `Map` to a plain object if all its keys are text. */
export const objectIfText = (map: Map<CborValue, CborValue>): CborValue =>
  hasOnlyTextKeys(map) ? Object.fromEntries(map) : map;

function overwrittenKey(bytes: Uint8Array, at: number): Fault {
  return duplicateKey(bytes, at, "each key once (maps: 'entries' keeps them all)");
}

/** Creates a collector for an array. */
export function collectArray(): Collector {
  const value: CborValue[] = [];
  return { value, capacity: MAX_ARRAY_ELEMENTS, add: (item) => value.push(item) };
}

function collectPairs<Key extends CborValue>(
  value: CborValue,
  maxKeys: number,
  checkKey: (key: CborValue, at: number) => Key,
  set: (key: Key, item: CborValue) => void,
): Collector {
  let key: Key;
  return {
    value,
    capacity: 2 * maxKeys,
    add(item, index, at): void {
      if (index % 2 === 0) key = checkKey(item, at);
      else set(key, item);
    },
  };
}

/**
 * Creates a collector for a map, for each choice of `maps`. `call` identifies the user's call. To prevent hash
 * flooding, the limit on very long property names applies to all the objects of one call together.
 */
export const collectMap: Record<MapStyle, (bytes: Uint8Array, call: object) => Collector> = {
  map(bytes) {
    const map = new Map<CborValue, CborValue>();
    const checkKey = (key: CborValue, at: number): CborValue => {
      if (map.has(key)) throw overwrittenKey(bytes, at);
      if (isFloodedByKey(map, key)) throw tooManyCollisions(at);
      return key;
    };
    return collectPairs(map, MAX_MAP_KEYS, checkKey, (key, item) => map.set(key, item));
  },
  object(bytes, call) {
    const object: Record<string, CborValue> = {};
    const checkKey = (key: CborValue, at: number): string => {
      if (typeof key !== 'string') {
        throw new Fault('type-mismatch', "a text key (maps: 'map' takes any key)", describeAt(bytes, at), at);
      }
      if (Object.hasOwn(object, key)) throw overwrittenKey(bytes, at);
      if (isFloodedByName(call, key)) throw tooManyCollisions(at);
      return key;
    };
    return collectPairs(object, MAX_PROPERTIES, checkKey, (key, item) => setOwn(object, key, item));
  },
  auto(bytes, call) {
    const collector = collectMap.map(bytes, call);
    const map = collector.value as Map<CborValue, CborValue>;
    let last = 0;
    return {
      get value(): CborValue {
        if (map.size > MAX_PROPERTIES && hasOnlyTextKeys(map)) throw tooLarge(last);
        return objectIfText(map);
      },
      capacity: collector.capacity,
      add(item, index, at): void {
        if (index % 2 === 0 && typeof item === 'string' && isFloodedByName(call, item)) throw tooManyCollisions(at);
        collector.add(item, index, (last = at));
      },
    };
  },
  entries() {
    const map = new CborMapEntries([]);
    return collectPairs(
      map,
      MAX_ARRAY_ELEMENTS,
      (key) => key,
      (key, item) => map.entries.push([key, item]),
    );
  },
};
