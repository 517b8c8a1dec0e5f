// The upper half of an address's first byte is its type, and the lowest bit its network (CIP-19).
import { base58, bech32 } from '@scure/base';
import { toHex } from 'cbor-reader';
import { bytesOf, HASH_BYTES } from './arguments';
import { toBech32 } from './bech32';
import { byronParts } from './byron-address';
import type { AddressParts } from './model/address';
import type { Credential } from './model/common';

/** By the type, less its lowest bit. */
const KINDS = ['base', 'base', 'pointer', 'enterprise', 'byron', undefined, undefined, 'reward'] as const;

const BYRON_START = 0x82;
const UNUSED_BITS = 0b1100;
const FIRST_IS_SCRIPT = 0x10;
const SECOND_IS_SCRIPT = 0x20;
const REWARD_OF_KEY = 0xe0;
const AFTER_FIRST = 1 + HASH_BYTES;

/** No transaction is longer than the first, and writing Base58 takes quadratic time. */
const LONGEST = { bech32: 16_384, base58: 2048 };

/** The kind of an address. Of all but Byron's, it checks that it is one. Bytes after an address mean nothing. */
function kindOf(bytes: Uint8Array): AddressParts['kind'] {
  if (bytes[0] === BYRON_START) return 'byron';
  const kind = KINDS[bytes[0] >> 5];
  if (!kind || kind === 'byron' || (bytes[0] & UNUSED_BITS) !== 0) {
    throw new RangeError('address must start with a type and a network of CIP-19, and with no head of CBOR');
  }
  const isShort =
    kind === 'pointer' ? !pointerIn(bytes) : bytes.length < AFTER_FIRST + (kind === 'base' ? HASH_BYTES : 0);
  if (isShort) throw new RangeError('address is too short for its type');
  return kind;
}

/** Three numbers, each in groups of seven bits. It is nothing if they are cut short. */
function pointerIn(bytes: Uint8Array): AddressParts['pointer'] {
  const numbers: number[] = [];
  for (let at = AFTER_FIRST, number = 0; at < bytes.length && numbers.length < 3; at++) {
    number = 0x80 * number + (bytes[at] & 0x7f);
    if (bytes[at] >= 0x80) continue;
    numbers.push(number);
    number = 0;
  }
  if (numbers.length < 3) return undefined;
  const fits = numbers[0] < 2 ** 32 && numbers[1] < 2 ** 16 && numbers[2] < 2 ** 16;
  const [slot, txIndex, certIndex] = fits ? numbers : [0, 0, 0];
  return { slot, txIndex, certIndex };
}

/**
 * What an address, given as hex or bytes, is made of.
 * @throws RangeError if it is no address; CborContentException `invalid-hex`
 */
export function addressParts(address: string | Uint8Array): AddressParts {
  const bytes = bytesOf('address', address);
  const kind = kindOf(bytes);
  if (kind === 'byron') return byronParts(bytes);
  const network = bytes[0] % 2 === 1 ? 1 : 0;
  const credential = (at: number, scriptBit: number): Credential => ({
    kind: bytes[0] & scriptBit ? 'script' : 'key',
    hash: toHex(bytes.subarray(at, at + HASH_BYTES)),
  });
  const first = credential(1, FIRST_IS_SCRIPT);
  if (kind === 'enterprise') return { kind, network, payment: first };
  if (kind === 'pointer') return { kind, network, payment: first, pointer: pointerIn(bytes) };
  const stake = kind === 'reward' ? first : credential(AFTER_FIRST, SECOND_IS_SCRIPT);
  const rewardAddress =
    (REWARD_OF_KEY + (stake.kind === 'script' ? FIRST_IS_SCRIPT : 0) + network).toString(16) + stake.hash;
  return { kind, network, ...(kind === 'base' && { payment: first }), stake, rewardAddress };
}

/**
 * An address, given as hex or bytes, as people write it: in Bech32, or Byron's in Base58.
 * @throws RangeError if it is no address, or is above 16,384 bytes, or for Byron's 2,048; CborContentException `invalid-hex`
 */
export function addressText(address: string | Uint8Array): string {
  const bytes = bytesOf('address', address);
  const kind = kindOf(bytes);
  const most = kind === 'byron' ? LONGEST.base58 : LONGEST.bech32;
  if (bytes.length > most) throw new RangeError(`address must have at most ${most} bytes to be written as text`);
  if (kind !== 'byron') {
    return toBech32((kind === 'reward' ? 'stake' : 'addr') + (bytes[0] % 2 === 1 ? '' : '_test'), bytes);
  }
  byronParts(bytes);
  return base58.encode(bytes);
}

/**
 * The hex of an address that is given as people write it. Spaces around it and upper-case Bech32 are fine.
 * @throws RangeError if it is no address, its checksum is wrong, or its prefix disagrees with its bytes
 */
export function addressHex(text: string): string {
  if (typeof text !== 'string') throw new TypeError('text must be a string');
  const trimmed = text.trim();
  const isBech32 = /^(addr|stake)(_test)?1/i.test(trimmed);
  let bytes: Uint8Array;
  try {
    if (trimmed.length > 2 * (isBech32 ? LONGEST.bech32 : LONGEST.base58)) throw new RangeError('too long');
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
