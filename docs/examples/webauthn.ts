// Reads a WebAuthn attestation object down to its COSE key. The file holds base64url, as a browser sends, or hex.
// Usage: npx tsx docs/examples/webauthn.ts FILE
import { CborReader, type CborValue, decodeWith, readValue, struct } from 'cbor-reader';
import { readHexOrRaw, runAsProgram } from './program';

export interface Attestation {
  format: string;
  credentialId: Uint8Array;
  /** The COSE key: 1 is its type, 3 its algorithm. */
  key: CborValue;
  extensions: CborValue;
}

// Authenticator data starts with fields that are not CBOR. Only the key and the extensions are CBOR items:
// | RP id hash (32) | flags (1) | counter (4) | AAGUID (16) | id length (2) | id | COSE key | extensions |
const FLAGS_AT = 32;
const ID_LENGTH_AT = 53;
const ID_AT = 55;
const HAS_CREDENTIAL = 0x40;
const HAS_EXTENSIONS = 0x80;

function readAuthenticatorData(data: Uint8Array): Omit<Attestation, 'format'> {
  const keyAt = ID_AT + ((data[ID_LENGTH_AT] << 8) | data[ID_LENGTH_AT + 1]);
  if (!(data[FLAGS_AT] & HAS_CREDENTIAL) || keyAt >= data.length) throw new Error('the attestation has no credential');
  // The key's length is not stored, so the only way to find the extensions is to read the key.
  const reader = new CborReader(data, { offset: keyAt, conformance: 'strict' });
  const key = readValue(reader);
  const extensions = data[FLAGS_AT] & HAS_EXTENSIONS ? readValue(reader, { maps: 'object' }) : undefined;
  reader.assertFinished();
  return { credentialId: data.slice(ID_AT, keyAt), key, extensions };
}

const readAttestationObject = struct(
  'attestation',
  { format: ['fmt', (r) => r.readTextString()], authenticatorData: ['authData', (r) => r.readByteString()] },
  { unknownKeys: 'ignore' },
);

/** A string is base64url, unless it is nothing but hex digits. */
export function readAttestation(input: Uint8Array | string): Attestation {
  const data = typeof input === 'string' && /[^\s\da-f]/i.test(input) ? Buffer.from(input, 'base64url') : input;
  // Real authenticators and browsers do not always sort their keys, so `ctap2` would reject valid registrations.
  const { format, authenticatorData } = decodeWith(data, readAttestationObject, { conformance: 'strict' });
  return { format, ...readAuthenticatorData(authenticatorData) };
}

await runAsProgram(import.meta.url, (file) => {
  if (file === undefined) throw new Error('give a file with an attestation object');
  console.log(readAttestation(readHexOrRaw(file)));
});
