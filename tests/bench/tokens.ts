import { readHex, CborReaderState as State } from 'cbor-reader';

export const readTokensAsHex = (reader) => readTokens(reader, true);

/** Reads every token, as a user's `peekState` loop does, and returns the last value. It suits the SDK's reader too. */
export function readTokens(reader, asHex = false) {
  for (let value; ;) {
    switch (reader.peekState()) {
      case State.UnsignedInteger:
      case State.NegativeInteger:
        value = reader.readInt();
        break;
      case State.ByteString:
      case State.StartIndefiniteLengthByteString:
        value = asHex ? readHex(reader) : reader.readByteString();
        break;
      case State.TextString:
      case State.StartIndefiniteLengthTextString:
        value = reader.readTextString();
        break;
      case State.StartArray:
        value = reader.readStartArray();
        break;
      case State.EndArray:
        reader.readEndArray();
        break;
      case State.StartMap:
        value = reader.readStartMap();
        break;
      case State.EndMap:
        reader.readEndMap();
        break;
      case State.Tag:
        value = reader.readTag();
        break;
      case State.Boolean:
      case State.Null:
      case State.SimpleValue:
        value = reader.readSimpleValue();
        break;
      case State.Finished:
        return value;
      default:
        value = reader.readDouble();
    }
  }
}
