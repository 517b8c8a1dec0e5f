// What the benchmark reads: the files of a data folder, and seeded generated data for whatever that lacks.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { CarBufferReader } from '@ipld/car/buffer-reader';
import { CborReader } from 'cbor-reader';
import { generate as generateFromBlueprint } from 'cbor-reader/blueprint';
import { generate as generateSource } from 'cbor-reader/cddl';
import { transformSync } from 'esbuild';
import * as generate from './generate';

function filesIn(folder, subfolder, suffix) {
  const path = folder && join(folder, subfolder);
  if (!path || !existsSync(path)) return [];
  return readdirSync(path)
    .filter((name) => name.endsWith(suffix))
    .map((name) => join(path, name));
}

const fromHexFile = (file) => ({ name: basename(file), bytes: Buffer.from(readFileSync(file, 'utf8').trim(), 'hex') });
const fromRawFile = (file) => ({ name: basename(file), bytes: readFileSync(file) });
const fromCarFile = (file) =>
  CarBufferReader.fromBytes(readFileSync(file))
    .blocks()
    .map((block) => ({ name: `${block.cid}`, bytes: Buffer.from(block.bytes) }));

function itemsOf(sequence) {
  const reader = new CborReader(sequence);
  const items = [];
  while (reader.hasNext()) items.push(Buffer.from(reader.readEncodedValue()));
  return items;
}

/** Lists of `{ name, bytes }`, each a `Buffer`, by kind, the kinds that had to be generated, and generated modules. */
export function loadData(folder) {
  const generated = [];
  const load = (kind, subfolder, suffix, read) => {
    const inputs = filesIn(folder, subfolder, suffix).flatMap(read);
    if (inputs.length > 0) return inputs;
    generated.push(kind);
    return generate[kind]();
  };
  const data = {
    blocks: load('blocks', 'cardano/block', '.block', fromHexFile),
    transactions: load('transactions', 'cardano/tx', '.tx', fromHexFile),
    chains: load('chains', 'cardano/chunk', '.chunk', fromRawFile),
    documents: load('documents', 'json-bench', '.cbor', fromRawFile),
    records: load('records', 'atproto', '.car', fromCarFile),
  };
  // A block is `[era, block]`, and Conway's schema reads those from Babbage on.
  const eraOf = ({ bytes }) => bytes[1];
  const chain = data.chains.flatMap(({ name, bytes }) =>
    itemsOf(bytes).map((item, i) => ({ name: `${name}#${i}`, bytes: item })),
  );
  const conwayBlocks = [...data.blocks, ...chain]
    .filter((block) => eraOf(block) >= 6)
    .map(({ name, bytes }) => ({ name, bytes: bytes.subarray(2) }));
  const [schema] = filesIn(folder, 'cddl/cardano', 'conway.cddl');
  const sources = { posts: generateSource(generate.POSTS_SCHEMA, { edition: 2, integers: 'number' }) };
  if (schema) {
    const text = readFileSync(schema, 'utf8');
    sources.conway = generateSource(text, { rules: ['transaction', 'block'] });
    const asHex = { rules: ['transaction'], bytes: 'hex' };
    sources.hex = generateSource(text, asHex);
    sources.plain = generateSource(text, { ...asHex, maps: 'map', integers: 'number' });
  }
  const [blueprint] = filesIn(folder, 'blueprints', 'sundae-aiken-1.0.json');
  const datums = filesIn(folder, 'blueprints', 'sundae-datums.json').flatMap((file) =>
    JSON.parse(readFileSync(file, 'utf8')),
  );
  if (blueprint) {
    sources.sundae = generateFromBlueprint(readFileSync(blueprint, 'utf8'), { rules: ['PoolDatum', 'OrderDatum'] });
  }
  const datumsOf = (name) =>
    datums
      .filter(({ definition }) => definition.endsWith(name))
      .map(({ hex }, i) => ({ name: `${name}#${i}`, bytes: Buffer.from(hex, 'hex') }));
  Object.assign(data, { poolDatums: datumsOf('PoolDatum'), orderDatums: datumsOf('OrderDatum') });
  const modules = Object.entries(sources).map(([name, source]) => [name, transformSync(source, { loader: 'ts' }).code]);
  return {
    ...data,
    conwayTransactions: data.transactions,
    conwayBlocks,
    chainBlocks: chain,
    posts: generate.posts(),
    modules: Object.fromEntries(modules),
    generated,
  };
}
