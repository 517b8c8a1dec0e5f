import { quote } from '../../bytes/quote';
import { badText, type TextForm, unquote } from './form';

/** Base64 or base64url, with or without padding. */
export const base64 = {
  read(text: string): Uint8Array {
    const bare = unquote(text)
      .trimEnd()
      .replace(/={1,2}$/, '');
    const stray = /[^\s\w+/-]/.exec(bare);
    if (stray) throw badText(`expected base64, found ${quote(stray[0])} at character ${stray.index}`);
    const digits = bare.replace(/\s/g, '');
    if (digits.length % 4 === 1) throw badText('expected base64, found one character too many or too few');
    return Buffer.from(digits, 'base64');
  },
} satisfies TextForm;
