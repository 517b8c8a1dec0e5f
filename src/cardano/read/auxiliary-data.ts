import type { CborCursor } from 'cbor-reader';
import type { AuxiliaryData, Metadatum, Script } from '../model/transaction';
import { readFields, readPairs, readSet, readUnsigned } from './helpers';
import { byFirst, lastOfEach } from './duplicates';
import { readScript, SCRIPT_KINDS } from './script';
import { asList, asMap, Branch, readTree } from './tree';

/** The tag of the form that Alonzo introduced, which is a map of fields. */
const FIELDS_TAG = 259;

// metadatum = integer / text / bytes / [* metadatum] / {* metadatum => metadatum}
function readNode(cursor: CborCursor): Metadatum | Branch<Metadatum> {
  const kind = cursor.peekKind();
  if (kind === 'text') return cursor.text('metadata');
  if (kind === 'int') return cursor.bigint('metadata');
  if (kind === 'bytes') return { bytes: cursor.hex('metadata') };
  if (kind === 'array') return new Branch<Metadatum>(cursor, 'metadata', false, asList);
  if (kind === 'map') return new Branch<Metadatum>(cursor, 'metadata', true, asMap);
  throw cursor.mismatch('metadata', 'an integer, a string, an array or a map');
}

const readLabelled = (cursor: CborCursor): [bigint, Metadatum] => [
  readUnsigned(cursor, 'metadata'),
  readTree(cursor, 'metadata', readNode),
];

type Content = Omit<AuxiliaryData, 'bytes'>;

// fields = {? 0: metadata, ? 1: [* native script], ? 2: [* script of Plutus V1], ...}
function readField(cursor: CborCursor, key: number, content: Content): boolean {
  const kind: Script['kind'] | undefined = SCRIPT_KINDS[key - 1];
  if (key === 0) content.metadata = lastOfEach(readPairs(cursor, 'metadata', readLabelled), byFirst);
  else if (kind) readSet(cursor, 'scripts', () => readScript(cursor, kind), content.scripts);
  else return false;
  return true;
}

// auxiliary data = metadata / [metadata, [* native script]] / #6.259(fields)
export function readAuxiliaryData(cursor: CborCursor): AuxiliaryData {
  const start = cursor.offset;
  const content: Content = { metadata: [], scripts: [], unknown: [] };
  const next = cursor.peekKind();
  if (next === 'map') readField(cursor, 0, content);
  else if (next === 'array') {
    const outer = cursor.startArray('auxiliary data');
    readField(cursor, 0, content);
    readField(cursor, 1, content);
    cursor.endArray('auxiliary data', outer);
  } else if (cursor.tryTag(FIELDS_TAG)) readFields(cursor, 'auxiliary data', content, readField);
  else throw cursor.mismatch('auxiliary data', `a map, an array or tag ${FIELDS_TAG}`);
  return {
    bytes: cursor.bytesSince(start),
    metadata: content.metadata,
    scripts: content.scripts,
    unknown: content.unknown,
  };
}
