/** What JSON leaves bare but a terminal acts on: DEL, C1 controls, line separators, marks that reorder or hide. */
const UNSAFE = /[\x7f-\x9f\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff]/g;

/** Text as a JSON string that is safe to print. */
export const quote = (text: string): string =>
  JSON.stringify(text).replace(UNSAFE, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
