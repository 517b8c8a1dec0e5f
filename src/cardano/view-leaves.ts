// How a view shows tokens, datums and scripts.
import { CborException, type CborJsonValue, toHex } from 'cbor-reader';
import { assetNameParts } from './asset-name';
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

export function showAsset(asset: Asset): CborJsonValue {
  const fingerprint = attempt(() => assetFingerprint(asset));
  const { label, text: nameText } = assetNameParts(asset.name);
  return {
    policyId: asset.policyId,
    name: asset.name,
    ...(label !== undefined && { label }),
    ...(nameText && { nameText }),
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
