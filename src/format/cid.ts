// Content identifiers in tag 42, by the CID and DAG-CBOR specifications:
//
//   | version 1 | 00 | 01 | codec | hash code | digest length | digest |     each number is a varint
//   | version 0 | 00 |    |       | 12        | 20            | digest |     always dag-pb and SHA-256
import { Fault } from './fault';

/** The tag of an IPLD link. */
export const CID_TAG = 42;

/** The multicodec numbers that the package has to know. */
export const enum Multicodec {
  Sha256 = 0x12,
  Raw = 0x55,
  DagPb = 0x70,
  DagCbor = 0x71,
}

/** The length of a SHA-256 digest. */
export const SHA256_BYTES = 32;

const VARINT_CONTINUES = 0x80;

/** A CID's numbers, and where its digest starts. The digest runs to the CID's end. */
export interface CidFields {
  version: 0 | 1;
  codec: number;
  hashCode: number;
  digestStart: number;
}

/** Parses the content of tag 42's byte string, or throws `invalid-tag` and blames `item`. */
export function parseCid(bytes: Uint8Array, start: number, end: number, item: number): CidFields {
  const invalid = (found: string): Fault => new Fault('invalid-tag', 'a CID in tag 42', found, item);
  let at = start;
  const varint = (): number => {
    for (let value = 0, scale = 1; at < end; scale *= VARINT_CONTINUES) {
      const byte = bytes[at++];
      value += (byte % VARINT_CONTINUES) * scale;
      if ((byte === 0 && scale > 1) || !Number.isSafeInteger(value)) break;
      if (byte < VARINT_CONTINUES) return value;
    }
    throw invalid('a bad varint');
  };

  if (at === end || bytes[at++] !== 0) throw invalid('no 0x00 prefix');
  const version = bytes[at] === Multicodec.Sha256 ? 0 : 1;
  if (version === 1 && varint() !== 1) throw invalid('an unknown version');
  const codec = version === 0 ? Multicodec.DagPb : varint();
  const hashCode = varint();
  const length = varint();
  if (length !== end - at || (version === 0 && length !== SHA256_BYTES)) throw invalid('a wrong digest length');
  return { version, codec, hashCode, digestStart: at };
}
