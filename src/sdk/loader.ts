// A webpack-style loader, which is the only kind of extension that Turbopack supports. A loader cannot redirect an
// import, so it replaces the source of the SDK's file with a re-export of our module.
import { dirname, relative, sep } from 'node:path';
import { redirect } from './redirect';

export default function load(this: { resourcePath: string }, source: string): string {
  const file = this.resourcePath;
  const replacement = redirect(`./${relative(dirname(file), file)}`, file);
  if (replacement === undefined) return source;
  const request = JSON.stringify(`./${relative(dirname(file), replacement).replaceAll(sep, '/')}`);
  return replacement.endsWith('.cjs') ? `module.exports = require(${request});` : `export * from ${request};`;
}
