// What cardano-serialization-lib makes of a transaction, in the names of our model, to compare field by field.
import csl from '@emurgo/cardano-serialization-lib-nodejs';
import { toJsonValue } from 'cbor-reader';
import { decodeNativeScript } from 'cbor-reader/cardano';
import { hex } from '../support/helpers';

/** The library sorts these, or drops their repeats. */
const SETS =
  `assets mint withdrawals votes inputs collateral referenceInputs requiredSigners scripts keys datums metadata to
  proposals owners`.split(/\s+/);

/** Numbers as text, no property that is missing or null, and sets in one order. */
export function comparable(value, name?) {
  if (Array.isArray(value)) {
    const items = value.map((item) => comparable(item));
    return SETS.includes(name)
      ? [...new Map(items.map((item) => [JSON.stringify(item), item]))].sort().map(([, item]) => item)
      : items;
  }
  if (typeof value !== 'object' || value === null) return `${value}`;
  const entries = Object.entries(value).filter(([, item]) => item !== null && item !== undefined);
  return Object.fromEntries(
    entries.map(([key, item]) => [key, comparable(item, key)]).sort(([a], [b]) => (a < b ? -1 : 1)),
  );
}

const listOf = (list) => Array.from({ length: list?.len() ?? 0 }, (_, i) => list.get(i));
const sole = (variant) => (typeof variant === 'string' ? [variant] : Object.entries(variant)[0]);
const lower = (word) => word[0].toLowerCase() + word.slice(1);

const credential = (variant) => ({
  kind: sole(variant)[0].startsWith('Key') ? 'key' : 'script',
  hash: sole(variant)[1],
});
const drep = (variant) => (typeof variant === 'string' ? { kind: lower(variant) } : credential(variant));
const anchor = (given) => given && { url: given.anchor_url, hash: given.anchor_data_hash };
const input = (given) => given && { txId: given.transaction_id, index: given.index };
const address = (text) => csl.Address.from_bech32(text).to_hex();
const payments = (table) => Object.entries(table ?? {}).map(([text, coin]) => ({ address: address(text), coin }));
const units = (given) => given && { memory: given.mem, steps: given.steps };
const named = (names, given) =>
  given && Object.fromEntries(Object.values(given).map((item, i) => [names.split(' ')[i], item]));
const assets = (policies) =>
  policies.flatMap(([policyId, table]) =>
    Object.entries(table).map(([name, quantity]) => ({ policyId, name, quantity })),
  );

function relay(variant) {
  const [kind, { port, ipv4, ipv6, dns_name }] = sole(variant);
  const kinds = { SingleHostAddr: 'address', SingleHostName: 'host', MultiHostName: 'service' };
  return { kind: kinds[kind], port, ipv4: ipv4 && hex(ipv4), ipv6: ipv6 && hex(ipv6), name: dns_name };
}

const pool = (given) => ({
  pool: given.operator,
  vrfKeyHash: given.vrf_keyhash,
  pledge: given.pledge,
  cost: given.cost,
  margin: given.margin,
  rewardAddress: address(given.reward_account),
  owners: given.pool_owners,
  relays: given.relays.map(relay),
  metadata: named('url hash', given.pool_metadata),
});

const transfer = ({ pot, variant }) => ({
  from: lower(pot),
  to: variant.ToOtherPot ?? variant.ToStakeCredentials.map((each) => [credential(each.stake_cred), each.amount]),
});

const CERTIFICATES = {
  GenesisKeyDelegation: 'genesisDelegation',
  MoveInstantaneousRewardsCert: 'instantRewards',
  StakeRegistrationAndDelegation: 'registrationAndStakeDelegation',
  VoteRegistrationAndDelegation: 'registrationAndVoteDelegation',
  StakeVoteRegistrationAndDelegation: 'registrationAndStakeAndVoteDelegation',
  CommitteeHotAuth: 'committeeAuthorization',
  CommitteeColdResign: 'committeeResignation',
};

function certificate(variant) {
  const [name, given] = sole(variant);
  const statesDeposit = /^Stake(R|Der)egistration$/.test(name) && given.coin;
  const maybe = (value, convert) => value && convert(value);
  return {
    kind: CERTIFICATES[name] ?? lower(statesDeposit ? name.slice('Stake'.length) : name.replace('DRep', 'Drep')),
    credential: maybe(given.stake_credential ?? given.voting_credential, credential),
    cold: maybe(given.committee_cold_credential, credential),
    hot: maybe(given.committee_hot_credential, credential),
    pool: given.pool_keyhash,
    epoch: given.epoch,
    deposit: given.coin,
    drep: maybe(given.drep, drep),
    anchor: anchor(given.anchor),
    transfer: maybe(given.move_instantaneous_reward, transfer),
    genesisKeyHash: given.genesishash,
    delegateKeyHash: given.genesis_delegate_hash,
    vrfKeyHash: given.vrf_keyhash,
    ...maybe(given.pool_params, pool),
  };
}

