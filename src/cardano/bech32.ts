// Encodes Bech32 (BIP-173) in one pass, which is several times as fast as @scure/base. Decoding is left to that
// package.

const ALPHABET = /* @__PURE__ */ Array.from('qpzry9x8gf2tvdw0s3jn54khce6mua7l', (char) => char.charCodeAt(0));
const GENERATOR = [0x3b6a57b2, 0x26508e6d, 0x1ea119fa, 0x3d4233dd, 0x2a1462b3];
const CHECKSUM_WORDS = 6;

/** What each step XORs into the checksum, indexed by the five bits that the step shifts out of it. */
const FEEDBACK = /* @__PURE__ */ Int32Array.from({ length: 32 }, (_, bits) =>
  GENERATOR.reduce((sum, term, i) => ((bits >> i) & 1 ? sum ^ term : sum), 0),
);

const step = (checksum: number, word: number): number =>
  ((checksum & 0x1ffffff) << 5) ^ FEEDBACK[checksum >> 25] ^ word;

function checksumOfPrefix(prefix: string): number {
  let checksum = 1;
  for (let i = 0; i < prefix.length; i++) checksum = step(checksum, prefix.charCodeAt(i) >> 5);
  checksum = step(checksum, 0);
  for (let i = 0; i < prefix.length; i++) checksum = step(checksum, prefix.charCodeAt(i) & 31);
  return checksum;
}

/**
 * Encodes bytes as Bech32. The caller must limit their length, since each character becomes an argument of one call.
 */
export function toBech32(prefix: string, bytes: Uint8Array): string {
  const words = Math.ceil((8 * bytes.length) / 5);
  const codes = new Array<number>(words + CHECKSUM_WORDS);
  let checksum = checksumOfPrefix(prefix);
  for (let i = 0; i < words; i++) {
    const at = (5 * i) >> 3;
    const pair = (bytes[at] << 8) | (at + 1 < bytes.length ? bytes[at + 1] : 0);
    const word = (pair >> (11 - ((5 * i) & 7))) & 31;
    checksum = step(checksum, word);
    codes[i] = ALPHABET[word];
  }
  for (let i = 0; i < CHECKSUM_WORDS; i++) checksum = step(checksum, 0);
  for (let i = 0; i < CHECKSUM_WORDS; i++) codes[words + i] = ALPHABET[((checksum ^ 1) >> (25 - 5 * i)) & 31];
  return `${prefix}1${String.fromCharCode(...codes)}`;
}
