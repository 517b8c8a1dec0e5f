// Reads block headers from Shelley on. Babbage dropped one of the two VRF results, and moved the operational
// certificate and the protocol version into arrays of their own.
import type { CborCursor } from 'cbor-reader';
import type { Header, PraosHeader, VrfResult } from '../model/block';
import { isAtBoundaryHeader, readBoundaryHeader, readByronHeader } from './byron-header';
import { ERAS } from './eras';
import { embedded, inArray, peekFirst, type Read, readCount, readUnsigned } from './helpers';

const RULE = 'header';

const readVrf = (cursor: CborCursor): VrfResult =>
  inArray(cursor, RULE, () => ({ output: cursor.hex(RULE), proof: cursor.hex(RULE) }));

/** Reads a group of items that is either inline or in an array of its own. */
const readGroup = <T>(cursor: CborCursor, read: Read<T>): T =>
  cursor.peekKind() === 'array' ? inArray(cursor, RULE, read) : read(cursor, RULE);

const readCertificate = (cursor: CborCursor): PraosHeader['operationalCertificate'] => ({
  hotKey: cursor.hex(RULE),
  counter: readUnsigned(cursor, RULE),
  kesPeriod: readUnsigned(cursor, RULE),
  signature: cursor.hex(RULE),
});

const readLeios = (cursor: CborCursor): PraosHeader['leios'] => ({
  hasCertificate: cursor.boolean(RULE),
  announced: cursor.tryNull()
    ? null
    : inArray(cursor, RULE, () => ({ hash: cursor.hex(RULE), size: readCount(cursor, RULE) })),
});

export function readHeader(cursor: CborCursor): PraosHeader {
  const start = cursor.offset;
  const outer = cursor.startArray(RULE);
  const inner = cursor.startArray(RULE);
  const number = readUnsigned(cursor, RULE);
  const slot = readUnsigned(cursor, RULE);
  const previousHash = cursor.tryNull() ? null : cursor.hex(RULE);
  const issuerKey = cursor.hex(RULE);
  const vrfKey = cursor.hex(RULE);
  const firstVrf = readVrf(cursor);
  const secondVrf = cursor.peekKind() === 'array' ? readVrf(cursor) : undefined;
  const bodySize = readCount(cursor, RULE);
  const bodyHash = cursor.hex(RULE);
  const operationalCertificate = readGroup(cursor, readCertificate);
  const protocolVersion = readGroup(cursor, () => ({ major: readCount(cursor, RULE), minor: readCount(cursor, RULE) }));
  const leios = cursor.hasNext() ? readLeios(cursor) : undefined;
  cursor.endArray(RULE, inner);
  const signature = cursor.hex(RULE);
  cursor.endArray(RULE, outer);
  const header: PraosHeader = {
    kind: 'praos',
    bytes: cursor.bytesSince(start),
    number,
    slot,
    previousHash,
    issuerKey,
    vrfKey,
    vrf: secondVrf ?? firstVrf,
    bodySize,
    bodyHash,
    operationalCertificate,
    protocolVersion,
    signature,
  };
  if (secondVrf) header.nonceVrf = firstVrf;
  if (leios) header.leios = leios;
  return header;
}

// wrapped = (era, #6.24(bytes .cbor header)) // (0, [[0 for a boundary or else 1, size], #6.24(bytes .cbor header)])
function readWrapped(cursor: CborCursor): Header {
  if (cursor.number(RULE, 0, ERAS.length - 1) > 0) return embedded(cursor, RULE, readHeader);
  return inArray(cursor, RULE, () => {
    const [type] = inArray(cursor, RULE, () => [cursor.number(RULE, 0, 1), readUnsigned(cursor, RULE)]);
    return embedded<Header>(cursor, RULE, type === 0 ? readBoundaryHeader : readByronHeader);
  });
}

/**
 * Reads a header in any form. A wrapped header starts with its era, and a bare Byron header with the protocol magic.
 */
export function readAnyHeader(cursor: CborCursor): Header {
  if (peekFirst(cursor) !== 'int') return readHeader(cursor);
  const items = cursor.inside();
  items.skip(RULE);
  if (items.peekKind() !== 'bytes') return inArray(cursor, RULE, readWrapped);
  return isAtBoundaryHeader(cursor) ? readBoundaryHeader(cursor) : readByronHeader(cursor);
}
