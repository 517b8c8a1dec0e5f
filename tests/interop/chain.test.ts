import { blake2b } from '@noble/hashes/blake2.js';
import { corpusBytes, corpusTest } from '../support/corpus';
import { hex, reader } from '../support/helpers';

corpusTest(
  "a node's chain file has 864 blocks and 233 transactions, and each header names the hash of the last",
  () => {
    const r = reader(corpusBytes('cardano/chunk/01285.chunk'));
    const counts = { blocks: 0, transactions: 0, links: 0 };
    for (let lastHash; r.hasNext(); counts.blocks++) {
      r.readStartArray();
      r.readUInt();
      r.readStartArray();
      const header = r.readEncodedValue();
      for (r.readStartArray(); r.hasNext(); counts.transactions++) r.skipValue();
      while (r.depth > 0) r.skipToParent();

      const fields = reader(header);
      fields.readStartArray();
      fields.readStartArray();
      fields.readUInt();
      fields.readUInt();
      if (hex(fields.readFixedByteString(32)) === lastHash) counts.links++;
      lastHash = hex(blake2b(header, { dkLen: 32 }));
    }
    expect(counts).toEqual({ blocks: 864, transactions: 233, links: 863 });
  },
);
