import { CborTag } from '../format/enums';
import { bytesAt } from '../format/strings';
import { READ_ITEM } from '../reader/item';
import { CborReader } from '../reader/reader';
import { tagContent } from './content';

/**
 * Reads tag 24, and returns a new reader over the bytes that it encloses, with the same limits and mode. Those bytes
 * are not checked until that reader reads them, and its offsets count from their start.
 * @throws CborContentException `invalid-tag` for any other item, and what `skipValue` may
 */
export function readEmbedded(reader: CborReader): CborReader {
  return reader[READ_ITEM]((bytes, start, end, settings) => {
    const enclosed = bytesAt(bytes, tagContent(bytes, start, [CborTag.EncodedCborDataItem]), end, true);
    return new CborReader(enclosed, settings);
  });
}
