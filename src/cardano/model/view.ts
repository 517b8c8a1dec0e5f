import type { CborJsonValue } from 'cbor-reader';
import type { Input, Redeemer } from './transaction';

/** A part of a view, with the model's names. A list that would be empty is left out. */
type Fields = { [name: string]: CborJsonValue | undefined };

/** A token in a view. `nameText` is what follows any CIP-67 `label`, if that is printable. */
type AssetView = {
  policyId: string;
  name: string;
  quantity: string;
  fingerprint?: string;
  label?: number;
  nameText?: string;
};

/** An output in a view. Its address is text, or hex if it has none. */
type OutputView = Fields & { address: string; coin: string; assets?: AssetView[] };

type Inputs = Pick<Input, keyof Input>[];

/** A redeemer in a view. Its `target` is `null` if its index points at nothing. */
type RedeemerView = Fields & Pick<Redeemer, 'purpose' | 'index'> & { data: CborJsonValue; target: Fields | null };

/** A transaction as plain JSON data for a person. It may gain fields in a later release. */
export interface TransactionView {
  id: string;
  body: Fields & {
    inputs?: Inputs;
    outputs?: OutputView[];
    fee?: string;
    mint?: AssetView[];
    collateral?: Inputs;
    referenceInputs?: Inputs;
    collateralReturn?: OutputView;
    certificates?: (Fields & { kind: string })[];
    withdrawals?: { address: string; coin: string }[];
    requiredSigners?: string[];
    votes?: Fields[];
    proposals?: Fields[];
    subTransactions?: (Fields & TransactionView)[];
  };
  witnesses: Fields & {
    keys?: Fields[];
    scripts?: (Fields & { kind: string; hash: string; size: number })[];
    datums?: { hash: string; data: CborJsonValue }[];
    redeemers?: RedeemerView[];
  };
  isValid: boolean;
  /** It has a `warning` if it is not what the body's `auxiliaryDataHash` names, so that no signature covers it. */
  auxiliaryData: (Fields & { hash?: string; warning?: string; metadata?: Fields }) | null;
}
