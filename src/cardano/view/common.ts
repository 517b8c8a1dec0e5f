// The views of identifiers, and of the small types that several parts of the ledger share. If an identifier cannot be
// written as Bech32 because its hash has the wrong size, it is shown as it is in the model.
import { addressText } from '../address';
import { actionText, committeeText, drepText, poolText } from '../ids';
import type { Drep } from '../model/certificate';
import type { Anchor, Credential, Payment } from '../model/common';
import type { ActionId, Vote } from '../model/governance';
import { attempt, fields, type Format, hex, lovelace, plain, text } from './formats';

export const showAddress: Format<string, string> = (address) => attempt(() => addressText(address)) ?? address;

export const showPool: Format<string> = (hash) => attempt(() => poolText(hash)) ?? hash;

export const showDrep: Format<Drep> = (drep, style) => attempt(() => drepText(drep)) ?? plain(drep, style);

export const showHotKey: Format<Credential> = (credential, style) =>
  attempt(() => committeeText(credential, 'hot')) ?? plain(credential, style);

export const showColdKey: Format<Credential> = (credential, style) =>
  attempt(() => committeeText(credential, 'cold')) ?? plain(credential, style);

export const showActionId: Format<ActionId> = (id, style) => attempt(() => actionText(id)) ?? plain(id, style);

function voterText({ kind, credential }: Vote['voter']): string | undefined {
  if (kind === 'pool') return credential.kind === 'key' ? poolText(credential.hash) : undefined;
  return kind === 'drep' ? drepText(credential) : committeeText(credential, 'hot');
}

export const showVoter: Format<Vote['voter']> = (voter, style) =>
  attempt(() => voterText(voter)) ?? plain(voter, style);

export const showAnchor: Format<Anchor> = (anchor, style) => fields(anchor, style, { url: text, hash: hex });

export const showPayment: Format<Payment, { address: string; coin: string }> = (payment, style) =>
  fields(payment, style, { address: showAddress, coin: lovelace });
