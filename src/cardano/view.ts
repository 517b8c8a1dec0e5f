// The model as a person reads it. Every field is shown unless a rule here says otherwise, so a new one cannot hide.
import { type CborJsonValue, toHex } from 'cbor-reader';
import { addressText } from './address';
import { auxiliaryDataHash, blockHash, datumHash, transactionId } from './hashes';
import { actionText, committeeText, drepText, poolText } from './ids';
import { metadataOf } from './metadata';
import type { Header } from './model/block';
import type { Drep } from './model/certificate';
import type { Credential } from './model/common';
import type { ActionId, Vote } from './model/governance';
import type {
  Asset,
  AuxiliaryData,
  Redeemer,
  RedeemerTarget,
  Script,
  Transaction,
  TransactionBody,
} from './model/transaction';
import type { TransactionView } from './model/view';
import { targetsOf } from './redeemers';
import { attempt, showAsset, showData, showScript } from './view-leaves';

type Fields = Record<string, CborJsonValue>;

/** How to show a field, given the object that has it. If this gives nothing, the field is shown as it is. */
type Rule = (value: never, holder: { kind?: string }) => CborJsonValue | undefined;

const textOr =
  <T>(write: (value: T) => string | undefined) =>
  (value: T): CborJsonValue =>
    attempt(() => write(value)) ?? show(value);

const cold = /* @__PURE__ */ textOr((credential: Credential) => committeeText(credential, 'cold'));
const drep = /* @__PURE__ */ textOr((value: Drep) => drepText(value));
const action = /* @__PURE__ */ textOr((value: ActionId | null) =>
  value?.txId === undefined ? undefined : actionText(value),
);

function voterText({ kind, credential }: Vote['voter']): string | undefined {
  if (kind === 'pool') return credential.kind === 'key' ? poolText(credential.hash) : undefined;
  return kind === 'drep' ? drepText(credential) : committeeText(credential, 'hot');
}

function ruleFor(name: string): Rule | undefined {
  switch (name) {
    case 'address':
    case 'rewardAddress':
      return textOr(addressText);
    case 'pool':
      return textOr(poolText);
    case 'drep':
      return drep;
    case 'credential':
      return (credential: Credential, { kind }) => (/^drep./.test(kind ?? '') ? drep(credential) : undefined);
    case 'voter':
      return textOr(voterText);
    case 'hot':
      return textOr((credential: Credential) => committeeText(credential, 'hot'));
    case 'cold':
      return cold;
    case 'removed':
      return (members: Credential[]) => members.map(cold);
    case 'added':
      return (members: [Credential, bigint][]) => members.map(([member, epoch]) => [cold(member), `${epoch}`]);
    case 'action':
    case 'previous':
      return action;
    case 'assets':
    case 'mint':
      return (assets: Asset[]) => assets.map(showAsset);
    case 'datum':
    case 'data':
      return showData;
    case 'datums':
      return (datums: Uint8Array[]) => datums.map((bytes) => ({ hash: datumHash(bytes), data: showData(bytes) }));
    case 'requiredGuards':
      return (guards: TransactionBody['requiredGuards']) =>
        guards.map(([guard, datum]) => [show(guard), datum && showData(datum)]);
    case 'script':
      return showScript;
    case 'scripts':
      return (scripts: Script[]) => scripts.map(showScript);
    case 'metadata':
      // A pool's metadata is an anchor.
      return (metadata: AuxiliaryData['metadata'], holder) =>
        Array.isArray(metadata) ? (metadataOf({ auxiliaryData: holder as AuxiliaryData }) as Fields) : undefined;
    case 'subTransactions':
    case 'transactions':
      return (transactions: Transaction[]) => transactions.map(showTransaction);
    case 'header':
      return showHeader;
    default:
      return undefined;
  }
}

/** The original bytes of what is shown anyway. Those of an unknown alternative are all that there is of it. */
const isRaw = (name: string, holder: { kind?: string }): boolean =>
  name === 'datumsBytes' || name === 'redeemersBytes' || (name === 'bytes' && holder.kind !== 'unknown');

export function showFields(holder: object): Fields {
  const fields: Fields = {};
  for (const [name, value] of Object.entries(holder)) {
    if (value === undefined || (Array.isArray(value) && value.length === 0) || isRaw(name, holder)) continue;
    fields[name] = ruleFor(name)?.(value as never, holder) ?? show(value);
  }
  return fields;
}

/** Any part of the model. Only metadata can be deep there, and that has a rule. */
export function show(value: unknown): CborJsonValue {
  if (typeof value === 'bigint') return `${value}`;
  if (typeof value !== 'object' || value === null) return value as CborJsonValue;
  if (ArrayBuffer.isView(value)) return toHex(value as Uint8Array);
  return Array.isArray(value) ? value.map(show) : showFields(value);
}

export const showHeader = (header: Header): Fields => ({ hash: blockHash({ header }), ...showFields(header) });

function showAuxiliaryData({ body, auxiliaryData }: Transaction): Fields | null {
  const named = body.auxiliaryDataHash;
  if (!auxiliaryData) {
    return named === undefined ? null : { warning: 'The body names auxiliary data, which is missing.' };
  }
  const hash = auxiliaryDataHash(auxiliaryData);
  const warning = "This is not what the body's auxiliaryDataHash names, so no signature covers it.";
  return { ...(hash !== named && { warning }), hash, ...showFields(auxiliaryData) };
}

export function showTransaction(transaction: Transaction): Fields {
  const { body, witnesses, isValid } = transaction;
  const targets: Partial<Record<Redeemer['purpose'], RedeemerTarget[]>> = {};
  const redeemers = witnesses.redeemers.map((redeemer) => {
    const all = (targets[redeemer.purpose] ??= targetsOf(body, redeemer.purpose));
    return { ...redeemer, target: all[redeemer.index] ?? null };
  });
  return {
    id: transactionId(transaction),
    body: showFields(body),
    witnesses: showFields({ ...witnesses, redeemers }),
    isValid,
    auxiliaryData: showAuxiliaryData(transaction),
  };
}

/**
 * A transaction as plain JSON data for a person, with text for addresses and ids, and with datums and metadata opened.
 * It hides nothing because of `isValid`. It never throws on a decoded transaction.
 */
export function viewOf(transaction: Transaction): TransactionView {
  return showTransaction(transaction) as unknown as TransactionView;
}
