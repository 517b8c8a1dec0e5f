// The result of `compile` in both front ends. This file imports the library by its package name, so that a program has
// only one copy of each class.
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

/**
 * The deserializer that `compile` builds for one rule. Its functions can be called without `this`, and they throw the
 * same errors as the functions of a generated module.
 */
export interface CborCompiled {
  /** Decodes a whole input, which must be exactly one item. If the rule is a group, the input is a CBOR sequence. */
  decode(data: CborInput, options?: CborReaderOptions): unknown;
  /** Reads the rule's value at the reader's position, and moves the reader past it. */
  read(reader: CborReader): unknown;
}

/** Evaluates a generated script with the library's runtime classes, and returns its deserializer. */
export const compiled = (script: Script): CborCompiled =>
  link(script, { CborChecks, CborCursor, CborForms, CborPlutus, toHex });
