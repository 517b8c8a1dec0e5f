// `npm run golden`: writes those of today's modules that no release has frozen.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { FOLDER, unpinnedModules } from './releases';

rmSync(`${FOLDER}/golden`, { recursive: true, force: true });
for (const [name, source] of unpinnedModules()) {
  mkdirSync(`${FOLDER}/golden`, { recursive: true });
  writeFileSync(`${FOLDER}/golden/${name}.ts`, source);
}
