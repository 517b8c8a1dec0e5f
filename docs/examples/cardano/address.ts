import { base58, bech32 } from '@scure/base';

const BYRON = 8;
const MAINNET = 1;

/** An address as people write it (CIP-19). Its first byte has its type and its network. */
export function toAddress(bytes: Uint8Array): string {
  if (bytes[0] >> 4 === BYRON) return base58.encode(bytes);
  return bech32.encode((bytes[0] & 0xf) === MAINNET ? 'addr' : 'addr_test', bech32.toWords(bytes), false);
}
