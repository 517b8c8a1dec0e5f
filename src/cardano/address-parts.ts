// An address starts with a header byte, whose upper half is its type and whose lowest bit is its network (CIP-19).
// Detecting a part of the ledger depends on this file, so it must not import the optional packages.
import { CborContentException, fromHex, toHex } from 'cbor-reader';
import { bytesOf, HASH_BYTES } from './arguments';
import { byronParts } from './byron-address';
import type { AddressParts } from './model/address';
import type { Credential } from './model/common';

/** The kinds of address, indexed by the top three bits of the header byte. */
const KINDS = ['base', 'base', 'pointer', 'enterprise', 'byron', undefined, undefined, 'reward'] as const;

const BYRON_HEADER = 0x82;
const UNUSED_BITS = 0b1100;
const FIRST_IS_SCRIPT = 0x10;
const SECOND_IS_SCRIPT = 0x20;
const FIRST_CREDENTIAL_END = 1 + HASH_BYTES;

const TOO_SHORT = 'address is too short for its type';

/**
 * Returns the bytes of an address that is given as hex or bytes. For any other text, it throws an error that suggests
 * `addressHex`.
 */
export function addressBytes(address: string | Uint8Array): Uint8Array {
  try {
    return bytesOf('address', address);
  } catch (error) {
    if (!(error instanceof CborContentException)) throw error;
    const message = `${error.message}. For an address in Bech32 or Base58, call addressHex first`;
    throw new CborContentException(message, error.code, error.offset);
  }
}

/** The model's addresses are plain lower-case hex already, and parsing them only to write them again is slow. */
function normalizedHex(address: string | Uint8Array): string {
  const isNormalized = typeof address === 'string' && address.length % 2 === 0 && /^[\da-f]*$/.test(address);
  return isNormalized ? address : toHex(addressBytes(address));
}

/** Returns the kind that a header stands for, and checks that an address of `size` bytes has room for its hashes. */
function kindOf(header: number, size: number): AddressParts['kind'] {
  if (header === BYRON_HEADER) return 'byron';
  const kind = KINDS[header >> 5];
  if (!kind || kind === 'byron' || (header & UNUSED_BITS) !== 0) {
    throw new RangeError('address must start with a type and a network of CIP-19, and with no head of CBOR');
  }
  if (size < FIRST_CREDENTIAL_END + (kind === 'base' ? HASH_BYTES : 0)) throw new RangeError(TOO_SHORT);
  return kind;
}

/**
 * Reads a pointer's three numbers, which are written in groups of seven bits. The ledger keeps the low 64 bits of each.
 */
function pointerOf(bytes: Uint8Array): AddressParts['pointer'] {
  const numbers: number[] = [];
  for (let at = FIRST_CREDENTIAL_END, number = 0n; at < bytes.length && numbers.length < 3; at++) {
    number = BigInt.asUintN(64, (number << 7n) | BigInt(bytes[at] & 0x7f));
    if (bytes[at] >= 0x80) continue;
    numbers.push(Number(number));
    number = 0n;
  }
  if (numbers.length < 3) throw new RangeError(TOO_SHORT);
  const fits = numbers[0] < 2 ** 32 && numbers[1] < 2 ** 16 && numbers[2] < 2 ** 16;
  const [slot, txIndex, certIndex] = fits ? numbers : [0, 0, 0];
  return { slot, txIndex, certIndex };
}

/** Returns the kind of an address, and throws a `RangeError` if the bytes are not an address. */
export function checkAddress(bytes: Uint8Array): AddressParts['kind'] {
  const kind = kindOf(bytes[0], bytes.length);
  if (kind === 'byron') byronParts(bytes);
  else if (kind === 'pointer') pointerOf(bytes);
  return kind;
}

const credentialAt = (hex: string, offset: number, isScript: boolean): Credential => ({
  kind: isScript ? 'script' : 'key',
  hash: hex.slice(2 * offset, 2 * (offset + HASH_BYTES)),
});

/**
 * Returns the kind, the network and the credentials of an address that is given as hex or bytes. For `addr1…` or other
 * text, call `addressHex` first. Any bytes after the address are ignored, as they were by the ledger up to Alonzo.
 * @throws RangeError if it is not an address; CborContentException `invalid-hex`
 */
export function addressParts(address: string | Uint8Array): AddressParts {
  const hex = normalizedHex(address);
  const header = parseInt(hex.slice(0, 2), 16);
  const kind = kindOf(header, hex.length / 2);
  if (kind === 'byron') return byronParts(fromHex(hex));
  const network = header % 2 === 1 ? 1 : 0;
  const first = credentialAt(hex, 1, (header & FIRST_IS_SCRIPT) !== 0);
  if (kind === 'enterprise') return { kind, network, payment: first };
  if (kind === 'pointer') return { kind, network, payment: first, pointer: pointerOf(fromHex(hex)) };
  const stake = kind === 'reward' ? first : credentialAt(hex, FIRST_CREDENTIAL_END, (header & SECOND_IS_SCRIPT) !== 0);
  const rewardAddress = `${stake.kind === 'script' ? 'f' : 'e'}${network}${stake.hash}`;
  return kind === 'reward'
    ? { kind, network, stake, rewardAddress }
    : { kind, network, payment: first, stake, rewardAddress };
}
