// Reads a Byron block's contribution to the next epoch's random seed, which Byron's schema calls `ssc`.
import type { CborCursor } from 'cbor-reader';
import type { ByronCommitment, ByronRandomness, ShareTable, VssCertificate } from '../model/byron';
import { PHASES } from './byron-header';
import { inArray, readEntries, readEnum, readHex, readList, readSet, readUnsigned } from './helpers';

const RULE = 'randomness';

export const readHashes = (cursor: CborCursor, rule: string): string[] => readList(cursor, rule, readHex);

/** Real blocks have `{* holder => shares}`, but the published schema has `[holder, shares]`. Both are accepted. */
const readShareTable = (cursor: CborCursor): ShareTable =>
  cursor.peekKind() === 'array'
    ? inArray(cursor, RULE, () => [[cursor.hex(RULE), readHashes(cursor, RULE)]])
    : readEntries(cursor, RULE, readHex, readHashes);

/**
 * Real blocks have `(VSS key, epoch, signature, key)`, but the published schema has `(VSS key, key, epoch, signature)`.
 * Both are accepted.
 */
function readCertificate(cursor: CborCursor): VssCertificate {
  const vssKey = cursor.hex(RULE);
  const earlyKey = cursor.peekKind() === 'bytes' ? cursor.hex(RULE) : undefined;
  const epoch = readUnsigned(cursor, RULE);
  const signature = cursor.hex(RULE);
  return { vssKey, epoch, publicKey: earlyKey ?? cursor.hex(RULE), signature };
}

// commitment = (key, [shares, [generator, proof, parallel proofs, commitments]], signature)
const readCommitment = (cursor: CborCursor): ByronCommitment => ({
  publicKey: cursor.hex(RULE),
  content: inArray(cursor, RULE, () => ({
    shares: readEntries(cursor, RULE, readHex, readHashes),
    proof: inArray(cursor, RULE, () => ({
      generator: cursor.hex(RULE),
      proof: cursor.hex(RULE),
      parallelProofs: cursor.hex(RULE),
      commitments: readHashes(cursor, RULE),
    })),
  })),
  signature: cursor.hex(RULE),
});

// randomness = (phase, ? what that phase has, certificates)
// prettier-ignore
export function readRandomness(cursor: CborCursor): ByronRandomness {
  const each = <T>(read: (cursor: CborCursor) => T): T[] => readSet(cursor, RULE, () => inArray(cursor, RULE, read));
  const kind = readEnum(cursor, RULE, PHASES);
  switch (kind) {
    case 'commitments': return { kind, commitments: each(readCommitment), certificates: each(readCertificate) };
    case 'openings': return {
      kind, openings: readEntries(cursor, RULE, readHex, readHex), certificates: each(readCertificate),
    };
    case 'shares': return {
      kind, shares: readEntries(cursor, RULE, readHex, readShareTable), certificates: each(readCertificate),
    };
    case 'certificates': return { kind, certificates: each(readCertificate) };
  }
}
