// A loader in webpack's style, which is all that Turbopack can be extended with. It cannot redirect an import, so the
// SDK's file stays where it is, and passes on the exports of ours.
import { dirname, relative, sep } from 'node:path';
import { redirect } from './redirect';

export default function load(this: { resourcePath: string }, source: string): string {
  const file = this.resourcePath;
  const standIn = redirect(`./${relative(dirname(file), file)}`, file);
  if (standIn === undefined) return source;
  const request = JSON.stringify(`./${relative(dirname(file), standIn).replaceAll(sep, '/')}`);
  return standIn.endsWith('.cjs') ? `module.exports = require(${request});` : `export * from ${request};`;
}
