// The manual's indexer, which keeps the unspent outputs of one script, each with its address, amount and datum.
// Both sides hash only the transactions that pay to the script, and write to a `rows` that has `set` and `delete`.
import * as cardano from 'cbor-reader/cardano';

function scriptOf({ address }) {
  const { payment } = cardano.addressParts(address);
  return payment?.kind === 'script' ? payment.hash : undefined;
}

export function indexWithOurs(bytes, script, rows) {
  const filter = (output) => scriptOf(output) === script;
  for (const transaction of cardano.decodeBlock(bytes).transactions) {
    const { spent, made } = cardano.effectsOf(transaction, { filter });
    for (const { txId, index, output } of made) {
      const isNamed = (each) => cardano.datumHash(each) === output.datumHash;
      const datum = output.datumHash ? transaction.witnesses.datums.find(isNamed) : output.datum;
      const json = datum && cardano.plutusDataJson(datum);
      rows.set(`${txId}#${index}`, [cardano.addressText(output.address), output.coin, json]);
    }
    for (const { txId, index } of spent) rows.delete(`${txId}#${index}`);
  }
}

/** The header of an address has this bit set if its first credential is a script. */
const SCRIPT_BIT = 0x10;

/** Each call into the library copies its result, so this asks for a value only when it needs it. */
export function indexWithCml(cml, bytes, script, rows) {
  const owned = [];
  const own = (value) => (value && owned.push(value), value);
  const listOf = (list) => (list ? Array.from({ length: own(list).len() }, (_, i) => own(list.get(i))) : []);
  const block = own(cml.Block.from_cbor_bytes(bytes.subarray(2)));
  const bodies = listOf(block.transaction_bodies());
  const invalid = bodies.length > 0 ? block.invalid_transactions() : [];
  let witnessSets;

  function datumOf(output, position) {
    const option = own(output.datum());
    const hash = own(option?.as_hash())?.to_hex();
    if (!hash) return own(option?.as_datum());
    witnessSets ??= own(block.transaction_witness_sets());
    const datums = listOf(own(witnessSets.get(position)).plutus_datums());
    return datums.find((each) => own(cml.hash_plutus_data(each)).to_hex() === hash);
  }

  bodies.forEach((body, position) => {
    const isValid = !invalid.includes(position);
    const outputs = isValid ? listOf(body.outputs()) : [own(body.collateral_return())].filter(Boolean);
    const firstIndex = isValid ? 0 : own(body.outputs()).len();
    let txId;
    outputs.forEach((output, i) => {
      const address = own(output.address());
      if (!(address.header() & SCRIPT_BIT) || !address.to_hex().startsWith(script, 2)) return;
      txId ??= own(cml.hash_transaction(body)).to_hex();
      const datum = datumOf(output, position);
      const json = datum && cml.decode_plutus_datum_to_json_str(datum, cml.CardanoNodePlutusDatumSchema.DetailedSchema);
      rows.set(`${txId}#${firstIndex + i}`, [address.to_bech32(), own(output.amount()).coin(), json]);
    });
    for (const input of listOf(isValid ? body.inputs() : body.collateral_inputs())) {
      rows.delete(`${own(input.transaction_id()).to_hex()}#${input.index()}`);
    }
  });
  for (const value of owned) value.free();
}

/** Returns the hashes of the scripts that the blocks pay to, starting with the one that gets the most outputs. */
export function scriptsByOutputCount(blocks) {
  const counts = new Map();
  const transactions = blocks.flatMap(({ bytes }) => cardano.decodeBlock(bytes).transactions);
  for (const script of transactions.flatMap(({ body }) => body.outputs.map(scriptOf))) {
    if (script) counts.set(script, (counts.get(script) ?? 0) + 1);
  }
  return [...counts].sort((a, b) => b[1] - a[1]).map(([script]) => script);
}

/** Returns every change that `index` makes to its rows, as text. */
function changesBy(index) {
  const changes = [];
  index({ set: (key, row) => changes.push(`set ${key} ${row}`), delete: (key) => changes.push(`delete ${key}`) });
  return changes.join('\n');
}

export function assertEqualIndexes(cml, blocks, script) {
  for (const { name, bytes } of blocks) {
    const ours = changesBy((rows) => indexWithOurs(bytes, script, rows));
    const theirs = changesBy((rows) => indexWithCml(cml, bytes, script, rows));
    if (ours !== theirs) throw new Error(`The two indexers differ on ${name}:\n${ours}\n\n${theirs}`);
  }
}

/** The generated stand-ins for a chain file have no real headers, so the benchmark leaves them out of this row. */
function isBlock({ bytes }) {
  try {
    cardano.decodeBlock(bytes);
    return true;
  } catch {
    return false;
  }
}

/** The row follows the busiest script, for which filtering saves the least. */
export function scriptIndexerRow(inputs, cml) {
  const [ourRows, theirRows] = [new Map(), new Map()];
  let script;
  return {
    work: "an indexer of one script's outputs",
    inputs,
    prepare() {
      const blocks = inputs.filter(isBlock);
      [script] = scriptsByOutputCount(blocks);
      assertEqualIndexes(cml, blocks, script);
    },
    ours: ({ bytes }) => indexWithOurs(bytes, script, ourRows),
    peers: { 'cardano-multiplatform-lib': ({ theirs }) => indexWithCml(cml, theirs, script, theirRows) },
  };
}
