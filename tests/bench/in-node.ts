// One work in Node, in a process of its own: SCRATCH FORM WORK. The peers get FORM, a Uint8Array or a Buffer.
// It prints a line of JSON for each result.
import { createReadStream, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import cml from '@dcspark/cardano-multiplatform-lib-nodejs';
import wasm from '@emurgo/cardano-serialization-lib-nodejs';
import * as dagCbor from '@ipld/dag-cbor';
import { Data } from '@lucid-evolution/plutus';
import { addressText, decodeTransaction, transactionId } from 'cbor-reader/cardano';
import * as cbor2 from 'cbor2';
import * as cborg from 'cborg';
import { CID } from 'multiformats/cid';
import { SdkReader, Serialization, withReader } from '../support/sdk';
import { indexerRows } from './indexer';
import { inputsOf } from './inputs';
import { measureRows } from './measure';
import { CborReader, decode, pieces, readTokens, skipItems, streamItems } from './ours';
import { blueprintRows, cardanoRow, generatedRows, sharedRows } from './rows';

const [scratch, form, work] = process.argv.slice(2);
const data = inputsOf(JSON.parse(readFileSync(join(scratch, 'data.json'), 'utf8')), (bytes) =>
  form === 'Buffer' ? Buffer.from(bytes) : bytes.slice(),
);
const { blocks, transactions, chains, documents, records } = data;
for (const input of chains) writeFileSync((input.path = join(scratch, input.name)), input.bytes);

// A second copy of the loop, so that each sees one class of reader, as a user's does.
const { readTokens: readSdkTokens } = await import('./tokens.ts?sdk');

const anyTag = new Proxy({}, { get: (_, tag) => (content) => ({ tag, value: content() }) });
const toCids = { conformance: 'dag-cbor', maps: 'object', tags: { 42: (bytes) => CID.decode(bytes.subarray(1)) } };
const parseTransaction = ({ hex }) => Serialization.Transaction.fromCbor(hex);

const rows = sharedRows(data);
const modules = await import(pathToFileURL(join(scratch, 'generated.mjs')).href);
rows.push(...generatedRows(data, modules), cardanoRow(data, wasm), ...indexerRows(data, cml), {
  work: 'decodeTransaction with its id and addresses',
  inputs: transactions,
  ours: ({ hex }) => {
    const transaction = decodeTransaction(hex);
    return [
      transaction,
      transactionId(transaction),
      transaction.body.outputs.map(({ address }) => addressText(address)),
    ];
  },
  peers: { "the Cardano SDK's fromCbor().toCore()": (input) => parseTransaction(input).toCore() },
});
if (modules.sundae) {
  // Lucid takes only hex. Its schema leaves the fee manager untyped, which saves it work.
  const asset = Data.Tuple([Data.Bytes(), Data.Bytes()]);
  const integers = (...names) => Object.fromEntries(names.map((name) => [name, Data.Integer()]));
  const pool = Data.Object({
    identifier: Data.Bytes(),
    assets: Data.Tuple([asset, asset]),
    ...integers('circulatingLp', 'bidFees', 'askFees'),
    feeManager: Data.Nullable(Data.Any()),
    ...integers('marketOpen', 'protocolFees'),
  });
  rows.push(...blueprintRows(data, modules), {
    work: 'generated pool datums',
    inputs: data.poolDatums,
    ours: ({ bytes }) => modules.sundae.decodePoolDatum(bytes),
    peers: { "Lucid Evolution's Data.from": ({ hex }) => Data.from(hex, pool) },
  });
}
rows.push(
  {
    work: 'token loop over blocks, both from hex',
    inputs: blocks,
    ours: ({ hex }) => readTokens(new CborReader(hex)),
    peers: { "the Cardano SDK's reader": ({ hex }) => readSdkTokens(new SdkReader(hex)) },
  },
  {
    work: "the SDK's Transaction.fromCbor on our reader",
    inputs: transactions,
    ours: (input) => withReader(CborReader, () => parseTransaction(input)),
    peers: { 'the SDK unchanged': parseTransaction },
  },
  {
    work: 'decode of blocks',
    inputs: blocks,
    ours: ({ bytes }) => decode(bytes),
    peers: {
      cborg: ({ theirs }) => cborg.decode(theirs, { useMaps: true, tags: anyTag }),
      cbor2: ({ theirs }) => cbor2.decode(theirs, { preferMap: true, ignoreGlobalTags: true }),
    },
  },
  {
    work: 'all documents to objects',
    inputs: documents,
    ours: ({ bytes }) => decode(bytes, { maps: 'object' }),
    peers: { cborg: ({ theirs }) => cborg.decode(theirs), cbor2: ({ theirs }) => cbor2.decode(theirs) },
  },
  {
    work: "atproto blocks in dag-cbor, with multiformats' CIDs",
    inputs: records,
    ours: ({ bytes }) => decode(bytes, toCids),
    peers: { '@ipld/dag-cbor': ({ theirs }) => dagCbor.decode(theirs) },
  },
  {
    work: 'chain file as a stream of 64 KiB pieces',
    inputs: chains,
    ours: ({ bytes }) => streamItems(pieces(bytes)),
    peers: { 'our skipValue in memory': ({ bytes }) => skipItems(bytes) },
  },
  {
    work: 'chain file from fs.createReadStream',
    inputs: chains,
    ours: ({ path }) => streamItems(createReadStream(path)),
    peers: {
      'the file stream alone': ({ path }) => createReadStream(path).reduce((size, piece) => size + piece.length, 0),
    },
  },
);

await measureRows(rows, work, (result) => console.log(JSON.stringify(result)));
