export type { CborConformance } from './conformance/modes';
export { CborAdditionalInfo, CborMajorType, CborSimpleValue, CborTag } from './format/enums';
export {
  CborContentException,
  type CborErrorCode,
  CborException,
  CborInvalidOperationException,
} from './format/errors';
export type { CborInput } from './reader/input';
export type { CborReaderOptions } from './reader/options';
export { CborReader } from './reader/reader';
export { CborReaderState } from './reader/state';
