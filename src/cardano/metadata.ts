import type { CborJsonValue } from 'cbor-reader';
import { MAX_HASHED_LENGTH } from '../core/bytes/platform';
import { badArgument } from '../core/reader/arguments';
import { evaluate, type Lazy } from './deep-json';
import type { AuxiliaryData, Metadatum, Transaction } from './model/transaction';
import { lastOfEach } from './read/duplicates';
import { JSON_STYLE, type ViewStyle } from './view/style';

function scalarOf(item: Metadatum, style: ViewStyle): string | number | undefined {
  if (typeof item === 'string') return style.text(item);
  if (typeof item === 'bigint') return Number.isSafeInteger(Number(item)) ? Number(item) : `${item}`;
  return 'bytes' in item ? style.bytes(item.bytes) : undefined;
}

function ofMap(pairs: [Metadatum, Metadatum][], style: ViewStyle): Lazy {
  const names = pairs
    .flatMap(([key]) => (typeof key === 'string' ? style.word(key) : (scalarOf(key, style) ?? [])))
    .map(String)
    .filter(({ length }) => length <= MAX_HASHED_LENGTH);
  return lastOfEach(names, (name) => name).length === pairs.length
    ? Object.fromEntries(pairs.map(([, value], i) => [names[i], lazy(value, style)]))
    : pairs.map(([key, value]) => ({ key: lazy(key, style), value: lazy(value, style) }));
}

const lazy = (item: Metadatum, style: ViewStyle): Lazy =>
  scalarOf(item, style) ??
  (() =>
    Array.isArray(item)
      ? item.map((each) => lazy(each, style))
      : ofMap((item as { map: [Metadatum, Metadatum][] }).map, style));

/** Converts metadata to plain data by label, with its strings written in `style`. */
export const metadataJson = (metadata: AuxiliaryData['metadata'], style: ViewStyle): Record<string, CborJsonValue> =>
  Object.fromEntries(metadata.map(([label, content]) => [`${label}`, evaluate(lazy(content, style))]));

/**
 * Whether the argument is a decoded transaction or has decoded `auxiliaryData`. Without this check, a body or hex that
 * was passed by mistake would look like a transaction with no metadata.
 */
function hasDecodedMetadata(transaction: Pick<Transaction, 'auxiliaryData'>): boolean {
  if (!transaction || typeof transaction !== 'object') return false;
  const { auxiliaryData } = transaction;
  return auxiliaryData
    ? Array.isArray(auxiliaryData.metadata)
    : 'body' in transaction || 'auxiliaryData' in transaction;
}

/**
 * Returns a transaction's metadata as plain JSON data, keyed by label. Bytes become `0x…`, and an integer that is not
 * safe becomes a string of digits. A map becomes an object, or a list of `{ key, value }` if its keys are not scalars
 * or would collide as text. Anything nested more than 100 levels deep becomes one string of JSON.
 * @throws TypeError unless the argument is a decoded transaction, or has decoded `auxiliaryData`
 */
export function metadataOf(transaction: Pick<Transaction, 'auxiliaryData'>): Record<string, CborJsonValue | undefined> {
  if (!hasDecodedMetadata(transaction)) {
    throw badArgument(
      'transaction',
      'the result of decodeTransaction, or { auxiliaryData } with the result of decodeAuxiliaryData',
    );
  }
  return metadataJson(transaction.auxiliaryData?.metadata ?? [], JSON_STYLE);
}
