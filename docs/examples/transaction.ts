// A deserializer for Cardano transactions from Shelley to Conway. Usage: npx tsx docs/examples/transaction.ts [FILE]
import { blake2b } from '@noble/hashes/blake2.js';
import {
  CborReader,
  CborReaderState,
  CborTag,
  readArray,
  readEntries,
  readHex,
  readWithBytes,
  toHex,
} from 'cbor-reader';
import { readHexOrRaw, runAsProgram } from './program';

export interface Input {
  txId: string;
  index: number;
}

export interface Asset {
  policy: string;
  name: string;
  amount: bigint;
}

export interface Output {
  address: string;
  coin: bigint;
  assets: Asset[];
}

export interface Body {
  inputs: Input[];
  outputs: Output[];
  fee: bigint;
}

export interface Transaction extends Body {
  id: string;
  /** How many witnesses there are of each kind. */
  witnesses: Record<string, number>;
}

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

function readSet<T>(reader: CborReader, readItem: (reader: CborReader) => T): T[] {
  reader.tryReadTag(CborTag.Set); // optional since Conway
  return readArray(reader, readItem);
}

// input = [transaction id, index]
function readInput(reader: CborReader): Input {
  reader.readStartArray();
  const input = { txId: readHex(reader, 32), index: reader.readUInt32() };
  reader.readEndArray();
  return input;
}

// value = coin / [coin, { policy => { name => amount } }]
function readAmount(reader: CborReader): Omit<Output, 'address'> {
  if (!isAt(reader, CborReaderState.StartArray)) return { coin: readCoin(reader), assets: [] };
  reader.readStartArray();
  const coin = readCoin(reader);
  const policies = readEntries(reader, readHex, (inner) => readEntries(inner, readHex, readCoin));
  reader.readEndArray();
  return {
    coin,
    assets: policies.flatMap(([policy, names]) => names.map(([name, amount]) => ({ policy, name, amount }))),
  };
}

// output = [address, value, ? datum hash] / { 0: address, 1: value, ? 2: datum, ? 3: script }
function readOutput(reader: CborReader): Output {
  const isArray = isAt(reader, CborReaderState.StartArray);
  let address, amount;
  if (isArray) reader.readStartArray();
  else reader.readStartMap();
  for (let index = 0; reader.hasNext(); index++) {
    const field = isArray ? index : reader.readUInt32();
    if (field === 0) address = readHex(reader);
    else if (field === 1) amount = readAmount(reader);
    else reader.skipValue();
  }
  if (address === undefined || !amount) reader.fail('an output needs an address and a value');
  reader.skipToParent();
  return { address, ...amount };
}

// body = { 0: set<input>, 1: [* output], 2: fee, … }
function readBody(reader: CborReader): Body {
  if (isAt(reader, CborReaderState.StartArray)) {
    reader.fail('this example reads Shelley to Conway, and not a Byron body');
  }
  let inputs, outputs, fee;
  for (reader.readStartMap(); reader.hasNext();) {
    const field = reader.readUInt32();
    if (field === 0) inputs = readSet(reader, readInput);
    else if (field === 1) outputs = readArray(reader, readOutput);
    else if (field === 2) fee = readCoin(reader);
    else reader.skipValue();
  }
  if (!inputs || !outputs || fee === undefined) reader.fail('a body needs inputs, outputs and a fee');
  reader.readEndMap();
  return { inputs, outputs, fee };
}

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
  const reader = new CborReader(file === undefined ? SAMPLE : readHexOrRaw(file));
  const transaction = readTransaction(reader);
  reader.assertFinished();
  print(transaction);
});
