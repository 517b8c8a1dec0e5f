import type { CborInput } from 'cbor-reader';
import { decodePlutusData } from './decode';
import { jsonText, type Lazy } from './deep-json';
import type { PlutusData } from './model/common';

const detailed =
  (data: PlutusData): Lazy =>
  (): Lazy => {
    if (typeof data === 'bigint') return { int: data };
    if (typeof data === 'string') return { bytes: data };
    if (Array.isArray(data)) return { list: data.map(detailed) };
    if ('map' in data) return { map: data.map.map(([k, v]) => ({ k: detailed(k), v: detailed(v) })) };
    return { constructor: data.constr, fields: data.fields.map(detailed) };
  };

/**
 * A datum, given as its CBOR or the hex of that, as JSON text in cardano-cli's detailed schema. Every integer is an exact
 * JSON number, so `JSON.parse` would round a large one.
 * @throws as `decodePlutusData` does
 */
export function plutusDataJson(data: CborInput): string {
  return jsonText(detailed(decodePlutusData(data)));
}
