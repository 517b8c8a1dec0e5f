#!/usr/bin/env node
import { writeSync } from 'node:fs';
import { createRequire } from 'node:module';
import { isatty } from 'node:tty';
import type { Sink } from './output';
import { run } from './run';
import { Terminal } from './terminal';

const { version } = createRequire(import.meta.url)('cbor-reader/package.json') as { version: string };
const { stderr, env } = process;

const STDIN = 0;
const STDOUT = 1;

/** Nothing ever writes to this, so `Atomics.wait` on it sleeps for its whole timeout. */
const NEVER_SET = new Int32Array(new SharedArrayBuffer(4));

/**
 * Returns a sink that blocks until a slow consumer has accepted the text. An item is printed without yielding to the
 * event loop, so `process.stdout` would queue all of its text in memory.
 */
function blockingSink(descriptor: number): Sink {
  return {
    write(text, done) {
      for (let bytes = Buffer.from(text); bytes.length > 0;) {
        try {
          bytes = bytes.subarray(writeSync(descriptor, bytes));
        } catch (error) {
          if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return done?.(error as Error);
          Atomics.wait(NEVER_SET, 0, 0, 1);
        }
      }
      done?.();
    },
  };
}

/**
 * Returns a sink that writes to the terminal on standard input, if the user is typing at it. Such a terminal is open
 * for writing too. A device that was redirected with `<`, such as a serial port, is not, and its bytes are not keys.
 */
function echoSink(): Sink | undefined {
  if (process.platform === 'win32') return undefined;
  try {
    writeSync(STDIN, '');
    return blockingSink(STDIN);
  } catch {
    return undefined;
  }
}

const stdin = process.stdin.isTTY ? new Terminal(process.stdin, stderr, echoSink()) : process.stdin;

// `run` learns of a failed write from its callback. Without a listener, Node would also print a stack trace.
const stdout = isatty(STDOUT) ? process.stdout.on('error', () => undefined) : blockingSink(STDOUT);
stderr.on('error', () => undefined);

process.exitCode = await run(process.argv.slice(2), { stdin, stdout, stderr, env, version });
