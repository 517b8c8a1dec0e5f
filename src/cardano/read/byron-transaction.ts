import { type CborCursor, CborTag, toHex } from 'cbor-reader';
import * as byron from '../generated/byron';
import type { ByronWitness } from '../model/byron';
import type { Output, Transaction, TransactionBody } from '../model/transaction';
import { emptyBody } from './body';
import { readInput } from './output';
import { generated, inArray, readContent, readCount, readList, readUnsigned, readWord, tryUnknown } from './parts';
import { noWitnesses } from './witnesses';

const WITNESS_KINDS = ['key', 'script', 'redeem'] as const;

// input = [0, #6.24(bytes .cbor [transaction id, index])] / [another type, #6.24(bytes)]
function readInputInto(cursor: CborCursor, { inputs, unknown }: TransactionBody): void {
  const type = readCount(cursor, 'input');
  cursor.tag('input', CborTag.EncodedCborDataItem);
  if (type !== 0) return void unknown.push([type, readContent(cursor, 'input')]);
  const embedded = cursor.open('input');
  inputs.push(readInput(embedded));
  embedded.finish();
}

// address = [#6.24(bytes), checksum]. Later eras hold all of that in a byte string, and so does the model.
function readAddress(cursor: CborCursor): string {
  const start = cursor.offset;
  const outer = cursor.startArray('address');
  cursor.tag('address', CborTag.EncodedCborDataItem);
  readContent(cursor, 'address');
  readUnsigned(cursor, 'address');
  cursor.endArray('address', outer);
  return toHex(cursor.bytesSince(start));
}

const readOutput = (cursor: CborCursor): Output =>
  inArray(cursor, 'output', () => ({ address: readAddress(cursor), coin: readUnsigned(cursor, 'output'), assets: [] }));

export function readAttributes(cursor: CborCursor): Uint8Array {
  if (cursor.peekKind() !== 'map') throw cursor.mismatch('attributes', 'a map');
  return cursor.skip('attributes');
}

// body = [[* input], [* output], attributes]
function readBody(cursor: CborCursor): TransactionBody {
  const start = cursor.offset;
  const body = emptyBody();
  const outer = cursor.startArray('body');
  readList(cursor, 'inputs', () => inArray(cursor, 'input', () => readInputInto(cursor, body)));
  readList(cursor, 'outputs', readOutput, body.outputs);
  body.attributes = readAttributes(cursor);
  cursor.endArray('body', outer);
  body.bytes = cursor.bytesSince(start);
  return body;
}

function readKnownWitness(cursor: CborCursor): ByronWitness {
  const kind = readWord(cursor, 'witness', WITNESS_KINDS);
  if (kind === 'script') return { kind, ...generated(byron.readScriptAndRedeemer)(cursor) };
  return { kind, ...generated(byron.readKeyAndSignature)(cursor) };
}

const readWitness = (cursor: CborCursor): ByronWitness =>
  tryUnknown(cursor, 'witness', WITNESS_KINDS.length - 1) ?? inArray(cursor, 'witness', readKnownWitness);

// parts = (body, [* witness])
export function readByronParts(cursor: CborCursor): Transaction {
  const transaction = { body: readBody(cursor), witnesses: noWitnesses(), isValid: true, auxiliaryData: null };
  readList(cursor, 'witnesses', readWitness, transaction.witnesses.byron);
  return transaction;
}
