import { quote } from '../../core/bytes/quote';
import { fromHex } from '../../core/reader/input';
import { readBase64 } from './base64';
import { badText, type FormOptions, type JsonContext, type TextForm } from './form';
import { readHex } from './hex';
import { HEX, isBase64OfOneItem, isDatum, type JsonNode, onlyCandidate, pointerTo } from './json-strings';

/** Each value needs up to 300 bytes of memory while the JSON is parsed and searched. */
const MAX_JSON_VALUES = 1_000_000;

function checkSize(text: string): void {
  let [values, isInString] = [0, false];
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '\\') at++;
    else if (character === '"') isInString = !isInString;
    else if (!isInString && ',[{'.includes(character) && ++values > MAX_JSON_VALUES) {
      throw badText(
        `too-large: the JSON has more than ${MAX_JSON_VALUES} values; take the string out first, as with jq -r`,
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

const childOf = (parent: JsonNode, key: string): JsonNode => ({
  value: memberOf(parent.value, key),
  name: key,
  key,
  parent,
});

/** Returns the string at a JSON pointer (RFC 6901), or throws. As with `--path`, the leading slash is optional. */
function nodeAt(document: unknown, pointer: string): JsonNode {
  const steps = pointer === '' ? [] : pointer.replace(/^\//, '').split('/');
  const keys = steps.map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));
  const node = keys.reduce<JsonNode>(childOf, { value: document, name: '' });
  const { value } = node;
  if (typeof value === 'string') return node;
  throw badText(
    `expected a string at ${quote(pointer)} in the JSON, found ${value === undefined ? 'nothing' : 'another value'}`,
  );
}

function contextOf(node: JsonNode): JsonContext {
  const keys: string[] = [];
  let isInDatumJson = false;
  let at = node;
  for (; at.parent; at = at.parent) {
    if (!Array.isArray(at.parent.value)) keys.push(at.key!);
    isInDatumJson ||= isDatum(at.parent);
  }
  return { keys, siblings: (node.parent?.value ?? {}) as JsonContext['siblings'], document: at.value, isInDatumJson };
}

function fromEnvelope(document: unknown, { onJson }: FormOptions): Uint8Array {
  const node = childOf({ value: document, name: '' }, 'cborHex');
  if (typeof node.value !== 'string') throw badText('expected a JSON envelope with a "cborHex" string');
  onJson?.(contextOf(node));
  return fromHex(node.value);
}

/** Reads a text envelope of cardano-cli. */
export const readEnvelope = (text: string, options: FormOptions): Uint8Array =>
  fromEnvelope(parse(text, 'a JSON envelope'), options);

/** Reads an envelope, or a service's reply that has one string of CBOR in it. */
export const json: TextForm = {
  isMarked: (text) => /^\s*[[{]|"cborHex"/.test(text),

  read(text, options) {
    const { field, notify } = options;
    const document = parse(text, 'a JSON reply or envelope');
    if (field) field.isUsed = true;
    else if (typeof memberOf(document, 'cborHex') === 'string') return fromEnvelope(document, options);
    const node = field ? nodeAt(document, field.pointer) : onlyCandidate(document);
    if (!field) notify(`took the string at ${pointerTo(node)} of the JSON; to take another, name it with --field`);
    options.onJson?.(contextOf(node));
    const string = node.value as string;
    const address = options.readAddress?.(string);
    if (address) return address;
    const isBase64 = /base64/i.test(node.name) || (!HEX.test(string) && isBase64OfOneItem(string));
    return isBase64 ? readBase64(string) : readHex(string);
  },
};
