import type { CborCursor } from 'cbor-reader';
import type { NativeScript } from '../model/common';
import { readCredential } from './common';
import { readUnsigned } from './parts';
import { Branch, readTree } from './tree';

const RULE = 'native script';

// prettier-ignore
function readNode(cursor: CborCursor): NativeScript | Branch<NativeScript> {
  const outer = cursor.startArray(RULE);
  const end = (script: NativeScript): NativeScript => {
    cursor.endArray(RULE, outer);
    return script;
  };
  const branch = (start: { kind: 'all' | 'oneOf' } | { kind: 'atLeast'; required: bigint }): Branch<NativeScript> =>
    new Branch(cursor, RULE, false, (scripts) => end(Object.assign(start, { scripts })));
  switch (cursor.number(RULE, 0, 6)) {
    case 0: return end({ kind: 'signature', keyHash: cursor.hex(RULE) });
    case 1: return branch({ kind: 'all' });
    case 2: return branch({ kind: 'oneOf' });
    case 3: return branch({ kind: 'atLeast', required: cursor.bigint(RULE) });
    case 4: return end({ kind: 'validFrom', slot: readUnsigned(cursor, RULE) });
    case 5: return end({ kind: 'timeToLive', slot: readUnsigned(cursor, RULE) });
    default: return end({ kind: 'guard', credential: readCredential(cursor) });
  }
}

export const readNativeScript = (cursor: CborCursor): NativeScript => readTree(cursor, RULE, readNode);
