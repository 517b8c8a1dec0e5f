// Reads scripts in each of the forms that the ledger and its tools use.
import { type CborCursor, CborException, CborReader, CborReaderState } from 'cbor-reader';
import type { Script } from '../model/transaction';
import { readNativeScript } from './native-script';
import { embedded, inArray, maybeEmbedded, readContent, readEnum } from './helpers';

/** The index of a kind is its language number, which is also the first byte that a script's hash covers. */
export const SCRIPT_KINDS = ['native', 'plutusV1', 'plutusV2', 'plutusV3', 'plutusV4'] as const;

const RULE = 'script';

/**
 * Reads a script inside a transaction. The content of a native script is not validated, so that a later era's native
 * script does not make the whole transaction unreadable.
 */
export function readScript(cursor: CborCursor, kind: Script['kind']): Script {
  if (kind !== 'native') return { kind, bytes: readContent(cursor, RULE) };
  if (cursor.peekKind() !== 'array') throw cursor.mismatch(RULE, 'an array');
  return { kind, bytes: cursor.skip(RULE) };
}

// reference script = #6.24(bytes .cbor [language, script])
export const readReferenceScript = (outer: CborCursor): Script =>
  embedded(outer, RULE, (cursor) =>
    inArray(cursor, RULE, () => readScript(cursor, readEnum(cursor, RULE, SCRIPT_KINDS))),
  );

/** Reads a native script and validates its content, since any other array would get a hash that means nothing. */
function readValidNativeScript(cursor: CborCursor): Script {
  const start = cursor.offset;
  readNativeScript(cursor);
  return { kind: 'native', bytes: cursor.bytesSince(start) };
}

function readLanguageAndScript(cursor: CborCursor, expected: Script['kind'] | undefined): Script {
  const start = cursor.offset;
  const kind = readEnum(cursor, RULE, SCRIPT_KINDS);
  if (expected && kind !== expected) {
    throw cursor.mismatch(RULE, `the language number of ${expected}, and not of ${kind}`, start);
  }
  return kind === 'native' ? readValidNativeScript(cursor) : readScript(cursor, kind);
}

/** Reads `[language, script]`, bare or in tag 24. If `expected` is given, any other language is rejected. */
export const readTaggedScript = (outer: CborCursor, expected?: Script['kind']): Script =>
  maybeEmbedded(outer, RULE, (cursor) => inArray(cursor, RULE, () => readLanguageAndScript(cursor, expected)));

/**
 * Whether the next item is `[language, script]` and not a native script, which also starts with a number. In a native
 * script, only 0 is followed by a byte string. In `[language, script]`, 0 is followed by an array and every other
 * number by a byte string.
 */
function isAtLanguageAndScript(cursor: CborCursor): boolean {
  if (cursor.peekKind() !== 'array') return false;
  const items = cursor.inside();
  if (items.peekKind() !== 'int') return false;
  const secondKind = items.bigint(RULE) === 0n ? 'array' : 'bytes';
  return items.peekKind() === secondKind;
}

function startsWithByteString(bytes: Uint8Array): boolean {
  try {
    const reader = new CborReader(bytes);
    if (reader.peekState() !== CborReaderState.ByteString) return false;
    reader.skipValue();
    return true;
  } catch (error) {
    if (error instanceof CborException) return false;
    throw error;
  }
}

/**
 * A Plutus script's hash covers its program inside exactly one byte string, and a file has either one or two. As in
 * cardano-api, the outer one is removed only if its content also starts with a complete byte string.
 */
function readPlutusFile(cursor: CborCursor, kind: Script['kind']): Script {
  const start = cursor.offset;
  const content = readContent(cursor, RULE);
  return { kind, bytes: startsWithByteString(content) ? content : cursor.bytesSince(start) };
}

/**
 * Reads a script of a known kind as a file holds it: a Plutus program in one byte string or two, or a native script by
 * itself. It also accepts what `readTaggedScript` does, if the language agrees with `kind`.
 */
export function readScriptFile(cursor: CborCursor, kind: Script['kind']): Script {
  if (cursor.peekKind() === 'tag' || isAtLanguageAndScript(cursor)) return readTaggedScript(cursor, kind);
  return kind === 'native' ? readValidNativeScript(cursor) : readPlutusFile(cursor, kind);
}
