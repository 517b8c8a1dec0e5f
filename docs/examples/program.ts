// What the examples share as programs. None of it is about CBOR.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

/** A file's bytes, or its hex if it is text: bare hex, or a `cardano-cli` envelope. */
export function readHexOrRaw(file: string): Uint8Array | string {
  const bytes = readFileSync(file);
  const isUtf16 = bytes[0] === 0xff && bytes[1] === 0xfe;
  const text = new TextDecoder(isUtf16 ? 'utf-16le' : 'utf-8').decode(bytes).trim();
  if (text.startsWith('{')) return (JSON.parse(text) as { cborHex: string }).cborHex;
  return /^\w/.test(text) ? text : bytes;
}

/** Calls `main` with the file argument if the module at `url` is the program being run, and reports its error. */
export async function runAsProgram(url: string, main: (file?: string) => void | Promise<void>): Promise<void> {
  const [, script, file] = process.argv;
  if (script === undefined || pathToFileURL(script).href !== url) return;
  try {
    // npm runs scripts in the package's folder, and keeps the user's own in INIT_CWD.
    await main(file && resolve(process.env.INIT_CWD ?? '', file));
  } catch (error) {
    console.error(`error: ${(error as Error).message}`);
    process.exitCode = 1;
  }
}
