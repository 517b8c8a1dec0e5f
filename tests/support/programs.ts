import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';

/** What a program prints. If it fails, so does the test, with all that it said. */
export function output(cwd, program, ...args) {
  const env = { ...process.env, DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' };
  const { status, stdout, stderr, error } = spawnSync(program, args, { cwd, env, encoding: 'utf8' });
  if (status !== 0) throw new Error(`${program} ${args.join(' ')} failed: ${error ?? ''}\n${stdout}\n${stderr}`);
  return stdout;
}

export const TSC = resolve('node_modules/typescript/bin/tsc');
