import { CborReaderState as State } from 'cbor-reader';

/** The method that takes the token of each state. They all exist on the SDK's reader too. */
export const READ = {
  [State.UnsignedInteger]: 'readUInt',
  [State.NegativeInteger]: 'readInt',
  [State.ByteString]: 'readByteString',
  [State.StartIndefiniteLengthByteString]: 'readStartIndefiniteLengthByteString',
  [State.EndIndefiniteLengthByteString]: 'readEndIndefiniteLengthByteString',
  [State.TextString]: 'readTextString',
  [State.StartIndefiniteLengthTextString]: 'readStartIndefiniteLengthTextString',
  [State.EndIndefiniteLengthTextString]: 'readEndIndefiniteLengthTextString',
  [State.StartArray]: 'readStartArray',
  [State.EndArray]: 'readEndArray',
  [State.StartMap]: 'readStartMap',
  [State.EndMap]: 'readEndMap',
  [State.Tag]: 'readTag',
  [State.SimpleValue]: 'readSimpleValue',
  [State.HalfPrecisionFloat]: 'readDouble',
  [State.SinglePrecisionFloat]: 'readDouble',
  [State.DoublePrecisionFloat]: 'readDouble',
  [State.Null]: 'readNull',
  [State.Boolean]: 'readBoolean',
};

/** Reads that take any well-formed token: tags of any size, and text that may not be UTF-8. */
const READ_ANY = { ...READ, [State.Tag]: 'readBigTag', [State.TextString]: 'readTextStringBytes' };

/** Every token to the end of the input, as `[state, value, bytes left]`. */
export function tokens(reader, read = READ) {
  const all = [];
  for (let state; (state = reader.peekState()) !== State.Finished;) {
    all.push([state, reader[read[state]](), reader.getBytesRemaining()]);
  }
  return all;
}

/** Walks over one item with typed reads, and returns where it ends. */
export function walkItem(reader) {
  const { depth } = reader;
  let state;
  do reader[READ_ANY[(state = reader.peekState())]]();
  while (reader.depth > depth || state === State.Tag);
  return reader.offset;
}

export const walkAll = (reader) => tokens(reader, READ_ANY);

export function skipAll(reader) {
  while (reader.hasNext()) reader.skipValue();
}
