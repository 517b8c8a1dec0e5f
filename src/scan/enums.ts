// The compiler inlines the values of a `const enum`. In a file of its own, its unused object stays out of every bundle.

/**
 * How the scanners skip an item, by its initial byte. An entry of the table `STEP` that is less than all of these is
 * the whole size, in bytes, of a well-formed item that contains no others.
 */
export const enum Step {
  /** A string whose length is in the next byte. */
  String = 64,
  /** A string whose length takes two bytes or more. */
  LongString,
  /** A break, or a head that is malformed or may be. It needs a closer look. */
  Irregular,
  Tag,
  /** An array or a map whose length is in the initial byte. This step and all that follow it open a frame. */
  Container,
  /** An array or a map whose length follows the initial byte. */
  LongContainer,
  IndefiniteContainer,
  ChunkedString,
}
