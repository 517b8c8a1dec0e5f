import { isCrowdedByName, MOST_ALIKE } from '../compose/crowding';
import { CborSimpleValue } from '../format/enums';
import { toHex } from '../reader/input';
import { setOwn } from '../value/collectors';
import { CborSimple, CborTagged } from '../value/types';
import { Names } from './json-names';
import { inOwnForm, leadsToItself, nameOfKey, pairsOf } from './value-notation';

/** What `toJsonValue` returns. */
export type CborJsonValue = number | string | boolean | null | CborJsonValue[] | { [name: string]: CborJsonValue };

/** What is in an array, by index, or in an object, by name. */
export type Members = Iterator<readonly [number | string, unknown]>;

function* named(pairs: Iterable<readonly [unknown, unknown]>): Members {
  const names = new Names();
  for (const [key, item] of pairs) yield [names.unique(nameOfKey(key)), item];
}

/** The members of a container as JSON has them, and whether it is an array. */
export function membersOf(value: object): { members: Members; isArray: boolean } {
  const pairs = pairsOf(value);
  if (pairs) return { members: named(pairs), isArray: false };
  if (Array.isArray(value)) return { members: value.entries(), isArray: true };
  if (Symbol.iterator in value) return { members: [...(value as Iterable<unknown>)].entries(), isArray: true };
  const fields = value instanceof CborTagged ? { tag: value.tag, value: value.value } : value;
  return { members: Object.entries(fields).values(), isArray: false };
}

/** The JSON of a value that holds no others, or nothing if it holds some. */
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
 * What `decode` or a generated function gave, as data that `JSON.stringify` loses nothing of. Every `bigint` is a string.
 * Bytes, maps, tags, simple values and NaN are as in `toJson`.
 * @throws TypeError for a value that holds itself, a function or a symbol
 * @throws RangeError for so many very long keys that its objects would take quadratic time
 */
export function toJsonValue(value: unknown): CborJsonValue {
  const holder: CborJsonValue[] = [];
  const stack: { source: unknown; members: Members; copy: object }[] = [
    { source: holder, members: [value].entries(), copy: holder },
  ];
  const open = new Set<unknown>();
  while (stack.length > 0) {
    const { source, members, copy } = stack[stack.length - 1];
    const { done, value: member } = members.next();
    if (done) {
      open.delete(source);
      stack.pop();
      continue;
    }
    const item = inOwnForm(member[1]);
    let json = leafOf(item);
    if (json === undefined) {
      if (open.has(member[1])) throw leadsToItself();
      open.add(member[1]);
      const inner = membersOf(item as object);
      json = inner.isArray ? [] : {};
      stack.push({ source: member[1], members: inner.members, copy: json });
    }
    if (Array.isArray(copy)) copy.push(json);
    else if (isCrowdedByName(holder, member[0] as string)) {
      throw new RangeError(`value must not hold more than ${MOST_ALIKE} very long keys of one length`);
    } else setOwn(copy as Record<string, CborJsonValue>, member[0] as string, json);
  }
  return holder[0];
}
