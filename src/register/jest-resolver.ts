import { join } from 'node:path';
import { redirect } from './redirect';

interface Options {
  readonly basedir: string;
  defaultResolver(request: string, options: Options): string;
}

/** For Jest's option `resolver`: the Cardano SDK reads with our class. Throws what Jest's own resolver does. */
export function sync(request: string, options: Options): string {
  // Jest names the importer's folder only.
  return redirect(request, join(options.basedir, 'index.js')) ?? options.defaultResolver(request, options);
}
