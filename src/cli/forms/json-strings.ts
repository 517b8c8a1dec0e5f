// Which string of a JSON reply is the CBOR.
import { counted, quote } from '../../bytes/quote';
import { asBase64 } from './base64';
import { badText, countItems, NOT_CBOR_YET } from './form';
import { asHex } from './hex';

/** A value in a document, and the way to it. `name` is the nearest key that is no index. */
export interface Place {
  readonly value: unknown;
  readonly name: string;
  readonly key?: string;
  readonly outer?: Place;
}

/** Why a value matters. Only the first three are ever taken; the others keep a wrong one from being taken. */
type Sign = 'named' | 'usual' | 'item' | 'amount' | 'cut short or damaged' | 'in base64' | 'empty' | 'datum';

const MOST_LISTED = 20;
const LONGEST_POINTER = 1000;

export const HEX = /^(?:0x|\\x)?([\da-f]+)$/i;
const HASH = /^(0x)?([\da-f]{56}|[\da-f]{64}|[\da-f]{128})$/i;

/** Keys, in snake case: those under which services put CBOR, those for other hex, and those for numbers and the like. */
const FOR_CBOR = /cbor/;
const OFTEN_FOR_CBOR = /^(signed_|raw_|inline_?)?(bytes|datum|raw|script|tx|transaction)(_hex|_bytes)?$/;
const FOR_HASHES = /hash|(^|_)(id|txid|policy|unit|name|address)$/;
const FOR_AMOUNTS =
  /(^|_)(fees?|amount|quantity|coins?|lovelace|deposit|balance|total|price|size|len|length|count|slot|height|epoch|index|ttl|time|nonce|version|type|format|encoding)(_hex|_bytes)?$/;

function signOf({ value, name }: Place): Sign | undefined {
  const key = name
    .slice(0, LONGEST_POINTER)
    .replace(/(?<=[a-z])(?=[A-Z])/g, '_')
    .toLowerCase();
  const isAmount = FOR_AMOUNTS.test(key);
  const isUsual = OFTEN_FOR_CBOR.test(key);
  if (FOR_HASHES.test(key)) return undefined;
  if (FOR_CBOR.test(key) && !isAmount && (value === null || value === '')) return 'empty';
  if (typeof value !== 'string') return undefined;
  if (FOR_CBOR.test(key) && !isAmount) return 'named';
  if (HEX.test(value) && countItems(asHex(value).bytes) === 1) {
    // Amounts are often strings, and "10" is also the hex of an item. Few are the hex of an array with something in it.
    return isUsual ? 'usual' : !isAmount && /\D|^8[1-9]|^9/.test(value) ? 'item' : 'amount';
  }
  if (isAmount || (HASH.test(value) && !isUsual)) return undefined;
  if (/^(0x|\\x)?[89abd][\da-f]([\da-f]{2}|$)/i.test(value) || (isUsual && /^[\da-f]{2}/i.test(value))) {
    return 'cut short or damaged';
  }
  return (isUsual || /^[g-r2]\S{15}/.test(value)) && countItems(asBase64(value)) === 1 ? 'in base64' : undefined;
}

/** Whether an object is Plutus data in cardano-cli's schema, whose byte strings are not CBOR. */
function isDatum(object: object): boolean {
  const { fields, list, map, constructor: index, alternative } = object as Record<string, unknown>;
  const isPart = (part: unknown): boolean =>
    /^(int|bytes|list|map|k,v|constructor,fields)$/.test(`${Object.keys(part ?? {})}`);
  if (Array.isArray(fields)) return typeof (alternative ?? index) === 'number';
  return Object.keys(object).length === 1 && [list, map].some((parts) => Array.isArray(parts) && parts.every(isPart));
}

/** In the document's order, and with no recursion. */
function* signsIn(document: unknown): Generator<Place & { sign: Sign }> {
  const waiting: Place[] = [{ value: document, name: '' }];
  for (let place; (place = waiting.pop());) {
    const { value, name } = place;
    const isLeaf = typeof value !== 'object' || value === null;
    const sign = isLeaf ? signOf(place) : isDatum(value) ? 'datum' : undefined;
    if (sign) yield { ...place, sign };
    if (isLeaf || sign) continue;
    for (const [key, member] of Object.entries(value).reverse()) {
      waiting.push({ value: member, name: Array.isArray(value) ? name : key, key, outer: place });
    }
  }
}

export function pointerTo(place: Place): string {
  const steps: string[] = [];
  for (let at = place; at.outer; at = at.outer) {
    steps.push(`/${at.key!.slice(0, LONGEST_POINTER).replaceAll('~', '~0').replaceAll('/', '~1')}`);
  }
  return quote(steps.reverse().join('').slice(0, LONGEST_POINTER));
}

/** A redeemer is often a small integer, whose hex looks like an amount. */
const isTakenAlone = ({ sign, name }: Place & { sign: Sign }): boolean =>
  ['named', 'usual', 'item'].includes(sign) || (sign === 'amount' && name === 'redeemer');

/** The one string that may be CBOR. If there is none, or another could be meant, it throws and lists them. */
export function onlyCandidate(document: unknown): Place {
  const all = [...signsIn(document)];
  const first = (wanted: Sign): Place | undefined => all.find(({ sign }) => sign === wanted);
  // A key that says CBOR outweighs what only looks like it.
  const weaker = first('named') ? ['amount', 'cut short or damaged', 'in base64'] : first('usual') ? ['amount'] : [];
  const found = all.filter(({ sign }) => ![...weaker, 'empty', 'datum'].includes(sign));
  const empty = first('empty');
  if (!empty && found.length === 1 && isTakenAlone(found[0])) return found[0];
  const lines = found.slice(0, MOST_LISTED).map((place) => {
    return `\n  --field ${pointerTo(place)}${place.sign === 'cut short or damaged' ? ` (${place.sign})` : ''}`;
  });
  const list = lines.join('') + (found.length > MOST_LISTED ? `\n  and ${found.length - MOST_LISTED} more` : '');
  if (empty) {
    const offer = list && '; to read another string, name it:';
    throw badText(
      `the field for CBOR, ${pointerTo(empty)}, is ${empty.value === '' ? 'empty' : 'null'}${offer}${list}`,
    );
  }
  if (list) throw badText(`${counted(found.length, 'string')} in the JSON may be CBOR; name one:${list}`);
  if (first('datum')) throw badText(`the input is a datum's JSON, so ${NOT_CBOR_YET}`);
  throw badText(
    `found no "cborHex" or other string of CBOR in the JSON; name one with --field. If it is data or diagnostic notation, ${NOT_CBOR_YET}`,
  );
}
