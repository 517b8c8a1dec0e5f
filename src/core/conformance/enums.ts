// The compiler inlines the values of a `const enum`, but still emits an object for it. Keeping the enum in a file of
// its own lets bundlers drop that object.

/**
 * Bit flags that say where a conformance mode can let a head through without checking or recording it: as a map key
 * (`AsKey`) or anywhere else (`AsItem`). They do not apply inside a tag whose content has rules.
 */
export const enum Exemption {
  None = 0,
  AsItem = 1,
  AsKey = 2,
}
