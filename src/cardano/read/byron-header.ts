import type { CborCursor } from 'cbor-reader';
import type {
  BoundaryHeader,
  ByronGrant,
  ByronHeader,
  ByronPayloads,
  ByronSoftware,
  ByronVersion,
} from '../model/byron';
import { inArray, readCount, readEnum, readUnsigned } from './helpers';

const RULE = "Byron's header";

/**
 * An epoch has ten times as many slots as the security parameter, which a block does not state. This is the value for
 * mainnet and preprod.
 */
const SLOTS_PER_EPOCH = 21_600n;

/** The phases of the protocol that generates an epoch's random seed, indexed by their numbers. */
export const PHASES = ['commitments', 'openings', 'shares', 'certificates'] as const;

const SIGNATURES = ['direct', 'light', 'heavy'] as const;

export const readVersion = (cursor: CborCursor): ByronVersion =>
  inArray(cursor, 'version', (_, rule) => ({
    major: readCount(cursor, rule),
    minor: readCount(cursor, rule),
    alternative: readCount(cursor, rule),
  }));

export const readSoftware = (cursor: CborCursor): ByronSoftware =>
  inArray(cursor, 'software', () => ({ name: cursor.text('software'), version: readUnsigned(cursor, 'software') }));

const readGrant = (cursor: CborCursor): ByronGrant => ({
  issuerKey: cursor.hex('delegation'),
  delegateKey: cursor.hex('delegation'),
  signature: cursor.hex('delegation'),
});

// delegation = [epoch, grant]
export const readDelegation = (cursor: CborCursor): ByronPayloads['delegations'][number] =>
  inArray(cursor, 'delegation', () => ({ epoch: readUnsigned(cursor, 'delegation'), ...readGrant(cursor) }));

// light delegation = [[first epoch, last epoch], grant]
const readLightDelegation = (cursor: CborCursor): ByronGrant & { epochs: { first: bigint; last: bigint } } =>
  inArray(cursor, RULE, () => ({
    epochs: inArray(cursor, RULE, () => ({ first: readUnsigned(cursor, RULE), last: readUnsigned(cursor, RULE) })),
    ...readGrant(cursor),
  }));

// signature = (0, signature) // (1, [light delegation, signature]) // (2, [delegation, signature])
function readSignature(cursor: CborCursor): ByronHeader['signature'] {
  const kind = readEnum(cursor, RULE, SIGNATURES);
  if (kind === 'direct') return { kind, signature: cursor.hex(RULE) };
  const proxy = <T>(read: (cursor: CborCursor) => T): { delegation: T; signature: string } =>
    inArray(cursor, RULE, () => ({ delegation: read(cursor), signature: cursor.hex(RULE) }));
  return kind === 'light' ? { kind, proxy: proxy(readLightDelegation) } : { kind, proxy: proxy(readDelegation) };
}

// randomness = (phase, * hash)
function readRandomnessProof(cursor: CborCursor): ByronHeader['proofs']['randomness'] {
  const phase = readEnum(cursor, RULE, PHASES);
  const hashes: string[] = [];
  while (cursor.hasMore(hashes.length)) hashes.push(cursor.hex(RULE));
  return { phase, hashes };
}

const readProofs = (cursor: CborCursor): ByronHeader['proofs'] => ({
  transactions: inArray(cursor, RULE, () => ({
    count: readUnsigned(cursor, RULE),
    bodiesRoot: cursor.hex(RULE),
    witnessesHash: cursor.hex(RULE),
  })),
  randomness: inArray(cursor, RULE, readRandomnessProof),
  delegations: cursor.hex(RULE),
  updates: cursor.hex(RULE),
});

// header = [magic, previous hash, proofs, [[epoch, slot], issuer, [height], signature],
// [version, software, attributes, hash]]
export function readByronHeader(cursor: CborCursor): ByronHeader {
  const start = cursor.offset;
  const outer = cursor.startArray(RULE);
  const first = {
    protocolMagic: readUnsigned(cursor, RULE),
    previousHash: cursor.hex(RULE),
    proofs: inArray(cursor, RULE, readProofs),
  };
  const consensus = cursor.startArray(RULE);
  const time = inArray(cursor, RULE, () => ({
    epoch: readUnsigned(cursor, RULE),
    slotInEpoch: readUnsigned(cursor, RULE),
  }));
  const issuerKey = cursor.hex(RULE);
  const number = inArray(cursor, RULE, readUnsigned);
  const signature = inArray(cursor, RULE, readSignature);
  cursor.endArray(RULE, consensus);
  const extra = inArray(cursor, RULE, () => ({
    protocolVersion: readVersion(cursor),
    software: readSoftware(cursor),
    attributes: cursor.skip(RULE),
    extraHash: cursor.hex(RULE),
  }));
  cursor.endArray(RULE, outer);
  const slot = time.epoch * SLOTS_PER_EPOCH + time.slotInEpoch;
  return {
    kind: 'byron',
    bytes: cursor.bytesSince(start),
    number,
    slot,
    ...time,
    ...first,
    issuerKey,
    signature,
    ...extra,
  };
}

// boundary header = [magic, previous hash, body hash, [epoch, [height]], [attributes]]
export function readBoundaryHeader(cursor: CborCursor): BoundaryHeader {
  const start = cursor.offset;
  const outer = cursor.startArray(RULE);
  const first = {
    protocolMagic: readUnsigned(cursor, RULE),
    previousHash: cursor.hex(RULE),
    bodyHash: cursor.hex(RULE),
  };
  const [epoch, number] = inArray(cursor, RULE, () => [
    readUnsigned(cursor, RULE),
    inArray(cursor, RULE, readUnsigned),
  ]);
  const attributes = inArray(cursor, RULE, () => cursor.skip(RULE));
  cursor.endArray(RULE, outer);
  return {
    kind: 'boundary',
    bytes: cursor.bytesSince(start),
    number,
    slot: epoch * SLOTS_PER_EPOCH,
    epoch,
    ...first,
    attributes,
  };
}

/** A boundary block's header has a hash as its third item, where any other Byron header has an array of proofs. */
export function isAtBoundaryHeader(cursor: CborCursor): boolean {
  const header = cursor.inside();
  for (let i = 0; i < 2 && header.hasNext(); i++) header.skip('header');
  return header.peekKind() === 'bytes';
}
