// One transaction with one of everything, built with cardano-serialization-lib's constructors. Each number and hash
// differs from the others, so that two fields cannot be swapped unseen.
import csl from '@emurgo/cardano-serialization-lib-nodejs';

let last = 0;
const count = () => ++last;
const big = () => csl.BigNum.from_str(`${1000 + count()}`);
const filled = (size) =>
  new Uint8Array(size)
    .fill(7)
    .with(0, count())
    .with(1, last >> 8);
const keyHash = () => csl.Ed25519KeyHash.from_bytes(filled(28));
const scriptHash = () => csl.ScriptHash.from_bytes(filled(28));
const key = () => csl.Credential.from_keyhash(keyHash());
const script = () => csl.Credential.from_scripthash(scriptHash());
const ratio = () => csl.UnitInterval.new(big(), big());
const times = (length, make) => Array.from({ length }, make);
const anchor = () =>
  csl.Anchor.new(csl.URL.new(`https://example.org/${count()}`), csl.AnchorDataHash.from_bytes(filled(32)));
const txHash = () => csl.TransactionHash.from_bytes(filled(32));
const actionId = () => csl.GovernanceActionId.new(txHash(), count());
const reward = () => csl.RewardAddress.new(1, key());
const units = () => csl.ExUnits.new(big(), big());
const int = (value) => csl.Int.new_i32(value);

function listOf(Class, items) {
  const list = Class.new();
  for (const item of items) list.add(item);
  return list;
}

function mapOf(Class, pairs) {
  const map = Class.new();
  for (const pair of pairs) map.insert(...pair);
  return map;
}

function withFields(object, fields) {
  for (const [name, value] of Object.entries(fields)) object[`set_${name}`](value);
  return object;
}

const inputs = () =>
  listOf(
    csl.TransactionInputs,
    times(2, () => csl.TransactionInput.new(txHash(), count())),
  );

export const ADDRESSES = [0, 1]
  .flatMap((network) =>
    [key, script].flatMap((payment) => [
      ...[key, script].map((stake) => csl.BaseAddress.new(network, payment(), stake())),
      csl.PointerAddress.new(network, payment(), csl.Pointer.new_pointer(big(), big(), big())),
      csl.EnterpriseAddress.new(network, payment()),
      csl.RewardAddress.new(network, payment()),
    ]),
  )
  .map((each) => each.to_address());

const rootKey = csl.Bip32PrivateKey.from_bip39_entropy(filled(16), new Uint8Array(0));
const byronAddress = csl.ByronAddress.icarus_from_key(rootKey.to_public(), 1);
ADDRESSES.push(byronAddress.to_address());

const signed = () => csl.NativeScript.new_script_pubkey(csl.ScriptPubkey.new(keyHash()));
const natives = (...all) => listOf(csl.NativeScripts, all);

export const NATIVE = csl.NativeScript.new_script_all(
  csl.ScriptAll.new(
    natives(
      csl.NativeScript.new_script_any(csl.ScriptAny.new(natives(signed()))),
      csl.NativeScript.new_script_n_of_k(csl.ScriptNOfK.new(2, natives(signed(), signed()))),
      csl.NativeScript.new_timelock_start(csl.TimelockStart.new_timelockstart(big())),
      csl.NativeScript.new_timelock_expiry(csl.TimelockExpiry.new_timelockexpiry(big())),
    ),
  ),
);

const plutusScripts = () => ['new', 'new_v2', 'new_v3'].map((version) => csl.PlutusScript[version](filled(40)));
const datum = () => csl.PlutusData.new_single_value_constr_plutus_data(big(), csl.PlutusData.new_bytes(filled(70)));
const assets = () =>
  mapOf(
    csl.Assets,
    times(2, () => [csl.AssetName.new(filled(4)), big()]),
  );
const value = () =>
  csl.Value.new_with_assets(
    big(),
    mapOf(
      csl.MultiAsset,
      times(2, () => [scriptHash(), assets()]),
    ),
  );
const output = (fields = {}) => withFields(csl.TransactionOutput.new(ADDRESSES[0], value()), fields);

const outputs = () => [
  ...ADDRESSES.map((address) => csl.TransactionOutput.new(address, csl.Value.new(big()))),
  output({ data_hash: csl.DataHash.from_bytes(filled(32)) }),
  output({ plutus_data: datum(), script_ref: csl.ScriptRef.new_native_script(NATIVE) }),
  ...plutusScripts().map((each) => output({ script_ref: csl.ScriptRef.new_plutus_script(each) })),
];

