/** DEL and the C1 controls, which a terminal acts on. */
export const isControl = (code: number): boolean => code >= 0x7f && code <= 0x9f;

/** Those, and the general punctuation, which holds line separators and marks that reorder text. */
const isRisky = (code: number): boolean => isControl(code) || (code >= 0x2000 && code <= 0x206f);

/**
 * Text as a JSON string that is safe to print: it also escapes what JSON leaves bare and `isUnsafe` picks. A regular
 * expression would leave the text in `RegExp.input`.
 */
export const quote = (text: string, isUnsafe: (code: number) => boolean = isRisky): string => {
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

/** A count with its noun, as in `1 byte` and `2 bytes`. */
export const counted = (count: number | bigint, noun: string): string =>
  `${count} ${noun}${Number(count) === 1 ? '' : 's'}`;
