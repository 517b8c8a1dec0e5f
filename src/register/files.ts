import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The text of a file, or none if there is no such file. Any other error is thrown, such as Deno's lack of permission. */
export function readText(...path: string[]): string {
  try {
    return readFileSync(join(...path), 'utf8');
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code!)) return '';
    throw error;
  }
}