/** In the library's order, which is that of their keys. It does not have 15. */
const PARAMETERS =
  `feePerByte feeConstant maxBlockBodySize maxTransactionSize maxBlockHeaderSize stakeDeposit poolDeposit
  maxRetirementEpochs targetPoolCount pledgeInfluence monetaryExpansion treasuryCut decentralization extraEntropy protocolVersion
  minPoolCost coinPerOutputSize costModels unitPrices maxTransactionUnits maxBlockUnits maxValueSize collateralPercent
  maxCollateralInputs poolThresholds drepThresholds minCommitteeSize maxCommitteeEpochs actionEpochs actionDeposit drepDeposit
  drepActivityEpochs referenceScriptFeePerByte`.replace(/\s+/g, ' ');

const SHARED_THRESHOLDS = 'noConfidence committee committeeAfterNoConfidence';

const parameters = (given) => ({
  ...named(PARAMETERS, given),
  extraEntropy: given.extra_entropy && {
    kind: given.extra_entropy.hash ? 'nonce' : 'neutral',
    hash: given.extra_entropy.hash && hex(given.extra_entropy.hash),
  },
  costModels:
    given.cost_models &&
    Object.entries(given.cost_models).map(([language, costs]) => ({ language: lower(language), costs })),
  unitPrices: named('memory steps', given.execution_costs),
  maxTransactionUnits: units(given.max_tx_ex_units),
  maxBlockUnits: units(given.max_block_ex_units),
  poolThresholds: named(`${SHARED_THRESHOLDS} hardFork security`, given.pool_voting_thresholds),
  drepThresholds: named(
    `${SHARED_THRESHOLDS} constitution hardFork network economic technical governance treasuryWithdrawals`,
    given.drep_voting_thresholds,
  ),
  unknown: [],
});

function action(variant) {
  const [name, given] = sole(variant);
  const { committee, constitution } = given;
  return {
    kind:
      { HardForkInitiationAction: 'hardFork', UpdateCommitteeAction: 'committeeUpdate' }[name] ??
      lower(name.replace('Action', '')),
    previous: input(given.gov_action_id),
    parameters: given.protocol_param_updates && parameters(given.protocol_param_updates),
    guardrails: given.policy_hash,
    protocolVersion: given.protocol_version,
    withdrawals: given.withdrawals && payments(given.withdrawals),
    removed: given.members_to_remove?.map(credential),
    added: committee?.members.map((each) => [credential(each.stake_credential), each.term_limit]),
    threshold: committee?.quorum_threshold,
    constitution: constitution && { anchor: anchor(constitution.anchor), guardrails: constitution.script_hash },
  };
}

function voter(variant) {
  const [role, who] = sole(variant);
  if (role === 'StakingPool') return { kind: 'pool', credential: { kind: 'key', hash: who } };
  return { kind: role === 'DRep' ? 'drep' : 'committee', credential: credential(who) };
}

function native(variant) {
  const [name, given] = sole(variant);
  const kinds = {
    ScriptPubkey: 'signature',
    ScriptAll: 'all',
    ScriptAny: 'oneOf',
    ScriptNOfK: 'atLeast',
    TimelockStart: 'validFrom',
    TimelockExpiry: 'timeToLive',
  };
  return {
    kind: kinds[name],
    keyHash: given.addr_keyhash,
    required: given.n,
    slot: given.slot,
    scripts: given.native_scripts?.map(native),
  };
}

const nativeScript = (script) => ({ kind: 'native', tree: native(JSON.parse(script.to_json())) });
const plutusScript = (script) => ({
  kind: `plutusV${script.language_version().kind() + 1}`,
  bytes: hex(script.bytes()),
});
const scriptsIn = (holder) => [
  ...listOf(holder.native_scripts()).map(nativeScript),
  ...listOf(holder.plutus_scripts()).map(plutusScript),
];

function output(given) {
  const [amount, script] = [JSON.parse(given.amount().to_json()), given.script_ref()];
  return {
    address: given.address().to_hex(),
    coin: amount.coin,
    assets: assets(Object.entries(amount.multiasset ?? {})),
    datumHash: given.data_hash()?.to_hex(),
    datum: given.plutus_data()?.to_hex(),
    script:
      script &&
      (script.is_native_script() ? nativeScript(script.native_script()) : plutusScript(script.plutus_script())),
  };
}

