// The views of a witness set and of its redeemers.
import type { CborJsonValue } from 'cbor-reader';
import { keyHash } from '../hashes';
import type { Redeemer, RedeemerTarget, TransactionBody, Witnesses } from '../model/transaction';
import { targetsOf } from '../redeemers';
import { showCertificate } from './certificate';
import { showPayment, showVoter } from './common';
import { attempt, type Fields, fields, type Format, hex, listOf, omitted, plain } from './formats';
import { showProposal } from './governance';
import { showInput } from './output';
import { type DatumView, type ScriptView, showData, showDatum, showScript } from './scripts';
import type { ViewStyle } from './style';

const showKeyWitness: Format<Witnesses['keys'][number], { hash?: string }> = (witness, style) => {
  const hash = attempt(() => keyHash(witness.publicKey));
  return { ...(hash !== undefined && { hash }), ...fields(witness, style, { publicKey: hex, signature: hex }) };
};

const showTarget: Format<RedeemerTarget, Fields> = (target, style) => {
  const kind = plain;
  switch (target.kind) {
    case 'spend':
      return fields(target, style, { kind, input: showInput });
    case 'mint':
      return fields(target, style, { kind, policyId: hex });
    case 'certificate':
      return fields(target, style, { kind, certificate: showCertificate });
    case 'withdrawal':
      return fields(target, style, { kind, withdrawal: showPayment });
    case 'vote':
      return fields(target, style, { kind, voter: showVoter });
    case 'proposal':
      return fields(target, style, { kind, proposal: showProposal });
    case 'guard':
      return fields(target, style, { kind, guard: plain });
  }
};

type LoneRedeemerView = Pick<Redeemer, 'purpose' | 'index'> & { data: CborJsonValue };
type ShownRedeemer = LoneRedeemerView & { target: Fields | null };

const showRedeemer: Format<Redeemer, LoneRedeemerView> = (redeemer, style) =>
  fields(redeemer, style, {
    purpose: () => redeemer.purpose,
    index: () => redeemer.index,
    data: showData,
    units: plain,
  });

type WitnessesView<Shown> = {
  keys?: { hash?: string }[];
  scripts?: ScriptView[];
  datums?: DatumView[];
  redeemers?: Shown[];
};

const showWith = <Shown extends Fields>(
  witnesses: Witnesses,
  style: ViewStyle,
  showEachRedeemer: Format<Redeemer, Shown>,
): WitnessesView<Shown> =>
  fields(witnesses, style, {
    keys: listOf(showKeyWitness),
    bootstraps: plain,
    byron: plain,
    scripts: listOf(showScript),
    datums: listOf(showDatum),
    redeemers: listOf(showEachRedeemer),
    datumsBytes: omitted,
    redeemersBytes: omitted,
    unknown: plain,
  });

/** Shows a witness set that came without its body, so that its redeemers have no target. */
export const showWitnesses: Format<Witnesses> = (witnesses, style) => showWith(witnesses, style, showRedeemer);

/** Shows the witness set of a transaction. Each redeemer gains the `target` that its index points at in `body`. */
export function showWitnessesOf(body: TransactionBody): Format<Witnesses, WitnessesView<ShownRedeemer>> {
  const targets: Partial<Record<Redeemer['purpose'], RedeemerTarget[]>> = {};
  const showWithTarget: Format<Redeemer, ShownRedeemer> = (redeemer, style) => {
    const target = (targets[redeemer.purpose] ??= targetsOf(body, redeemer.purpose))[redeemer.index];
    return { ...showRedeemer(redeemer, style), target: target ? showTarget(target, style) : null };
  };
  return (witnesses, style) => showWith(witnesses, style, showWithTarget);
}
