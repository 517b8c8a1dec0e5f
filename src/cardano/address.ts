import { base58, bech32 } from '@scure/base';
import { fromHex } from 'cbor-reader';

// The upper half of an address's first byte is its type, and the lower half its network (CIP-19).
const BYRON = 8;
const FIRST_REWARD_TYPE = 14;
const MAINNET = 1;

/**
 * An address, given as hex or bytes, as people write it: in Bech32, or Byron's in Base58.
 * @throws RangeError if it is empty, or of a type that CIP-19 does not have
 * @throws CborContentException `invalid-hex`
 */
export function addressText(address: string | Uint8Array): string {
  const bytes = typeof address === 'string' ? fromHex(address) : address;
  const type = bytes[0] >> 4;
  if (type === BYRON) return base58.encode(bytes);
  if (bytes.length === 0 || (type > BYRON && type < FIRST_REWARD_TYPE)) {
    throw new RangeError('address must start with one of the types of CIP-19');
  }
  const prefix = (type < BYRON ? 'addr' : 'stake') + ((bytes[0] & 0xf) === MAINNET ? '' : '_test');
  return bech32.encode(prefix, bech32.toWords(bytes), false);
}
