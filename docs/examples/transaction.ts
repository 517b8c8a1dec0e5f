// A deserializer for Cardano transactions from Shelley to Conway. Usage: npm start [-- FILE]
import { blake2b } from '@noble/hashes/blake2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import { CborReader, CborReaderState, CborTag } from 'cbor-reader';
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

function readList<T>(reader: CborReader, readItem: (reader: CborReader) => T): T[] {
  const items: T[] = [];
  reader.tryReadTag(CborTag.Set); // optional since Conway
  reader.readStartArray();
  while (reader.hasNext()) items.push(readItem(reader));
  reader.readEndArray();
  return items;
}

function readPairs(reader: CborReader, readPair: () => void): void {
  reader.readStartMap();
  while (reader.hasNext()) readPair();
  reader.readEndMap();
}

function required<T>(value: T | undefined, what: string): T {
  if (value === undefined) throw new Error(`the transaction has no ${what}`);
  return value;
}

// input = [transaction id, index]
function readInput(reader: CborReader): Input {
  reader.readStartArray();
  const input = { txId: bytesToHex(reader.readFixedByteString(32)), index: reader.readUInt32() };
  reader.readEndArray();
  return input;
}

// value = coin / [coin, { policy => { name => amount } }]
function readAmount(reader: CborReader): Omit<Output, 'address'> {
  if (reader.peekState() !== CborReaderState.StartArray) return { coin: reader.readUInt(), assets: [] };
  reader.readStartArray();
  const coin = reader.readUInt();
  const assets: Asset[] = [];
  readPairs(reader, () => {
    const policy = bytesToHex(reader.readFixedByteString(28));
    readPairs(reader, () =>
      assets.push({ policy, name: bytesToHex(reader.readByteString()), amount: reader.readUInt() }),
    );
  });
  reader.readEndArray();
  return { coin, assets };
}

// output = [address, value, ? datum hash] / { 0: address, 1: value, ? 2: datum, ? 3: script }
function readOutput(reader: CborReader): Output {
  if (reader.peekState() === CborReaderState.StartArray) {
    reader.readStartArray();
    const output = { address: bytesToHex(reader.readByteString()), ...readAmount(reader) };
    reader.skipToParent();
    return output;
  }
  let address: string | undefined;
  let amount: Omit<Output, 'address'> | undefined;
  readPairs(reader, () => {
    const field = reader.readUInt32();
    if (field === 0) address = bytesToHex(reader.readByteString());
    else if (field === 1) amount = readAmount(reader);
    else reader.skipValue();
  });
  return { address: required(address, 'address in an output'), ...required(amount, 'value in an output') };
}

// body = { 0: set<input>, 1: [* output], 2: fee, … }
function readBody(reader: CborReader): Body {
  const body: Partial<Body> = {};
  readPairs(reader, () => {
    const field = reader.readUInt32();
    if (field === 0) body.inputs = readList(reader, readInput);
    else if (field === 1) body.outputs = readList(reader, readOutput);
    else if (field === 2) body.fee = reader.readUInt();
    else reader.skipValue();
  });
  return {
    inputs: required(body.inputs, 'inputs'),
    outputs: required(body.outputs, 'outputs'),
    fee: required(body.fee, 'fee'),
  };
}

// Each kind of witness is a list, but since Conway the redeemers may be a map.
function countWitnesses(reader: CborReader): number {
  if (reader.peekState() !== CborReaderState.StartMap) return readList(reader, () => reader.skipValue()).length;
  let count = 0;
  readPairs(reader, () => {
    reader.skipValue();
    reader.skipValue();
    count++;
  });
  return count;
}

function readWitnesses(reader: CborReader): Record<string, number> {
  const counts: Record<string, number> = {};
  readPairs(reader, () => {
    const kind = WITNESS_KINDS[reader.readUInt32()];
    if (kind === undefined) reader.skipValue();
    else counts[kind] = countWitnesses(reader);
  });
  return counts;
}

// transaction = [body, witnesses, ? is valid, auxiliary data / null]
export function readTransaction(reader: CborReader): Transaction {
  reader.readStartArray();
  if (reader.peekState() === CborReaderState.StartArray) {
    throw new Error('the body is an array, as in a Byron transaction; this example reads Shelley to Conway');
  }
  // The id is the hash of the body's original bytes, so look ahead for them.
  const id = bytesToHex(blake2b(reader.clone().readEncodedValue(), { dkLen: 32 }));
  const transaction = { id, ...readBody(reader), witnesses: readWitnesses(reader) };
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
