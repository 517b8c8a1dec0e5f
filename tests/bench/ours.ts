// Our side of each workload, on the built package.
import { CborReader, CborStreamReader } from 'cbor-reader';

export * from 'cbor-reader';
export { readTokens, readTokensAsHex } from './tokens';

export function skipItems(bytes, options?) {
  const reader = new CborReader(bytes, options);
  while (reader.hasNext()) reader.skipValue();
  return reader.offset;
}

export async function streamItems(source) {
  let size = 0;
  for await (const item of new CborStreamReader(source)) size += item.length;
  return size;
}

/** Pieces of the size that a Node file stream gives. */
export function* pieces(bytes) {
  for (let at = 0; at < bytes.length; at += 65536) yield bytes.subarray(at, at + 65536);
}
