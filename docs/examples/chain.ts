// Follows a Cardano node's chain file, from Shelley on, and checks its hash links.
// Usage: npx tsx docs/examples/chain.ts FILE
import { createReadStream } from 'node:fs';
import { blake2b } from '@noble/hashes/blake2.js';
import {
  CborReader,
  type CborSource,
  CborStreamReader,
  readArray,
  readHex,
  readWithBytes,
  seek,
  toHex,
} from 'cbor-reader';
import { runAsProgram } from './program';

export interface Block {
  hash: string;
  previousHash: string | null;
  transactions: number;
}

// header = [[number, slot, previous hash / null, …], signature]
function readPreviousHash(reader: CborReader): string | null {
  if (!seek(reader, [0, 2])) reader.fail('a header needs the hash of the one before it');
  const hash = reader.tryReadNull() ? null : readHex(reader, 32);
  reader.skipToParent();
  reader.skipToParent();
  return hash;
}

// block = [era, [header, transaction bodies, …]]
export function readBlock(bytes: Uint8Array): Block {
  const reader: CborReader = new CborReader(bytes);
  if (!seek(reader, [1, 0])) reader.fail('a block needs a header');
  const header = readWithBytes(reader, readPreviousHash);
  const transactions = readArray(reader, (bodies) => bodies.skipValue()).length;
  return { hash: toHex(blake2b(header.bytes, { dkLen: 32 })), previousHash: header.value, transactions };
}

export async function followChain(source: CborSource): Promise<{ blocks: number; transactions: number }> {
  const stream = new CborStreamReader(source);
  const totals = { blocks: 0, transactions: 0 };
  let lastHash: string | undefined;
  try {
    for await (const bytes of stream) {
      const block = readBlock(bytes);
      if (lastHash !== undefined && block.previousHash !== lastHash) {
        throw new Error(`the block at byte ${stream.offset - bytes.length} does not follow the one before it`);
      }
      lastHash = block.hash;
      totals.blocks++;
      totals.transactions += block.transactions;
    }
  } finally {
    await stream.close();
  }
  return totals;
}

await runAsProgram(import.meta.url, async (file) => {
  if (file === undefined) throw new Error('give a .chunk file');
  const { blocks, transactions } = await followChain(createReadStream(file));
  console.log(`${blocks} blocks, all linked, with ${transactions} transactions`);
});
