// `npm run golden`: writes those of today's modules that no release has frozen.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { CASES, generateCase } from './cases';
import { FOLDER, RELEASES, sourcesOf } from './releases';

rmSync(`${FOLDER}/golden`, { recursive: true, force: true });
for (const name of Object.keys(CASES)) {
  const source = generateCase(name);
  if (sourcesOf(name, RELEASES).includes(source)) continue;
  mkdirSync(`${FOLDER}/golden`, { recursive: true });
  writeFileSync(`${FOLDER}/golden/${name}.ts`, source);
}
