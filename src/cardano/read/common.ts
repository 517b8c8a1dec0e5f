// Readers of the small types that several parts of the ledger share.
import type { CborCursor } from 'cbor-reader';
import type { Anchor, Credential, Payment, ProtocolVersion, Ratio, Units } from '../model/common';
import { inArray, readCount, readEnum, readInteger, readPairs, readUnsigned } from './helpers';

const RATIO_TAG = 30;

const CREDENTIALS = ['key', 'script'] as const;

// credential = [0, key hash] / [1, script hash]
export function readCredential(cursor: CborCursor): Credential {
  const outer = cursor.startArray('credential');
  const credential = { kind: readEnum(cursor, 'credential', CREDENTIALS), hash: cursor.hex('credential') };
  cursor.endArray('credential', outer);
  return credential;
}

// ratio = #6.30([numerator, denominator])
// The ledger accepts bignums and negative numbers here, although its schema does not.
export function readRatio(cursor: CborCursor): Ratio {
  cursor.tag('ratio', RATIO_TAG);
  return inArray(cursor, 'ratio', () => ({
    numerator: readInteger(cursor, 'ratio'),
    denominator: readInteger(cursor, 'ratio'),
  }));
}

// anchor = [url, hash]
export const readAnchor = (cursor: CborCursor): Anchor =>
  inArray(cursor, 'anchor', () => ({ url: cursor.text('anchor'), hash: cursor.hex('anchor') }));

// version = [major, minor]
export const readVersion = (cursor: CborCursor): ProtocolVersion =>
  inArray(cursor, 'version', () => ({ major: readCount(cursor, 'version'), minor: readCount(cursor, 'version') }));

// units = [memory, steps]
export function readUnits(cursor: CborCursor): Units {
  const outer = cursor.startArray('units');
  const units = { memory: readUnsigned(cursor, 'units'), steps: readUnsigned(cursor, 'units') };
  cursor.endArray('units', outer);
  return units;
}

// payments = {* reward address => coin}
export const readPayments = (cursor: CborCursor, rule: string): Payment[] =>
  readPairs(cursor, rule, () => ({ address: cursor.hex(rule), coin: readUnsigned(cursor, rule) }));

/**
 * Returns the credential in a reward address's hex, whose first digit is `e` for a key and `f` for a script. Returns
 * `undefined` for any other address.
 */
export function accountOf(address: string): Credential | undefined {
  const kind = CREDENTIALS[['e', 'f'].indexOf(address[0])];
  return kind && { kind, hash: address.slice(2) };
}
