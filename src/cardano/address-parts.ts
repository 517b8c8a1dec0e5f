// The upper half of an address's first byte is its type, and the lowest bit its network (CIP-19).
// Detecting a part of the ledger depends on this file, so it must not import the optional packages.
import { toHex } from 'cbor-reader';
import { bytesOf, HASH_BYTES } from './arguments';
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

/** The kind of an address. Of all but Byron's, it checks that it is one. Bytes after an address mean nothing. */
export function kindOf(bytes: Uint8Array): AddressParts['kind'] {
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
