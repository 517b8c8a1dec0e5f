// Content identifiers in tag 42, by the CID and DAG-CBOR specifications:
//
//   | version 1 | 00 | 01 | codec | hash code | digest length | digest |     each number is a varint
//   | version 0 | 00 |    |       | 12        | 20            | digest |     always dag-pb and SHA-256
import type { Fault } from './fault';
import { MAX_SAFE } from './head';
import { wrongContent } from './tag';

/** The tag of an IPLD link. */
export const LINK_TAG = 42;

/** The codes from the multicodec table that this package needs. */
export const enum Multicodec {
  Sha256 = 0x12,
  DagPb = 0x70,
  DagCbor = 0x71,
}

export const SHA256_BYTES = 32;

/** Each byte of a varint holds one base-128 digit. Its top bit is set if another byte follows. */
const VARINT_BASE = 0x80;

/** The numeric fields of a CID. Its digest is its last `digestLength` bytes. */
export interface CidFields {
  readonly version: 0 | 1;
  readonly codec: number;
  readonly hashCode: number;
  readonly digestLength: number;
}

const parseAnyCid = (bytes: Uint8Array, start: number, end: number, item: number): CidFields => {
  const notACid = (): Fault => wrongContent(LINK_TAG, 'a CID', 'other bytes', item);
  let at = start;
  const varint = (): number => {
    for (let value = 0, scale = 1; at < end; scale *= VARINT_BASE) {
      const byte = bytes[at++];
      value += (byte % VARINT_BASE) * scale;
      if (byte >= VARINT_BASE) continue;
      const isPadded = byte === 0 && scale > 1;
      if (!isPadded && value <= MAX_SAFE) return value;
      break;
    }
    throw notACid();
  };

  if (varint() !== 0) throw notACid();
  const version = bytes[at] === Multicodec.Sha256 && end - at === 2 + SHA256_BYTES ? 0 : 1;
  if (version === 1 && varint() !== 1) throw notACid();
  const codec = version === 0 ? Multicodec.DagPb : varint();
  const hashCode = varint();
  const digestLength = varint();
  if (digestLength !== end - at) throw notACid();
  return { version, codec, hashCode, digestLength };
};

/** Parses the content of tag 42's byte string. If that is not a CID, it throws `invalid-tag` at the offset `item`. */
export const parseCid = (bytes: Uint8Array, start: number, end: number, item: number): CidFields => {
  // Fast path: nearly every CID has version 1, and varints of one byte each.
  const digest = start + 5;
  if (digest <= end && bytes[start] === 0 && bytes[start + 1] === 1) {
    const codec = bytes[start + 2];
    const hashCode = bytes[start + 3];
    const digestLength = bytes[start + 4];
    const isUsual = (codec | hashCode | digestLength) < VARINT_BASE && digestLength === end - digest;
    if (isUsual) return { version: 1, codec, hashCode, digestLength };
  }
  return parseAnyCid(bytes, start, end, item);
};
