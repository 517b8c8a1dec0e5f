// What the benchmark reads: the files of a data folder, and seeded generated data for whatever that lacks.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { CarBufferReader } from '@ipld/car/buffer-reader';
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

/** Lists of `{ name, bytes }`, each a `Buffer`, by kind, and the kinds that had to be generated. */
export function loadData(folder) {
  const generated = [];
  const load = (kind, subfolder, suffix, read) => {
    const inputs = filesIn(folder, subfolder, suffix).flatMap(read);
    if (inputs.length > 0) return inputs;
    generated.push(kind);
    return generate[kind]();
  };
  return {
    blocks: load('blocks', 'cardano/block', '.block', fromHexFile),
    transactions: load('transactions', 'cardano/tx', '.tx', fromHexFile),
    chains: load('chains', 'cardano/chunk', '.chunk', fromRawFile),
    documents: load('documents', 'json-bench', '.cbor', fromRawFile),
    records: load('records', 'atproto', '.car', fromCarFile),
    conwayTransactions: [],
    conwayBlocks: [],
    generated,
  };
}
