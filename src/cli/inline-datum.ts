// Lets `--blueprint` read a datum in the form that a transaction output holds it.
import { CborTag } from '../core/format/enums';
import { CborException } from '../core/format/errors';
import { inside, next, peekInt, peekTag } from '../toolkit/cursor/lookahead';
import type { CborReader } from '../core/reader/reader';
import { readEmbedded } from '../toolkit/tags/embedded';

/** The first item of an output's datum option when the datum is inline: `[1, 24(bytes)]`. */
const INLINE_DATUM = 1;

/** Returns a reader at the tag if the next item is `24(…)` or `[1, 24(…)]`. It does not move `reader`. */
function findEmbeddedDatum(reader: CborReader): CborReader | undefined {
  if (peekTag(reader) === CborTag.EncodedCborDataItem) return reader.clone();
  if (next(reader) !== 'array') return undefined;
  const items = inside(reader);
  if (peekInt(items) !== INLINE_DATUM) return undefined;
  items.skipValue();
  if (peekTag(items) !== CborTag.EncodedCborDataItem) return undefined;
  const atTag = items.clone();
  items.skipValue();
  return items.hasNext() ? undefined : atTag;
}

/**
 * Reads the next item with a blueprint rule's `read`. If the rule rejects an inline datum's wrapper, it is applied to
 * the datum inside. The wrapper is tried first, because a rule that skips a field may accept the wrapper itself.
 */
export function readDatum(reader: CborReader, read: (reader: CborReader) => unknown): unknown {
  try {
    return read(reader);
  } catch (error) {
    const atTag = error instanceof CborException && findEmbeddedDatum(reader);
    if (!atTag) throw error;
    const datum = readEmbedded(atTag, read);
    reader.skipValue();
    return datum;
  }
}
