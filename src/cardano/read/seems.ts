// Which part of the ledger some data seems to be, by its first few items.
import { type CborReader, CborReaderState, CborTag, readEmbedded } from 'cbor-reader';

export const BARE_BLOCK = 'a block with no era around it';

/** By each part's name, how to read it. */
export const READERS = {
  'a transaction': 'decodeTransaction',
  'a block': 'decodeBlock',
  'a block with no era around it': 'decodeBlock once you name the era, as in { era: "conway" }',
  'a header': 'decodeHeader',
  "a transaction's body": 'decodeBody',
  'a UTxO': 'decodeUtxo',
  'an output': 'decodeOutput',
  'a value': 'decodeValue',
  witnesses: 'decodeWitnessSet',
  'auxiliary data': 'decodeAuxiliaryData',
  'a certificate': 'decodeCertificate',
  'a proposal': 'decodeProposal',
  votes: 'decodeVotes',
  'a script': 'decodeScript',
  'a native script': 'decodeNativeScript',
  'Plutus data': 'decodePlutusData',
} as const;

export type Part = keyof typeof READERS;

/** The start of an item. A map's keys and values take turns in `items`, and tag 24 has its content there. */
interface Outline {
  readonly kind: 'int' | 'bytes' | 'array' | 'map' | 'tag' | 'other';
  readonly number?: number;
  readonly items: Outline[];
}

const LEVELS = 5;
const FIRST_ITEMS = 12;
const AUXILIARY_DATA_TAG = 259;

function outlineOf(reader: CborReader, levels: number): Outline {
  reader.tryReadTag(CborTag.Set);
  const state = reader.peekState();
  const isArray = state === CborReaderState.StartArray;
  if (state === CborReaderState.UnsignedInteger) return { kind: 'int', number: Number(reader.readInt()), items: [] };
  if (state === CborReaderState.Tag) {
    const number = Number(reader.clone().readBigTag());
    const isOpened = number === CborTag.EncodedCborDataItem && levels >= LEVELS - 1;
    const items = isOpened ? [readEmbedded(reader, (inner) => outlineOf(inner, levels - 1))] : (reader.skipValue(), []);
    return { kind: 'tag', number, items };
  }
  if (!isArray && state !== CborReaderState.StartMap) {
    reader.skipValue();
    return { kind: state === CborReaderState.ByteString ? 'bytes' : 'other', items: [] };
  }
  const items: Outline[] = [];
  if (isArray) reader.readStartArray();
  else reader.readStartMap();
  while (levels > 0 && items.length < FIRST_ITEMS && reader.hasNext()) items.push(outlineOf(reader, levels - 1));
  reader.skipToParent();
  return { kind: isArray ? 'array' : 'map', items };
}

const kindsOf = (outline: Outline | undefined): string => outline?.items.map(({ kind }) => kind).join(' ') ?? '';

/** The keys of a set of witnesses are below this, and those of metadata are mostly far above. */
const WITNESS_KEYS = 8;

function partOfMap({ items }: Outline): Part | undefined {
  if (items[0]?.kind === 'array') return items[1].kind === 'map' ? 'votes' : undefined;
  if (items[0] && items[0].kind !== 'int') return undefined;
  const at = (key: number): Outline | undefined => items.find((_, i) => i % 2 === 1 && items[i - 1].number === key);
  if (at(0)?.kind === 'bytes') return 'an output';
  const isList = ({ kind, number }: Outline, i: number): boolean =>
    i % 2 === 0 ? number! < WITNESS_KEYS : kind === 'array' || (kind === 'map' && items[i - 1].number === 5);
  const hasInputs = kindsOf(at(0)?.items[0]) === 'bytes int';
  if (hasInputs || (at(2)?.kind === 'int' && items.some(({ kind }) => kind === 'array'))) return "a transaction's body";
  return items.every(isList) ? 'witnesses' : 'auxiliary data';
}

/** For an array that starts with an era, the number of an alternative, or an amount. */
function partOfNumbered(outline: Outline): Part | undefined {
  const [{ number }, second] = outline.items;
  const [kinds, inner] = [kindsOf(outline), kindsOf(second)];
  if (kinds === 'int tag') return partOf(second);
  if (kinds === 'int map') return 'a value';
  if (kinds === 'int bytes array array') return 'a proposal';
  if (kinds === 'int array' && number === 0 && inner === 'array tag') return 'a header';
  if (kinds === 'int array' && number === 0 && inner === 'int array') return 'a transaction';
  if (kinds === 'int array' && partOf(second) === BARE_BLOCK) return 'a block';
  if (kinds === 'int array' && inner.startsWith('bytes')) return 'witnesses';
  if (/^int (int|bytes|int array)$/.test(kinds) || (kinds === 'int array' && !inner.startsWith('int'))) {
    return number! < WITNESS_KEYS ? 'a native script' : undefined;
  }
  return 'a certificate';
}

function partOf(outline: Outline): Part | undefined {
  const { kind, number, items } = outline;
  if (kind === 'int') return 'a value';
  if (kind === 'map') return partOfMap(outline);
  if (kind === 'tag' && number === CborTag.EncodedCborDataItem) return items[0] && partOf(items[0]);
  if (kind === 'tag') {
    return number === AUXILIARY_DATA_TAG
      ? 'auxiliary data'
      : number! > 100 && number! <= 1400
        ? 'Plutus data'
        : undefined;
  }
  const [kinds, inFirst] = [kindsOf(outline), kindsOf(items[0])];
  if (kinds.startsWith('int ')) return partOfNumbered(outline);
  if (kinds.startsWith('map map')) return 'a transaction';
  if (kinds === 'map array') return 'auxiliary data';
  if (kinds === 'bytes bytes') return 'witnesses';
  if (/^bytes (int|array)/.test(kinds) || inFirst === 'tag int') return 'an output';
  if (kinds === 'array bytes') return 'a header';
  if (inFirst === 'bytes int') return 'a UTxO';
  if (inFirst === 'array array map') return 'a transaction';
  if (inFirst === 'array bytes' || /^int bytes \w+ array array$/.test(inFirst)) return BARE_BLOCK;
  return kinds === 'array array map' ? "a transaction's body" : undefined;
}

/** What the next item seems to be, and how many items it has if those are few. The reader does not move. */
export function seemsToBe(reader: CborReader): { part?: Part; items?: number } {
  try {
    const outline = outlineOf(reader.clone(), LEVELS);
    return { part: partOf(outline), items: (outline.kind === 'tag' ? outline.items[0] : outline)?.items.length };
  } catch {
    return {};
  }
}