function body(given) {
  const json = JSON.parse(given.to_json());
  const { update } = json;
  return {
    inputs: json.inputs.map(input),
    outputs: listOf(given.outputs()).map(output),
    fee: json.fee,
    validFrom: json.validity_start_interval,
    timeToLive: json.ttl,
    certificates: (json.certs ?? []).map(certificate),
    withdrawals: payments(json.withdrawals),
    update: update && {
      proposals: Object.entries(update.proposed_protocol_parameter_updates).map(([key, each]) => [
        key,
        parameters(each),
      ]),
      epoch: update.epoch,
    },
    auxiliaryDataHash: json.auxiliary_data_hash,
    mint: assets(json.mint ?? []),
    scriptDataHash: json.script_data_hash,
    collateral: (json.collateral ?? []).map(input),
    collateralReturn: given.collateral_return() && output(given.collateral_return()),
    totalCollateral: json.total_collateral,
    requiredSigners: json.required_signers ?? [],
    networkId: given.network_id()?.kind(),
    referenceInputs: (json.reference_inputs ?? []).map(input),
    votes: (json.voting_procedures ?? []).flatMap((each) =>
      each.votes.map(({ action_id, voting_procedure: cast }) => ({
        voter: voter(each.voter),
        action: input(action_id),
        vote: lower(cast.vote),
        anchor: anchor(cast.anchor),
      })),
    ),
    proposals: (json.voting_proposals ?? []).map((each) => ({
      deposit: each.deposit,
      rewardAddress: address(each.reward_account),
      action: action(each.governance_action),
      anchor: anchor(each.anchor),
    })),
    treasury: json.current_treasury_value,
    donation: json.donation,
    ...Object.fromEntries(
      'subTransactions guards requiredGuards directDeposits balanceIntervals startingBalanceIntervals unknown'
        .split(' ')
        .map((name) => [name, []]),
    ),
  };
}

const signing = (given) => ({ publicKey: given.vkey().public_key().to_hex(), signature: given.signature().to_hex() });

const witnesses = (given) => ({
  keys: listOf(given.vkeys()).map(signing),
  bootstraps: listOf(given.bootstraps()).map((each) => ({
    ...signing(each),
    chainCode: hex(each.chain_code()),
    attributes: hex(each.attributes()),
  })),
  byron: [],
  scripts: scriptsIn(given),
  datums: listOf(given.plutus_data()).map((each) => each.to_hex()),
  redeemers: listOf(given.redeemers()).map((each) => ({
    purpose: ['spend', 'mint', 'certificate', 'withdrawal', 'vote', 'proposal'][each.tag().kind()],
    index: each.index().to_str(),
    data: each.data().to_hex(),
    units: units(JSON.parse(each.ex_units().to_json())),
  })),
  unknown: [],
});

function metadatum(given) {
  const kind = csl.TransactionMetadatumKind[given.kind()];
  if (kind === 'Int') return given.as_int().to_str();
  if (kind === 'Text') return given.as_text();
  if (kind === 'Bytes') return { bytes: hex(given.as_bytes()) };
  return kind === 'MetadataList' ? listOf(given.as_list()).map(metadatum) : { map: pairs(given.as_map(), metadatum) };
}

const pairs = (map, ofKey) => listOf(map?.keys()).map((key) => [ofKey(key), metadatum(map.get(key))]);

/** From the library's body, witnesses and auxiliary data. */
export const theirs = (ownBody, ownWitnesses, data, isValid) =>
  comparable({
    body: body(ownBody),
    witnesses: witnesses(ownWitnesses),
    isValid,
    auxiliaryData: data && {
      metadata: pairs(data.metadata(), (label) => label.to_str()),
      scripts: scriptsIn(data),
      unknown: [],
    },
  });

/** Our transaction in the same form: without the original bytes, which the library does not keep. */
export function ours(transaction) {
  const json = JSON.stringify(toJsonValue(transaction), (key, value) => {
    if (['datumsBytes', 'redeemersBytes', 'original'].includes(key)) return undefined;
    if (key === 'body' || (key === 'auxiliaryData' && value)) return { ...value, bytes: undefined };
    return value?.kind === 'native' ? { kind: 'native', tree: toJsonValue(decodeNativeScript(value.bytes)) } : value;
  });
  return comparable(JSON.parse(json));
}
