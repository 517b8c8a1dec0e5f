// A user's deserializer of transaction bodies: inputs, outputs with their tokens, and the fee, with hashes as hex.
import {
  CborReader,
  CborReaderState,
  CborTag,
  decodeWith,
  optional,
  readArray,
  readEntries,
  readHex,
  seek,
  struct,
  toHex,
  tuple,
} from 'cbor-reader';
import { Decoder } from 'cbor-x';

const isArrayNext = (reader) => reader.peekState() === CborReaderState.StartArray;
const readCoin = (reader) => reader.readUInt();
const readTokens = (reader) => readEntries(reader, readHex, readCoin);
const readAssets = (reader) => readEntries(reader, readHex, readTokens);

function readSet(reader, readItem) {
  reader.tryReadTag(CborTag.Set);
  return readArray(reader, readItem);
}

function writtenByHand() {
  function readInput(reader) {
    reader.readStartArray();
    const input = { txId: readHex(reader, 32), index: reader.readUInt32() };
    reader.readEndArray();
    return input;
  }

  function readAmount(reader) {
    if (!isArrayNext(reader)) return { coin: reader.readUInt(), assets: [] };
    reader.readStartArray();
    const amount = { coin: reader.readUInt(), assets: readAssets(reader) };
    reader.readEndArray();
    return amount;
  }

  function readOutput(reader) {
    let address, amount;
    if (isArrayNext(reader)) {
      reader.readStartArray();
      const output = { address: readHex(reader), amount: readAmount(reader) };
      if (reader.hasNext()) output.datumHash = readHex(reader, 32);
      reader.readEndArray();
      return output;
    }
    for (reader.readStartMap(); reader.hasNext();) {
      const key = reader.readUInt32();
      if (key === 0) address = readHex(reader);
      else if (key === 1) amount = readAmount(reader);
      else reader.skipValue();
    }
    reader.readEndMap();
    if (address === undefined || !amount) reader.failLast('an output needs an address and an amount');
    return { address, amount };
  }

  return (reader) => {
    let inputs, outputs, fee;
    for (reader.readStartMap(); reader.hasNext();) {
      const key = reader.readUInt32();
      if (key === 0) inputs = readSet(reader, readInput);
      else if (key === 1) outputs = readArray(reader, readOutput);
      else if (key === 2) fee = reader.readUInt();
      else reader.skipValue();
    }
    reader.readEndMap();
    if (!inputs || !outputs || fee === undefined) reader.failLast('a body needs inputs, outputs and a fee');
    return { inputs, outputs, fee };
  };
}

function madeByBuilders() {
  const readInput = tuple('input', { txId: (r) => readHex(r, 32), index: (r) => r.readUInt32() });
  const readWithAssets = tuple('amount', { coin: readCoin, assets: readAssets });
  const readAmount = (r) => (isArrayNext(r) ? readWithAssets(r) : { coin: r.readUInt(), assets: [] });
  const readArrayOutput = tuple('output', {
    address: readHex,
    amount: readAmount,
    datumHash: optional((r) => readHex(r, 32)),
  });
  const readMapOutput = struct('output', { address: [0, readHex], amount: [1, readAmount] }, { unknownKeys: 'ignore' });
  const readOutput = (r) => (isArrayNext(r) ? readArrayOutput(r) : readMapOutput(r));
  return struct(
    'body',
    { inputs: [0, (r) => readSet(r, readInput)], outputs: [1, (r) => readArray(r, readOutput)], fee: [2, readCoin] },
    { unknownKeys: 'ignore' },
  );
}

/** The peer makes no copies, checks nothing, and converts to hex in the fastest way that the engine has. */
function reshapedFromCborX() {
  const decoder = new Decoder({ useRecords: false, mapsAsObjects: false });
  const hexOf = Uint8Array.prototype.toHex ? (bytes) => bytes.toHex() : toHex;
  const pairsOf = (map, convert) => {
    const pairs = [];
    for (const [key, value] of map) pairs.push([hexOf(key), convert(value)]);
    return pairs;
  };
  const inputsOf = (setOrArray) => {
    const inputs = [];
    for (const input of setOrArray) inputs.push({ txId: hexOf(input[0]), index: input[1] });
    return inputs;
  };
  const tokensOf = (map) => pairsOf(map, BigInt);
  const amountOf = (value) =>
    Array.isArray(value)
      ? { coin: BigInt(value[0]), assets: pairsOf(value[1], tokensOf) }
      : { coin: BigInt(value), assets: [] };
  const outputOf = (value) => {
    if (!Array.isArray(value)) return { address: hexOf(value.get(0)), amount: amountOf(value.get(1)) };
    const output = { address: hexOf(value[0]), amount: amountOf(value[1]) };
    if (value.length > 2) output.datumHash = hexOf(value[2]);
    return output;
  };
  return ({ theirs }) => {
    const body = decoder.decode(theirs);
    return { inputs: inputsOf(body.get(0)), outputs: body.get(1).map(outputOf), fee: BigInt(body.get(2)) };
  };
}

/** The bodies in an input, starting with the item at `path`. Byron's bodies are arrays, and are left out. */
function bodiesIn({ name, bytes, theirs }, path, maxCount) {
  const reader = new CborReader(bytes);
  const bodies = [];
  if (!seek(reader, path)) return bodies;
  while (bodies.length < maxCount && reader.peekState() === CborReaderState.StartMap) {
    const start = reader.offset;
    const body = reader.readEncodedValue();
    bodies.push({ name: `${name}@${start}`, bytes: body, theirs: theirs.subarray(start, reader.offset) });
  }
  return bodies;
}

const textOf = (result) => JSON.stringify(result, (_, value) => (typeof value === 'bigint' ? `${value}n` : value));

export function deserializerRows({ transactions, chainBlocks }) {
  const inputs = [
    ...transactions.flatMap((transaction) => bodiesIn(transaction, [0], 1)),
    ...chainBlocks.flatMap((block) => bodiesIn(block, [1, 1, 0], Infinity)),
  ];
  const peer = reshapedFromCborX();
  const row = (work, readBody) => {
    const ours = ({ bytes }) => decodeWith(bytes, readBody);
    const prepare = () => {
      const unequal = inputs.find((input) => textOf(ours(input)) !== textOf(peer(input)));
      if (unequal) throw new Error(`${work}: the two sides differ on ${unequal.name}`);
    };
    return { work, inputs, ours, peers: { 'cbor-x decode, then reshaping': peer }, prepare };
  };
  return [
    row('a hand-written deserializer of transaction bodies', writtenByHand()),
    row('a deserializer of transaction bodies with struct and tuple', madeByBuilders()),
  ];
}
