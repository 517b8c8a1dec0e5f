export { CborReader } from './reader/reader';
export { readHex, readWithBytes } from './compose/bytes';
export type { ReadItem } from './compose/callback';
export { readArray, readEntries, readMap } from './compose/containers';
export { decodeWith } from './compose/decode-with';
export { readInside } from './compose/embedding';
export { optional } from './compose/fields';
export { seek } from './compose/seek';
export { struct } from './compose/struct';
export { tuple } from './compose/tuple';
export { variant } from './compose/variant';
export type { CborConformance } from './conformance/modes';
export { type CborDifference, type CborDiffOptions, diff } from './diff/diff';
export { CborAdditionalInfo, CborMajorType, CborSimpleValue, CborTag } from './format/enums';
export {
  CborContentException,
  type CborErrorCode,
  CborException,
  CborInvalidOperationException,
} from './format/errors';
/** Reading by index, with the names and rules of the Solidity library solidity-cbor. */
export * as ReadCbor from './indexed/read-cbor';
export { CborChecks } from './match/checks';
export { CborCursor, type CborHeldPair } from './match/cursor';
export { CborForms } from './match/forms';
export { Match } from './match/legacy/match';
export { CborPlutus } from './match/plutus';
export { type CborDiagnoseOptions, type CborJsonOptions, diagnose, toJson } from './print/to-text';
export { type CborJsonValue, toJsonValue } from './print/json-value';
export { type CborInput, fromHex, toHex } from './reader/input';
export type { CborReaderOptions } from './reader/options';
export { CborReaderState } from './reader/state';
export type { CborSource } from './stream/source';
export { type CborStreamOptions, CborStreamReader } from './stream/stream-reader';
export { readBigInteger } from './tags/bignum';
export { type CborCid, readCid } from './tags/cid';
export { readDate } from './tags/date';
export { readEmbedded } from './tags/embedded';
export { standardTags } from './tags/standard';
export { decode, readValue } from './value/decode';
export {
  CborMapEntries,
  CborSimple,
  CborTagged,
  type CborTagHandlers,
  type CborValue,
  type CborValueOptions,
} from './value/types';
