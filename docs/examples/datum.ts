// A deserializer for Plutus data. Usage: npx tsx docs/examples/datum.ts FILE
import { CborReader, CborReaderState, readArray, readBigInteger, readEntries, readHex } from 'cbor-reader';
import { readHexOrRaw, runAsProgram } from './program';

/** Bytes are hex. A map keeps its order and any repeated keys, since scripts can see both. */
export type Datum = bigint | string | Datum[] | { map: [Datum, Datum][] } | { constructor: bigint; fields: Datum[] };

/** `readDatum` calls itself for each level, so this must be well below what the call stack holds. */
const MAX_DEPTH = 500;

function readTagged(reader: CborReader): Datum {
  const tag = reader.peekTag();
  if (tag === 2 || tag === 3) return readBigInteger(reader);
  if (reader.tryReadTag(102)) {
    reader.readStartArray();
    const datum = { constructor: reader.readUInt(), fields: readArray(reader, readDatum) };
    reader.readEndArray();
    return datum;
  }
  // Tags 121 to 127 are the first seven constructors, and 1280 to 1400 those after them.
  const index = tag >= 121 && tag <= 127 ? tag - 121 : tag >= 1280 && tag <= 1400 ? tag - 1280 + 7 : undefined;
  if (index === undefined) reader.fail(`tag ${tag} is not a constructor`);
  reader.readTag();
  return { constructor: BigInt(index), fields: readArray(reader, readDatum) };
}

export function readDatum(reader: CborReader): Datum {
  switch (reader.peekState()) {
    case CborReaderState.UnsignedInteger:
    case CborReaderState.NegativeInteger:
      return reader.readInt();
    case CborReaderState.ByteString:
    case CborReaderState.StartIndefiniteLengthByteString: // more than 64 bytes come in chunks
      return readHex(reader);
    case CborReaderState.StartArray:
      return readArray(reader, readDatum);
    case CborReaderState.StartMap:
      return { map: readEntries(reader, readDatum, readDatum) };
    case CborReaderState.Tag:
      return readTagged(reader);
    default:
      return reader.fail('expected Plutus data');
  }
}

export function decodeDatum(data: Uint8Array | string): Datum {
  const reader = new CborReader(data, { maxDepth: MAX_DEPTH });
  const datum = readDatum(reader);
  reader.assertFinished();
  return datum;
}

await runAsProgram(import.meta.url, (file) => {
  if (file === undefined) throw new Error('give a file with a datum');
  console.dir(decodeDatum(readHexOrRaw(file)), { depth: null });
});
