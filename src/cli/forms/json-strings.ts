// Chooses the string in a JSON reply that holds the CBOR.
import { pluralize, quote } from '../../core/bytes/quote';
import { asBase64 } from './base64';
import { badText, countItems, NOT_CBOR_YET } from './form';
import { asHex } from './hex';

/** A value in a JSON document. It is under `key` in `parent`. `name` is the nearest key that is not an array index. */
export interface JsonNode {
  readonly value: unknown;
  readonly name: string;
  readonly key?: string;
  readonly parent?: JsonNode;
}

/** Classifies a JSON value for choosing the string that holds the CBOR. An irrelevant value has no kind. */
type Kind =
  // These can be chosen: a string whose key names CBOR, the hex of one item whose key suggests CBOR, and the hex of one
  // item under any other key.
  | 'cbor-key'
  | 'likely-key'
  | 'item'
  // These might also be the CBOR, so their presence can make the choice ambiguous.
  | 'amount'
  | 'damaged'
  | 'base64'
  // Each of these has its own error message: a key for CBOR with no value, and Plutus data that is written as JSON.
  | 'empty'
  | 'datum';

type Candidate = JsonNode & { readonly kind: Kind };

const MAX_LISTED_STRINGS = 20;
const MAX_POINTER_LENGTH = 1000;

export const HEX = /^(?:0x|\\x)?([\da-f]+)$/i;

// These patterns match keys in snake case.
const LIKELY_KEY = /^(signed_|raw_|inline_?)?(bytes|datum|raw|script|tx|transaction)(_hex|_bytes|_raw)?$/;
const HASH_KEY = /hash|(^|_)(id|txid|policy|unit|name|address)$/;
const AMOUNT_KEY =
  /(^|_)(fees?|amount|quantity|coins?|lovelace|deposit|balance|total|price|size|len|length|count|slot|height|epoch|index|ttl|time|nonce|version|type|format|encoding)(_hex|_bytes)?$/;

const toSnakeCase = (key: string): string => key.replace(/(?<=[a-z])(?=[A-Z])/g, '_').toLowerCase();

const isHexOfOneItem = (text: string): boolean => HEX.test(text) && countItems(asHex(text).bytes) === 1;

export const isBase64OfOneItem = (text: string): boolean => countItems(asBase64(text)) === 1;

/** Whether the text is the hex of 28, 32 or 64 bytes, which are the sizes of hashes and signatures. */
const hasSizeOfHash = (text: string): boolean => /^(0x)?([\da-f]{56}|[\da-f]{64}|[\da-f]{128})$/i.test(text);

/**
 * Whether the hex of an item is more likely a decimal number. Amounts are often strings, and "10" is also the hex of an
 * item. But few amounts are the hex of a non-empty array.
 */
function looksLikeAmount(hex: string): boolean {
  const isDecimal = /^\d+$/.test(hex);
  const isNonEmptyArray = /^(8[1-9]|9)/.test(hex);
  return isDecimal && !isNonEmptyArray;
}

const startsWithHexByte = (text: string): boolean => /^[\da-f]{2}/i.test(text);

/** Whether the text starts like the hex of an array, a map or a tag from 16 up. */
const startsLikeHexContainer = (text: string): boolean => /^(0x|\\x)?[89abd][\da-f]([\da-f]{2}|$)/i.test(text);

/** Whether the text starts like the base64 of an array, a map or a tag from 24 up, and has at least 16 characters. */
const startsLikeBase64Container = (text: string): boolean => /^[g-r2]\S{15}/.test(text);

function kindOfLeaf({ value, name }: JsonNode): Kind | undefined {
  const key = toSnakeCase(name.slice(0, MAX_POINTER_LENGTH));
  if (HASH_KEY.test(key)) return undefined;
  const isAmountKey = AMOUNT_KEY.test(key);
  const isCborKey = key.includes('cbor') && !isAmountKey;
  const isLikelyKey = LIKELY_KEY.test(key);
  if (isCborKey && (value === null || value === '')) return 'empty';
  if (typeof value !== 'string') return undefined;
  if (isCborKey) return 'cbor-key';
  if (isHexOfOneItem(value)) {
    if (isLikelyKey) return 'likely-key';
    return isAmountKey || looksLikeAmount(value) ? 'amount' : 'item';
  }
  if (isAmountKey || (hasSizeOfHash(value) && !isLikelyKey)) return undefined;
  if (startsLikeHexContainer(value) || (isLikelyKey && startsWithHexByte(value))) return 'damaged';
  return (isLikelyKey || startsLikeBase64Container(value)) && isBase64OfOneItem(value) ? 'base64' : undefined;
}

/** Whether a value has the keys of Plutus data, or of a pair in its maps, in cardano-cli's JSON schema. */
const hasKeysOfDatum = (value: unknown): boolean =>
  /^(int|bytes|list|map|k,v|constructor,fields)$/.test(`${Object.keys(value ?? {})}`);

