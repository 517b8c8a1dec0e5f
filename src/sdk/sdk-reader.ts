// Replaces the SDK's Serialization/CBOR/CborReader.js.
export { CborReader } from 'cbor-reader';
