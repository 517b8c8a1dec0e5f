#!/usr/bin/env node
import { writeSync } from 'node:fs';
import { createRequire } from 'node:module';
import { isatty } from 'node:tty';
import type { Sink } from './output';
import { run } from './run';

const { version } = createRequire(import.meta.url)('cbor-reader/package.json') as { version: string };
const { stdin, stderr, env } = process;

const STDOUT = 1;
const NEVER_SET = new Int32Array(new SharedArrayBuffer(4));

/** Waits for a slow reader. `process.stdout` would queue all the text of an item, which is printed with no pause. */
const blocking: Sink = {
  write(text, done) {
    for (let bytes = Buffer.from(text); bytes.length > 0;) {
      try {
        bytes = bytes.subarray(writeSync(STDOUT, bytes));
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return done?.(error as Error);
        Atomics.wait(NEVER_SET, 0, 0, 1);
      }
    }
    done?.();
  },
};

// `run` hears of a failed write from its callback. Without a listener, Node would also print a stack trace.
const stdout = isatty(STDOUT) ? process.stdout.on('error', () => undefined) : blocking;
stderr.on('error', () => undefined);

process.exitCode = await run(process.argv.slice(2), { stdin, stdout, stderr, env, version });
