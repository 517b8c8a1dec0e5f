// A first look at a Cardano transaction of any era. Usage: npm start [-- FILE]
import { fileURLToPath } from 'node:url';
import { CborReader, CborReaderState, readHex } from 'cbor-reader';
import { decodeTransaction, viewOf } from 'cbor-reader/cardano';
import { readHexOrRaw, runAsProgram } from './program';

/** A made-up payment, which locks a token with a datum and has a message. */
const SAMPLE = fileURLToPath(new URL('payment.hex', import.meta.url));

const FIRST_TOKENS = 9;

/** Reads the next token, and describes it. */
function readToken(reader: CborReader): string {
  switch (reader.peekState()) {
    case CborReaderState.StartArray:
      return `an array of ${reader.readStartArray() ?? 'indefinite length'}`;
    case CborReaderState.StartMap:
      return `a map of ${reader.readStartMap() ?? 'indefinite length'}`;
    case CborReaderState.EndArray:
      reader.readEndArray();
      return 'the end of the array';
    case CborReaderState.EndMap:
      reader.readEndMap();
      return 'the end of the map';
    case CborReaderState.Tag:
      return `tag ${reader.readTag()}`;
    case CborReaderState.UnsignedInteger:
      return `the integer ${reader.readInt()}`;
    case CborReaderState.ByteString:
      return `the bytes ${readHex(reader).replace(/(?<=^.{64}).+/, '…')}`;
    default:
      reader.skipValue();
      return 'another item';
  }
}

/** `JSON.stringify` does not escape these control characters, and a terminal would act on them. */
const escaped = (json: string): string =>
  json.replace(/[\x7f-\x9f\p{Bidi_Control}]/gu, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);

await runAsProgram(import.meta.url, (file = SAMPLE) => {
  const data = readHexOrRaw(file);
  const view = viewOf(decodeTransaction(data));
  console.log("The transaction's first tokens, as a peekState loop reads them:");
  const reader = new CborReader(data);
  for (let count = 0; count < FIRST_TOKENS && reader.peekState() !== CborReaderState.Finished; count++) {
    console.log(`  byte ${reader.offset}: ${readToken(reader)}`);
  }
  console.log('\nThe whole transaction, as viewOf of cbor-reader/cardano gives it:');
  console.log(escaped(JSON.stringify(view, null, 2)));
});
