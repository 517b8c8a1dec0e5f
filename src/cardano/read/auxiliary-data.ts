import type { CborCursor } from 'cbor-reader';
import type { AuxiliaryData, Metadatum, Script } from '../model/transaction';
import { readScript, SCRIPT_KINDS } from './output';
import { readFields, readList, readPairs, readUnsigned } from './parts';

/** The tag around the form that Alonzo brought. */
const FIELDS_TAG = 259;

/** An array or a map that is being read. A map's keys and values take turns in `items`. */
interface Open {
  readonly items: Metadatum[];
  readonly isMap: boolean;
  readonly outer: number;
}

function readLeaf(cursor: CborCursor, kind: string): Metadatum {
  if (kind === 'text') return cursor.text('metadata');
  if (kind === 'int') return cursor.bigint('metadata');
  if (kind === 'bytes') return { bytes: cursor.hex('metadata') };
  throw cursor.mismatch('metadata', 'an integer, a string, an array or a map');
}

function close(cursor: CborCursor, { items, isMap, outer }: Open): Metadatum {
  if (!isMap) {
    cursor.endArray('metadata', outer);
    return items;
  }
  if (items.length % 2 === 1) throw cursor.mismatch('metadata', 'a value');
  cursor.endMap('metadata', outer);
  const map: [Metadatum, Metadatum][] = [];
  for (let i = 0; i < items.length; i += 2) map.push([items[i], items[i + 1]]);
  return { map };
}

/** Anyone may nest metadata as deep as a transaction has room for, so this takes no stack. */
function readMetadatum(cursor: CborCursor): Metadatum {
  const around: Open[] = [];
  let open: Open | undefined;
  for (;;) {
    let value: Metadatum;
    if (open && !cursor.hasMore(open.items.length)) {
      value = close(cursor, open);
      open = around.pop();
    } else {
      const kind = cursor.peekKind();
      if (kind === 'array' || kind === 'map') {
        if (open) around.push(open);
        const isMap = kind === 'map';
        open = { items: [], isMap, outer: isMap ? cursor.startMap('metadata') : cursor.startArray('metadata') };
        continue;
      }
      value = readLeaf(cursor, kind);
    }
    if (!open) return value;
    open.items.push(value);
  }
}

const readLabelled = (cursor: CborCursor): [bigint, Metadatum] => [
  readUnsigned(cursor, 'metadata'),
  readMetadatum(cursor),
];

type Content = Omit<AuxiliaryData, 'bytes'>;

// fields = {? 0: metadata, ? 1: [* native script], ? 2: [* script of Plutus V1], ...}
function readField(cursor: CborCursor, key: number, content: Content): boolean {
  const kind: Script['kind'] | undefined = SCRIPT_KINDS[key - 1];
  if (key === 0) content.metadata = readPairs(cursor, 'metadata', readLabelled);
  else if (kind) readList(cursor, 'scripts', () => readScript(cursor, kind), content.scripts);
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
