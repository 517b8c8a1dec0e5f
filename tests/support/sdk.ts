import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const require = createRequire(import.meta.url);

export const { Serialization, Cardano } = require('@cardano-sdk/core');
export const SdkReader = Serialization.CborReader;

/** The module from which all of the SDK's deserializers take their reader, each time that they make one. */
const readerModule = require(join(dirname(require.resolve('@cardano-sdk/core')), 'Serialization/CBOR/CborReader.js'));

/** Runs `call` with another class in place of the SDK's reader. */
export function withReader(Reader, call) {
  readerModule.CborReader = Reader;
  try {
    return call();
  } finally {
    readerModule.CborReader = SdkReader;
  }
}