const relays = () => [
  csl.Relay.new_single_host_addr(csl.SingleHostAddr.new(count(), csl.Ipv4.new(filled(4)), csl.Ipv6.new(filled(16)))),
  csl.Relay.new_single_host_addr(csl.SingleHostAddr.new()),
  csl.Relay.new_single_host_name(csl.SingleHostName.new(count(), csl.DNSRecordAorAAAA.new('a.example.org'))),
  csl.Relay.new_multi_host_name(csl.MultiHostName.new(csl.DNSRecordSRV.new('b.example.org'))),
];

const pool = () =>
  csl.PoolParams.new(
    keyHash(),
    csl.VRFKeyHash.from_bytes(filled(32)),
    big(),
    big(),
    ratio(),
    reward(),
    listOf(csl.Ed25519KeyHashes, times(2, keyHash)),
    listOf(csl.Relays, relays()),
    csl.PoolMetadata.new(csl.URL.new('https://example.org'), csl.PoolMetadataHash.from_bytes(filled(32))),
  );

const instant = (transfer) => csl.MoveInstantaneousRewardsCert.new(transfer);

// prettier-ignore
const certificates = () => [
  ['stake_registration', csl.StakeRegistration.new(key())],
  ['stake_deregistration', csl.StakeDeregistration.new(script())],
  ['stake_delegation', csl.StakeDelegation.new(key(), keyHash())],
  ['pool_registration', csl.PoolRegistration.new(pool())],
  ['pool_retirement', csl.PoolRetirement.new(keyHash(), count())],
  ['genesis_key_delegation', csl.GenesisKeyDelegation.new(csl.GenesisHash.from_bytes(filled(28)), csl.GenesisDelegateHash.from_bytes(filled(28)), csl.VRFKeyHash.from_bytes(filled(32)))],
  ['move_instantaneous_rewards_cert', instant(csl.MoveInstantaneousReward.new_to_other_pot(csl.MIRPot.Reserves, big()))],
  ['move_instantaneous_rewards_cert', instant(csl.MoveInstantaneousReward.new_to_stake_creds(csl.MIRPot.Treasury, mapOf(csl.MIRToStakeCredentials, [[key(), int(-5)]])))],
  ['stake_registration', csl.StakeRegistration.new_with_explicit_deposit(key(), big())],
  ['stake_deregistration', csl.StakeDeregistration.new_with_explicit_refund(key(), big())],
  ['vote_delegation', csl.VoteDelegation.new(key(), csl.DRep.new_always_abstain())],
  ['stake_and_vote_delegation', csl.StakeAndVoteDelegation.new(key(), keyHash(), csl.DRep.new_always_no_confidence())],
  ['stake_registration_and_delegation', csl.StakeRegistrationAndDelegation.new(key(), keyHash(), big())],
  ['vote_registration_and_delegation', csl.VoteRegistrationAndDelegation.new(key(), csl.DRep.new_key_hash(keyHash()), big())],
  ['stake_vote_registration_and_delegation', csl.StakeVoteRegistrationAndDelegation.new(key(), keyHash(), csl.DRep.new_script_hash(scriptHash()), big())],
  ['committee_hot_auth', csl.CommitteeHotAuth.new(key(), script())],
  ['committee_cold_resign', csl.CommitteeColdResign.new_with_anchor(key(), anchor())],
  ['drep_registration', csl.DRepRegistration.new_with_anchor(key(), big(), anchor())],
  ['drep_deregistration', csl.DRepDeregistration.new(key(), big())],
  ['drep_update', csl.DRepUpdate.new(key())],
].map(([kind, certificate]) => csl.Certificate[`new_${kind}`](certificate));

const each = (names, make) => Object.fromEntries(names.split(/\s+/).map((name) => [name, make()]));
const costs = () => csl.CostModel.from_json(JSON.stringify([`${count()}`, '-1']));

const parameters = () =>
  withFields(csl.ProtocolParamUpdate.new(), {
    ...each(
      'minfee_a minfee_b key_deposit pool_deposit min_pool_cost ada_per_utxo_byte governance_action_deposit drep_deposit',
      big,
    ),
    ...each(
      `max_block_body_size max_tx_size max_block_header_size max_epoch n_opt max_value_size collateral_percentage
      max_collateral_inputs min_committee_size committee_term_limit governance_action_validity_period drep_inactivity_period`,
      count,
    ),
    ...each('pool_pledge_influence expansion_rate treasury_growth_rate ref_script_coins_per_byte', ratio),
    ...each('max_tx_ex_units max_block_ex_units', units),
    protocol_version: csl.ProtocolVersion.new(count(), count()),
    cost_models: mapOf(
      csl.Costmdls,
      [1, 2, 3].map((version) => [csl.Language[`new_plutus_v${version}`](), costs()]),
    ),
    execution_costs: csl.ExUnitPrices.new(ratio(), ratio()),
    pool_voting_thresholds: csl.PoolVotingThresholds.new(...times(5, ratio)),
    drep_voting_thresholds: csl.DRepVotingThresholds.new(...times(10, ratio)),
  });

