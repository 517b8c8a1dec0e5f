// The members of `ReadCbor`. `String`, `Array` and `Map` get their names here, so that they do not shadow the globals
// in the files that define them.
export { header, header8, header32 } from './headers';
export { Int, NInt, NInt8, NInt16, NInt32, NInt64, UInt, UInt8, UInt16, UInt32, UInt64 } from './integers';
export * from './predicates';
export { Bytes, Bytes32, skipBytes, skipString, String1, String32, Text, Text as String } from './strings';
export { arrayHead as Array, Bool, mapHead as Map, Null, Tag, Undefined } from './structure';
export * from './tagged';
