import { fromHex } from '../format/hex';
import { badArgument, isBuiltIn } from './arguments';

/** Bytes in any of their usual wrappers, or a string of hex. */
export type CborInput = Uint8Array | ArrayBuffer | ArrayBufferView | string;

/**
 * A plain `Uint8Array` of this realm over the same memory as `view`. Slices of a `Buffer` would be `Buffer`s, and every
 * loop in the package is quicker for seeing one class only.
 */
export const plainView = (view: ArrayBufferView): Uint8Array => {
  if (view.constructor === Uint8Array) return view as Uint8Array;
  return new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
};

/** The bytes of an input. Only hex is copied. */
export const toBytes = (data: CborInput): Uint8Array => {
  if (typeof data === 'string') data = fromHex(data);
  if (ArrayBuffer.isView(data)) return plainView(data);
  if (isBuiltIn(data, 'ArrayBuffer')) return new Uint8Array(data);
  throw badArgument('data', 'bytes or hex');
};
