// Content identifiers in tag 42, by the CID and DAG-CBOR specifications:
//
//   | version 1 | 00 | 01 | codec | hash code | digest length | digest |     each number is a varint
//   | version 0 | 00 |    |       | 12        | 20            | digest |     always dag-pb and SHA-256
import { MAX_SAFE } from './head';
import { wrongContent } from './tag';

/** The numbers of IPLD and of the multicodec table that the package has to know. */
export const enum Ipld {
  LinkTag = 42,
  Sha256 = 0x12,
  Sha256Bytes = 32,
  DagPb = 0x70,
  DagCbor = 0x71,
  VarintContinues = 0x80,
}

/** A CID's numbers. The digest is the last `digestLength` bytes of the CID. */
export type CidFields = [version: 0 | 1, codec: number, hashCode: number, digestLength: number];

/** Parses the content of tag 42's byte string, or throws `invalid-tag` and blames `item`. */
export const parseCid = (bytes: Uint8Array, at: number, end: number, item: number): CidFields => {
  /** NaN if it is cut short, padded or too great. */
  const varint = (): number => {
    for (let value = 0, scale = 1; at < end; scale *= Ipld.VarintContinues) {
      const byte = bytes[at++];
      value += (byte % Ipld.VarintContinues) * scale;
      if (byte < Ipld.VarintContinues) return (byte > 0 || scale === 1) && value <= MAX_SAFE ? value : NaN;
    }
    return NaN;
  };

  const prefix = varint();
  const isV0 = bytes[at] === Ipld.Sha256 && end - at === 2 + Ipld.Sha256Bytes;
  const codec = isV0 ? Ipld.DagPb : varint() === 1 ? varint() : NaN;
  const hashCode = varint();
  const length = varint();
  if (prefix === 0 && codec + hashCode >= 0 && length === end - at) return [isV0 ? 0 : 1, codec, hashCode, length];
  throw wrongContent(Ipld.LinkTag, 'a CID', 'other bytes', item);
};
