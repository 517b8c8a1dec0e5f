// The compiler inlines the values of a `const enum`. In a file of its own, its unused object stays out of every bundle.

/** Bit flags for the positions in which a mode need not check or record a head, provided that it is not in a tag. */
export const enum Exemption {
  None = 0,
  AsItem = 1,
  AsKey = 2,
}
