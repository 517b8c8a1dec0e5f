import { CborMapEntries, CborSimple, CborTagged } from 'cbor-reader';
import { decode, Simple, Tag } from 'cbor2';

function convert(value) {
  if (Array.isArray(value)) return value.map(convert);
  if (value instanceof CborMapEntries) return new CborMapEntries(convert(value.entries));
  if (value instanceof Simple) return new CborSimple(value.value);
  if (value instanceof Uint8Array) return Uint8Array.from(value);
  // Left to itself cbor2 makes a number of -2^53, which is not a safe integer. So it is asked for bigints throughout.
  if (typeof value === 'bigint' && Number.isSafeInteger(Number(value))) return Number(value);
  if (!(value instanceof Tag)) return value;
  const tag = convert(value.tag);
  if (tag !== 2 && tag !== 3) return new CborTagged(tag, convert(value.contents));
  if (!(value.contents instanceof Uint8Array)) throw new Error('a bignum that is not a byte string');
  const magnitude = value.contents.reduce((sum, byte) => (sum << 8n) + BigInt(byte), 0n);
  return tag === 2 ? magnitude : -1n - magnitude;
}

/** What cbor2 decodes, in the classes of `decode` with `maps: 'entries'`. Its own handling of tags is off. */
export function byCbor2(data) {
  const createObject = (pairs) => new CborMapEntries(pairs.map(([key, value]) => [key, value]));
  return convert(decode(data, { ignoreGlobalTags: true, preferBigInt: true, createObject, maxDepth: 2000 }));
}
