// Reads a WebAuthn attestation object down to its COSE key. Usage: npx tsx docs/examples/webauthn.ts FILE
import { CborReader, type CborValue, readValue } from 'cbor-reader';
import { readHexOrRaw, runAsProgram } from './program';

export interface Attestation {
  format: string;
  credentialId: Uint8Array;
  /** The COSE key: 1 is its type, 3 its algorithm. */
  key: CborValue;
  extensions: CborValue;
}

// Authenticator data is not CBOR until the key:
// | RP id hash (32) | flags (1) | counter (4) | AAGUID (16) | id length (2) | id | COSE key | extensions |
const FLAGS_AT = 32;
const ID_LENGTH_AT = 53;
const ID_AT = 55;
const HAS_CREDENTIAL = 0x40;
const HAS_EXTENSIONS = 0x80;

function readAuthenticatorData(data: Uint8Array): Omit<Attestation, 'format'> {
  const keyAt = ID_AT + ((data[ID_LENGTH_AT] << 8) | data[ID_LENGTH_AT + 1]);
  if (!(data[FLAGS_AT] & HAS_CREDENTIAL) || keyAt >= data.length) throw new Error('the attestation has no credential');
  // The key's length is not given. Only reading it tells where the extensions start.
  const reader = new CborReader(data, { offset: keyAt, conformance: 'ctap2' });
  const key = readValue(reader);
  const extensions = data[FLAGS_AT] & HAS_EXTENSIONS ? readValue(reader, { maps: 'object' }) : undefined;
  reader.assertFinished();
  return { credentialId: data.slice(ID_AT, keyAt), key, extensions };
}

export function readAttestation(data: Uint8Array | string): Attestation {
  const reader = new CborReader(data, { conformance: 'ctap2' });
  let format: string | undefined;
  let authenticatorData: Uint8Array | undefined;
  reader.readStartMap();
  while (reader.hasNext()) {
    const field = reader.readTextString();
    if (field === 'fmt') format = reader.readTextString();
    else if (field === 'authData') authenticatorData = reader.readByteString();
    else reader.skipValue();
  }
  reader.readEndMap();
  reader.assertFinished();
  if (format === undefined || authenticatorData === undefined) throw new Error('the attestation lacks fmt or authData');
  return { format, ...readAuthenticatorData(authenticatorData) };
}

await runAsProgram(import.meta.url, (file) => {
  if (file === undefined) throw new Error('give a file with an attestation object');
  console.log(readAttestation(readHexOrRaw(file)));
});
