// Finds the part of the ledger that the user has named with `--as`, or that the JSON around the input names.
import { quote } from '../../core/bytes/quote';
import { PART_NAMES, type PartName, PARTS } from '../../cardano/detect/part-table';
import { badText, type JsonContext } from '../forms/form';

/** The values of `--as`. */
export const PART_CHOICES: readonly string[] = [...new Set(PART_NAMES.map((name) => PARTS[name].as))];

/** The rows of the table that the input must be one of. */
export interface NamedPart {
  readonly names: readonly PartName[];
  /** What in the JSON named the part. It is missing if the user did. */
  readonly evidence?: string;
}

export const formsOf = (...choices: string[]): PartName[] =>
  PART_NAMES.filter((name) => choices.includes(PARTS[name].as));

/** The `type`s of cardano-cli's envelopes, old and new. An unsigned transaction's file may hold only the body. */
const ENVELOPE_TYPES: readonly [type: RegExp, ...choices: string[]][] = [
  [/^(\w*|Key )TxWitness/, 'witnesses'],
  [/^(Tx|(Un)?witnessed Tx|(Un)?signed Tx)/i, 'transaction', 'body'],
  [/^Certificate/, 'certificate'],
  [/^Governance proposal/i, 'proposal'],
  [/^Governance voting/i, 'votes'],
  [/^SimpleScript/, 'native-script'],
  [/^Script(Datum|Data)$/, 'datum'],
];

/** Services and libraries write a language as `plutus:v2`, `plutusV2`, `PlutusScriptV2` and so on. */
function choiceForLanguage(language: string): string | undefined {
  const version = /^plutus(?:script)?[:_ -]?v([1-4])$/i.exec(language)?.[1];
  if (version) return `plutus-v${version}`;
  return /^(native|timelock|multisig)$/i.test(language) ? 'native-script' : undefined;
}

const MAX_SHOWN_TYPE_LENGTH = 100;

const shownType = (type: string): string => quote(type.slice(0, MAX_SHOWN_TYPE_LENGTH));

const envelopeTypeOf = ({ keys, siblings }: JsonContext): string | undefined =>
  keys[0] === 'cborHex' && typeof siblings.type === 'string' && siblings.type !== '' ? siblings.type : undefined;

const notAPart = (type: string): Error =>
  badText(`the envelope's type is ${shownType(type)}, which is no part of the ledger that --view shows`);

/**
 * Throws for the envelope of a private key, whatever the flags say, so that none of its bytes reach a screen or a log.
 */
export function refusePrivateKey(context: JsonContext): void {
  const type = envelopeTypeOf(context);
  if (type !== undefined && /(signing|secret|private) ?key/i.test(type)) throw notAPart(type);
}

function partOfEnvelope(type: string): NamedPart {
  const language = choiceForLanguage(type);
  const choices = language ? [language] : ENVELOPE_TYPES.find(([pattern]) => pattern.test(type))?.slice(1);
  if (!choices) throw notAPart(type);
  return { names: formsOf(...(choices as string[])), evidence: `the envelope's type is ${shownType(type)}` };
}

/** Matches a key such as `datum`, `inline_datum`, `redeemers` or `datumCbor`, but not `datum_hash`. */
const DATUM_KEY = /^(inline_?)?(datum|redeemer|plutus_?data)s?_?(cbor_?)?(hex|bytes|raw)?$/i;

/** Matches a key that says only how its value is encoded, as in `{"inline_datum": {"bytes": "…"}}`. */
const ENCODING_KEY = /^(cbor_?)?(hex|bytes|raw)?$/i;

/** Returns the part that the JSON around a string names, if any. It throws for an envelope whose type is no part. */
export function partNamedBy(context: JsonContext): NamedPart | undefined {
  const envelopeType = envelopeTypeOf(context);
  if (envelopeType !== undefined) return partOfEnvelope(envelopeType);
  // The key speaks of this very string, whereas a sibling's language may describe a script next to it.
  const key = context.keys.find((each) => !ENCODING_KEY.test(each));
  if (key !== undefined && DATUM_KEY.test(key)) {
    return { names: formsOf('datum'), evidence: `its key is ${quote(key)}` };
  }
  for (const sibling of ['language', 'type']) {
    const language = context.siblings[sibling];
    const choice = typeof language === 'string' && choiceForLanguage(language);
    if (choice) return { names: formsOf(choice), evidence: `its ${sibling} is ${quote(language)}` };
  }
  return undefined;
}
