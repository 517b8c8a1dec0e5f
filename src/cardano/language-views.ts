// Encodes cost models as the script data hash covers them. The ledger calls this encoding the language views.
import { CborMajorType } from 'cbor-reader';
import { badArgument, isBuiltIn } from '../core/reader/arguments';
import type { Script } from './model/transaction';
import { SCRIPT_KINDS } from './read/script';

/** The cost model of each Plutus language that a transaction runs, as the protocol's parameters list it. */
export type CostModels = { readonly [Language in Exclude<Script['kind'], 'native'>]?: readonly (number | bigint)[] };

/** The index of a language is its key in the ledger's map of cost models. */
const LANGUAGES = /* @__PURE__ */ SCRIPT_KINDS.slice(1) as (keyof CostModels)[];

const MAX_IMMEDIATE_ARGUMENT = 23;
const INDEFINITE_ARRAY = 0x9f;
const BREAK = 0xff;

function shortestHead(majorType: CborMajorType, argument: number | bigint): number[] {
  if (argument <= MAX_IMMEDIATE_ARGUMENT) return [(majorType << 5) | Number(argument)];
  const size = [1, 2, 4].find((each) => argument < 256 ** each) ?? 8;
  const bytes = Array.from({ length: size }, (_, i) => Number((BigInt(argument) >> BigInt(8 * i)) & 0xffn));
  return [(majorType << 5) | (MAX_IMMEDIATE_ARGUMENT + 1 + Math.log2(size)), ...bytes.reverse()];
}

function encodeCost(name: string, cost: number | bigint): number[] {
  const isValid = typeof cost === 'bigint' ? BigInt.asIntN(64, cost) === cost : Number.isSafeInteger(cost);
  if (!isValid) {
    const isNumeric = typeof cost === 'bigint' || typeof cost === 'number';
    throw badArgument(name, 'a safe integer, or a bigint that fits 64 bits with its sign', isNumeric);
  }
  return cost < 0
    ? shortestHead(CborMajorType.NegativeInteger, -1n - BigInt(cost))
    : shortestHead(CborMajorType.UnsignedInteger, cost);
}

/** Encodes one pair of the map. */
function encodeView(language: keyof CostModels, costs: CostModels[keyof CostModels]): number[] {
  const name = `costModels.${language}`;
  if (!Array.isArray(costs)) throw badArgument(name, 'an array of integers');
  const items = Array.from(costs, (cost: number | bigint, i) => encodeCost(`${name}[${i}]`, cost)).flat();
  const key = shortestHead(CborMajorType.UnsignedInteger, LANGUAGES.indexOf(language));
  if (language !== 'plutusV1') return [...key, ...shortestHead(CborMajorType.Array, costs.length), ...items];
  // The ledger wraps the key and the value of Plutus V1 in byte strings, and gives its array an indefinite length.
  const inByteString = (bytes: number[]): number[] => [
    ...shortestHead(CborMajorType.ByteString, bytes.length),
    ...bytes,
  ];
  return [...inByteString(key), ...inByteString([INDEFINITE_ARRAY, ...items, BREAK])];
}

/** Returns the encoded map from each language to its cost model, and the number of languages in it. */
export function encodeLanguageViews(costModels: CostModels): { bytes: Uint8Array; count: number } {
  if (!isBuiltIn(costModels, 'object Object')) {
    throw badArgument('costModels', 'an object such as { plutusV3: [100788, 420, …] }');
  }
  const unknown = Object.keys(costModels).find((key) => !LANGUAGES.includes(key as keyof CostModels));
  if (unknown !== undefined) {
    throw new RangeError(`each key of costModels must be one of ${LANGUAGES}, and not ${JSON.stringify(unknown)}`);
  }
  // Shorter keys come first, which puts Plutus V1 last.
  const languages = [...LANGUAGES.slice(1), LANGUAGES[0]].filter((language) => costModels[language] !== undefined);
  const pairs = languages.flatMap((language) => encodeView(language, costModels[language]));
  const count = languages.length;
  return { bytes: Uint8Array.from([...shortestHead(CborMajorType.Map, count), ...pairs]), count };
}
