export { CborReader } from './core/reader/reader';
export { readHex, readWithBytes } from './toolkit/combinators/bytes';
export type { ReadItem } from './toolkit/combinators/callback';
export { readArray, readEntries, readMap } from './toolkit/combinators/containers';
export { decodeWith } from './toolkit/combinators/decode-with';
export { readInside } from './toolkit/combinators/embedding';
export { optional } from './toolkit/combinators/fields';
export { seek } from './toolkit/combinators/seek';
export { struct } from './toolkit/combinators/struct';
export { tuple } from './toolkit/combinators/tuple';
export { variant } from './toolkit/combinators/variant';
export type { CborConformance } from './core/conformance/modes';
export { type CborDifference, type CborDiffOptions, diff } from './toolkit/diff/diff';
export { CborAdditionalInfo, CborMajorType, CborSimpleValue, CborTag } from './core/format/enums';
export {
  CborContentException,
  type CborErrorCode,
  CborException,
  CborInvalidOperationException,
} from './core/format/errors';
/** Reading by index, with the names and rules of the Solidity library solidity-cbor. */
export * as ReadCbor from './toolkit/indexed/read-cbor';
export { CborChecks } from './toolkit/cursor/checks';
export { CborCursor, type CborHeldPair } from './toolkit/cursor/cursor';
export { CborForms } from './toolkit/cursor/forms';
export { Match } from './toolkit/cursor/legacy/match';
export { CborPlutus } from './toolkit/cursor/plutus';
export { type CborDiagnoseOptions, type CborJsonOptions, diagnose, toJson } from './toolkit/print/to-text';
export { type CborJsonValue, toJsonValue } from './toolkit/print/json-value';
export { type CborInput, fromHex, toHex } from './core/reader/input';
export type { CborReaderOptions } from './core/reader/options';
export { CborReaderState } from './core/reader/state';
export type { CborSource } from './toolkit/stream/source';
export { type CborStreamOptions, CborStreamReader } from './toolkit/stream/stream-reader';
export { readBigInteger } from './toolkit/tags/bignum';
export { type CborCid, readCid } from './toolkit/tags/cid';
export { readDate } from './toolkit/tags/date';
export { readEmbedded } from './toolkit/tags/embedded';
export { standardTags } from './toolkit/tags/standard';
export { decode, readValue } from './toolkit/value/decode';
export {
  CborMapEntries,
  CborSimple,
  CborTagged,
  type CborTagHandlers,
  type CborValue,
  type CborValueOptions,
} from './toolkit/value/types';
