// Lists the links of an atproto record, and checks a link against the bytes that it names.
// Usage: npx tsx docs/examples/atproto.ts FILE
import { sha256 } from '@noble/hashes/sha2.js';
import { type CborCid, decode, standardTags, toHex } from 'cbor-reader';
import { readHexOrRaw, runAsProgram } from './program';

const LINK = 42;
const SHA_256 = 0x12;

export function readLinks(record: Uint8Array | string): CborCid[] {
  const links: CborCid[] = [];
  decode(record, {
    conformance: 'dag-cbor',
    tags: { [LINK]: (content) => links.push(standardTags[LINK](content) as CborCid) },
  });
  return links;
}

export function names(link: CborCid, bytes: Uint8Array): boolean {
  return link.hashCode === SHA_256 && toHex(link.digest) === toHex(sha256(bytes));
}

await runAsProgram(import.meta.url, (file) => {
  if (file === undefined) throw new Error('give a file with a DAG-CBOR record');
  for (const link of readLinks(readHexOrRaw(file))) console.log(toHex(link.bytes));
});
