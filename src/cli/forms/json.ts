import { counted, quote } from '../../bytes/quote';
import { fromHex } from '../../reader/input';
import { base64 } from './base64';
import { badText, countItems, isOneWholeItem, type TextForm } from './form';
import { hex } from './hex';

/** A value in a document, and the way to it. */
interface Place {
  readonly value: unknown;
  readonly key: string;
  readonly outer?: Place;
}

interface Candidate extends Place {
  readonly sign: 'key' | 'content' | 'amount';
}

const MOST_LISTED = 20;
const LONGEST_POINTER = 1000;

const HEX = /^(?:0x|\\x)?([\da-f]+)$/i;

/** The keys under which services put CBOR, and those under which they put other hex. */
const FOR_CBOR = /cbor/i;
const OFTEN_FOR_CBOR = /^(bytes|datum|inline_?datum|raw|script)$/i;
const FOR_HASHES = /[Hh]ash|(^|_)id$|Id$/;

function parse(text: string, expected: string): unknown {
  try {
    return JSON.parse(text.trim());
  } catch (error) {
    throw badText(`expected ${expected}, found text that is not a JSON object: ${quote((error as Error).message)}`);
  }
}

function memberOf(value: unknown, key: string): unknown {
  const has = typeof value === 'object' && value !== null && Object.hasOwn(value, key);
  return has ? (value as Record<string, unknown>)[key] : undefined;
}

/** Why a string may be CBOR, if it may. Amounts are often strings, and "10" is also the hex of an item. */
function signOf(key: string, text: string): Candidate['sign'] | undefined {
  if (FOR_HASHES.test(key) || text === '') return undefined;
  if (FOR_CBOR.test(key)) return 'key';
  const digits = HEX.exec(text)?.[1];
  if (digits === undefined || digits.length % 2 === 1 || !isOneWholeItem(fromHex(digits))) return undefined;
  if (OFTEN_FOR_CBOR.test(key)) return 'key';
  // Few amounts are the hex of an array with something in it.
  return /\D|^8[1-9]|^9/.test(text) ? 'content' : 'amount';
}

/** In the document's order, and with no recursion. */
function candidatesIn(document: unknown): Candidate[] {
  const found: Candidate[] = [];
  const waiting: Place[] = [{ value: document, key: '' }];
  for (let place; (place = waiting.pop());) {
    const { value, key } = place;
    const sign = typeof value === 'string' && signOf(key, value);
    if (sign) found.push({ ...place, sign });
    if (typeof value !== 'object' || value === null) continue;
    for (const [name, member] of Object.entries(value).reverse()) {
      waiting.push({ value: member, key: name, outer: place });
    }
  }
  return found;
}

function pointerTo(place: Place): string {
  const steps: string[] = [];
  for (let at = place; at.outer; at = at.outer) steps.push(`/${at.key.replaceAll('~', '~0').replaceAll('/', '~1')}`);
  return quote(steps.reverse().join('').slice(0, LONGEST_POINTER));
}

/** RFC 6901. As in a path, the first slash is optional. */
function placeAt(document: unknown, pointer: string): Place {
  const steps = pointer === '' ? [] : pointer.replace(/^\//, '').split('/');
  const value = steps.reduce((at, step) => memberOf(at, step.replaceAll('~1', '/').replaceAll('~0', '~')), document);
  if (typeof value === 'string') return { value, key: steps.at(-1) ?? '' };
  throw badText(
    `expected a string at ${quote(pointer)} in the JSON, found ${value === undefined ? 'nothing' : 'another value'}`,
  );
}

function onlyCandidate(document: unknown): Place {
  const all = candidatesIn(document);
  const found = all.some(({ sign }) => sign === 'key') ? all.filter(({ sign }) => sign !== 'amount') : all;
  if (found.length === 1 && found[0].sign !== 'amount') return found[0];
  if (found.length === 0) {
    throw badText(
      'found no "cborHex" or other string of CBOR in the JSON; name one with --field. If it is data or diagnostic notation, it is not CBOR yet: this command reads CBOR, and does not write it',
    );
  }
  const lines = found.slice(0, MOST_LISTED).map((place) => `\n  --field ${pointerTo(place)}`);
  const rest = found.length > MOST_LISTED ? `\n  and ${found.length - MOST_LISTED} more` : '';
  throw badText(`${counted(found.length, 'string')} in the JSON may be CBOR; name one:${lines.join('')}${rest}`);
}

/** The text envelope of cardano-cli. */
export const envelope: TextForm = {
  read(text) {
    const cborHex = memberOf(parse(text, 'a JSON envelope'), 'cborHex');
    if (typeof cborHex !== 'string') throw badText('expected a JSON envelope with a "cborHex" string');
    return fromHex(cborHex);
  },
};

/** An envelope, or a service's reply with one string of CBOR in it. */
export const json: TextForm = {
  isMarked: (text) => /^\s*[[{]|"cborHex"/.test(text),

  read(text, { field }) {
    const document = parse(text, 'a JSON reply or envelope');
    const cborHex = memberOf(document, 'cborHex');
    if (field) field.isUsed = true;
    else if (typeof cborHex === 'string') return fromHex(cborHex);
    const { key, value } = field ? placeAt(document, field.pointer) : onlyCandidate(document);
    const string = value as string;
    const isBase64 = /base64/i.test(key) || (!HEX.test(string) && countItems(() => base64.read(string)) === 1);
    return (isBase64 ? base64 : hex).read(string);
  },
};
