// Follows a Cardano node's chain file, from Shelley on, and checks its hash links.
// Usage: npx tsx docs/examples/chain.ts FILE
import { createReadStream } from 'node:fs';
import { blake2b } from '@noble/hashes/blake2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import { CborReader, type CborSource, CborStreamReader } from 'cbor-reader';
import { runAsProgram } from './program';

export interface Block {
  hash: string;
  previousHash: string | null;
  transactions: number;
}

// block = [era, [header, transaction bodies, …]]; header = [[number, slot, previous hash / null, …], signature]
export function readBlock(bytes: Uint8Array): Block {
  const reader = new CborReader(bytes);
  reader.readStartArray();
  reader.readUInt32();
  reader.readStartArray();
  const hash = bytesToHex(blake2b(reader.clone().readEncodedValue(), { dkLen: 32 }));
  reader.readStartArray();
  reader.readStartArray();
  reader.skipValue();
  reader.skipValue();
  const previousHash = reader.tryReadNull() ? null : bytesToHex(reader.readFixedByteString(32));
  reader.skipToParent();
  reader.skipToParent();
  let transactions = 0;
  for (reader.readStartArray(); reader.hasNext(); transactions++) reader.skipValue();
  return { hash, previousHash, transactions };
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
