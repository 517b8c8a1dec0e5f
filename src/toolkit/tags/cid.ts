import { copyOf } from '../../core/bytes/ranges';
import { LINK_TAG, parseCid } from '../../core/format/cid';
import { bytesAt } from '../../core/format/strings';
import { readItem } from '../../core/reader/internal';
import type { CborReader } from '../../core/reader/reader';
import { tagContent } from './content';

/** A content identifier (CID), as used by IPLD and atproto. */
export interface CborCid {
  version: 0 | 1;
  /** The multicodec of the content: 0x71 for DAG-CBOR, 0x55 for raw bytes, always 0x70 in version 0. */
  codec: number;
  /** The multihash code: 0x12 for SHA-256. */
  hashCode: number;
  digest: Uint8Array;
  /** The binary CID without tag 42's leading zero byte, in the form that `CID.decode` of `multiformats` accepts. */
  bytes: Uint8Array;
}

/** Parses the content of tag 42's byte string as a CID. A fault is reported at the offset `at`. */
export function cidOf(content: Uint8Array, zeroCopy: boolean, at: number): CborCid {
  const { version, codec, hashCode, digestLength } = parseCid(content, 0, content.length, at);
  const from = (start: number): Uint8Array =>
    zeroCopy ? content.subarray(start) : copyOf(content, start, content.length);
  return { version, codec, hashCode, digest: from(content.length - digestLength), bytes: from(1) };
}

/** Parses the well-formed item from `start` to `end`, which must be tag 42. */
export function cidAt(bytes: Uint8Array, start: number, end: number, zeroCopy: boolean): CborCid {
  return cidOf(bytesAt(bytes, tagContent(bytes, start, [LINK_TAG]), end, true), zeroCopy, start);
}

/**
 * Reads an IPLD link: tag 42 around a CID of version 0 or 1.
 * @throws CborContentException `invalid-tag` for any other item, and what `skipValue` throws
 */
export function readCid(reader: CborReader): CborCid {
  return readItem(reader, (bytes, start, end, settings) => cidAt(bytes, start, end, settings.zeroCopy));
}