function committee() {
  const members = csl.Committee.new(ratio());
  members.add_member(script(), count());
  return members;
}

// prettier-ignore
const proposals = () => [
  ['parameter_change_action', csl.ParameterChangeAction.new_with_policy_hash_and_action_id(actionId(), parameters(), scriptHash())],
  ['hard_fork_initiation_action', csl.HardForkInitiationAction.new(csl.ProtocolVersion.new(count(), count()))],
  ['treasury_withdrawals_action', csl.TreasuryWithdrawalsAction.new(mapOf(csl.TreasuryWithdrawals, [[reward(), big()]]))],
  ['no_confidence_action', csl.NoConfidenceAction.new_with_action_id(actionId())],
  ['new_committee_action', csl.UpdateCommitteeAction.new(committee(), listOf(csl.Credentials, [key()]))],
  ['new_constitution_action', csl.NewConstitutionAction.new(csl.Constitution.new_with_script_hash(anchor(), scriptHash()))],
  ['info_action', csl.InfoAction.new()],
].map(([kind, action]) => csl.VotingProposal.new(csl.GovernanceAction[`new_${kind}`](action), anchor(), reward(), big()));

const voters = () => [
  ...['constitutional_committee_hot_credential', 'drep_credential'].flatMap((role) =>
    [key, script].map((make) => csl.Voter[`new_${role}`](make())),
  ),
  csl.Voter.new_stake_pool_key_hash(keyHash()),
];

const procedure = (i) =>
  i % 2 ? csl.VotingProcedure.new(i % 3) : csl.VotingProcedure.new_with_anchor(i % 3, anchor());

const body = withFields(csl.TransactionBody.new_tx_body(inputs(), listOf(csl.TransactionOutputs, outputs()), big()), {
  ...each('ttl validity_start_interval_bignum total_collateral donation current_treasury_value', big),
  ...each('collateral reference_inputs', inputs),
  certs: listOf(csl.Certificates, certificates()),
  withdrawals: mapOf(csl.Withdrawals, [[reward(), big()]]),
  update: csl.Update.new(
    mapOf(csl.ProposedProtocolParameterUpdates, [[csl.GenesisHash.from_bytes(filled(28)), parameters()]]),
    count(),
  ),
  auxiliary_data_hash: csl.AuxiliaryDataHash.from_bytes(filled(32)),
  mint: csl.Mint.new_from_entry(scriptHash(), csl.MintAssets.new_from_entry(csl.AssetName.new(filled(3)), int(-9))),
  script_data_hash: csl.ScriptDataHash.from_bytes(filled(32)),
  required_signers: listOf(csl.Ed25519KeyHashes, [keyHash()]),
  network_id: csl.NetworkId.mainnet(),
  collateral_return: output(),
  voting_procedures: mapOf(
    csl.VotingProcedures,
    voters().map((voter, i) => [voter, actionId(), procedure(i)]),
  ),
  voting_proposals: listOf(csl.VotingProposals, proposals()),
});

const redeemer = (purpose) => csl.Redeemer.new(csl.RedeemerTag[`new_${purpose}`](), big(), datum(), units());

const witnesses = withFields(csl.TransactionWitnessSet.new(), {
  vkeys: listOf(csl.Vkeywitnesses, [csl.make_vkey_witness(txHash(), rootKey.to_raw_key())]),
  bootstraps: listOf(csl.BootstrapWitnesses, [csl.make_icarus_bootstrap_witness(txHash(), byronAddress, rootKey)]),
  native_scripts: natives(NATIVE),
  plutus_scripts: listOf(csl.PlutusScripts, plutusScripts()),
  plutus_data: listOf(csl.PlutusList, times(2, datum)),
  redeemers: listOf(csl.Redeemers, ['spend', 'mint', 'cert', 'reward', 'vote', 'voting_proposal'].map(redeemer)),
});

const metadata = () =>
  mapOf(csl.GeneralTransactionMetadata, [
    [
      big(),
      csl.encode_json_str_to_metadatum('{"a": [-1, "0x00ff", {"b": "c"}]}', csl.MetadataJsonSchema.BasicConversions),
    ],
  ]);

/** With auxiliary data in each of its three forms. */
export const BUILT = [
  { metadata: metadata() },
  { metadata: metadata(), native_scripts: natives(NATIVE) },
  { metadata: metadata(), native_scripts: natives(NATIVE), plutus_scripts: listOf(csl.PlutusScripts, plutusScripts()) },
].map((fields) => csl.Transaction.new(body, witnesses, withFields(csl.AuxiliaryData.new(), fields)).to_hex());
