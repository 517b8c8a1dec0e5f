// Lists the links of an atproto record, and checks a link against the bytes that it names.
// Usage: npx tsx docs/examples/atproto.ts FILE
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import { type CborCid, CborReader, CborReaderState, readCid } from 'cbor-reader';
import { readHexOrRaw, runAsProgram } from './program';

const SHA_256 = 0x12;

export function readLinks(record: Uint8Array | string): CborCid[] {
  const reader = new CborReader(record, { conformance: 'dag-cbor' });
  const links: CborCid[] = [];
  do {
    const state = reader.peekState();
    // A link is the only tag that the mode allows.
    if (state === CborReaderState.Tag) links.push(readCid(reader));
    else if (state === CborReaderState.StartArray) reader.readStartArray();
    else if (state === CborReaderState.StartMap) reader.readStartMap();
    else if (state === CborReaderState.EndArray || state === CborReaderState.EndMap) reader.skipToParent();
    else reader.skipValue();
  } while (reader.depth > 0);
  reader.assertFinished();
  return links;
}

export function names(link: CborCid, bytes: Uint8Array): boolean {
  return link.hashCode === SHA_256 && bytesToHex(link.digest) === bytesToHex(sha256(bytes));
}

await runAsProgram(import.meta.url, (file) => {
  if (file === undefined) throw new Error('give a file with a DAG-CBOR record');
  for (const link of readLinks(readHexOrRaw(file))) console.log(bytesToHex(link.bytes));
});
