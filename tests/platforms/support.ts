// The package as users get it, installed outside the checkout.
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { output } from '../support/programs';
import { requireBuild } from '../support/build';

export const TOOLS = resolve('tests/platforms/tools');
export const tool = (name) => join(TOOLS, 'node_modules/.bin', name);

/** A folder that is removed after the file's tests. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'cbor-platforms-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  return folder;
}

export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
}

/** Makes a project with nothing but what `specifier` names. */
export function install(project, specifier) {
  writeFiles(project, { 'package.json': '{ "private": true }' });
  output(project, 'npm', 'install', specifier);
  return project;
}

/** Makes a project with the tarball of the build that is in dist/. */
export function installTarball(project) {
  mkdirSync(project, { recursive: true });
  requireBuild();
  output('.', 'npm', 'pack', '--ignore-scripts', '--pack-destination', project);
  return install(
    project,
    join(
      project,
      readdirSync(project).find((name) => name.endsWith('.tgz')),
    ),
  );
}
