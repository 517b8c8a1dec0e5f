// The rows that every engine runs. Each is some work, its inputs, our way to do it, and the peers' ways.
// An input has `bytes` for us, `theirs` for the peers, and `hex`.
import * as atcute from '@atcute/cbor';
import { CborDecoder } from '@jsonjoy.com/json-pack/lib/cbor/CborDecoder.js';
import { Decoder } from 'cbor-x';
import { decodeTransaction } from 'cbor-reader/cardano';
import { deserializerRows } from './deserializer';
import {
  CborReader,
  CborTagged,
  decode,
  readTokens,
  readTokensAsHex,
  skipItems,
  standardTags,
  toHex,
  toJson,
} from './ours';

export const cborX = (options) => {
  const decoder = new Decoder({ useRecords: false, ...options });
  return ({ theirs }) => decoder.decode(theirs);
};

export function sharedRows({ blocks, transactions, chainBlocks, documents, records }) {
  const copying = { 'cbor-x decode': cborX({ mapsAsObjects: false, copyBuffers: true }) };
  const viewing = { 'cbor-x decode, not copying': cborX({ mapsAsObjects: false }) };
  const jsonPack = new CborDecoder();
  const byAtcute = { '@atcute/cbor': ({ theirs }) => atcute.decode(theirs) };
  // These two give views of the input, and cannot be asked for copies.
  const byJsonPack = { 'json-pack': ({ theirs }) => jsonPack.read(theirs) };
  const toObjects = { 'cbor-x decode': cborX({ mapsAsObjects: true, copyBuffers: true }), ...byAtcute, ...byJsonPack };
  const row = (work, inputs, ours, peers) => ({ work, inputs, ours, peers });
  const skip = ({ bytes }) => skipItems(bytes);
  const skipStrictly = ({ bytes }) => skipItems(bytes, { conformance: 'strict' });
  const decoding =
    (options) =>
    ({ bytes }) =>
      decode(bytes, options);
  const looping =
    (options) =>
    ({ bytes }) =>
      readTokens(new CborReader(bytes, options));
  const asObjects = decoding({ maps: 'object' });
  const byDecode = { 'our plain decode': ({ bytes }) => decode(bytes) };
  const withLinks = {
    maps: 'object',
    zeroCopy: true,
    tags: { 42: (bytes) => new atcute.CidLinkWrapper(bytes.subarray(1)) },
  };
  // `JSON.stringify` refuses a `bigint`.
  const toNumbers = cborX({ mapsAsObjects: true, int64AsNumber: true });
  const named = (start) => [documents.find(({ name }) => name.startsWith(start)) ?? documents[0]];
  return [
    ...deserializerRows({ transactions, chainBlocks }),
    row('skipValue over blocks', blocks, skip, copying),
    row('token loop over blocks', blocks, looping(), copying),
    row('token loop over blocks, given as hex', blocks, ({ hex }) => readTokens(new CborReader(hex)), copying),
    row('decode of blocks', blocks, ({ bytes }) => decode(bytes), copying),
    { ...row('decode of blocks, worst of eight programs that keep values', blocks, decoding(), copying), keeps: 150 },
    row('decode of transactions', transactions, ({ bytes }) => decode(bytes), copying),
    row('decode of blocks with zeroCopy', blocks, ({ bytes }) => decode(bytes, { zeroCopy: true }), viewing),
    ...documents.map((input) => row(`${input.name.replace('.cbor', '')} to objects`, [input], asObjects, toObjects)),
    row("twitter with maps: 'auto'", named('twitter'), decoding({ maps: 'auto' }), {
      "our decode with maps: 'object'": asObjects,
    }),
    row(
      'atproto blocks to objects, links left as tags',
      records,
      decoding({ maps: 'object', zeroCopy: true }),
      byJsonPack,
    ),
    row('atproto blocks with a handler for tag 42', records, decoding(withLinks), byAtcute),
    row(
      'atproto blocks with that handler, in dag-cbor',
      records,
      decoding({ ...withLinks, conformance: 'dag-cbor' }),
      byAtcute,
    ),
    row('atproto blocks with standardTags', records, decoding({ ...withLinks, tags: standardTags }), byAtcute),
    row(
      'blocks with a handler for tag 258',
      blocks,
      decoding({ tags: { 258: (items) => new CborTagged(258, items) } }),
      byDecode,
    ),
    row(
      'blocks with keys as hex',
      blocks,
      decoding({ keys: (key) => (key instanceof Uint8Array ? toHex(key) : key) }),
      byDecode,
    ),
    row('toJson of citm_catalog', named('citm'), ({ bytes }) => toJson(bytes), {
      "JSON.stringify of cbor-x's decode": (input) => JSON.stringify(toNumbers(input)),
    }),
    row('token loop with readHex', blocks, ({ bytes }) => readTokensAsHex(new CborReader(bytes)), {
      'the same with readByteString': looping(),
    }),
    row('skipValue over blocks in strict', blocks, skipStrictly, copying),
    row('decode of blocks in strict', blocks, decoding({ conformance: 'strict' }), {
      'the same with no mode': decoding(),
    }),
    row('token loop over blocks in strict', blocks, looping({ conformance: 'strict' }), {
      'the same with no mode': looping(),
    }),
    row('token loop over atproto blocks in dag-cbor', records, looping({ conformance: 'dag-cbor' }), {
      'the same with no mode': looping(),
    }),
    row(
      'atproto blocks in dag-cbor, links left as tags',
      records,
      decoding({ maps: 'object', zeroCopy: true, conformance: 'dag-cbor' }),
      byAtcute,
    ),
  ];
}

