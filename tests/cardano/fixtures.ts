// Small parts, with short hashes, from which tests put transactions and blocks together.
import { CborReader } from 'cbor-reader';
import { decodeBlock, decodeTransaction, readBlock } from 'cbor-reader/cardano';
import { corpusBytes, corpusFiles, corpusText } from '../support/corpus';
import { bytes, head } from '../support/helpers';

export const wrapped = (input) => `d818${head(2, bytes(input).length)}${input}`;

export const INPUT = '8241aa00';
export const OUTPUT = '82416105';
export const bodyWith = (...pairs) => `${head(5, 3 + pairs.length)} 0081${INPUT} 0181${OUTPUT} 0207 ${pairs.join('')}`;
export const KEY = { kind: 'key', hash: 'bb' };
const VRF = '824040';
export const HEADER = `82 8a 0102f6 4040 ${VRF} 0040 8440000040 820900 40`;
export const DIJKSTRA_HEADER = `82 8c 0102f6 4040 ${VRF} 0040 8440000040 820c00 f5 8241ee03 40`;

export const withBody = (...pairs) => decodeTransaction(`84${bodyWith(...pairs)}a0f5f6`);
export const bodyOf = (...pairs) => withBody(...pairs).body;

/** Every transaction of the corpus: those that came alone, and those of its blocks and its chain file. */
export function corpusTransactions() {
  const blocks = corpusFiles('cardano/block').map((file) => decodeBlock(corpusText(file)));
  for (const chain = new CborReader(corpusBytes('cardano/chunk/01285.chunk')); chain.hasNext();) {
    blocks.push(readBlock(chain));
  }
  return [
    ...corpusFiles('cardano/tx').map((file) => decodeTransaction(corpusText(file))),
    ...blocks.flatMap(({ transactions }) => transactions),
  ];
}
