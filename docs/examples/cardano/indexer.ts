// Lists the outputs that the blocks of a node's chain file make. generate-chain.ts writes chain.ts.
// Usage: npx tsx indexer.ts FILE
import { createReadStream } from 'node:fs';
import { blake2b } from '@noble/hashes/blake2.js';
import { CborStreamReader, toHex } from 'cbor-reader';
import { type CardanoBlock, decodeCardanoBlock } from './chain.js';

interface Output {
  amount: bigint | { coin: bigint };
}

/** What the bodies of all eras since Shelley have in common. */
interface Body {
  bytes: Uint8Array;
  value: { fee: bigint; transactionOutputs: Output[]; collateralReturn?: Output };
}

const idOf = (bytes: Uint8Array): string => toHex(blake2b(bytes, { dkLen: 32 }));
const coinOf = ({ amount }: Output): bigint => (typeof amount === 'bigint' ? amount : amount.coin);

function printBodies(bodies: Body[], invalid: number[]): void {
  bodies.forEach(({ bytes, value: { fee, transactionOutputs, collateralReturn } }, position) => {
    const id = idOf(bytes);
    if (!invalid.includes(position)) {
      console.log(`${id} fee ${fee}`);
      transactionOutputs.forEach((output, index) => console.log(`${id}#${index} ${coinOf(output)}`));
    } else if (collateralReturn) {
      // The outputs of an invalid transaction do not exist. Its collateral return does, and is numbered after them.
      console.log(`${id}#${transactionOutputs.length} ${coinOf(collateralReturn)}`);
    }
  });
}

function printBlock(era: CardanoBlock): void {
  if (era.kind === 'byron.block') {
    for (const { tx } of era.value.kind === 1 ? era.value.mainblock.body.txPayload : []) {
      tx.value.txouts.forEach(({ u64 }, index) => console.log(`${idOf(tx.bytes)}#${index} ${u64}`));
    }
  } else if (era.kind === 8) {
    const { transactions, invalidTransactions } = era.block.blockBody;
    printBodies(
      transactions.map(({ transactionBody }) => transactionBody),
      invalidTransactions ?? [],
    );
  } else {
    printBodies(era.block.transactionBodies, 'invalidTransactions' in era.block ? era.block.invalidTransactions : []);
  }
}

for await (const bytes of new CborStreamReader(createReadStream(process.argv[2]))) {
  printBlock(decodeCardanoBlock(bytes));
}
