// Types that the SDK does not have. installed.check.ts compiles this against the installed package.
import { CborStreamReader, type CborValue, decode, ReadCbor } from 'cbor-reader';

export async function useTheNewParts(source: ReadableStream<Uint8Array>): Promise<CborValue[]> {
  const values: CborValue[] = [];
  for await (const bytes of new CborStreamReader(source, { conformance: 'strict' })) {
    const [index, length]: [number, number] = ReadCbor.Array(bytes, 0);
    const [, text]: [number, string] = ReadCbor.String(bytes, ReadCbor.Tag(bytes, index, 32));
    values.push(length, text, decode(bytes, { maps: 'object', zeroCopy: true }));
  }
  // @ts-expect-error There is no such mode, so the types are not `any`.
  decode('00', { conformance: 'canonical' });
  return values;
}
