// The folders of frozen modules. Each is named by the commit that it was made from, and never changes.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { inspect } from 'node:util';
import ts from 'typescript';
import { run } from '../support/generated';
import { outcome } from '../support/helpers';
import { CASES, CONVERTERS, generateCase } from './cases';
import { requireBuild } from '../support/build';

export const FOLDER = 'tests/released';

export const RELEASES = readdirSync(FOLDER).filter((name) => /^[\da-f]{7}$/.test(name));

export const sourceIn = (folder, name) => readFileSync(`${FOLDER}/${folder}/${name}.ts`, 'utf8');

/** The texts that some folders have of a module. */
export const sourcesOf = (name, folders) =>
  folders.filter((folder) => existsSync(`${FOLDER}/${folder}/${name}.ts`)).map((folder) => sourceIn(folder, name));

/** The name and text of each of today's modules that no release has frozen. */
export const unpinnedModules = () =>
  Object.keys(CASES)
    .map((name) => [name, generateCase(name)])
    .filter(([name, source]) => !sourcesOf(name, RELEASES).includes(source));

/** What a release noted of itself: the `members` that its generator could call, and each module's `results`. */
export const recordOf = (release) => JSON.parse(readFileSync(`${FOLDER}/${release}/record.json`, 'utf8'));

export const load = (source) => run(source, { '../converters.js': CONVERTERS.exports });

export const shown = (value) => inspect(value, { depth: null, breakLength: Infinity, compact: true });

export const resultOf = (decode, input) => shown(outcome(() => decode(input)));

/** By function and by input, what a module gives. */
export function resultsOf(module, inputs) {
  const resultsOfOne = ([name, { good, bad }]) => [
    name,
    Object.fromEntries([...good, ...bad].map((input) => [input, resultOf(module[name], input)])),
  ];
  return Object.fromEntries(Object.entries(inputs).map(resultsOfOne));
}

/** The public members of what generated code runs on, as the built package declares them. */
export function runtimeMembers() {
  requireBuild();
  const file = ts.createSourceFile('index.d.ts', readFileSync('dist/index.d.cts', 'utf8'), ts.ScriptTarget.ES2022);
  const members = file.statements
    .filter(({ name, members }) => members && /^(Cbor)?Cursor(?!Manner)|^CborHeldPair/.test(name.text))
    .flatMap(({ members }) => members.flatMap(({ name }) => name?.text ?? []));
  return [...new Set(members)].sort();
}

/** Those of some members that none of some sources uses. */
export const unusedOf = (members, sources) =>
  members.filter((member) => !sources.some((source) => new RegExp(`\\.${member}\\b`).test(source)));
