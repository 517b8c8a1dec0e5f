// A deserializer for Cardano transactions from Shelley to Conway. Usage: npx tsx docs/examples/transaction.ts [FILE]
import { blake2b } from '@noble/hashes/blake2.js';
import {
  type CborReader,
  CborReaderState,
  CborTag,
  decodeWith,
  optional,
  readArray,
  readEntries,
  readHex,
  type ReadItem,
  readWithBytes,
  struct,
  toHex,
  tuple,
} from 'cbor-reader';
import { readHexOrRaw, runAsProgram } from './program';

export type Asset = { policy: string; name: string; amount: bigint };
export type Output = { address: string; coin: bigint; assets: Asset[] };

/** `witnesses` says how many witnesses there are of each kind. */
export type Transaction = ReturnType<typeof readBody> & { id: string; witnesses: Record<string, number> };

const WITNESS_KINDS = [
  'vkey',
  'native script',
  'bootstrap',
  'Plutus v1',
  'datum',
  'redeemer',
  'Plutus v2',
  'Plutus v3',
];

/** A made-up transaction: one input, an output in each form, a fee, a time to live and one witness. */
const SAMPLE = `
  84 a4 00 d90102 81 82 5820 ${'11'.repeat(32)} 00
        01 82 82 581d 60${'22'.repeat(28)} 1a001e8480
              a2 00 581d 60${'33'.repeat(28)} 01 82 1a0016e360 a1 581c ${'44'.repeat(28)} a1 44 64656d6f 182a
        02 1a00029810
        03 1a02faf080
     a1 00 81 82 5820 ${'55'.repeat(32)} 5840 ${'66'.repeat(64)}
     f5 f6`;

const readCoin = (reader: CborReader): bigint => reader.readUInt();
const skip = (reader: CborReader): void => reader.skipValue();
const isAt = (reader: CborReader, state: CborReaderState): boolean => reader.peekState() === state;

function readSet<T>(reader: CborReader, readItem: ReadItem<T>): T[] {
  reader.tryReadTag(CborTag.Set); // optional since Conway
  return readArray(reader, readItem);
}

// input = [transaction id, index]
const readInput = tuple('input', { txId: (r) => readHex(r, 32), index: (r) => r.readUInt32() });

// assets = { policy => { name => amount } }
function readAssets(reader: CborReader): Asset[] {
  const policies = readEntries(reader, readHex, (r) => readEntries(r, readHex, readCoin));
  return policies.flatMap(([policy, names]) => names.map(([name, amount]) => ({ policy, name, amount })));
}

// value = coin / [coin, assets]
const readCoinAndAssets = tuple('value', { coin: readCoin, assets: readAssets });
const readAmount: typeof readCoinAndAssets = (r) =>
  isAt(r, CborReaderState.StartArray) ? readCoinAndAssets(r) : { coin: readCoin(r), assets: [] };

// output = [address, value, ? datum hash] / { 0: address, 1: value, ? 2: datum, ? 3: script }
const readArrayOutput = tuple('output', { address: readHex, value: readAmount, datumHash: optional(skip) });
const readMapOutput = struct('output', { address: [0, readHex], value: [1, readAmount] }, { unknownKeys: 'ignore' });

function readOutput(reader: CborReader): Output {
  const { address, value } = isAt(reader, CborReaderState.StartArray) ? readArrayOutput(reader) : readMapOutput(reader);
  return { address, ...value };
}

// body = { 0: set<input>, 1: [* output], 2: fee, … }
const readBody = struct(
  'body',
  { inputs: [0, (r) => readSet(r, readInput)], outputs: [1, (r) => readArray(r, readOutput)], fee: [2, readCoin] },
  { unknownKeys: 'ignore' },
);

// Each kind of witness is a list, but since Conway the redeemers may be a map.
function readWitnesses(reader: CborReader): Record<string, number> {
  const counts = readEntries(
    reader,
    (key) => WITNESS_KINDS[key.readUInt32()],
    (all) => (isAt(all, CborReaderState.StartMap) ? readEntries(all, skip, skip) : readSet(all, skip)).length,
  );
  return Object.fromEntries(counts.filter(([kind]) => kind !== undefined));
}

// transaction = [body, witnesses, ? is valid, auxiliary data / null]
export function readTransaction(reader: CborReader): Transaction {
  reader.readStartArray();
  if (isAt(reader, CborReaderState.StartArray)) {
    reader.fail('this example reads Shelley to Conway, and not a Byron body');
  }
  // The id is the hash of the body's original bytes.
  const { value: body, bytes } = readWithBytes(reader, readBody);
  const transaction = { id: toHex(blake2b(bytes, { dkLen: 32 })), ...body, witnesses: readWitnesses(reader) };
  reader.skipToParent();
  return transaction;
}

function print({ id, inputs, outputs, fee, witnesses }: Transaction): void {
  console.log(`id ${id}`);
  console.log(`${inputs.length} ${inputs.length === 1 ? 'input' : 'inputs'}`);
  for (const { txId, index } of inputs) console.log(`  ${txId}#${index}`);
  console.log(`${outputs.length} ${outputs.length === 1 ? 'output' : 'outputs'}`);
  for (const { address, coin, assets } of outputs) {
    console.log(`  ${coin} lovelace to ${address}`);
    for (const { policy, name, amount } of assets) console.log(`    + ${amount} ${policy}.${name}`);
  }
  console.log(`fee ${fee}`);
  const counts = Object.entries(witnesses).map(([kind, count]) => `${count} ${kind}`);
  console.log(`witnesses ${counts.join(', ') || 'none'}`);
}

await runAsProgram(import.meta.url, (file) => {
  print(decodeWith(file === undefined ? SAMPLE : readHexOrRaw(file), readTransaction));
});
