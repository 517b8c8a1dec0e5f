// An indexer's whole job on one block: ids, what was spent and made, and each address as text.
import * as cardano from 'cbor-reader/cardano';
import { createBLAKE2b } from 'hash-wasm';
import { scriptIndexerRow } from './script-indexer';

function ours({ bytes }) {
  const block = cardano.decodeBlock(bytes);
  const rows = [cardano.blockHash(block)];
  for (const transaction of block.transactions) {
    const { spent, made } = cardano.effectsOf(transaction);
    for (const { txId, index } of spent) rows.push([txId, index]);
    for (const { txId, index, output } of made) {
      rows.push([txId, index, cardano.addressText(output.address), output.coin]);
    }
  }
  return rows;
}

/** It has no call that hashes a header, so it does less than we do. It also takes every transaction to be valid. */
const theirs =
  (cml) =>
  ({ theirs: bytes }) => {
    const owned = [];
    const own = (value) => (owned.push(value), value);
    const listOf = (list) => Array.from({ length: own(list).len() }, (_, i) => own(list.get(i)));
    const rows = [];
    for (const body of listOf(own(cml.Block.from_cbor_bytes(bytes.subarray(2))).transaction_bodies())) {
      const txId = own(cml.hash_transaction(body)).to_hex();
      for (const input of listOf(body.inputs())) rows.push([own(input.transaction_id()).to_hex(), input.index()]);
      listOf(body.outputs()).forEach((output, index) => {
        const address = own(output.address());
        const byron = cml.ByronAddress.from_address(address);
        rows.push([txId, index, byron ? own(byron).to_base58() : address.to_bech32(), own(output.amount()).coin()]);
      });
    }
    for (const value of owned) value.free();
    return rows;
  };

export function indexerRows({ chainBlocks: inputs }, cml) {
  const peers = { 'cardano-multiplatform-lib': theirs(cml) };
  return [
    scriptIndexerRow(inputs, cml),
    { work: 'an indexer', inputs, ours, peers },
    { work: 'an indexer with hash-wasm', inputs, ours, peers, prepare: () => cardano.useBlake2b(createBLAKE2b) },
  ];
}
