import { type CborCursor, CborPlutus } from 'cbor-reader';
import type { PlutusData } from '../model/common';
import { readInteger } from './helpers';
import { asList, asMap, Branch, readTree } from './tree';

const RULE = 'Plutus data';

// data = integer / bytes / [* data] / {* data => data} / constructor [* data]
function readNode(cursor: CborCursor): PlutusData | Branch<PlutusData> {
  const kind = cursor.peekKind();
  if (kind === 'bytes') return cursor.hex(RULE);
  if (kind === 'array') return new Branch<PlutusData>(cursor, RULE, false, asList);
  if (kind === 'map') return new Branch<PlutusData>(cursor, RULE, true, asMap);
  if (kind === 'int') return cursor.bigint(RULE);
  if (kind !== 'tag') throw cursor.mismatch(RULE, 'an integer, bytes, an array, a map or a constructor');
  const index = CborPlutus.peekIndex(cursor);
  if (index < 0) return readInteger(cursor, RULE);
  const constr = Number.isSafeInteger(index) ? BigInt(index) : CborPlutus.exactIndex(cursor, RULE);
  const outer = CborPlutus.startConstructor(cursor, RULE);
  return new Branch<PlutusData>(cursor, RULE, false, (fields) => {
    CborPlutus.endConstructor(cursor, RULE, outer);
    return { constr, fields };
  });
}

export const readPlutusData = (cursor: CborCursor): PlutusData => readTree(cursor, RULE, readNode);
