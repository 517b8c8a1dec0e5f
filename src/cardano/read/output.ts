import { type CborCursor, CborTag } from 'cbor-reader';
import type { Asset, Input, Output, Utxo, Value } from '../model/transaction';
import { inArray, readContent, readCount, readFields, readPairs, readSharedHash, readUnsigned } from './helpers';
import { byFirst, lastOfEach } from './duplicates';
import { readReferenceScript } from './script';

// input = [transaction id, index]
export function readInput(cursor: CborCursor): Input {
  const outer = cursor.startArray('input');
  const input = { txId: cursor.hex('input'), index: readCount(cursor, 'input') };
  cursor.endArray('input', outer);
  return input;
}

const nameOf = ({ name }: Asset): string => name;

// policy = (policy id, {* name => quantity})
function readPolicy(cursor: CborCursor, rule: string): [policyId: string, assets: Asset[]] {
  const policyId = readSharedHash(cursor, rule);
  const outer = cursor.startMap(rule);
  const assets = cursor.newList<Asset>(2);
  for (let count = 0; cursor.hasMore(count); count++) {
    assets[count] = { policyId, name: cursor.hex(rule), quantity: cursor.bigint(rule) };
  }
  cursor.endMap(rule, outer);
  return [policyId, lastOfEach(assets, nameOf)];
}

/** Reads a map of policies into a flat list of tokens. A repeated policy replaces all of its earlier tokens. */
export function readAssets(cursor: CborCursor, rule: 'value' | 'mint'): Asset[] {
  const policies = lastOfEach(readPairs(cursor, rule, readPolicy), byFirst);
  if (policies.length === 1) return policies[0][1];
  const all: Asset[] = [];
  for (const [, assets] of policies) for (const asset of assets) all.push(asset);
  return all;
}

// value = coin / [coin, assets]
function readValueInto<T extends Value>(cursor: CborCursor, value: T): T {
  if (cursor.peekKind() === 'array') {
    const outer = cursor.startArray('value');
    value.coin = readUnsigned(cursor, 'value');
    value.assets = readAssets(cursor, 'value');
    cursor.endArray('value', outer);
  } else {
    value.coin = readUnsigned(cursor, 'value');
  }
  return value;
}

export const readValue = (cursor: CborCursor): Value => readValueInto(cursor, { coin: 0n, assets: [] });

// datum = [0, hash] / [1, #6.24(bytes)]
export function readDatumInto(cursor: CborCursor, output: Pick<Output, 'datum' | 'datumHash'>): void {
  const outer = cursor.startArray('datum');
  if (cursor.number('datum', 0, 1) === 0) {
    output.datumHash = cursor.hex('datum');
  } else {
    cursor.tag('datum', CborTag.EncodedCborDataItem);
    output.datum = readContent(cursor, 'datum');
  }
  cursor.endArray('datum', outer);
}

function readOutputField(cursor: CborCursor, key: number, output: Output): boolean {
  if (key === 0) output.address = cursor.hex('output');
  else if (key === 1) readValueInto(cursor, output);
  else if (key === 2) readDatumInto(cursor, output);
  else if (key === 3) output.script = readReferenceScript(cursor);
  else return false;
  return true;
}

const ADDRESS_AND_VALUE = [0, 1];

// output = [address, value, ? datum hash] / {0: address, 1: value, ? 2: datum, ? 3: reference script}
export function readOutput(cursor: CborCursor): Output {
  const output: Output = { address: '', coin: 0n, assets: [] };
  const next = cursor.peekKind();
  if (next === 'map') return readFields(cursor, 'output', output, readOutputField, ADDRESS_AND_VALUE);
  if (next !== 'array') throw cursor.mismatch('output', 'an array or a map');
  const outer = cursor.startArray('output');
  output.address = cursor.hex('output');
  readValueInto(cursor, output);
  if (cursor.hasNext()) output.datumHash = cursor.hex('output');
  cursor.endArray('output', outer);
  return output;
}

export const readUtxo = (cursor: CborCursor): Utxo =>
  inArray(cursor, 'utxo', () => ({ input: readInput(cursor), output: readOutput(cursor) }));
