/**
 * Text as a JSON string that is safe to print. JSON itself leaves bare some characters that a terminal acts on: DEL,
 * the C1 controls, and among the general punctuation, line separators and marks that reorder text.
 */
export const quote = (text: string, unsafe: RegExp = /[\x7f-\x9f\u2000-\u206f]/g): string =>
  JSON.stringify(text).replace(unsafe, (char) => `\\u${(0x10000 + char.charCodeAt(0)).toString(16).slice(1)}`);
