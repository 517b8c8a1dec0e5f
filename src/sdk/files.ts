import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/**
 * Returns the text of a file, or an empty string if it does not exist. Any other error is thrown, such as Deno's for a
 * missing permission.
 */
export function readText(...path: string[]): string {
  try {
    return readFileSync(join(...path), 'utf8');
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code!)) return '';
    throw error;
  }
}
