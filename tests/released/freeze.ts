// `npm run freeze`: pins what the generator of the last commit makes, and what that gives.
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { output } from '../support/programs';
import { CASES } from './cases';
import { FOLDER, load, resultsOf, runtimeMembers, unpinnedModules } from './releases';

const git = (...args) => output('.', 'git', ...args).trim();
const folder = `${FOLDER}/${git('rev-parse', 'HEAD').slice(0, 7)}`;
if (git('status', '--porcelain', 'src')) throw new Error('src/ has changes that are not committed');
if (existsSync(folder)) throw new Error(`${folder} is frozen already`);

mkdirSync(folder);
const results = {};
for (const [name, source] of unpinnedModules()) {
  writeFileSync(`${folder}/${name}.ts`, source);
  results[name] = resultsOf(load(source), CASES[name].inputs);
}
writeFileSync(`${folder}/record.json`, `${JSON.stringify({ members: runtimeMembers(), results }, null, 2)}\n`);
rmSync(`${FOLDER}/golden`, { recursive: true, force: true });
console.log(`Wrote ${folder}. Commit it.`);
