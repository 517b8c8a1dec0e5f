import { toException, toFault } from '../format/fault';
import { checkChoice, checkOptions } from '../reader/arguments';
import { type CborInput, toBytes } from '../reader/input';
import { CborReader } from '../reader/reader';
import { CborReaderState } from '../reader/state';
import { Notation } from './notation';

/** How `diagnose` lays out its text. */
export interface CborDiagnoseOptions {
  /** One item a line, indented. Default `false`. */
  pretty?: boolean;
}

/** Pieces are joined this many at a time, since a string made by adding millions of them takes many times its size. */
const PIECES_PER_JOIN = 4096;

/** Takes one token. */
function step(reader: CborReader): void {
  switch (reader.peekState()) {
    case CborReaderState.StartArray:
      return void reader.readStartArray();
    case CborReaderState.EndArray:
      return reader.readEndArray();
    case CborReaderState.StartMap:
      return void reader.readStartMap();
    case CborReaderState.EndMap:
      return reader.readEndMap();
    case CborReaderState.StartIndefiniteLengthByteString:
      return reader.readStartIndefiniteLengthByteString();
    case CborReaderState.EndIndefiniteLengthByteString:
      return reader.readEndIndefiniteLengthByteString();
    case CborReaderState.StartIndefiniteLengthTextString:
      return reader.readStartIndefiniteLengthTextString();
    case CborReaderState.EndIndefiniteLengthTextString:
      return reader.readEndIndefiniteLengthTextString();
    case CborReaderState.Tag:
      return void reader.readBigTag();
    case CborReaderState.TextString:
      // Read rather than skipped, so that bad UTF-8 is reported with its path.
      return void reader.readTextString();
    default:
      return reader.skipValue();
  }
}

/**
 * The input in diagnostic notation (RFC 8949 §8), each root item on a line of its own.
 * @throws CborContentException `invalid-hex`, `truncated`, `malformed`, `invalid-utf8`, `too-deep`, or `too-large` if
 *   the text would be longer than a string can be
 * @throws TypeError for another kind of input, or a bad option
 */
export function diagnose(data: CborInput, options: CborDiagnoseOptions = {}): string {
  const { pretty = false } = checkOptions(options);
  checkChoice('pretty', pretty, [true, false]);
  const bytes = toBytes(data);
  const reader = new CborReader(bytes);
  const pieces: string[] = [];
  let text = '';
  const notation = new Notation((piece) => {
    if (pieces.push(piece) === PIECES_PER_JOIN) text += pieces.splice(0).join('');
  }, pretty);

  let start = 0;
  try {
    for (let state; (state = reader.peekState()) !== CborReaderState.Finished;) {
      start = reader.offset;
      step(reader);
      notation.print({ state, bytes, start, end: reader.offset, origin: 0 });
    }
    return text + pieces.join('');
  } catch (error) {
    throw toException(toFault(error, start));
  }
}
