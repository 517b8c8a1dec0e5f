import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

/** Public data that is not part of the repository: see docs/testing.md. */
export const CORPUS = resolve(process.env.CBOR_CORPUS ?? '../shared/corpus');

/** `.ci/run` and no-skips.cjs know these tests by this title. */
const onTheCorpus = (define) => (existsSync(CORPUS) ? describe : describe.skip)('on the corpus', () => void define());

/** A test that is reported as skipped where the corpus is absent. */
export const corpusTest = (...args) => onTheCorpus(() => test(...args));
corpusTest.each =
  (table) =>
  (...args) =>
    onTheCorpus(() => test.each(table)(...args));

export const corpusPath = (path) => join(CORPUS, path);
export const corpusBytes = (path) => new Uint8Array(readFileSync(corpusPath(path)));
export const corpusText = (path) => readFileSync(corpusPath(path), 'utf8').trim();
export const corpusJson = (path) => JSON.parse(corpusText(path));

export function corpusFiles(folder, suffix = '') {
  return readdirSync(corpusPath(folder))
    .filter((name) => name.endsWith(suffix))
    .map((name) => `${folder}/${name}`);
}

/** The blocks of the atproto CAR file, as `{ cid, bytes }`. */
export async function carBlocks() {
  const { CarBufferReader } = await import('@ipld/car/buffer-reader');
  return CarBufferReader.fromBytes(corpusBytes('atproto/fakermaker.repo.car')).blocks();
}
