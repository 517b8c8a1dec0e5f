// `--check`: whether the input, or one part of each root item, conforms to a mode.
import { counted } from '../bytes/quote';
import type { CborConformance } from '../conformance/modes';
import { CborException } from '../format/errors';
import { readerOfNext } from '../reader/nested';
import { toSettings } from '../reader/options';
import type { CborReader } from '../reader/reader';
import type { CborStreamReader } from '../stream/stream-reader';
import type { Output } from './output';
import { type PathPart, readerOf, select } from './select';

/** Checks the item that is next in a reader of `lax`, with errors placed in the whole input, and returns its size. */
function checkNext(reader: CborReader, conformance: CborConformance): number {
  return readerOfNext(reader, toSettings({ conformance })).readEncodedValue().length;
}

/** Prints the verdict. With no path the stream itself must be in the mode, and with one it must be in `lax`. */
export async function check(
  stream: CborStreamReader,
  mode: CborConformance,
  path: PathPart[],
  output: Output,
): Promise<void> {
  let items = 0;
  let partBytes = 0;
  try {
    for (; await stream.hasNext(); items++) {
      if (path.length === 0) await stream.skipValue();
      else await select(stream, path, async (source) => void (partBytes += checkNext(await readerOf(source), mode)));
    }
  } catch (error) {
    if (error instanceof CborException) {
      output.write(`does not conform to ${mode}: ${error.code} at byte ${error.offset}\n`);
    }
    throw error;
  }
  const bytes = path.length === 0 ? stream.offset : partBytes;
  output.write(`conforms to ${mode}: ${counted(items, 'item')}, ${counted(bytes, 'byte')}\n`);
}
