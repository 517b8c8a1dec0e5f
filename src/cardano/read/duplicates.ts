// Handles duplicate keys as the ledger does.
import type { CborCursor } from 'cbor-reader';
import { StringTable } from '../../core/bytes/string-table';

function haveAscendingKeys<T>(items: readonly T[], keyOf: (item: T) => string): boolean {
  for (let i = 1, key = keyOf(items[0]); i < items.length; i++) {
    const next = keyOf(items[i]);
    if (key.length === next.length ? key >= next : key.length > next.length) return false;
    key = next;
  }
  return true;
}

/**
 * Removes duplicates as the ledger does when it builds a map: a key keeps its first position and its last value. Most
 * maps are sorted already, and are returned unchanged without building a table.
 */
export function lastOfEach<T>(items: T[], keyOf: (item: T) => string): T[] {
  if (items.length < 2 || haveAscendingKeys(items, keyOf)) return items;
  const keys = new StringTable();
  const kept: T[] = [];
  for (const item of items) kept[keys.numberOf(keyOf(item))] = item;
  return kept;
}

export const byFirst = ([key]: readonly [string | number | bigint, unknown]): string => `${key}`;

/**
 * Reads a field's key, which must be at least `min` and must not be in `seen`. The ledger rejects a duplicate field in
 * every era.
 */
export function readNewKey(cursor: CborCursor, rule: string, seen: StringTable, min: number): number {
  const key = cursor.peekInt();
  if (!Number.isSafeInteger(key) || key < min) return cursor.number(rule, min, Number.MAX_SAFE_INTEGER);
  const { size } = seen;
  cursor.takeKey(seen.numberOf(`${key}`) < size ? 1 : 0, 0);
  return key;
}
