import type { CborJsonValue } from 'cbor-reader';
import { badArgument } from '../reader/arguments';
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

/** Any other object would seem to have no metadata, which hides the mistake of passing a body or hex. */
function hasDecodedMetadata(transaction: Pick<Transaction, 'auxiliaryData'>): boolean {
  if (!transaction || typeof transaction !== 'object') return false;
  const { auxiliaryData } = transaction;
  return auxiliaryData
    ? Array.isArray(auxiliaryData.metadata)
    : 'body' in transaction || 'auxiliaryData' in transaction;
}

/**
 * A transaction's metadata as plain data, by label. Bytes are `0x…`, and an integer that is not safe is its digits. A map
 * is an object, or a list of `{ key, value }` if its keys are not scalars or would collide. What lies more than 100 levels
 * deep is one string, of its JSON.
 * @throws TypeError unless the argument is a decoded transaction, or has decoded `auxiliaryData`
 */
export function metadataOf(transaction: Pick<Transaction, 'auxiliaryData'>): Record<string, CborJsonValue | undefined> {
  if (!hasDecodedMetadata(transaction)) {
    throw badArgument(
      'transaction',
      'the result of decodeTransaction, or { auxiliaryData } with the result of decodeAuxiliaryData',
    );
  }
  const { auxiliaryData } = transaction;
  return Object.fromEntries(
    (auxiliaryData?.metadata ?? []).map(([label, content]) => [`${label}`, plain(lazy(content))]),
  );
}
