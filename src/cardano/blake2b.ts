// Computes BLAKE2b with @noble/hashes, or with a faster implementation that the program has passed to `useBlake2b`.
import { blake2b } from '@noble/hashes/blake2.js';
import { toHex } from 'cbor-reader';
import { checkFunction } from '../core/reader/arguments';

/** A hasher for `useBlake2b`. One instance is reused for every hash of its size, with a call to `init` before each. */
interface Hasher {
  init(): unknown;
  update(bytes: Uint8Array): unknown;
  digest(encoding: 'hex'): string;
}

const SIZES = [160, 224, 256] as const;

type Bits = (typeof SIZES)[number];

/**
 * This entry is built once for `import` and once for `require`, so the two copies share the hashers through a global.
 */
const HASHERS: unique symbol = /* @__PURE__ */ Symbol.for('cbor-reader.blake2b');

const shared = globalThis as { [HASHERS]?: Partial<Record<Bits, Hasher>> };

function hashWith(hasher: Hasher | undefined, bits: Bits, parts: Uint8Array[]): string {
  if (!hasher) {
    return toHex(parts.reduce((state, part) => state.update(part), blake2b.create({ dkLen: bits / 8 })).digest());
  }
  hasher.init();
  for (const part of parts) hasher.update(part);
  return hasher.digest('hex');
}

/** Returns the hash of the concatenation of `parts`, as hex. */
export const hash = (bits: Bits, ...parts: Uint8Array[]): string => hashWith(shared[HASHERS]?.[bits], bits, parts);

/**
 * Makes every id and hash use another implementation of BLAKE2b, such as `createBLAKE2b` of hash-wasm. The hash
 * functions stay synchronous. `create` is called with a size in bits. If a hasher returns a wrong hash for a test
 * input, the promise rejects and nothing changes.
 */
export async function useBlake2b(create: (bits: number) => Hasher | PromiseLike<Hasher>): Promise<void> {
  checkFunction('create', create);
  const hashers: Partial<Record<Bits, Hasher>> = {};
  for (const bits of SIZES) hashers[bits] = await create(bits);
  // The second test input checks that `init` resets a hasher, that it accepts several updates, and that it respects the
  // bounds of a subarray.
  const long = Uint8Array.from({ length: 300 }, (_, i) => i);
  for (const parts of [[Uint8Array.of(0x61, 0x62, 0x63)], [long.subarray(7, 8), long.subarray(20)]]) {
    for (const bits of SIZES) {
      if (hashers[bits] && hashWith(hashers[bits], bits, parts) === hashWith(undefined, bits, parts)) continue;
      throw new RangeError(`create must give a hasher for BLAKE2b, but that for ${bits} bits gives a wrong hash`);
    }
  }
  shared[HASHERS] = hashers;
}
