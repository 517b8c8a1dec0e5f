// What both front ends' `compile` give. It takes the library by its name, so that there is one copy of each class.
import {
  CborChecks,
  CborCursor,
  CborForms,
  type CborInput,
  CborPlutus,
  type CborReader,
  type CborReaderOptions,
  toHex,
} from 'cbor-reader';
import type { Script } from './emit/emit';
import { link } from './link';

/** The deserializer of one rule. Its functions need no `this`, and throw as the generated ones do. */
export interface CborCompiled {
  /** The value of an input that is exactly one item, or for a group a sequence. */
  decode(data: CborInput, options?: CborReaderOptions): unknown;
  /** The value of what is next in a reader. */
  read(reader: CborReader): unknown;
}

export const compiled = (script: Script): CborCompiled =>
  link(script, { CborChecks, CborCursor, CborForms, CborPlutus, toHex });
