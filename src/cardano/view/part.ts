// The view of any standalone part of the ledger, which is what the command's `--view` prints.
import { type CborJsonValue, toHex } from 'cbor-reader';
import { addressParts } from '../address-parts';
import type { Reading } from '../detect/detect';
import type { PartName, PartValues } from '../detect/part-table';
import { transactionId } from '../hashes';
import { showAuxiliaryData } from './auxiliary-data';
import { showBlock, showHeader } from './block';
import { showCertificate } from './certificate';
import { showAddress } from './common';
import { type Fields, type Format, listOf, plain } from './formats';
import { showProposal, showVote } from './governance';
import { showInput, showOutput, showUtxo, showValue } from './output';
import { showDatum, showScript } from './scripts';
import type { ViewStyle } from './style';
import { showBody, showTransaction } from './transaction';
import { showWitnesses } from './witnesses';

const showLoneAddress: Format<Uint8Array> = (bytes, style) => {
  const hex = toHex(bytes);
  return { address: showAddress(hex, style), hex, ...(plain(addressParts(bytes), style) as Fields) };
};

const VIEWS: { readonly [Name in PartName]: Format<PartValues[Name]> } = {
  transaction: showTransaction,
  subTransaction: showTransaction,
  block: showBlock,
  bareBlock: ({ block, eras }, style) => ({ ...showBlock(block, style), era: eras.join(' or ') }),
  header: showHeader,
  body: (body, style) => ({ id: transactionId({ body }), body: showBody(body, style) }),
  input: showInput,
  utxo: showUtxo,
  output: showOutput,
  value: showValue,
  address: showLoneAddress,
  witnesses: showWitnesses,
  byronWitnesses: showWitnesses,
  votes: listOf(showVote),
  utxos: listOf(showUtxo),
  certificate: showCertificate,
  proposal: showProposal,
  script: showScript,
  nativeScript: showScript,
  auxiliaryData: showAuxiliaryData,
  datum: showDatum,
  outputDatum: (field, style) => (field.datum ? showDatum(field.datum, style) : plain(field, style)),
  plutusV1: showScript,
  plutusV2: showScript,
  plutusV3: showScript,
  plutusV4: showScript,
};

export const showPart = <Name extends PartName>({ name, value }: Reading<Name>, style: ViewStyle): CborJsonValue =>
  VIEWS[name](value, style);
