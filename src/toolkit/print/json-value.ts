import { isFloodedByName, MAX_COLLIDING_KEYS } from '../combinators/hash-flooding';
import { CborSimpleValue } from '../../core/format/enums';
import { toHex } from '../../core/reader/input';
import { setOwn } from '../value/collectors';
import { CborSimple, CborTagged } from '../value/types';
import { UniqueNames } from './json-names';
import { type Members, walkJson } from './json-walk';
import { applyToJson, circularValue, nameOfKey, pairsOf } from './value-notation';

/** Plain JSON data, as `toJsonValue` returns it. */
export type CborJsonValue = number | string | boolean | null | CborJsonValue[] | { [name: string]: CborJsonValue };

/** An array or an object that is being copied. */
interface Container {
  readonly source: unknown;
  readonly members: Members;
  readonly copy: CborJsonValue[] | Record<string, CborJsonValue>;
}

function* namedMembers(pairs: Iterable<readonly [unknown, unknown]>): Members {
  const names = new UniqueNames();
  for (const [key, item] of pairs) yield [names.unique(nameOfKey(key)), item];
}

/** Returns the JSON members of a container, and whether it becomes an array rather than an object. */
export function membersOf(value: object): { members: Members; isArray: boolean } {
  const pairs = pairsOf(value);
  if (pairs) return { members: namedMembers(pairs), isArray: false };
  if (Array.isArray(value)) return { members: value.entries(), isArray: true };
  if (Symbol.iterator in value) return { members: [...(value as Iterable<unknown>)].entries(), isArray: true };
  const fields = value instanceof CborTagged ? { tag: value.tag, value: value.value } : value;
  return { members: Object.entries(fields).values(), isArray: false };
}

/** Converts a leaf value to JSON data. Returns `undefined` for a container. */
function leafOf(value: unknown): CborJsonValue | undefined {
  if (typeof value === 'string' || typeof value === 'boolean' || value === null) return value;
  if (typeof value === 'bigint') return `${value}`;
  // `JSON.stringify` would write -0 as 0.
  if (typeof value === 'number') return Object.is(value, -0) ? '-0' : isFinite(value) ? value : `${value}`;
  if (value === undefined) return { simple: CborSimpleValue.Undefined };
  if (value instanceof CborSimple) return { simple: value.value };
  if (value instanceof Uint8Array) return toHex(value);
  if (typeof value !== 'object') throw new TypeError(`value must not hold a ${typeof value}`);
  return undefined;
}

/**
 * Converts a value from `decode` or a generated function to plain data that `JSON.stringify` writes without dropping or
 * rounding anything. Every `bigint` becomes a string. Bytes, maps, tags, simple values and NaN take the same forms as
 * in `toJson`. The conversion cannot be reversed: for example, bytes and text both become strings.
 * @throws TypeError if the value is circular, or contains a function or a symbol
 * @throws RangeError if it has so many very long keys that creating its objects would take quadratic time
 */
export function toJsonValue(value: unknown): CborJsonValue {
  const result: CborJsonValue[] = [];
  const ancestors = new Set<unknown>();
  const enter = (source: unknown, key?: number | string, parent?: Container): Container | undefined => {
    const item = applyToJson(source);
    let json = leafOf(item);
    let container: Container | undefined;
    if (json === undefined) {
      if (ancestors.has(source)) throw circularValue();
      ancestors.add(source);
      const { members, isArray } = membersOf(item as object);
      json = isArray ? [] : {};
      container = { source, members, copy: json };
    }
    const target = parent?.copy ?? result;
    if (Array.isArray(target)) target.push(json);
    else if (isFloodedByName(result, key as string)) {
      throw new RangeError(`value must not hold more than ${MAX_COLLIDING_KEYS} very long keys of one length`);
    } else setOwn(target, key as string, json);
    return container;
  };
  walkJson(value, enter, ({ source }) => ancestors.delete(source));
  return result[0];
}