const isListOfDatums = (value: unknown): boolean => Array.isArray(value) && value.every(hasKeysOfDatum);

/**
 * The keys under which cardano-cli, Blockfrost and Koios put a datum's JSON. Under any other key, `{"bytes": …}` may
 * hold CBOR.
 */
const DATUM_JSON_KEYS = ['inlineDatum', 'json_value', 'value'];

/** Whether an object is Plutus data in cardano-cli's JSON schema. Its byte strings are not CBOR. */
export function isDatum({ value, name }: JsonNode): boolean {
  const { fields, list, map, bytes, constructor: index, alternative } = value as Record<string, unknown>;
  if (Array.isArray(fields)) return typeof (alternative ?? index) === 'number';
  const isByteString = typeof bytes === 'string' && DATUM_JSON_KEYS.includes(name);
  return (isByteString || isListOfDatums(list) || isListOfDatums(map)) && Object.keys(value as object).length === 1;
}

/** Yields each value that has a kind, in document order. It uses an explicit stack, since the JSON may be deep. */
function* candidatesIn(document: unknown): Generator<Candidate> {
  const stack: JsonNode[] = [{ value: document, name: '' }];
  for (let node; (node = stack.pop());) {
    const { value, name } = node;
    if (typeof value !== 'object' || value === null) {
      const kind = kindOfLeaf(node);
      if (kind) yield { ...node, kind };
    } else if (isDatum(node)) {
      yield { ...node, kind: 'datum' };
    } else {
      for (const [key, member] of Object.entries(value).reverse()) {
        stack.push({ value: member, name: Array.isArray(value) ? name : key, key, parent: node });
      }
    }
  }
}

/** Returns the value's JSON pointer (RFC 6901), quoted and shortened for a message. */
export function pointerTo(node: JsonNode): string {
  const steps: string[] = [];
  for (let at = node; at.parent; at = at.parent) {
    steps.push(`/${at.key!.slice(0, MAX_POINTER_LENGTH).replaceAll('~', '~0').replaceAll('/', '~1')}`);
  }
  return quote(steps.reverse().join('').slice(0, MAX_POINTER_LENGTH));
}

/**
 * Whether a candidate may be chosen when it is the only one. A string that looks like an amount is chosen only under
 * the key `redeemer`, because a redeemer is often a small integer.
 */
const canBeChosen = ({ kind, name }: Candidate): boolean =>
  ['cbor-key', 'likely-key', 'item'].includes(kind) || (kind === 'amount' && name === 'redeemer');

/** Returns the strings that may be the CBOR. A key that suggests CBOR outweighs a string that only looks like it. */
function rivalsAmong(candidates: readonly Candidate[]): Candidate[] {
  const has = (wanted: Kind): boolean => candidates.some(({ kind }) => kind === wanted);
  const excluded: Kind[] = ['empty', 'datum'];
  if (has('cbor-key')) excluded.push('amount', 'damaged', 'base64');
  else if (has('likely-key')) excluded.push('amount');
  return candidates.filter(({ kind }) => !excluded.includes(kind));
}

/** Returns a line for each of the competing strings, with the `--field` that selects it. */
function listFields(rivals: readonly Candidate[]): string {
  const lines = rivals
    .slice(0, MAX_LISTED_STRINGS)
    .map((rival) => `\n  --field ${pointerTo(rival)}${rival.kind === 'damaged' ? ' (cut short or damaged)' : ''}`);
  const unlisted = rivals.length - lines.length;
  return lines.join('') + (unlisted > 0 ? `\n  and ${unlisted} more` : '');
}

/**
 * Returns the one string that may be CBOR. If there is none, or the choice is ambiguous, it throws an error that lists
 * any candidates.
 */
export function onlyCandidate(document: unknown): JsonNode {
  const candidates = [...candidatesIn(document)];
  const rivals = rivalsAmong(candidates);
  const empty = candidates.find(({ kind }) => kind === 'empty');
  if (!empty && rivals.length === 1 && canBeChosen(rivals[0])) return rivals[0];
  const list = listFields(rivals);
  if (empty) {
    const offer = list && '; to read another string, name it:';
    throw badText(
      `the field for CBOR, ${pointerTo(empty)}, is ${empty.value === '' ? 'empty' : 'null'}${offer}${list}`,
    );
  }
  if (list) throw badText(`${pluralize(rivals.length, 'string')} in the JSON may be CBOR; name one:${list}`);
  if (candidates.some(({ kind }) => kind === 'datum')) {
    throw badText(`the input is a datum's JSON, so ${NOT_CBOR_YET}`);
  }
  throw badText(
    `found no "cborHex" or other string of CBOR in the JSON; name one with --field. If it is data or diagnostic notation, ${NOT_CBOR_YET}`,
  );
}
