import { quote } from '../../bytes/quote';
import { fromHex } from '../../reader/input';
import { asBase64, readBase64 } from './base64';
import { badText, countItems, type JsonContext, type TextForm, type Told } from './form';
import { readHex } from './hex';
import { HEX, onlyCandidate, type Place, pointerTo } from './json-strings';

/** Each takes up to 300 bytes while the JSON is parsed and searched. */
const MOST_VALUES = 1_000_000;

function checkSize(text: string): void {
  let [values, isInString] = [0, false];
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '\\') at++;
    else if (character === '"') isInString = !isInString;
    else if (!isInString && ',[{'.includes(character) && ++values > MOST_VALUES) {
      throw badText(
        `too-large: the JSON has more than ${MOST_VALUES} values; take the string out first, as with jq -r`,
      );
    }
  }
}

function parse(text: string, expected: string): unknown {
  checkSize(text);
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

const placeIn = (outer: Place, key: string): Place => ({ value: memberOf(outer.value, key), name: key, key, outer });

/** RFC 6901. As in a path, the first slash is optional. */
function placeAt(document: unknown, pointer: string): Place {
  const steps = pointer === '' ? [] : pointer.replace(/^\//, '').split('/');
  const place = steps.reduce<Place>((outer, step) => placeIn(outer, step.replaceAll('~1', '/').replaceAll('~0', '~')), {
    value: document,
    name: '',
  });
  const { value } = place;
  if (typeof value === 'string') return place;
  throw badText(
    `expected a string at ${quote(pointer)} in the JSON, found ${value === undefined ? 'nothing' : 'another value'}`,
  );
}

function contextOf(place: Place): JsonContext {
  const keys: string[] = [];
  for (let at = place; at.outer; at = at.outer) if (!Array.isArray(at.outer.value)) keys.push(at.key!);
  return { keys, siblings: (place.outer?.value ?? {}) as JsonContext['siblings'] };
}

function fromEnvelope(document: unknown, { onJson }: Told): Uint8Array {
  const place = placeIn({ value: document, name: '' }, 'cborHex');
  if (typeof place.value !== 'string') throw badText('expected a JSON envelope with a "cborHex" string');
  onJson?.(contextOf(place));
  return fromHex(place.value);
}

/** The text envelope of cardano-cli. */
export const readEnvelope = (text: string, told: Told): Uint8Array =>
  fromEnvelope(parse(text, 'a JSON envelope'), told);

/** An envelope, or a service's reply with one string of CBOR in it. */
export const json: TextForm = {
  isMarked: (text) => /^\s*[[{]|"cborHex"/.test(text),

  read(text, told) {
    const { field, notify } = told;
    const document = parse(text, 'a JSON reply or envelope');
    if (field) field.isUsed = true;
    else if (typeof memberOf(document, 'cborHex') === 'string') return fromEnvelope(document, told);
    const place = field ? placeAt(document, field.pointer) : onlyCandidate(document);
    if (!field) notify(`took the string at ${pointerTo(place)} of the JSON; to take another, name it with --field`);
    told.onJson?.(contextOf(place));
    const string = place.value as string;
    const address = told.readAddress?.(string);
    if (address) return address;
    const isBase64 = /base64/i.test(place.name) || (!HEX.test(string) && countItems(asBase64(string)) === 1);
    return isBase64 ? readBase64(string) : readHex(string);
  },
};
