// The rows that every engine runs. Each is some work, its inputs, our way to do it, and the peers' ways.
// An input has `bytes` for us, `theirs` for the peers, and `hex`.
import * as atcute from '@atcute/cbor';
import { CborDecoder } from '@jsonjoy.com/json-pack/lib/cbor/CborDecoder.js';
import { Decoder } from 'cbor-x';
import { CborReader, decode, readTokens, skipItems } from './ours';

export const cborX = (options) => {
  const decoder = new Decoder({ useRecords: false, ...options });
  return ({ theirs }) => decoder.decode(theirs);
};

export function sharedRows({ blocks, transactions, documents, records }) {
  const copying = { 'cbor-x decode': cborX({ mapsAsObjects: false, copyBuffers: true }) };
  const viewing = { 'cbor-x decode, not copying': cborX({ mapsAsObjects: false }) };
  const jsonPack = new CborDecoder();
  const byAtcute = { '@atcute/cbor': ({ theirs }) => atcute.decode(theirs) };
  // These two give views of the input, and cannot be asked for copies.
  const toViews = { ...byAtcute, 'json-pack': ({ theirs }) => jsonPack.read(theirs) };
  const toObjects = { 'cbor-x decode': cborX({ mapsAsObjects: true, copyBuffers: true }), ...toViews };
  const row = (work, inputs, ours, peers, before?) => ({ work, inputs, ours, peers, before });
  const skip = ({ bytes }) => skipItems(bytes);
  const skipStrictly = ({ bytes }) => skipItems(bytes, { conformance: 'strict' });
  const asObjects = ({ bytes }) => decode(bytes, { maps: 'object' });
  return [
    row('skipValue over blocks', blocks, skip, copying),
    row('token loop over blocks', blocks, ({ bytes }) => readTokens(new CborReader(bytes)), copying),
    row('token loop over blocks, given as hex', blocks, ({ hex }) => readTokens(new CborReader(hex)), copying),
    row('decode of blocks', blocks, ({ bytes }) => decode(bytes), copying),
    row('decode of transactions', transactions, ({ bytes }) => decode(bytes), copying),
    row('decode of blocks with zeroCopy', blocks, ({ bytes }) => decode(bytes, { zeroCopy: true }), viewing),
    ...documents.map((input) => row(`${input.name.replace('.cbor', '')} to objects`, [input], asObjects, toObjects)),
    row('atproto blocks to objects', records, asObjects, toObjects),
    row(
      'atproto blocks to objects with zeroCopy',
      records,
      ({ bytes }) => decode(bytes, { maps: 'object', zeroCopy: true }),
      toViews,
    ),
    row(
      'atproto blocks in dag-cbor',
      records,
      ({ bytes }) => decode(bytes, { maps: 'object', conformance: 'dag-cbor' }),
      byAtcute,
    ),
    row('skipValue over blocks in strict', blocks, skipStrictly, copying),
    row('skipValue over blocks, after strict', blocks, skip, copying, () => blocks.forEach(skipStrictly)),
  ];
}

function isTaken(read) {
  try {
    return Boolean(read());
  } catch {
    return false;
  }
}

/** The rows for the module that was generated from Conway's schema. `wasm` is cardano-serialization-lib. */
export function generatedRows({ conwayTransactions, conwayBlocks }, { conway, skipping }, wasm) {
  const byWasm = { 'cardano-serialization-lib': ({ theirs }) => wasm.Transaction.from_bytes(theirs).free() };
  return [
    {
      work: 'generated decodeTransaction',
      inputs: conwayTransactions,
      ours: ({ bytes }) => conway.decodeTransaction(bytes),
      peers: { 'our decode': ({ bytes }) => decode(bytes), ...byWasm },
    },
    {
      work: 'generated decodeTransaction, skipping witnesses and auxiliary data',
      // Only those that the whole module reads, so that the rows can be compared.
      inputs: conwayTransactions.filter(({ bytes }) => isTaken(() => conway.decodeTransaction(bytes))),
      ours: ({ bytes }) => skipping.decodeTransaction(bytes),
      peers: byWasm,
    },
    {
      work: 'generated decodeTransaction with zeroCopy',
      inputs: conwayTransactions,
      ours: ({ bytes }) => conway.decodeTransaction(bytes, { zeroCopy: true }),
      peers: byWasm,
    },
    {
      work: 'generated decodeBlock',
      inputs: conwayBlocks,
      ours: ({ bytes }) => conway.decodeBlock(bytes),
      peers: { 'our decode': ({ bytes }) => decode(bytes) },
    },
  ];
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
