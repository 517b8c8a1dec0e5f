// `--out` and `--verify`: writes a generated module to a file, or compares it with that file.
import {
  chmodSync,
  existsSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { quote } from '../core/bytes/quote';
import { fileError } from './input';
import { CommandError, Status } from './status';

/**
 * Writes a file atomically, by renaming a temporary file beside it. If the file exists, its permissions are kept, and a
 * symbolic link is followed and not replaced.
 */
export function writeWhole(file: string, text: string): void {
  const old = existsSync(file) ? statSync(file) : undefined;
  if (old && !old.isFile()) {
    throw new CommandError(Status.UsageError, `cannot write ${quote(file)}: it is not a regular file`);
  }
  const target = old ? realpathSync(file) : file;
  const temporary = `${target}.${process.pid}.tmp`;
  try {
    writeFileSync(temporary, text);
    if (old) chmodSync(temporary, old.mode);
    renameSync(temporary, target);
  } catch (error) {
    if (existsSync(temporary)) rmSync(temporary);
    throw fileError('write', file, error);
  }
}

/** Throws unless the file contains exactly `text`, ignoring the style of its line breaks. */
export function verify(file: string, text: string): void {
  const stale = (how: string): CommandError =>
    new CommandError(Status.Different, `${quote(file)} ${how}; run this without --verify to write it`);
  if (!existsSync(file)) throw stale('is missing');
  let lines: string[];
  try {
    lines = readFileSync(file, 'utf8').split(/\r\n?|\n/);
  } catch (error) {
    throw fileError('read', file, error);
  }
  const wanted = text.split('\n');
  const first = [...wanted, undefined].findIndex((line, i) => line !== lines[i]);
  if (first >= 0) throw stale(`is not what would be generated, from line ${first + 1}`);
}

/** Throws if `file` is the same file as one of `others`, the schema files. */
export function rejectOverwriting(file: string, others: readonly string[]): void {
  if (existsSync(file) && others.some((other) => existsSync(other) && realpathSync(other) === realpathSync(file))) {
    throw new CommandError(Status.UsageError, `--out would replace the schema ${quote(file)}`);
  }
}
