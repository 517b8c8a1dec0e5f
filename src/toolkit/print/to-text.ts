import { toException, toFault } from '../../core/format/fault';
import { checkChoice, checkFlag, checkOptions } from '../../core/reader/arguments';
import type { CborInput } from '../../core/reader/input';
import { explain, ITEM_END, PLACE } from '../../core/reader/internal';
import { readerOfNext } from '../../core/reader/nested';
import { type CborReaderOptions, toSettings } from '../../core/reader/options';
import { CborReader } from '../../core/reader/reader';
import { JsonPrinter } from './json';
import { BYTE_STYLES, JsonWriter } from './json-writer';
import { NotationPrinter } from './notation';
import { collectText } from './formatting';
import { fastJson } from './fast-json';
import { visitItem } from './visit';
import type { Printer, Write } from './printer';
import { Walk } from './walk';

/** Options that decide how `diagnose` reads its input and formats its text. */
export interface CborDiagnoseOptions extends Pick<CborReaderOptions, 'offset' | 'conformance'> {
  /** Puts each item on its own line, with indentation. The default is `false`. */
  pretty?: boolean;
  /**
   * Shows a byte string as the CBOR that it contains, if it is in tag 24 or is exactly one array, map or tagged item.
   * The default is `false`.
   */
  embedded?: boolean;
  /**
   * Whether text that is not valid UTF-8 is an error (`'throw'`, the default) or has its bad bytes replaced by U+FFFD.
   */
  invalidUtf8?: 'throw' | 'replace';
  /** The greatest depth to which containers and embedded items may nest. The default is 100,000. */
  maxDepth?: number;
  /** Writes a byte string that is printable UTF-8 as quoted text, such as `'name'`. The default is `false`. */
  text?: boolean;
}

/** Options that decide how `toJson` reads its input and formats its text. */
export interface CborJsonOptions extends Omit<CborDiagnoseOptions, 'text'> {
  /** How byte strings are written. The default is `'hex'`. */
  bytes?: 'hex' | 'base64url';
}

function layoutOf({ pretty = false, embedded = false }: CborDiagnoseOptions): { pretty: boolean; embedded: boolean } {
  return { pretty: checkFlag('pretty', pretty), embedded: checkFlag('embedded', embedded) };
}

function toText(
  data: CborInput,
  options: CborDiagnoseOptions,
  createPrinter: (write: Write, pretty: boolean) => Printer,
  fastPath?: typeof fastJson,
): string {
  const { pretty, embedded } = layoutOf(options);
  const { invalidUtf8 = 'throw' } = options;
  const reader = new CborReader(data, options);
  const { bytes, offset, settings } = reader[PLACE]();
  if (settings.mode) for (const lookahead = reader.clone(); lookahead.hasNext();) lookahead.skipValue();
  const fastText = embedded ? undefined : fastPath?.(bytes.subarray(offset), pretty, settings.maxDepth);
  if (fastText !== undefined) return fastText;
  try {
    return collectText((write) => {
      const { visit: show } = new Walk(createPrinter(write, pretty), { embedded, badText: invalidUtf8 });
      while (reader.hasNext()) visitItem(reader, show);
    });
  } catch (error) {
    throw toException(toFault(error, reader.offset));
  }
}

/** Returns the text of a reader's next item. The options override the reader's own, and the reader does not move. */
function nextItemToText(
  reader: CborReader,
  options: CborDiagnoseOptions,
  createPrinter: (write: Write, pretty: boolean) => Printer,
): string {
  const { pretty, embedded } = layoutOf(options);
  if (options.offset !== undefined) {
    throw new RangeError('offset is for bytes or hex: a reader is shown from where it is');
  }
  const settings = toSettings(options, reader[PLACE]().settings);
  // With no item next, this throws the same error as `skipValue`.
  if (!reader.hasNext()) reader[ITEM_END]();
  const lookahead = readerOfNext(reader, settings);
  if (settings.mode) lookahead[ITEM_END]();
  const badText = settings.replacesBadText ? 'replace' : 'throw';
  try {
    return collectText((write) =>
      visitItem(lookahead, new Walk(createPrinter(write, pretty), { embedded, badText }).visit),
    );
  } catch (error) {
    throw explain(reader, toFault(error, reader.offset));
  }
}

/**
 * Returns the input in diagnostic notation (RFC 8949 §8), with each root item on a line of its own. For a `CborReader`,
 * it returns the notation of the next item, and the reader does not move.
 * @throws CborInvalidOperationException `invalid-state` for a reader that has no next item
 * @throws CborContentException `invalid-hex`, `truncated`, `malformed`, `invalid-utf8`, `too-deep`, any error of the
 *   conformance mode, or `too-large` if the text would be longer than a string can be
 * @throws TypeError or RangeError for another kind of input, or an invalid option
 */
export function diagnose(data: CborInput | CborReader, options: CborDiagnoseOptions = {}): string {
  const { text = false } = checkOptions(options);
  checkFlag('text', text);
  const createPrinter = (write: Write, pretty: boolean): Printer => new NotationPrinter(write, pretty, text);
  return data instanceof CborReader
    ? nextItemToText(data, options, createPrinter)
    : toText(data, options, createPrinter);
}

/**
 * Converts CBOR to JSON text, with each root item on a line of its own. `JSON.parse` reads each line without dropping
 * or rounding anything: an unsafe integer is a string, and a repeated key gets a suffix such as `#2`.
 * @throws CborContentException `invalid-hex`, `truncated`, `malformed`, `invalid-utf8`, `too-deep`, any error of the
 *   conformance mode, or `too-large` if the text would be longer than a string can be
 * @throws TypeError or RangeError for another kind of input, or an invalid option
 */
export function toJson(data: CborInput, options: CborJsonOptions = {}): string {
  const { bytes = 'hex' } = checkOptions(options);
  checkChoice('bytes', bytes, BYTE_STYLES);
  if ((options as CborDiagnoseOptions).text) {
    throw new RangeError('text is for diagnose: in JSON, it would hide what is bytes');
  }
  return toText(
    data,
    options,
    (write, pretty) => new JsonPrinter(new JsonWriter(write, pretty, bytes)),
    bytes === 'hex' ? fastJson : undefined,
  );
}
