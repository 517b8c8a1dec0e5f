import { type CborCursor, CborTag, toHex } from 'cbor-reader';
import type { ByronWitness } from '../model/byron';
import type { Output, Transaction, TransactionBody } from '../model/transaction';
import { emptyBody } from './body';
import { readInput, readOutput } from './output';
import {
  embedded,
  inArray,
  peekFirst,
  type Read,
  readAlternative,
  readContent,
  readCount,
  readSet,
  readUnsigned,
} from './helpers';
import { noWitnesses } from './witnesses';

// input = [0, #6.24(bytes .cbor [transaction id, index])] / [another type, #6.24(bytes)]
function readInputInto(cursor: CborCursor, { inputs, unknown }: TransactionBody): void {
  const type = readCount(cursor, 'input');
  if (type === 0) return void inputs.push(embedded(cursor, 'input', readInput));
  cursor.tag('input', CborTag.EncodedCborDataItem);
  unknown.push([type, readContent(cursor, 'input')]);
}

// address = [#6.24(bytes), checksum]
// Later eras put this whole array in a byte string, so the model's address is the hex of the whole array.
export function readByronAddress(cursor: CborCursor): string {
  const start = cursor.offset;
  const outer = cursor.startArray('address');
  cursor.tag('address', CborTag.EncodedCborDataItem);
  readContent(cursor, 'address');
  readUnsigned(cursor, 'address');
  cursor.endArray('address', outer);
  return toHex(cursor.bytesSince(start));
}

const readByronOutput = (cursor: CborCursor): Output =>
  inArray(cursor, 'output', () => ({
    address: readByronAddress(cursor),
    coin: readUnsigned(cursor, 'output'),
    assets: [],
  }));

/** Reads a standalone output. It may be Byron's, which is recognized by its address being an array. */
export const readAnyOutput = (cursor: CborCursor): Output =>
  peekFirst(cursor) === 'array' ? readByronOutput(cursor) : readOutput(cursor);

export function readAttributes(cursor: CborCursor): Uint8Array {
  if (cursor.peekKind() !== 'map') throw cursor.mismatch('attributes', 'a map');
  return cursor.skip('attributes');
}

// body = [[* input], [* output], attributes]
export function readByronBody(cursor: CborCursor): TransactionBody {
  const start = cursor.offset;
  const body = emptyBody();
  const outer = cursor.startArray('body');
  readSet(cursor, 'inputs', () => inArray(cursor, 'input', () => readInputInto(cursor, body)));
  readSet(cursor, 'outputs', readByronOutput, body.outputs);
  body.attributes = readAttributes(cursor);
  cursor.endArray('body', outer);
  body.bytes = cursor.bytesSince(start);
  return body;
}

/** Reads `#6.24(bytes .cbor [fields])`. */
export const inWrappedArray = <T>(outer: CborCursor, rule: string, read: Read<T>): T =>
  embedded(outer, rule, (cursor) => inArray(cursor, rule, read));

const readSignature = (cursor: CborCursor): { publicKey: string; signature: string } =>
  inWrappedArray(cursor, 'witness', (inner) => ({ publicKey: inner.hex('witness'), signature: inner.hex('witness') }));

const readScript = (cursor: CborCursor): { version: number; code: string } =>
  inArray(cursor, 'script', () => ({ version: readCount(cursor, 'script'), code: cursor.hex('script') }));

// prettier-ignore
function readKnownWitness(cursor: CborCursor, number: number): ByronWitness | undefined {
  switch (number) {
    case 0: return { kind: 'key', ...readSignature(cursor) };
    case 1: return inWrappedArray(cursor, 'witness', (inner) => ({
      kind: 'script', validator: readScript(inner), redeemer: readScript(inner),
    }));
    case 2: return { kind: 'redeem', ...readSignature(cursor) };
    default: return undefined;
  }
}

export const readByronWitness = (cursor: CborCursor): ByronWitness =>
  readAlternative(cursor, 'witness', readKnownWitness);

// transaction = [body, [* witness]]
export function readByronTransaction(cursor: CborCursor): Transaction {
  const start = cursor.offset;
  const outer = cursor.startArray('transaction');
  const body = readByronBody(cursor);
  const witnesses = noWitnesses();
  readSet(cursor, 'witnesses', readByronWitness, witnesses.byron);
  cursor.endArray('transaction', outer);
  return { body, witnesses, isValid: true, auxiliaryData: null, original: cursor.bytesSince(start) };
}
