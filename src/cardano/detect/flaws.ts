// The ledger's readers accept hashes of any size and fields that they do not know, so a small item is often accepted as
// several different parts of the ledger. These stricter checks tell those parts apart. Each returns the reason why a
// value is not a real instance of its part, or `undefined` if it finds none.
import { CborCursor, CborException, fromHex } from 'cbor-reader';
import type { CursorRule } from '../../toolkit/cursor/cursor';
import { checkAddress } from '../address-parts';
import { HASH_BYTES, ID_BYTES, MAX_NAME_BYTES } from '../arguments';
import type { Certificate } from '../model/certificate';
import type { Anchor, Credential, NativeScript } from '../model/common';
import type { ActionId, GovernanceAction, Proposal, Vote } from '../model/governance';
import type { AuxiliaryData, Input, Output, Script, Utxo, Value, Witnesses } from '../model/transaction';
import { readNativeScript } from '../read/native-script';
import { readContent } from '../read/helpers';
import { readPlutusData } from '../read/plutus-data';

/** The reason why a value is not a real instance of its part, if there is one. */
export type Flaw = string | undefined;

const SIGNATURE_BYTES = 64;

/** Returns the result of calling `read` on an input, or `undefined` if `read` rejects the input. */
export function tryDecode<T>(bytes: Uint8Array, read: CursorRule<T>): T | undefined {
  try {
    return CborCursor.decode(bytes, undefined, read);
  } catch (error) {
    if (error instanceof CborException) return undefined;
    throw error;
  }
}

export function firstFlaw<T>(items: readonly T[], flawOf: (item: T) => Flaw): Flaw {
  for (const item of items) {
    const flaw = flawOf(item);
    if (flaw) return flaw;
  }
  return undefined;
}

const sizeFlaw = (what: string, hex: string | null | undefined, size: number): Flaw =>
  typeof hex === 'string' && hex.length !== 2 * size ? `${what} has ${hex.length / 2} bytes, not ${size}` : undefined;

const hashFlaw = (hash: string | null): Flaw => sizeFlaw('a hash', hash, HASH_BYTES);
const longHashFlaw = (hash: string | undefined): Flaw => sizeFlaw('a hash', hash, ID_BYTES);
const credentialFlaw = ({ hash }: Credential): Flaw => hashFlaw(hash);
const anchorFlaw = (anchor: Anchor | null): Flaw => longHashFlaw(anchor?.hash);

const UNKNOWN_KIND = 'no known era has its kind';

const unknownFieldFlaw = ({ unknown }: Pick<Output, 'unknown'>): Flaw =>
  unknown?.length ? `no known era has the field ${unknown[0][0]}` : undefined;

export function addressFlaw(address: string | Uint8Array): Flaw {
  const bytes = typeof address === 'string' ? fromHex(address) : address;
  if (bytes.length === ID_BYTES) return 'its 32 bytes are an id, not an address';
  try {
    checkAddress(bytes);
    return undefined;
  } catch (error) {
    if (error instanceof RangeError) return error.message;
    throw error;
  }
}

/**
 * Checks a standalone address, which must be valid and have no trailing bytes. If trailing bytes were allowed, many
 * signatures and scripts would be mistaken for addresses.
 */
export function loneAddressFlaw(bytes: Uint8Array): Flaw {
  return addressFlaw(bytes) ?? (endsExactly(bytes) ? undefined : 'there are bytes after the address');
}

function endsExactly(address: Uint8Array): boolean {
  const rest = address.subarray(1 + HASH_BYTES);
  const kind = checkAddress(address);
  if (kind === 'byron') return tryDecode(address, (cursor) => cursor.skip('address')) !== undefined;
  if (kind !== 'pointer') return rest.length === (kind === 'base' ? HASH_BYTES : 0);
  // A pointer is three numbers, and only the last byte of each is below 0x80.
  const isLastOfNumber = (byte: number): boolean => byte < 0x80;
  return rest.filter(isLastOfNumber).length === 3 && isLastOfNumber(rest[rest.length - 1]);
}

export const inputFlaw = (input: Input | ActionId | null): Flaw => sizeFlaw('a transaction id', input?.txId, ID_BYTES);

export const valueFlaw = ({ assets }: Value): Flaw =>
  firstFlaw(assets, ({ policyId, name }) =>
    name.length > 2 * MAX_NAME_BYTES ? "a token's name is too long" : sizeFlaw('a policy id', policyId, HASH_BYTES),
  );

const dataFlaw = (bytes: Uint8Array | undefined): Flaw =>
  bytes && tryDecode(bytes, readPlutusData) === undefined ? 'a datum is not Plutus data' : undefined;

export const outputDatumFlaw = ({ datum, datumHash }: Pick<Output, 'datum' | 'datumHash'>): Flaw =>
  longHashFlaw(datumHash) ?? dataFlaw(datum);

export function scriptFlaw({ kind, bytes }: Script): Flaw {
  if (kind !== 'native') return undefined;
  const root = tryDecode(bytes, readNativeScript);
  if (!root) return 'a native script is not valid';
  const waiting: NativeScript[] = [root];
  const hashes: string[] = [];
  for (let script; (script = waiting.pop());) {
    if ('scripts' in script) for (const inner of script.scripts) waiting.push(inner);
    else if (script.kind === 'signature') hashes.push(script.keyHash);
    else if (script.kind === 'guard') hashes.push(script.credential.hash);
  }
  return firstFlaw(hashes, hashFlaw);
}

