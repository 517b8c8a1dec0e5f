// The views of inputs, outputs and the tokens in them.
import { assetNameParts } from '../asset-name';
import { datumHash } from '../hashes';
import { assetFingerprint } from '../ids';
import type { Asset, Input, Output, Utxo, Value } from '../model/transaction';
import type { AssetView } from '../model/view';
import { showAddress } from './common';
import { attempt, digits, fields, type Format, hex, listOf, lovelace, plain } from './formats';
import { showData, showScript } from './scripts';

type OutputView = { address: string; coin: string; assets?: AssetView[]; inlineDatumHash?: string };

export const showInput: Format<Input, { txId: string; index: number }> = (input, style) =>
  fields(input, style, { txId: hex, index: (index: number) => index });

export const showAsset: Format<Asset, AssetView> = (asset, style) => {
  const { quantity, ...identity } = fields(asset, style, { policyId: hex, name: hex, quantity: digits });
  const { label, text } = assetNameParts(asset.name);
  const fingerprint = attempt(() => assetFingerprint(asset));
  return {
    ...identity,
    ...(label !== undefined && { label }),
    ...(text !== undefined && { nameText: style.text(text) }),
    ...(fingerprint !== undefined && { fingerprint }),
    quantity,
  };
};

export const showValue: Format<Value> = (value, style) =>
  fields(value, style, { coin: lovelace, assets: listOf(showAsset) });

export const showOutput: Format<Output, OutputView> = (output, style) => ({
  ...fields(output, style, {
    address: showAddress,
    coin: lovelace,
    assets: listOf(showAsset),
    datumHash: hex,
    datum: showData,
    script: showScript,
    unknown: plain,
  }),
  ...(output.datum && { inlineDatumHash: datumHash(output.datum) }),
});

export const showUtxo: Format<Utxo> = (utxo, style) => fields(utxo, style, { input: showInput, output: showOutput });
