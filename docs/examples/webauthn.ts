// Reads a WebAuthn attestation object down to its COSE key. The file holds base64url, as a browser sends, or hex.
// Usage: npx tsx docs/examples/webauthn.ts FILE
import { CborReader, type CborValue, readValue, seek } from 'cbor-reader';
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
  const reader = new CborReader(data, { offset: keyAt, conformance: 'strict' });
  const key = readValue(reader);
  const extensions = data[FLAGS_AT] & HAS_EXTENSIONS ? readValue(reader, { maps: 'object' }) : undefined;
  reader.assertFinished();
  return { credentialId: data.slice(ID_AT, keyAt), key, extensions };
}

/** A string is base64url, unless it is nothing but hex digits. */
export function readAttestation(input: Uint8Array | string): Attestation {
  const data = typeof input === 'string' && /[^\s\da-f]/i.test(input) ? Buffer.from(input, 'base64url') : input;
  // Real authenticators and browsers do not always sort their keys, so `ctap2` would refuse good registrations.
  const start = new CborReader(data, { conformance: 'strict' });
  const at = (key: string): CborReader => {
    const reader = start.clone();
    return seek(reader, [key]) ? reader : reader.fail(`the attestation lacks ${key}`);
  };
  const attestation = { format: at('fmt').readTextString(), ...readAuthenticatorData(at('authData').readByteString()) };
  start.skipValue();
  start.assertFinished();
  return attestation;
}

await runAsProgram(import.meta.url, (file) => {
  if (file === undefined) throw new Error('give a file with an attestation object');
  console.log(readAttestation(readHexOrRaw(file)));
});
