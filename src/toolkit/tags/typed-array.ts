// Typed arrays (RFC 8746 §2): a byte string of elements, whose tag gives their type and byte order.
import { IS_LITTLE_ENDIAN, NativeFloat16Array } from '../../core/bytes/platform';
import { pluralize } from '../../core/bytes/quote';
import { wrongContent } from '../../core/format/tag';

/** One kind of typed array, in one byte order. */
export interface TypedArrayTag {
  readonly tag: number;
  readonly Class: new (buffer: ArrayBuffer) => ArrayBufferView;
  readonly size: number;
  readonly isLittleEndian: boolean;
}

/** Lists the tags whose typed arrays this engine supports. No engine has 128-bit floats, and older ones lack 16-bit. */
export function typedArrayTags(): TypedArrayTag[] {
  const kinds: [Class: TypedArrayTag['Class'] | undefined, size: number, bigEndian: number, littleEndian?: number][] = [
    [Uint8Array, 1, 64],
    [Uint16Array, 2, 65, 69],
    [Uint32Array, 4, 66, 70],
    [BigUint64Array, 8, 67, 71],
    [Uint8ClampedArray, 1, 68],
    [Int8Array, 1, 72],
    [Int16Array, 2, 73, 77],
    [Int32Array, 4, 74, 78],
    [BigInt64Array, 8, 75, 79],
    [NativeFloat16Array, 2, 80, 84],
    [Float32Array, 4, 81, 85],
    [Float64Array, 8, 82, 86],
  ];
  return kinds.flatMap(([Class, size, ...tags]) =>
    Class ? tags.map((tag, order) => ({ tag: tag!, Class, size, isLittleEndian: order === 1 })) : [],
  );
}

/** Converts a tag's bytes to a typed array. The bytes are copied, so their alignment in the input does not matter. */
export function typedArrayOf(
  { tag, Class, size, isLittleEndian }: TypedArrayTag,
  content: Uint8Array,
  at: number,
): ArrayBufferView {
  if (content.length % size !== 0) {
    throw wrongContent(tag, `elements of ${size} bytes`, pluralize(content.length, 'byte'), at);
  }
  const copy = new Uint8Array(content);
  if (isLittleEndian !== IS_LITTLE_ENDIAN) {
    // Sizes are powers of two, so flipping the low bits of an index mirrors it within its element.
    for (let i = 0; i < copy.length; i++) copy[i] = content[i ^ (size - 1)];
  }
  return new Class(copy.buffer);
}
