import { decode } from 'cbor-reader';
import { bytes, outcome, pieces, reader } from './helpers';
import { skipped } from './streams';
import { walkItem } from './walk';

/**
 * Reads the one item of an input by skipping it, by typed reads, with `decode`, and as a stream. Returns the distinct
 * results, each of which is `'ok'` or the facts of an error, so there is exactly one if all the ways agree.
 */
export async function resultsOfEveryWay(input, options) {
  const data = bytes(input);
  const inMemory = [
    () => reader(data, options).skipValue(),
    () => walkItem(reader(data, options)),
    () => decode(data, { ...options, maps: 'entries' }),
  ].map(outcome);
  const streamed = await skipped(pieces(data, Math.ceil(data.length / 50)), options);
  const results = [...inMemory, streamed.at(-1)].map((result) => (result.code ? result : 'ok'));
  return [...new Map(results.map((result) => [JSON.stringify(result), result])).values()];
}
