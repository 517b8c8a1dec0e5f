// Written for the SDK's reader. installed.test.ts compiles it as it is, and with the import changed.
import { Serialization } from '@cardano-sdk/core';

type Hex = ConstructorParameters<typeof Serialization.CborReader>[0];

export function readAmount(reader: Serialization.CborReader): bigint {
  const state: Serialization.CborReaderState = reader.peekState();
  switch (state) {
    case Serialization.CborReaderState.UnsignedInteger:
      return reader.readUInt();
    case Serialization.CborReaderState.NegativeInteger:
      return -1n - reader.readCborNegativeIntegerRepresentation();
    case Serialization.CborReaderState.Tag: {
      const tag: Serialization.CborTag = reader.peekTag();
      if (reader.readTag() !== Serialization.CborTag.UnsignedBigNum) {
        throw new Serialization.CborContentException(`${tag}`);
      }
      return reader.readByteString().reduce((sum, byte) => (sum << 8n) + BigInt(byte), 0n);
    }
    default:
      throw new Serialization.CborInvalidOperationException(Serialization.CborReaderState[state]);
  }
}

export function useTheRest(cbor: Hex): void {
  const reader = new Serialization.CborReader(cbor);
  const lengths: (number | null)[] = [reader.readStartArray(), reader.readStartMap()];
  const numbers: number[] = [reader.getBytesRemaining(), reader.readDouble(), Number(reader.readInt())];
  const bytes: Uint8Array[] = [reader.readEncodedValue(), reader.readDefiniteLengthByteString()];
  const texts: string[] = [reader.readTextString(), reader.readDefiniteLengthTextString()];
  const simple: Serialization.CborSimpleValue = reader.readSimpleValue();
  if (reader.readBoolean() && simple === Serialization.CborSimpleValue.Null) reader.readNull();
  reader.readStartIndefiniteLengthByteString();
  reader.readEndIndefiniteLengthByteString();
  reader.readStartIndefiniteLengthTextString();
  reader.readEndIndefiniteLengthTextString();
  reader.skipValue();
  reader.readEndMap();
  reader.readEndArray();
  Serialization.CborReader.ensureReadCapacityInArray(bytes[0], lengths.length + numbers.length + texts.length);
  Serialization.CborReader.mapSimpleValueDataToReaderState(Serialization.CborAdditionalInfo.AdditionalNull);
}
