// Finds the part of the ledger that the user has named with `--as`, or that the JSON around the input names.
import { quote } from '../../core/bytes/quote';
import { PART_NAMES, type PartName, PARTS } from '../../cardano/detect/part-table';
import { badText, type JsonContext } from '../forms/form';

/** The values of `--as`. */
export const PART_CHOICES: readonly string[] = [...new Set(PART_NAMES.map((name) => PARTS[name].as))];

/** A part of the ledger that has been named. The input must fit one of `names`, which are keys of `PARTS`. */
export interface NamedPart {
  readonly names: readonly PartName[];
  /** The reason why the JSON implies this part, for a message. It is absent if the user named the part with `--as`. */
  readonly evidence?: string;
}

export const formsOf = (...choices: string[]): PartName[] =>
  PART_NAMES.filter((name) => choices.includes(PARTS[name].as));

/**
 * Whether `--as` agrees with the part that the JSON names. `--as script` agrees with every kind of script, because the
 * data then states its own language.
 */
export const isCompatible = ({ names }: NamedPart, choice: string): boolean =>
  names.some((name) => PARTS[name].as === choice || (choice === 'script' && PARTS[name].family === 'script'));

/** The `type`s of cardano-cli's envelopes, old and new. An unsigned transaction's file may hold only the body. */
const ENVELOPE_TYPES: readonly [type: RegExp, choices: string[]][] = [
  [/^(\w*|Key )TxWitness/, ['witnesses']],
  [/^(Tx|Transaction|(Un)?witnessed Tx|(Un)?signed Tx)/i, ['transaction', 'body']],
  [/^Certificate/, ['certificate']],
  [/^Governance proposal/i, ['proposal']],
  [/^Governance voting/i, ['votes']],
  [/^SimpleScript/, ['native-script']],
  [/^Script(Datum|Data)$/, ['datum']],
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

/**
 * Throws for the envelope of a private key, whatever the flags say, so that none of its bytes reach a screen or a log.
 */
export function rejectPrivateKey(context: JsonContext): void {
  const type = envelopeTypeOf(context);
  if (type === undefined || !/(signing|secret|private) ?key/i.test(type)) return;
  throw badText(`the envelope's type is ${shownType(type)}, which is a private key and not a part of the ledger`);
}

function partOfEnvelope(type: string): NamedPart | undefined {
  const language = choiceForLanguage(type);
  const choices = language ? [language] : ENVELOPE_TYPES.find(([pattern]) => pattern.test(type))?.[1];
  return choices && { names: formsOf(...choices), evidence: `the envelope's type is ${shownType(type)}` };
}

/** Throws if the JSON says that its string is not a part of the ledger. Only `--as` overrides that. */
export function rejectOtherData(context: JsonContext): void {
  const type = envelopeTypeOf(context);
  const advice = 'to read it as one anyway, name that with --as';
  if (type !== undefined && !partOfEnvelope(type)) {
    throw badText(`the envelope's type is ${shownType(type)}, which is not a part of the ledger; ${advice}`);
  }
  if (context.isInDatumJson) {
    throw badText(`the string is inside a datum's JSON, so it is not the CBOR of a part; ${advice}`);
  }
}

/** Matches a key such as `datum`, `inline_datum`, `redeemers` or `datumCbor`, but not `datum_hash`. */
const DATUM_KEY = /^(inline_?)?(datum|redeemer|plutus_?data)s?_?(cbor_?)?(hex|bytes|raw)?$/i;

/** Matches a key that says only how its value is encoded, as in `{"inline_datum": {"bytes": "…"}}`. */
const ENCODING_KEY = /^(cbor_?)?(hex|bytes|raw)?$/i;

/** Matches a key such as `script_ref` or `referenceScript`, whose value is a script with its language. */
const SCRIPT_KEY = /^(script_?ref|reference_?script)$/i;

function partOfLanguage({ keys, siblings, document }: JsonContext): NamedPart | undefined {
  const version = (document as { preamble?: { plutusVersion?: unknown } }).preamble?.plutusVersion;
  const sources = [
    ['its language', siblings.language],
    ['its type', siblings.type],
    ["the blueprint's version", keys[0] === 'compiledCode' && typeof version === 'string' && `plutus:${version}`],
  ];
  for (const [source, language] of sources) {
    const choice = typeof language === 'string' && choiceForLanguage(language);
    if (choice) return { names: formsOf(choice), evidence: `${source} is ${quote(language)}` };
  }
  return undefined;
}

/** Returns the part that the JSON around a string names, if any. */
export function partNamedBy(context: JsonContext): NamedPart | undefined {
  const envelopeType = envelopeTypeOf(context);
  if (envelopeType !== undefined) return partOfEnvelope(envelopeType);
  const key = context.keys.find((each) => !ENCODING_KEY.test(each)) ?? '';
  const byKey = (choice: string): NamedPart => ({ names: formsOf(choice), evidence: `its key is ${quote(key)}` });
  // Check for a datum's key first. It describes this string, whereas a `language` field may describe a neighbouring
  // script.
  if (DATUM_KEY.test(key)) return byKey('datum');
  if (context.keys[0] === 'bytes' && typeof context.siblings.datum_hash === 'string') {
    return { names: formsOf('datum'), evidence: 'it has a "datum_hash" beside it' };
  }
  return partOfLanguage(context) ?? (SCRIPT_KEY.test(key) ? byKey('script') : undefined);
}
