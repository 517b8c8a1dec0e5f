/**
 * How a view writes the values that JSON and the outline show differently. Only the view functions know which numbers
 * are lovelace and which strings are untrusted text, so they call these and the printers never guess from a name.
 */
export interface ViewStyle {
  /** Writes an amount of lovelace. */
  lovelace(amount: bigint): string;
  /** Writes a byte string of a datum or of metadata, which is given as hex. */
  bytes(hex: string): string;
  /** Writes text that the author of the data chose, such as a URL or a string of metadata. */
  text(text: string): string;
  /** Writes a string that is usually a plain word or hex, but that may be any text, such as a key of metadata. */
  word(word: string): string;
}

/**
 * The style of `viewOf` and of the command's JSON. Bytes start with `0x`, so that they differ from an integer's digits.
 */
export const JSON_STYLE: ViewStyle = {
  lovelace: (amount) => `${amount}`,
  bytes: (hex) => `0x${hex}`,
  text: (text) => text,
  word: (word) => word,
};
