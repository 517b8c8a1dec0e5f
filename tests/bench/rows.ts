// Each row is some work, its inputs, our way to do it, and the peers' ways. `target` is the least ratio that we accept.
import { createReadStream, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as atcute from '@atcute/cbor';
import * as dagCbor from '@ipld/dag-cbor';
import { Decoder } from 'cbor-x';
import * as cbor2 from 'cbor2';
import * as cborg from 'cborg';
import { SdkReader, Serialization, withReader } from '../support/sdk';
import { CborReader, decode, pieces, readTokens, skipItems, streamItems } from './ours';

// A second copy of the loop, so that each sees one class of reader, as a user's does.
const { readTokens: readSdkTokens } = await import('./tokens.ts?sdk');

const cborX = (options) => {
  const decoder = new Decoder({ useRecords: false, ...options });
  return ({ bytes }) => decoder.decode(bytes);
};
const anyTag = new Proxy({}, { get: (_, tag) => (content) => ({ tag, value: content() }) });
const parseTransaction = ({ hex }) => Serialization.Transaction.fromCbor(hex);

export function makeRows({ blocks, transactions, chains, documents, records }, scratch) {
  for (const input of [...blocks, ...transactions]) input.hex = input.bytes.toString('hex');
  for (const input of chains) writeFileSync((input.path = join(scratch, input.name)), input.bytes);
  const copying = cborX({ mapsAsObjects: false, copyBuffers: true });
  const skipChain = { 'our skipValue in memory': ({ bytes }) => skipItems(bytes) };
  return [
    {
      work: 'peekState loop over blocks, from hex',
      target: 100,
      inputs: blocks,
      ours: ({ hex }) => readTokens(new CborReader(hex)),
      peers: { 'Cardano SDK': ({ hex }) => readSdkTokens(new SdkReader(hex)) },
    },
    {
      work: 'peekState loop over blocks, from bytes',
      target: 1.1,
      inputs: blocks,
      ours: ({ bytes }) => readTokens(new CborReader(bytes)),
      peers: { 'cbor-x decode': copying },
    },
    {
      work: 'skipValue over blocks',
      target: 6,
      inputs: blocks,
      ours: ({ bytes }) => skipItems(bytes),
      peers: { 'cbor-x decode': copying },
      others: { 'cbor-x decode, not copying': cborX({ mapsAsObjects: false }) },
    },
    {
      work: 'decode of blocks',
      target: 1.1,
      inputs: blocks,
      ours: ({ bytes }) => decode(bytes),
      peers: { 'cbor-x': copying },
      others: {
        cborg: ({ bytes }) => cborg.decode(bytes, { useMaps: true, tags: anyTag }),
        cbor2: ({ bytes }) => cbor2.decode(bytes, { preferMap: true, ignoreGlobalTags: true }),
      },
    },
    {
      work: 'decode of blocks, with zeroCopy',
      inputs: blocks,
      ours: ({ bytes }) => decode(bytes, { zeroCopy: true }),
      peers: { 'cbor-x, not copying': cborX({ mapsAsObjects: false }) },
    },
    ...documents.map((input) => ({
      work: `decode of ${input.name} to objects`,
      target: 1.1,
      inputs: [input],
      ours: ({ bytes }) => decode(bytes, { maps: 'object' }),
      peers: {
        'cbor-x': cborX({ mapsAsObjects: true, copyBuffers: true }),
        '@atcute/cbor': ({ bytes }) => atcute.decode(bytes),
      },
      others: { cborg: ({ bytes }) => cborg.decode(bytes), cbor2: ({ bytes }) => cbor2.decode(bytes) },
    })),
    {
      work: 'decode of atproto blocks in dag-cbor',
      target: 1.5,
      inputs: records,
      ours: ({ bytes }) => decode(bytes, { conformance: 'dag-cbor', maps: 'object' }),
      peers: { '@ipld/dag-cbor': ({ bytes }) => dagCbor.decode(bytes) },
      others: { '@atcute/cbor': ({ bytes }) => atcute.decode(bytes) },
    },
    {
      work: "the SDK's Transaction.fromCbor with our reader",
      target: 6,
      inputs: transactions,
      ours: (input) => withReader(CborReader, () => parseTransaction(input)),
      peers: { 'the SDK unchanged': parseTransaction },
    },
    {
      work: 'skipValue over blocks in strict',
      target: 0.25,
      inputs: blocks,
      ours: ({ bytes }) => skipItems(bytes, { conformance: 'strict' }),
      peers: { 'our lax': ({ bytes }) => skipItems(bytes) },
    },
    {
      work: 'chain file as a stream of 64 KiB pieces',
      target: 0.5,
      inputs: chains,
      ours: ({ bytes }) => streamItems(pieces(bytes)),
      peers: skipChain,
    },
    {
      work: 'chain file from fs.createReadStream',
      inputs: chains,
      ours: ({ path }) => streamItems(createReadStream(path)),
      peers: skipChain,
      others: {
        'the file stream alone': ({ path }) => createReadStream(path).reduce((size, piece) => size + piece.length, 0),
      },
    },
  ];
}
