/** Returns whether a character is DEL or a C1 control. JSON does not escape those, and a terminal acts on them. */
export const isControl = (code: number): boolean => code >= 0x7f && code <= 0x9f;

/**
 * Returns whether a character is DEL, a C1 control, or in Unicode's General Punctuation block. That block has line
 * separators and marks that reorder text.
 */
const isControlOrPunctuation = (code: number): boolean => isControl(code) || (code >= 0x2000 && code <= 0x206f);

/**
 * Quotes text as a JSON string that is safe to print. Beyond what JSON requires, it escapes each character for which
 * `isUnsafe` returns true. It avoids regular expressions, which would leave the text in `RegExp.input`.
 */
export const quote = (text: string, isUnsafe: (code: number) => boolean = isControlOrPunctuation): string => {
  const json = JSON.stringify(text);
  let quoted = '';
  let copied = 0;
  for (let at = 0; at < json.length; at++) {
    const code = json.charCodeAt(at);
    if (!isUnsafe(code)) continue;
    quoted += `${json.slice(copied, at)}\\u${code.toString(16).padStart(4, '0')}`;
    copied = at + 1;
  }
  return quoted + json.slice(copied);
};

/** Formats a count with its noun, as in `1 byte` and `2 bytes`. */
export const pluralize = (count: number | bigint, noun: string): string =>
  `${count} ${noun}${Number(count) === 1 ? '' : 's'}`;
