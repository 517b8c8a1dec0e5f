// One workload at one size, in a process of its own so that its peak memory can be told. It prints JSON.
import { pathToFileURL } from 'node:url';
import { generate as generateSource } from 'cbor-reader/cddl';
import { transformSync } from 'esbuild';
import * as generate from './generate';
import { median } from './measure';
import {
  CborReader,
  CborStreamReader,
  decode,
  diagnose,
  pieces,
  readBigInteger,
  readTokens,
  skipItems,
  streamItems,
  toJson,
} from './ours';
import * as library from './ours';

function headOf(initial, count) {
  const head = Buffer.of(initial, 0, 0, 0, 0);
  head.writeUInt32BE(count, 1);
  return head;
}

const repeated = (inputs, times) =>
  Array(times)
    .fill(inputs.map(({ bytes }) => bytes))
    .flat();
const arrayOf = (items) => Buffer.concat([Buffer.of(0x9f), ...items, Buffer.of(0xff)]);
const blocks = (scale) => arrayOf(repeated(generate.blocks(), 5 * scale));

function shuffledKeys(scale) {
  const count = 20_000 * scale;
  const pairs = Buffer.alloc(6 * count);
  for (let i = 0; i < count; i++) pairs.set(headOf(0x1a, 65536 + ((i * 7919) % count)), 6 * i);
  return Buffer.concat([headOf(0xba, count), pairs]);
}

function records(scale) {
  const items = repeated(generate.records(), 10 * scale);
  return Buffer.concat(items);
}

function* oneAtATime(bytes) {
  for (let at = 0; at < bytes.length; at++) yield bytes.subarray(at, at + 1);
}

const SCHEMA = `transactions = [* [body, { 0: [* [bytes .size 32, bytes .size 64]] }, bool, { * uint => metadatum } / nil]]
  body = { 0: [* [bytes .size 32, uint]], 1: [* [bytes, uint / [uint, { * bytes => { * bytes => uint } }]]], 2: uint, 3: uint }
  metadatum = { * metadatum => metadatum } / [* metadatum] / int / text`;

let generated;
function decodeTransactions() {
  if (!generated) {
    const { code } = transformSync(generateSource(SCHEMA), { loader: 'ts', format: 'cjs' });
    generated = { exports: {} };
    new Function('module', 'require', code)(generated, () => library);
  }
  return generated.exports.decodeTransactions;
}

const STRICT = { conformance: 'strict' };

/** By name: how to make the input at a scale, and the work. */
export const WORKLOADS = {
  'peekState loop from hex': [(scale) => blocks(scale).toString('hex'), (hex) => readTokens(new CborReader(hex))],
  'peekState loop from bytes': [blocks, (bytes) => readTokens(new CborReader(bytes))],
  skipValue: [blocks, skipItems],
  'skipValue in strict': [blocks, (bytes) => skipItems(bytes, STRICT)],
  'skipValue in dag-cbor': [records, (bytes) => skipItems(bytes, { conformance: 'dag-cbor' })],
  decode: [(scale) => arrayOf(repeated(generate.blocks(), 10 * scale)), decode],
  'decode to objects': [
    (scale) => arrayOf(repeated(generate.documents(), 8 * scale)),
    (bytes) => decode(bytes, { maps: 'object' }),
  ],
  diagnose: [blocks, diagnose],
  toJson: [blocks, toJson],
  'a generated deserializer': [
    (scale) => arrayOf(repeated(generate.transactions(), 400 * scale)),
    (bytes) => decodeTransactions()(bytes),
  ],
  'diff, where every item differs': [
    (scale) =>
      [0, 1].map((side) => arrayOf(Array.from({ length: 20_000 * scale }, (_, i) => headOf(0x1a, 2 * i + side)))),
    ([left, right]) => library.diff(left, right),
  ],
  'diff of blocks, with one put in front': [
    (scale) => [blocks(scale / 5), arrayOf([Buffer.of(0), blocks(scale / 5).subarray(1, -1)])],
    ([left, right]) => library.diff(left, right),
  ],
  'stream of items': [
    (scale) => Buffer.concat(repeated(generate.chains(), 2 * scale)),
    (bytes) => streamItems(pieces(bytes)),
  ],
  'stream, one byte at a time': [
    (scale) => arrayOf([Buffer.alloc(30_000 * scale)]),
    (bytes) => streamItems(oneAtATime(bytes)),
  ],
  'strict: a map of 20,000 keys in no order': [shuffledKeys, (bytes) => skipItems(bytes, STRICT)],
  'strict: maps 10,000 deep inside keys': [
    (scale) => Buffer.concat([Buffer.alloc(10_000 * scale, 0xa1), Buffer.alloc(10_000 * scale + 1)]),
    (bytes) => skipItems(bytes, STRICT),
  ],
  'a bignum of 100 kB': [
    (scale) => Buffer.concat([Buffer.of(0xc2), headOf(0x5a, 100_000 * scale), Buffer.alloc(100_000 * scale, 0xa7)]),
    (bytes) => readBigInteger(new CborReader(bytes)),
  ],
};

async function timeAndMemory(name, scale) {
  const [make, work] = WORKLOADS[name];
  // Once beforehand, so that what the engine and the library set up is not counted. Its result is dropped at once.
  await (async () => void (await work(make(1))))();
  await new Promise(setImmediate);
  const input = make(scale);
  const inUse = () => {
    globalThis.gc();
    // Buffers are freed a collection after their owners.
    globalThis.gc();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return heapUsed + arrayBuffers;
  };
  const before = inUse();
  const result = await work(input);
  const held = Math.max(0, inUse() - before);
  const peak = process.resourceUsage().maxRSS * 1024;
  const times = [];
  for (const until = performance.now() + 1500; times.length < 5 || performance.now() < until;) {
    const start = performance.now();
    await work(input);
    times.push(performance.now() - start);
  }
  // Naming the result here keeps it alive while it is measured.
  return {
    ms: median(times),
    bytes: [input].flat().reduce((sum, { length }) => sum + length, held),
    peak,
    type: typeof result,
  };
}

/** Reads an array of 3 GB item by item. */
async function hugeArray() {
  const [{ bytes: chain }] = generate.chains();
  function* source() {
    yield Buffer.of(0x9f);
    for (let size = 0; size < 3e9; size += chain.length) yield* pieces(chain);
    yield Buffer.of(0xff);
  }
  const start = performance.now();
  const stream = new CborStreamReader(source());
  let items = 0;
  await stream.readStartArray();
  for await (const item of stream) items += Math.sign(item.length);
  await stream.readEndArray();
  return { ms: performance.now() - start, bytes: stream.offset, peak: process.resourceUsage().maxRSS * 1024, items };
}

if (import.meta.url === pathToFileURL(process.argv[1]).href) {
  const [name, scale] = process.argv.slice(2);
  console.log(JSON.stringify(await (name === 'huge' ? hugeArray() : timeAndMemory(name, Number(scale)))));
}
