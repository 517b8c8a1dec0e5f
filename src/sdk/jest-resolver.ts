import { join } from 'node:path';
import { redirect } from './redirect';

interface Options {
  readonly basedir: string;
  defaultResolver(request: string, options: Options): string;
}

/**
 * A resolver for Jest's `resolver` option that makes the Cardano SDK use this package's `CborReader`. Other requests go
 * to Jest's default resolver, and its errors are thrown unchanged.
 */
export function sync(request: string, options: Options): string {
  // Jest provides only the importer's folder, so a file name is made up for it.
  return redirect(request, join(options.basedir, 'index.js')) ?? options.defaultResolver(request, options);
}
