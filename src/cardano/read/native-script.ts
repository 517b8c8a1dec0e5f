import type { CborCursor } from 'cbor-reader';
import type { NativeScript } from '../model/common';
import { readCredential } from './common';
import { readUnsigned } from './helpers';
import { Branch, readTree } from './tree';

const RULE = 'native script';

/** Reads a script's own fields. Any nested scripts come after them, and are left to the caller. */
// prettier-ignore
function readStart(cursor: CborCursor): NativeScript {
  switch (cursor.number(RULE, 0, 6)) {
    case 0: return { kind: 'signature', keyHash: cursor.hex(RULE) };
    case 1: return { kind: 'all', scripts: [] };
    case 2: return { kind: 'oneOf', scripts: [] };
    case 3: return { kind: 'atLeast', required: cursor.bigint(RULE), scripts: [] };
    case 4: return { kind: 'validFrom', slot: readUnsigned(cursor, RULE) };
    case 5: return { kind: 'timeToLive', slot: readUnsigned(cursor, RULE) };
    default: return { kind: 'guard', credential: readCredential(cursor) };
  }
}

function readNode(cursor: CborCursor): NativeScript | Branch<NativeScript> {
  const outer = cursor.startArray(RULE);
  const script = readStart(cursor);
  if (!('scripts' in script)) {
    cursor.endArray(RULE, outer);
    return script;
  }
  return new Branch<NativeScript>(cursor, RULE, false, (scripts) => {
    cursor.endArray(RULE, outer);
    script.scripts = scripts;
    return script;
  });
}

export const readNativeScript = (cursor: CborCursor): NativeScript => readTree(cursor, RULE, readNode);
