// The views of datums and scripts. The model keeps these as bytes, so they are decoded here.
import { type CborJsonValue, toHex } from 'cbor-reader';
import { decodeNativeScript, decodePlutusData } from '../decode';
import { evaluate, type Lazy } from '../deep-json';
import { datumHash, scriptHash } from '../hashes';
import type { NativeScript, PlutusData } from '../model/common';
import type { Script } from '../model/transaction';
import { attempt, type Format } from './formats';
import type { ViewStyle } from './style';

export type DatumView = { hash: string; data: CborJsonValue };
export type ScriptView = { kind: string; hash: string; size: number };

function lazyData(data: PlutusData, style: ViewStyle): Lazy {
  if (typeof data === 'bigint') return `${data}`;
  if (typeof data === 'string') return style.bytes(data);
  const lazyEach = (items: PlutusData[]): Lazy[] => items.map((item) => lazyData(item, style));
  if (Array.isArray(data)) return () => lazyEach(data);
  if ('map' in data) return () => ({ map: data.map.map(lazyEach) });
  return () => ({ constr: `${data.constr}`, fields: lazyEach(data.fields) });
}

function lazyScript(script: NativeScript): Lazy {
  switch (script.kind) {
    case 'signature':
      return { ...script };
    case 'guard':
      return { ...script, credential: { ...script.credential } };
    case 'validFrom':
    case 'timeToLive':
      return { ...script, slot: `${script.slot}` };
    case 'all':
    case 'oneOf':
      return () => ({ ...script, scripts: script.scripts.map(lazyScript) });
    case 'atLeast':
      return () => ({ ...script, required: `${script.required}`, scripts: script.scripts.map(lazyScript) });
  }
}

/** Returns the tree that `decode` makes of some bytes, or the bytes as `{ cbor }` if it rejects them. */
const treeOrCbor = (bytes: Uint8Array, decode: () => Lazy): CborJsonValue =>
  attempt(() => evaluate(decode())) ?? { cbor: toHex(bytes) };

export const showData: Format<Uint8Array> = (bytes, style) =>
  treeOrCbor(bytes, () => lazyData(decodePlutusData(bytes), style));

export const showDatum: Format<Uint8Array, DatumView> = (bytes, style) => ({
  hash: datumHash(bytes),
  data: showData(bytes, style),
});

export const showScript: Format<Script, ScriptView> = (script) => {
  const { kind, bytes } = script;
  const shown = { kind, hash: scriptHash(script), size: bytes.length };
  return kind === 'native'
    ? { ...shown, script: treeOrCbor(bytes, () => lazyScript(decodeNativeScript(bytes))) }
    : shown;
};
