import { Readable } from 'node:stream';
import { run } from '../../src/cli/run';

/** Runs the command in this process. `stdin` is its bytes, or their pieces. */
export async function command(args, { stdin = [], terminal = false, env = {}, stdout = undefined } = {}) {
  const written = { stdout: '', stderr: '' };
  const sink = (name) => ({
    isTTY: terminal,
    write(text, done) {
      written[name] += text;
      done?.();
    },
  });
  const isWhole = typeof stdin === 'string' || stdin instanceof Uint8Array;
  const pieces = Readable.from(isWhole ? [Buffer.from(stdin)] : stdin);
  const status = await run(args, {
    stdin: pieces,
    stdout: stdout ?? sink('stdout'),
    stderr: sink('stderr'),
    env,
    version: '1.2.3',
  });
  return { status, ...written };
}
