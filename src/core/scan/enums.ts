// The compiler inlines the values of a `const enum`, but still emits an object for it. Keeping the enum in a file of
// its own lets bundlers drop that object.

/**
 * How the scanner and its fast path skip an item. The table `STEP` in steps.ts maps each initial byte to one of these.
 * An entry below `Step.String` is not a member, but the size in bytes of a well-formed item that contains no others.
 */
export const enum Step {
  /** A string whose length is in the next byte. */
  String = 64,
  /** A string whose length takes two bytes or more. */
  LongString,
  /** A break, a reserved initial byte or a two-byte simple value. It may be malformed, so it needs a full check. */
  Irregular,
  Tag,
  /** An array or a map whose length is in the initial byte. This member and all later ones open a container. */
  Container,
  /** An array or a map whose length follows the initial byte. */
  LongContainer,
  IndefiniteContainer,
  ChunkedString,
}