/** The row for `cbor-reader/cardano`. `wasm` is cardano-serialization-lib. */
export const cardanoRow = ({ transactions }, wasm) => ({
  work: "cbor-reader/cardano's decodeTransaction from hex",
  inputs: transactions,
  ours: ({ hex }) => decodeTransaction(hex),
  peers: { 'cardano-serialization-lib': ({ hex }) => wasm.Transaction.from_hex(hex).free() },
});

/** The rows for the modules that were generated from CDDL. Without Conway's schema, only the first is there. */
export function generatedRows({ conwayTransactions, conwayBlocks, posts }, modules) {
  const by = (name, root = 'decodeTransaction') => {
    const read = modules[name]?.[root];
    return ({ bytes }) => read(bytes);
  };
  const byDecode = { 'our decode': ({ bytes }) => decode(bytes) };
  const row = (work, inputs, ours, peers) => ({ work, inputs, ours, peers });
  const rows = [
    row('generated code for maps with text keys', posts, by('posts', 'decodePosts'), {
      'our decode to objects': ({ bytes }) => decode(bytes, { maps: 'object' }),
    }),
    row('generated Conway transactions', conwayTransactions, by('conway'), byDecode),
    row('generated Conway blocks', conwayBlocks, by('conway', 'decodeBlock'), byDecode),
    row("generated Conway transactions with bytes: 'hex'", conwayTransactions, by('hex'), {
      'the same with bytes': by('conway'),
    }),
    row("generated Conway transactions with maps: 'map' and integers: 'number'", conwayTransactions, by('plain'), {
      'the same with pairs and bigints': by('hex'),
    }),
  ];
  return modules.conway ? rows : rows.slice(0, 1);
}

/** The rows for the module that was generated from SundaeSwap's blueprint. */
export function blueprintRows({ poolDatums, orderDatums }, { sundae }) {
  if (!sundae) return [];
  const orders = new Set(orderDatums);
  return [
    {
      work: 'generated pool and order datums',
      inputs: [...poolDatums, ...orderDatums].map((input) => ({ ...input, isOrder: orders.has(input) })),
      ours: ({ bytes, isOrder }) => (isOrder ? sundae.decodeOrderDatum(bytes) : sundae.decodePoolDatum(bytes)),
      peers: { 'our decode': ({ bytes }) => decode(bytes) },
    },
  ];
}
