// Exports the functions for the command's `--view` that depend on the optional packages. The command imports this file
// on demand.
import type { CborJsonValue } from 'cbor-reader';
import type { Reading } from '../detect/detect';
import { showPart } from './part';
import { JSON_STYLE } from './style';

export { addressHex } from '../address';
export { writeOutline } from './outline';

export const jsonViewOf = (reading: Reading): CborJsonValue => showPart(reading, JSON_STYLE);
