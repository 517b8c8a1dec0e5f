import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';

/** What a program prints. If it fails, so does the test, with all that it said. */
export function output(cwd, program, ...args) {
  const { status, stdout, stderr, error } = spawnSync(program, args, { cwd, encoding: 'utf8' });
  if (status !== 0) throw new Error(`${program} ${args.join(' ')} failed: ${error ?? ''}\n${stdout}\n${stderr}`);
  return stdout;
}

export const TSC = resolve('node_modules/typescript/bin/tsc');
