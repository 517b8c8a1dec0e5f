import { LINK_TAG, Multicodec, SHA256_BYTES } from '../../core/format/cid';
import { CborMajorType, CborTag } from '../../core/format/enums';
import { Fault } from '../../core/format/fault';
import { argumentAt, isShortestHead } from '../../core/format/head';
import { wrongContent } from '../../core/format/tag';
import { checkCount } from '../../core/reader/arguments';
import { BIGNUM_TAGS, bignumAt } from '../tags/bignum';
import { cidAt } from '../tags/cid';
import { tagContent } from '../tags/content';
import { headEnd, type Indexed, readAt } from './head';
import { Int } from './integers';
import { isNull, isTag } from './predicates';
import { stringEnd, WORD_BYTES } from './strings';
import { tagEnd } from './structure';

/** Checks that one of `tags` encloses a byte string at `at`, and returns where that string starts and ends. */
function taggedBytes(bytes: Uint8Array, at: number, tags: readonly number[]): [content: number, end: number] {
  headEnd(bytes, tagEnd(bytes, at, tags), '', () => true);
  const content = tagContent(bytes, at, tags);
  return [content, stringEnd(bytes, content, CborMajorType.ByteString)];
}

function bignum(data: Uint8Array, index: number, tags: readonly number[], signed: boolean): Indexed<bigint> {
  return readAt(data, index, (bytes) => {
    const [content, end] = taggedBytes(bytes, index, tags);
    const length = argumentAt(bytes, content);
    if (length > WORD_BYTES) throw new Fault('out-of-range', `a bignum of at most ${WORD_BYTES} bytes`, length, index);
    const value = bignumAt(bytes, index, end);
    if (signed && BigInt.asIntN(8 * WORD_BYTES, value) !== value) {
      throw new Fault('out-of-range', 'an int256', value, index);
    }
    return [end, value];
  });
}

/**
 * Reads an unsigned bignum (tag 2) of up to 2^256 − 1.
 * @throws `out-of-range` above 32 bytes; `invalid-tag` for any other item; and `truncated`, `malformed`,
 *   `non-conforming`
 */
export function UInt256(bytes: Uint8Array, index: number): Indexed<bigint> {
  return bignum(bytes, index, [CborTag.UnsignedBigNum], false);
}

/**
 * Reads a negative bignum (tag 3) of down to −2^255.
 * @throws `out-of-range` for a lower value or above 32 bytes; `invalid-tag` for any other item; and `truncated`,
 *   `malformed`, `non-conforming`
 */
export function NInt256(bytes: Uint8Array, index: number): Indexed<bigint> {
  return bignum(bytes, index, [CborTag.NegativeBigNum], true);
}

/**
 * Reads a bignum (tag 2 or 3) that fits in an int256.
 * @throws `out-of-range` outside int256 or above 32 bytes; `invalid-tag` for any other item; and `truncated`,
 *   `malformed`, `non-conforming`
 */
export function Int256(bytes: Uint8Array, index: number): Indexed<bigint> {
  return bignum(bytes, index, BIGNUM_TAGS, true);
}

/**
 * Reads a plain integer, or a bignum that fits in an int256.
 * @throws what `Int` and `Int256` throw
 */
export function Integer(bytes: Uint8Array, index: number): Indexed<bigint> {
  return isTag(bytes, index) ? Int256(bytes, index) : Int(bytes, index);
}

/**
 * Reads an atproto CID, and returns its digest. The CID must have version 1, a SHA-256 hash and the given `codec`, such
 * as 0x71 (DAG-CBOR, the default) or 0x55 (raw).
 * @throws `invalid-tag` for any other item or a digest of zeros; a `RangeError` if `codec` is not a byte; and
 *   `truncated`, `malformed`, `non-conforming`
 */
export function Cid(bytes: Uint8Array, index: number, codec: number = Multicodec.DagCbor): Indexed<Uint8Array> {
  checkCount('codec', codec, 0xff);
  return readAt(bytes, index, (data) => {
    const [content, end] = taggedBytes(data, index, [LINK_TAG]);
    const cid = cidAt(data, index, end, false);
    const invalidCid = (found: string): Fault =>
      wrongContent(LINK_TAG, `a SHA-256 CID of version 1 and codec 0x${codec.toString(16)}`, found, index);
    // solidity-cbor compares the nine bytes before the digest with a constant, so both heads must be the shortest.
    if (!isShortestHead(data, index) || !isShortestHead(data, content)) {
      throw invalidCid('a head longer than it need be');
    }
    if (cid.version !== 1 || cid.codec !== codec) {
      throw invalidCid(`version ${cid.version} and codec 0x${cid.codec.toString(16)}`);
    }
    if (cid.hashCode !== Multicodec.Sha256 || cid.digest.length !== SHA256_BYTES) throw invalidCid('another hash');
    if (cid.digest.every((byte) => byte === 0)) throw invalidCid('a digest of zeros');
    return [end, cid.digest];
  });
}

/**
 * Reads `null`, or a CID as `Cid` does.
 * @throws what `Cid` throws
 */
export function NullableCid(bytes: Uint8Array, index: number, codec?: number): Indexed<Uint8Array | null> {
  return isNull(bytes, index) ? [index + 1, null] : Cid(bytes, index, codec);
}
