// The text of pools, DReps, members of the committee, actions and tokens.
import { fromHex } from 'cbor-reader';
import { badArgument } from '../reader/arguments';
import { bytesOf, HASH_BYTES, ID_BYTES } from './arguments';
import { toBech32 } from './bech32';
import { hash } from './blake2b';
import type { Drep } from './model/certificate';
import type { Credential } from './model/common';
import type { ActionId } from './model/governance';
import type { Asset } from './model/transaction';

/** The byte that CIP-129 puts before a key's hash. That before a script's is one more. */
const ROLES = { cc_hot: 0x02, cc_cold: 0x12, drep: 0x22 };

const LAST_ACTION_INDEX = 255;
const LONGEST_NAME = 32;

function credentialText(prefix: keyof typeof ROLES, credential: Credential): string {
  const kind = credential?.kind;
  if (kind === undefined) throw badArgument('credential', "{ kind: 'key' or 'script', hash }");
  if (kind !== 'key' && kind !== 'script') throw new RangeError("a credential's kind must be one of key,script");
  const first = ROLES[prefix] + (kind === 'script' ? 1 : 0);
  return toBech32(prefix, Uint8Array.of(first, ...bytesOf('hash', credential.hash, HASH_BYTES)));
}

/**
 * A pool's hash as `pool1…`.
 * @throws RangeError unless it has 28 bytes; CborContentException `invalid-hex`
 */
export function poolText(hash: string): string {
  return toBech32('pool', bytesOf('hash', hash, HASH_BYTES));
}

/**
 * A DRep as `drep1…` (CIP-129), `drep_always_abstain` or `drep_always_no_confidence`.
 * @throws as `poolText` does
 */
export function drepText(drep: Drep): string {
  if (drep?.kind === undefined) throw badArgument('drep', "{ kind, hash }, such as a certificate's drep");
  if (drep.kind === 'alwaysAbstain') return 'drep_always_abstain';
  return drep.kind === 'alwaysNoConfidence' ? 'drep_always_no_confidence' : credentialText('drep', drep as Credential);
}

/**
 * A credential of a member of the committee as `cc_hot1…` or `cc_cold1…` (CIP-129).
 * @throws as `poolText` does
 */
export function committeeText(credential: Credential, role: 'hot' | 'cold'): string {
  if (role !== 'hot' && role !== 'cold') throw new RangeError('role must be one of hot,cold');
  return credentialText(`cc_${role}`, credential);
}

/**
 * A governance action as `gov_action1…` (CIP-129).
 * @throws RangeError unless the id has 32 bytes and the index is at most 255; CborContentException `invalid-hex`
 */
export function actionText(action: ActionId): string {
  if (action?.txId === undefined) throw badArgument('action', "{ txId, index }, such as a vote's action");
  const { txId, index } = action;
  const id = bytesOf('txId', txId, ID_BYTES);
  if (!Number.isInteger(index) || index < 0 || index > LAST_ACTION_INDEX) {
    throw new RangeError(`index must be an integer from 0 to ${LAST_ACTION_INDEX} to have a text`);
  }
  return toBech32('gov_action', Uint8Array.of(...id, index));
}

/**
 * A token's fingerprint, `asset1…` (CIP-14).
 * @throws RangeError unless the policy id has 28 bytes and the name at most 32; CborContentException `invalid-hex`
 */
export function assetFingerprint(asset: Pick<Asset, 'policyId' | 'name'>): string {
  if (asset?.policyId === undefined) {
    throw badArgument('asset', "{ policyId, name }, such as one of an output's assets");
  }
  const { policyId, name } = asset;
  const [policyBytes, nameBytes] = [bytesOf('policyId', policyId, HASH_BYTES), bytesOf('name', name)];
  if (nameBytes.length > LONGEST_NAME) throw new RangeError(`name must have at most ${LONGEST_NAME} bytes`);
  return toBech32('asset', fromHex(hash(160, policyBytes, nameBytes)));
}
