#!/usr/bin/env node
import { createRequire } from 'node:module';
import { run } from './run';

const { version } = createRequire(import.meta.url)('cbor-reader/package.json') as { version: string };
const { stdin, stdout, stderr, env } = process;

// `run` hears of a failed write from its callback. Without a listener, Node would also print a stack trace.
for (const sink of [stdout, stderr]) sink.on('error', () => undefined);

process.exitCode = await run(process.argv.slice(2), { stdin, stdout, stderr, env, version });
