// Types that the SDK does not have. installed.test.ts compiles this against the installed package.
import {
  type CborReader,
  CborStreamReader,
  CborTag,
  type CborValue,
  decode,
  readArray,
  ReadCbor,
  readHex,
  standardTags,
  toHex,
} from 'cbor-reader';
import { generate } from 'cbor-reader/cddl';
import { vitePlugin } from 'cbor-reader/plugins';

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

export function useTheParts(reader: CborReader, names: Record<CborTag, string>): unknown[] {
  const hashes: string[] = reader.peekTag() === 121 ? readArray(reader, readHex) : [names[reader.readTag()]];
  switch (reader.peekTag()) {
    case 102:
    case CborTag.Set:
      return [hashes, generate(['t = uint'], { rules: ['t'], bytes: 'hex' }), vitePlugin().name];
    default:
      return [
        decode('00', { keys: toHex }),
        decode('00', { keys: String, tags: { ...standardTags, 258: (items: unknown[]) => new Set(items) } }),
      ];
  }
}
