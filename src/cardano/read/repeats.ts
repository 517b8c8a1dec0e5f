// What becomes of a key that comes twice.
import type { CborCursor } from 'cbor-reader';
import { StringTable } from '../../bytes/string-table';

function haveRisingKeys<T>(items: readonly T[], keyOf: (item: T) => string): boolean {
  for (let i = 1, key = keyOf(items[0]); i < items.length; i++) {
    const next = keyOf(items[i]);
    if (key.length === next.length ? key >= next : key.length > next.length) return false;
    key = next;
  }
  return true;
}

/** Each key once, in its first place and with its last value, as the ledger builds a map. Most maps are sorted already. */
export function lastOfEach<T>(items: T[], keyOf: (item: T) => string): T[] {
  if (items.length < 2 || haveRisingKeys(items, keyOf)) return items;
  const keys = new StringTable();
  const kept: T[] = [];
  for (const item of items) kept[keys.numberOf(keyOf(item))] = item;
  return kept;
}

export const byFirst = ([key]: readonly [string | number | bigint, unknown]): string => `${key}`;

/** Reads the key of a field, from `min` up. The ledger refuses a field that comes twice, in every era. */
export function readNewKey(cursor: CborCursor, rule: string, seen: StringTable, min: number): number {
  const key = cursor.peekInt();
  if (!Number.isSafeInteger(key) || key < min) return cursor.number(rule, min, Number.MAX_SAFE_INTEGER);
  const { size } = seen;
  cursor.takeKey(seen.numberOf(`${key}`) < size ? 1 : 0, 0);
  return key;
}
