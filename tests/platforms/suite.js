// What every engine must answer alike. engines.test.ts puts `order.js` beside it, generated from a schema.
import * as cbor from 'cbor-reader';
import { decodeOrder } from './order.js';

const { CborReader, CborReaderState: State, decode, diagnose, fromHex, readValue, toHex, toJson } = cbor;

/** `{"fee": 2^64 - 1, "é水😀": [_ h'0102', (_ "a", "b"), -1000, 1.5, 121([true, null])]}` */
const ITEM = 'a263666565 1bffffffffffffffff 69c3a9e6b0b4f09f9880 9f 420102 7f61616162ff 3903e7 f93e00 d87982f5f6 ff';

/** Either side of 2^32, 2^53, 2^63 and 2^64, with both signs. */
const INTEGERS = ['00000000ffffffff', '0000000100000000', '001fffffffffffff', '0020000000000000', '7fffffffffffffff']
  .concat('8000000000000000', 'ffffffffffffffff')
  .flatMap((argument) => [`1b${argument}`, `3b${argument}`])
  .concat('c249010000000000000001', 'c349010000000000000001');

const READS = {
  [State.UnsignedInteger]: 'readUInt',
  [State.NegativeInteger]: 'readInt',
  [State.ByteString]: 'readByteString',
  [State.TextString]: 'readTextString',
  [State.StartIndefiniteLengthTextString]: 'readTextString',
  [State.StartArray]: 'readStartArray',
  [State.EndArray]: 'readEndArray',
  [State.StartMap]: 'readStartMap',
  [State.EndMap]: 'readEndMap',
  [State.Tag]: 'readTag',
  [State.HalfPrecisionFloat]: 'readDouble',
  [State.Boolean]: 'readBoolean',
  [State.Null]: 'readNull',
};

function tokens() {
  const reader = new CborReader(ITEM, { conformance: 'strict' });
  const all = [];
  while (reader.peekState() !== State.Finished) all.push(reader[READS[reader.peekState()]]());
  return all;
}

function failure(call) {
  try {
    return call();
  } catch (error) {
    return [error.name, error instanceof cbor.CborException, error.code, error.offset, error.path, error.message];
  }
}

const textOf = (content) => `79${(content.length / 2).toString(16).padStart(4, '0')}${content}`;

async function stream() {
  const bytes = fromHex(`82${ITEM}01 8200`);
  const reader = new cbor.CborStreamReader(Array.from(bytes, (byte) => Uint8Array.of(byte)));
  const all = [await reader.readStartArray()];
  while (await reader.hasNext()) all.push(await reader.readEncodedValue());
  await reader.readEndArray();
  all.push(await reader.skipValue().catch((error) => error.message));
  await reader.close();
  return all;
}

/** As JSON in ASCII, so that no engine's output encoding matters. */
export async function answers() {
  const all = {
    tokens: tokens(),
    objects: [0, 1].map(() => decode(ITEM, { maps: 'object' })),
    map: Array.from(readValue(new CborReader('a2 0102 4101c249010000000000000000'))),
    integers: INTEGERS.map((hex) => [
      decode(hex),
      toJson(hex),
      diagnose(hex),
      failure(() => new CborReader(hex).readSafeInt()),
      failure(() => cbor.ReadCbor.Int(fromHex(hex), 0)),
      failure(() => decode(`a2${hex}00${hex}00`, { conformance: 'strict', maps: 'entries' })),
      failure(() => decodeOrder(`8240${hex}`)),
    ]),
    texts: [5, 40, 500, 3000].flatMap((count) =>
      ['61', 'efbbbfc3a9f09f9880'].map((unit) => decode(textOf(unit.repeat(count)))),
    ),
    replaced: [1, 1500].map((count) => decode(textOf('61c3eda080f090'.repeat(count)), { invalidUtf8: 'replace' })),
    hex: [1, 100, 20000].map((count) => toHex(fromHex(`0x${'aB01'.repeat(count)}`))),
    printed: [diagnose(ITEM, { pretty: true }), toJson(ITEM), diagnose('43a10126', { embedded: true })],
    tags: decode('82c11a514b67b0 d855480000803f00000040', { tags: cbor.standardTags }).map((value) =>
      value.length ? Array.from(value) : value,
    ),
    errors: [
      failure(() => decode('8201')),
      failure(() => decode(`${'00'.repeat(40)}0z`)),
      failure(() => decode('81a2810000 9f1800ff00', { conformance: 'strict' })),
      failure(() => decode('a2616200616100', { conformance: 'dag-cbor' })),
      failure(() => decode('a1616161ff')),
      failure(() => new CborReader('01').readTextString()),
      failure(() => decodeOrder('8241abf6')),
    ],
    generated: decodeOrder('8241ab 82 01 8102'),
    stream: await stream(),
  };
  const plain = (_, value) =>
    typeof value === 'bigint' ? `${value}n` : value instanceof Uint8Array ? toHex(value) : value;
  return JSON.stringify(all, plain).replace(
    /[^ -~]/g,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
