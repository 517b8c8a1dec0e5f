import type { CborJsonValue } from 'cbor-reader';
import { type Lazy, plain } from './deep-json';
import type { Metadatum, Transaction } from './model/transaction';
import { lastOfEach } from './read/repeats';

/** V8 hashes longer text by its length alone, so an object with many such keys would take quadratic time. */
const LONGEST_KEY = 16_383;

function scalarOf(item: Metadatum): string | number | undefined {
  if (typeof item === 'string') return item;
  if (typeof item === 'bigint') return Number.isSafeInteger(Number(item)) ? Number(item) : `${item}`;
  return 'bytes' in item ? `0x${item.bytes}` : undefined;
}

function ofMap(pairs: [Metadatum, Metadatum][]): Lazy {
  const names = pairs
    .flatMap(([key]) => scalarOf(key) ?? [])
    .map(String)
    .filter(({ length }) => length <= LONGEST_KEY);
  return lastOfEach(names, (name) => name).length === pairs.length
    ? Object.fromEntries(pairs.map(([, value], i) => [names[i], lazy(value)]))
    : pairs.map(([key, value]) => ({ key: lazy(key), value: lazy(value) }));
}

const lazy = (item: Metadatum): Lazy =>
  scalarOf(item) ??
  (() => (Array.isArray(item) ? item.map(lazy) : ofMap((item as { map: [Metadatum, Metadatum][] }).map)));

/**
 * A transaction's metadata as plain data, by label. Bytes are `0x…`, and an integer that is not safe is its digits. A map
 * is an object, or a list of `{ key, value }` if its keys are not scalars or would collide. What lies more than 100 levels
 * deep is one string, of its JSON. Never throws.
 */
export function metadataOf({
  auxiliaryData,
}: Pick<Transaction, 'auxiliaryData'>): Record<string, CborJsonValue | undefined> {
  return Object.fromEntries(
    (auxiliaryData?.metadata ?? []).map(([label, content]) => [`${label}`, plain(lazy(content))]),
  );
}
