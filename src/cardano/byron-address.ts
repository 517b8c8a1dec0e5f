import { CborException, CborReader, CborTag, readHex, seek } from 'cbor-reader';
import type { AddressParts } from './model/address';

const NETWORK_ATTRIBUTE = 2;
const CRC_POLYNOMIAL = 0xedb88320;

function crc32(bytes: Uint8Array): number {
  let crc = ~0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? CRC_POLYNOMIAL : 0);
  }
  return ~crc >>> 0;
}

// address = [#6.24(bytes .cbor [root, attributes, type]), CRC-32 of those bytes]
function read(reader: CborReader): AddressParts {
  reader.readStartArray();
  reader.readTag(CborTag.EncodedCborDataItem);
  const payload = reader.readByteString();
  if (reader.readUInt32() !== crc32(payload)) throw new RangeError("address must have Byron's checksum right");
  reader.readEndArray();
  const inner = new CborReader(payload);
  inner.readStartArray();
  const hash = readHex(inner);
  const network = seek(inner, [NETWORK_ATTRIBUTE]) ? 0 : 1;
  return { kind: 'byron', network, payment: { kind: 'key', hash } };
}

export function byronParts(bytes: Uint8Array): AddressParts {
  try {
    return read(new CborReader(bytes, { zeroCopy: true }));
  } catch (error) {
    throw error instanceof CborException
      ? new RangeError(`address starts as Byron's do, but is none: ${error.message}`)
      : error;
  }
}