/**
 * Checks that a Plutus script is a byte string around a program. A program is recognized by its first bytes, which are
 * the version of its language, such as 1.1.0.
 */
export function programFlaw({ bytes }: Script): Flaw {
  const program = tryDecode(bytes, (cursor) => readContent(cursor, 'script'));
  return program?.[0] === 1 && program[2] === 0 ? undefined : 'its bytes are not a Plutus program';
}

/**
 * Checks a standalone script. A credential, a DRep and a voter also have the form `[number, bytes]`, so a Plutus script
 * that has the size of a hash is accepted only if it holds a program.
 */
export const loneScriptFlaw = (script: Script): Flaw =>
  script.kind !== 'native' && [HASH_BYTES, ID_BYTES].includes(script.bytes.length)
    ? programFlaw(script)
    : scriptFlaw(script);

export const outputFlaw = (output: Output): Flaw =>
  addressFlaw(output.address) ??
  valueFlaw(output) ??
  outputDatumFlaw(output) ??
  (output.script && scriptFlaw(output.script)) ??
  unknownFieldFlaw(output);

export const utxoFlaw = ({ input, output }: Utxo): Flaw => inputFlaw(input) ?? outputFlaw(output);

const signatureFlaw = ({ publicKey, signature }: Witnesses['keys'][number]): Flaw =>
  sizeFlaw('a key', publicKey, ID_BYTES) ?? sizeFlaw('a signature', signature, SIGNATURE_BYTES);

export const witnessesFlaw = (witnesses: Witnesses): Flaw =>
  firstFlaw([...witnesses.keys, ...witnesses.bootstraps], signatureFlaw) ??
  firstFlaw(witnesses.byron, ({ kind }) => (kind === 'unknown' ? UNKNOWN_KIND : undefined)) ??
  firstFlaw(witnesses.scripts, scriptFlaw) ??
  firstFlaw([...witnesses.datums, ...witnesses.redeemers.map(({ data }) => data)], dataFlaw) ??
  unknownFieldFlaw(witnesses);

export const auxiliaryDataFlaw = (data: AuxiliaryData): Flaw =>
  firstFlaw(data.scripts, scriptFlaw) ?? unknownFieldFlaw(data);

/** Returns the hashes of the keys and scripts that a certificate names. */
function hashesIn(certificate: Certificate): string[] {
  const hashes: string[] = [];
  if ('credential' in certificate) hashes.push(certificate.credential.hash);
  if ('cold' in certificate) hashes.push(certificate.cold.hash);
  if ('hot' in certificate) hashes.push(certificate.hot.hash);
  if ('pool' in certificate) hashes.push(certificate.pool);
  if ('drep' in certificate && 'hash' in certificate.drep) hashes.push(certificate.drep.hash);
  if ('genesisKeyHash' in certificate) hashes.push(certificate.genesisKeyHash, certificate.delegateKeyHash);
  if ('transfer' in certificate && typeof certificate.transfer.to !== 'bigint') {
    return certificate.transfer.to.map(([{ hash }]) => hash);
  }
  return 'owners' in certificate ? hashes.concat(certificate.owners) : hashes;
}

export function certificateFlaw(certificate: Certificate): Flaw {
  if (certificate.kind === 'unknown') return UNKNOWN_KIND;
  return (
    firstFlaw(hashesIn(certificate), hashFlaw) ??
    ('vrfKeyHash' in certificate ? longHashFlaw(certificate.vrfKeyHash) : undefined) ??
    ('anchor' in certificate ? anchorFlaw(certificate.anchor) : undefined) ??
    ('rewardAddress' in certificate ? addressFlaw(certificate.rewardAddress) : undefined)
  );
}

function actionFlaw(action: GovernanceAction): Flaw {
  switch (action.kind) {
    case 'parameterChange':
      return inputFlaw(action.previous) ?? hashFlaw(action.guardrails) ?? unknownFieldFlaw(action.parameters);
    case 'hardFork':
    case 'noConfidence':
      return inputFlaw(action.previous);
    case 'treasuryWithdrawals':
      return firstFlaw(action.withdrawals, ({ address }) => addressFlaw(address)) ?? hashFlaw(action.guardrails);
    case 'committeeUpdate':
      return (
        inputFlaw(action.previous) ??
        firstFlaw([...action.removed, ...action.added.map(([member]) => member)], credentialFlaw)
      );
    case 'newConstitution':
      return (
        inputFlaw(action.previous) ?? anchorFlaw(action.constitution.anchor) ?? hashFlaw(action.constitution.guardrails)
      );
    case 'info':
      return undefined;
    case 'unknown':
      return UNKNOWN_KIND;
  }
}

export const proposalFlaw = ({ rewardAddress, action, anchor }: Proposal): Flaw =>
  addressFlaw(rewardAddress) ?? actionFlaw(action) ?? anchorFlaw(anchor);

export const voteFlaw = ({ voter, action, anchor }: Vote): Flaw =>
  credentialFlaw(voter.credential) ?? inputFlaw(action) ?? anchorFlaw(anchor);
