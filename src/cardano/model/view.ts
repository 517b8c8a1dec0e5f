// The types of what `viewOf` returns. A view uses the model's names, and leaves out a list that would be empty.
import type { CborJsonValue } from 'cbor-reader';
import type { Input, Redeemer } from './transaction';

/** The fields of a view that have no type of their own here. */
type Fields = { [name: string]: CborJsonValue | undefined };

/** A token in a view. `nameText` is the part of its name after any CIP-67 `label`, if that part is printable. */
export type AssetView = {
  policyId: string;
  name: string;
  quantity: string;
  fingerprint?: string;
  label?: number;
  nameText?: string;
};

/** An output in a view. Its address is Bech32 or Base58, or hex if the bytes are not a valid address. */
type OutputView = Fields & { address: string; coin: string; assets?: AssetView[]; inlineDatumHash?: string };

type Inputs = Pick<Input, keyof Input>[];

/** A redeemer in a view. Its `target` is `null` if its index points at nothing. */
type RedeemerView = Fields & Pick<Redeemer, 'purpose' | 'index'> & { data: CborJsonValue; target: Fields | null };

/** A transaction as plain JSON data for a person to read. It may gain fields in a later release. */
export interface TransactionView {
  id: string;
  /** The size of the whole transaction in bytes. It is missing only if the transaction has lost its `original`. */
  size?: number;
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
    /** Each key witness has the `hash` of its key, by which a credential names that key. */
    keys?: (Fields & { hash?: string })[];
    scripts?: (Fields & { kind: string; hash: string; size: number })[];
    datums?: { hash: string; data: CborJsonValue }[];
    redeemers?: RedeemerView[];
  };
  isValid: boolean;
  /**
   * The transaction's metadata and attached scripts. It has a `warning` if the body's `auxiliaryDataHash` does not
   * match it, in which case no signature covers it.
   */
  auxiliaryData: (Fields & { hash?: string; warning?: string; metadata?: Fields }) | null;
}
