import type { CborCursor } from 'cbor-reader';
import type { Certificate, Drep, InstantRewards, PoolRegistration, Relay } from '../model/certificate';
import type { Anchor, Credential } from '../model/common';
import { readAnchor, readCredential, readRatio } from './common';
import {
  inArray,
  orNull,
  readAlternative,
  readCount,
  readEntries,
  readEnum,
  readHex,
  readInteger,
  readList,
  readSet,
  readUnsigned,
} from './helpers';
import { lastOfEach } from './duplicates';

const RULE = 'certificate';

const DREPS = ['key', 'script', 'alwaysAbstain', 'alwaysNoConfidence'] as const;
const RELAYS = ['address', 'host', 'service'] as const;
const POTS = ['reserves', 'treasury'] as const;

// drep = (0, key hash) // (1, script hash) // (2) // (3)
function readDrep(cursor: CborCursor): Drep {
  const kind = readEnum(cursor, 'drep', DREPS);
  return kind === 'key' || kind === 'script' ? { kind, hash: cursor.hex('drep') } : { kind };
}

// relay = (0, port / nil, ipv4 / nil, ipv6 / nil) // (1, port / nil, name) // (2, name)
function readRelay(cursor: CborCursor): Relay {
  const kind = readEnum(cursor, 'relay', RELAYS);
  if (kind === 'service') return { kind, name: cursor.text('relay') };
  const port = orNull(cursor, 'relay', readCount);
  if (kind === 'host') return { kind, port, name: cursor.text('relay') };
  return { kind, port, ipv4: orNull(cursor, 'relay', readHex), ipv6: orNull(cursor, 'relay', readHex) };
}

const readBlsKey = (cursor: CborCursor): PoolRegistration['blsKey'] =>
  inArray(cursor, RULE, () => ({ publicKey: cursor.hex(RULE), proof: cursor.hex(RULE) }));

const readPool = (cursor: CborCursor): PoolRegistration => ({
  kind: 'poolRegistration',
  pool: cursor.hex(RULE),
  vrfKeyHash: cursor.hex(RULE),
  ...(['array', 'null'].includes(cursor.peekKind()) && { blsKey: orNull(cursor, RULE, readBlsKey) }),
  pledge: readUnsigned(cursor, RULE),
  cost: readUnsigned(cursor, RULE),
  margin: readRatio(cursor),
  rewardAddress: cursor.hex(RULE),
  owners: readSet(cursor, 'owners', readHex),
  relays: readList(cursor, 'relays', () => inArray(cursor, 'relay', readRelay)),
  metadata: orNull(cursor, RULE, readAnchor),
});

const readRewards = (cursor: CborCursor): [Credential, bigint][] =>
  lastOfEach(readEntries(cursor, RULE, readCredential, readInteger), ([{ kind, hash }]) => kind + hash);

// transfer = (pot, {* credential => reward} / coin)
const readTransfer = (cursor: CborCursor): InstantRewards => ({
  from: readEnum(cursor, 'pot', POTS),
  to: cursor.peekKind() === 'map' ? readRewards(cursor) : readUnsigned(cursor, RULE),
});

// prettier-ignore
function readKnown(cursor: CborCursor, number: number): Certificate | undefined {
  const credential = (): Credential => readCredential(cursor);
  const hash = (): string => cursor.hex(RULE);
  const uint = (): bigint => readUnsigned(cursor, RULE);
  const drep = (): Drep => inArray(cursor, 'drep', readDrep);
  const anchor = (): Anchor | null => orNull(cursor, RULE, readAnchor);
  switch (number) {
    case 0: return { kind: 'stakeRegistration', credential: credential() };
    case 1: return { kind: 'stakeDeregistration', credential: credential() };
    case 2: return { kind: 'stakeDelegation', credential: credential(), pool: hash() };
    case 3: return readPool(cursor);
    case 4: return { kind: 'poolRetirement', pool: hash(), epoch: uint() };
    case 5: return { kind: 'genesisDelegation', genesisKeyHash: hash(), delegateKeyHash: hash(), vrfKeyHash: hash() };
    case 6: return { kind: 'instantRewards', transfer: inArray(cursor, RULE, readTransfer) };
    case 7: return { kind: 'registration', credential: credential(), deposit: uint() };
    case 8: return { kind: 'deregistration', credential: credential(), deposit: uint() };
    case 9: return { kind: 'voteDelegation', credential: credential(), drep: drep() };
    case 10: return { kind: 'stakeAndVoteDelegation', credential: credential(), pool: hash(), drep: drep() };
    case 11: return { kind: 'registrationAndStakeDelegation', credential: credential(), pool: hash(), deposit: uint() };
    case 12: return { kind: 'registrationAndVoteDelegation', credential: credential(), drep: drep(), deposit: uint() };
    case 13: return {
      kind: 'registrationAndStakeAndVoteDelegation',
      credential: credential(), pool: hash(), drep: drep(), deposit: uint(),
    };
    case 14: return { kind: 'committeeAuthorization', cold: credential(), hot: credential() };
    case 15: return { kind: 'committeeResignation', cold: credential(), anchor: anchor() };
    case 16: return { kind: 'drepRegistration', credential: credential(), deposit: uint(), anchor: anchor() };
    case 17: return { kind: 'drepDeregistration', credential: credential(), deposit: uint() };
    case 18: return { kind: 'drepUpdate', credential: credential(), anchor: anchor() };
    default: return undefined;
  }
}

export const readCertificate = (cursor: CborCursor): Certificate => readAlternative(cursor, RULE, readKnown);
