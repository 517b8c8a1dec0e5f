// How a view shows tokens, datums and scripts.
import { CborException, type CborJsonValue, fromHex, toHex } from 'cbor-reader';
import { decodeUtf8 } from '../bytes/text';
import { isUnsafe } from '../print/pieces';
import { decodeNativeScript, decodePlutusData } from './decode';
import { type Lazy, plain } from './deep-json';
import { scriptHash } from './hashes';
import { assetFingerprint } from './ids';
import type { NativeScript, PlutusData } from './model/common';
import type { Asset, Script } from './model/transaction';

/** What `show` gives, or nothing if the data has no such form. */
export function attempt<T>(show: () => T): T | undefined {
  try {
    return show();
  } catch (error) {
    if (error instanceof RangeError || error instanceof CborException) return undefined;
    throw error;
  }
}

const CRC_POLYNOMIAL = 0x107;

/** CIP-67's label is four zero bits, 16 of the number, their CRC-8, and four zero bits. */
function labelOf(name: string): number | undefined {
  if (!/^0.{6}0/.test(name)) return undefined;
  let rest = parseInt(name.slice(1, 7), 16);
  for (let bit = 23; bit >= 8; bit--) if (rest >> bit) rest ^= CRC_POLYNOMIAL << (bit - 8);
  return rest === 0 ? parseInt(name.slice(1, 5), 16) : undefined;
}

const isPrintable = (text: string): boolean => [...text].every((char) => char >= ' ' && !isUnsafe(char.charCodeAt(0)));

export function showAsset(asset: Asset): CborJsonValue {
  const fingerprint = attempt(() => assetFingerprint(asset));
  const label = labelOf(asset.name);
  const name = fromHex(asset.name);
  const nameText = decodeUtf8(name, label === undefined ? 0 : 4, name.length);
  return {
    policyId: asset.policyId,
    name: asset.name,
    ...(label !== undefined && { label }),
    ...(nameText && isPrintable(nameText) && { nameText }),
    ...(fingerprint && { fingerprint }),
    quantity: `${asset.quantity}`,
  };
}

/** Bytes are `0x…`, as they would else look like an integer's digits. */
const ofData =
  (data: PlutusData): Lazy =>
  (): Lazy => {
    if (typeof data !== 'object') return typeof data === 'string' ? `0x${data}` : `${data}`;
    if (Array.isArray(data)) return data.map(ofData);
    if ('map' in data) return { map: data.map.map((pair) => pair.map(ofData)) };
    return { constr: `${data.constr}`, fields: data.fields.map(ofData) };
  };

const ofScript =
  (script: NativeScript): Lazy =>
  (): Lazy => {
    const show = (value: unknown): Lazy =>
      Array.isArray(value) ? value.map(ofScript) : typeof value === 'bigint' ? `${value}` : (value as Lazy);
    return Object.fromEntries(Object.entries(script).map(([name, value]) => [name, show(value)]));
  };

export const showData = (bytes: Uint8Array): CborJsonValue =>
  attempt(() => plain(ofData(decodePlutusData(bytes)))) ?? { cbor: toHex(bytes) };

export function showScript(script: Script): CborJsonValue {
  const { kind, bytes } = script;
  const shown = { kind, hash: scriptHash(script), size: bytes.length };
  if (kind !== 'native') return shown;
  return { ...shown, script: attempt(() => plain(ofScript(decodeNativeScript(bytes)))) ?? { cbor: toHex(bytes) } };
}
