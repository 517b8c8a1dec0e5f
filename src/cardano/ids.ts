// Writes the ids of pools, DReps, committee members, governance actions and tokens as Bech32 text.
import { fromHex } from 'cbor-reader';
import { badArgument } from '../core/reader/arguments';
import { bytesOf, HASH_BYTES, ID_BYTES, MAX_NAME_BYTES } from './arguments';
import { toBech32 } from './bech32';
import { hash } from './blake2b';
import type { Drep } from './model/certificate';
import type { Credential } from './model/common';
import type { ActionId } from './model/governance';
import type { Asset } from './model/transaction';

/** The byte that CIP-129 puts before a key's hash, for each prefix. For a script's hash, the byte is one higher. */
const ROLES = { cc_hot: 0x02, cc_cold: 0x12, drep: 0x22 };

const MAX_ACTION_INDEX = 255;

function credentialText(prefix: keyof typeof ROLES, credential: Credential): string {
  if (!credential) throw badArgument('credential', "{ kind: 'key' or 'script', hash }");
  const { kind } = credential;
  if (kind !== 'key' && kind !== 'script') throw new RangeError("credential must be { kind: 'key' or 'script', hash }");
  const first = ROLES[prefix] + (kind === 'script' ? 1 : 0);
  return toBech32(prefix, Uint8Array.of(first, ...bytesOf('hash', credential.hash, HASH_BYTES)));
}

/**
 * Returns a pool's hash as `pool1…`.
 * @throws RangeError unless the hash has 28 bytes; CborContentException `invalid-hex`
 */
export function poolText(hash: string): string {
  return toBech32('pool', bytesOf('hash', hash, HASH_BYTES));
}

/**
 * Returns a DRep as `drep1…` (CIP-129), `drep_always_abstain` or `drep_always_no_confidence`.
 * @throws RangeError for an unknown `kind`, or unless the hash has 28 bytes; CborContentException `invalid-hex`
 */
export function drepText(drep: Drep): string {
  if (!drep) throw badArgument('drep', "{ kind, hash }, such as a certificate's drep");
  if (drep.kind === 'alwaysAbstain') return 'drep_always_abstain';
  return drep.kind === 'alwaysNoConfidence' ? 'drep_always_no_confidence' : credentialText('drep', drep as Credential);
}

/**
 * Returns a committee member's credential as `cc_hot1…` or `cc_cold1…` (CIP-129).
 * @throws RangeError for an unknown `kind` or `role`, or unless the hash has 28 bytes; CborContentException
 *   `invalid-hex`
 */
export function committeeText(credential: Credential, role: 'hot' | 'cold'): string {
  if (role !== 'hot' && role !== 'cold') throw new RangeError('role must be one of hot,cold');
  return credentialText(`cc_${role}`, credential);
}

/**
 * Returns a governance action's id as `gov_action1…` (CIP-129).
 * @throws RangeError unless `txId` has 32 bytes and `index` is at most 255; CborContentException `invalid-hex`
 */
export function actionText(action: ActionId): string {
  if (action?.txId === undefined) throw badArgument('action', "{ txId, index }, such as a vote's action");
  const { txId, index } = action;
  const id = bytesOf('txId', txId, ID_BYTES);
  if (!Number.isInteger(index) || index < 0 || index > MAX_ACTION_INDEX) {
    throw new RangeError(`index must be an integer from 0 to ${MAX_ACTION_INDEX} to have a text`);
  }
  return toBech32('gov_action', Uint8Array.of(...id, index));
}

/**
 * Returns a token's fingerprint, `asset1…` (CIP-14).
 * @throws RangeError unless the policy id has 28 bytes and the name at most 32; CborContentException `invalid-hex`
 */
export function assetFingerprint(asset: Pick<Asset, 'policyId' | 'name'>): string {
  if (asset?.policyId === undefined) {
    throw badArgument('asset', "{ policyId, name }, such as one of an output's assets");
  }
  const { policyId, name } = asset;
  const [policyBytes, nameBytes] = [bytesOf('policyId', policyId, HASH_BYTES), bytesOf('name', name)];
  if (nameBytes.length > MAX_NAME_BYTES) throw new RangeError(`name must have at most ${MAX_NAME_BYTES} bytes`);
  return toBech32('asset', fromHex(hash(160, policyBytes, nameBytes)));
}
