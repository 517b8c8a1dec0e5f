import type { CborCursor } from 'cbor-reader';
import type { Redeemer, Script, Witnesses } from '../model/transaction';
import { readUnits } from './common';
import { inArray, peekFirst, readCount, readEnum, readFields, readPairs, readSet } from './helpers';
import { lastOfEach } from './duplicates';
import { readScript } from './script';

const PURPOSES = ['spend', 'mint', 'certificate', 'withdrawal', 'vote', 'proposal', 'guard'] as const;

/** The kind of the scripts in a field of the witnesses, by that field's key. */
const SCRIPTS: Readonly<Record<number, Script['kind'] | undefined>> = {
  1: 'native',
  3: 'plutusV1',
  6: 'plutusV2',
  7: 'plutusV3',
};

export const noWitnesses = (): Witnesses => ({
  keys: [],
  bootstraps: [],
  byron: [],
  scripts: [],
  datums: [],
  redeemers: [],
  unknown: [],
});

function readKey(cursor: CborCursor): Witnesses['keys'][number] {
  const outer = cursor.startArray('key witness');
  const key = { publicKey: cursor.hex('key witness'), signature: cursor.hex('key witness') };
  cursor.endArray('key witness', outer);
  return key;
}

function readBootstrap(cursor: CborCursor): Witnesses['bootstraps'][number] {
  const hex = (): string => cursor.hex('bootstrap witness');
  return inArray(cursor, 'bootstrap witness', () => ({
    publicKey: hex(),
    signature: hex(),
    chainCode: hex(),
    attributes: hex(),
  }));
}

/** Reads `[purpose, index, data, units]`, or if `isPair`, the map entry `[purpose, index] => [data, units]`. */
function readRedeemer(cursor: CborCursor, isPair: boolean): Redeemer {
  let outer = cursor.startArray('redeemer');
  const purpose = readEnum(cursor, 'redeemer', PURPOSES);
  const index = readCount(cursor, 'redeemer');
  if (isPair) {
    cursor.endArray('redeemer', outer);
    outer = cursor.startArray('redeemer');
  }
  const redeemer = { purpose, index, data: cursor.skip('redeemer'), units: readUnits(cursor) };
  cursor.endArray('redeemer', outer);
  return redeemer;
}

function readWitnessField(cursor: CborCursor, key: number, witnesses: Witnesses): boolean {
  const start = cursor.offset;
  if (key === 0) readSet(cursor, 'witnesses', readKey, witnesses.keys);
  else if (key === 2) readSet(cursor, 'witnesses', readBootstrap, witnesses.bootstraps);
  else if (key === 4) {
    readSet(cursor, 'datums', () => cursor.skip('datums'), witnesses.datums);
    witnesses.datumsBytes = cursor.bytesSince(start);
  } else if (key === 5) {
    const isMap = cursor.peekKind() === 'map';
    const all = (isMap ? readPairs : readSet)(cursor, 'redeemers', () => readRedeemer(cursor, isMap));
    witnesses.redeemers = lastOfEach(all, ({ purpose, index }) => purpose + index);
    witnesses.redeemersBytes = cursor.bytesSince(start);
  } else {
    const kind = SCRIPTS[key];
    if (!kind) return false;
    readSet(cursor, 'scripts', () => readScript(cursor, kind), witnesses.scripts);
  }
  return true;
}

export const readWitnesses = (cursor: CborCursor): Witnesses =>
  readFields(cursor, 'witnesses', noWitnesses(), readWitnessField);

/** A key witness has two items and a bootstrap witness has four. */
function isAtBootstrap(cursor: CborCursor): boolean {
  const items = cursor.inside();
  for (let i = 0; i < 2 && items.hasNext(); i++) items.skip('witness');
  return items.hasNext();
}

const readLoneWitness = (cursor: CborCursor, isBootstrap: boolean): Witnesses =>
  isBootstrap
    ? { ...noWitnesses(), bootstraps: [readBootstrap(cursor)] }
    : { ...noWitnesses(), keys: [readKey(cursor)] };

// cardano-cli writes one witness bare, and its older versions put a number before it:
// file = witnesses / key witness / bootstrap witness / [0, key witness] / [1, bootstrap witness]
export function readWitnessFile(cursor: CborCursor): Witnesses {
  if (cursor.peekKind() !== 'array') return readWitnesses(cursor);
  if (peekFirst(cursor) === 'bytes') return readLoneWitness(cursor, isAtBootstrap(cursor));
  return inArray(cursor, 'witness', () => readLoneWitness(cursor, cursor.number('witness', 0, 1) === 1));
}
