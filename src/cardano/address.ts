// Converts addresses to and from the text that people write.
import { base58, bech32 } from '@scure/base';
import { toHex } from 'cbor-reader';
import { addressBytes, checkAddress } from './address-parts';
import { toBech32 } from './bech32';

/**
 * The size limits of an address, in bytes. The limit for Bech32 is as large as any transaction. The limit for Base58 is
 * lower, because encoding it takes quadratic time.
 */
const MAX_ADDRESS_BYTES = { bech32: 16_384, base58: 2048 };

/**
 * Returns the usual text of an address that is given as hex or bytes: Bech32, or Base58 for a Byron address.
 * @throws RangeError if it is not an address, or has more than 16,384 bytes (2,048 for a Byron address);
 *   CborContentException `invalid-hex`
 */
export function addressText(address: string | Uint8Array): string {
  const bytes = addressBytes(address);
  const kind = checkAddress(bytes);
  const maxBytes = kind === 'byron' ? MAX_ADDRESS_BYTES.base58 : MAX_ADDRESS_BYTES.bech32;
  if (bytes.length > maxBytes) {
    throw new RangeError(`address must have at most ${maxBytes} bytes to be written as text`);
  }
  if (kind !== 'byron') {
    return toBech32((kind === 'reward' ? 'stake' : 'addr') + (bytes[0] % 2 === 1 ? '' : '_test'), bytes);
  }
  return base58.encode(bytes);
}

/**
 * Returns the hex of an address that is given in Bech32 or Base58. It accepts surrounding spaces and upper-case Bech32.
 * @throws RangeError if the text is not an address, its checksum is wrong, or its prefix disagrees with its bytes
 */
export function addressHex(text: string): string {
  if (typeof text !== 'string') throw new TypeError('text must be a string');
  const trimmed = text.trim();
  const isBech32 = /^(addr|stake)(_test)?1/i.test(trimmed);
  let bytes: Uint8Array;
  try {
    if (trimmed.length > 2 * (isBech32 ? MAX_ADDRESS_BYTES.bech32 : MAX_ADDRESS_BYTES.base58)) {
      throw new RangeError('too long');
    }
    bytes = isBech32
      ? bech32.fromWords(bech32.decode(trimmed as `${string}1${string}`, false).words)
      : base58.decode(trimmed);
  } catch (cause) {
    throw new RangeError("text must be an address in Bech32, or Byron's in Base58, with the right checksum", { cause });
  }
  if (addressText(bytes) !== (isBech32 ? trimmed.toLowerCase() : trimmed)) {
    throw new RangeError('text must start with the prefix for the type and the network that its bytes have');
  }
  return toHex(bytes);
}
