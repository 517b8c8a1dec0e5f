import { auxiliaryDataHash } from '../hashes';
import { metadataJson } from '../metadata';
import type { AuxiliaryData, Transaction } from '../model/transaction';
import { type Fields, fields, type Format, listOf, omitted, plain } from './formats';
import { showScript } from './scripts';

type AuxiliaryDataView = { hash?: string; warning?: string; metadata?: Fields };

const MISSING = 'The body names auxiliary data, which is missing.';
const UNSIGNED = "This is not what the body's auxiliaryDataHash names, so no signature covers it.";

export const showAuxiliaryFields: Format<AuxiliaryData, { metadata?: Fields }> = (data, style) =>
  fields(data, style, { bytes: omitted, metadata: metadataJson, scripts: listOf(showScript), unknown: plain });

export const showAuxiliaryData: Format<AuxiliaryData, AuxiliaryDataView> = (data, style) => ({
  hash: auxiliaryDataHash(data),
  ...showAuxiliaryFields(data, style),
});

/** Shows a transaction's auxiliary data, with a `warning` if the body's `auxiliaryDataHash` does not match it. */
export const showAuxiliaryDataOf: Format<Transaction, AuxiliaryDataView | null> = ({ body, auxiliaryData }, style) => {
  if (!auxiliaryData) return body.auxiliaryDataHash === undefined ? null : { warning: MISSING };
  const shown = showAuxiliaryData(auxiliaryData, style);
  return shown.hash === body.auxiliaryDataHash ? shown : { warning: UNSIGNED, ...shown };
};
