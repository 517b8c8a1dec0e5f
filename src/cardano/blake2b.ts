// BLAKE2b: that of @noble/hashes, or a quicker one that the program has handed over.
import { blake2b } from '@noble/hashes/blake2.js';
import { toHex } from 'cbor-reader';
import { checkFunction } from '../reader/arguments';

/** What `useBlake2b` needs of a hasher. It is used again after each `init`. */
interface Hasher {
  init(): unknown;
  update(bytes: Uint8Array): unknown;
  digest(encoding: 'hex'): string;
}

const SIZES = [160, 224, 256] as const;

type Bits = (typeof SIZES)[number];

/** This entry is built once for `import` and once for `require`, so the two share the hashers through a global. */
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

/** The hash of some bytes in a row, as hex. */
export const hash = (bits: Bits, ...parts: Uint8Array[]): string => hashWith(shared[HASHERS]?.[bits], bits, parts);

/**
 * Makes every id and hash use another BLAKE2b, such as `createBLAKE2b` of hash-wasm. They stay synchronous. `create` gets
 * a size in bits. The promise rejects, with nothing changed, if a hasher gives a wrong answer.
 */
export async function useBlake2b(create: (bits: number) => Hasher | PromiseLike<Hasher>): Promise<void> {
  checkFunction('create', create);
  const hashers: Partial<Record<Bits, Hasher>> = {};
  for (const bits of SIZES) hashers[bits] = await create(bits);
  // The second vector shows that a hasher starts afresh, takes several parts, and keeps to the bounds of a view.
  const long = Uint8Array.from({ length: 300 }, (_, i) => i);
  for (const parts of [[Uint8Array.of(0x61, 0x62, 0x63)], [long.subarray(7, 8), long.subarray(20)]]) {
    for (const bits of SIZES) {
      if (hashers[bits] && hashWith(hashers[bits], bits, parts) === hashWith(undefined, bits, parts)) continue;
      throw new RangeError(`create must give a hasher for BLAKE2b, but that for ${bits} bits gives a wrong hash`);
    }
  }
  shared[HASHERS] = hashers;
}
