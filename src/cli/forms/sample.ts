// What the rules of the guess ask about an input. Each answer is worked out once, and only if it is needed.
import { VALID_TEXT } from '../../print/openable';
import { asBase64 } from './base64';
import { countItems, tidy } from './form';
import { asHex, type Hex } from './hex';

export class Sample {
  readonly text: string;
  #hex: Hex | undefined;
  #base64Items: number | undefined;

  /** `raw` is the file that the text came from, which an argument does not have. Of a binary one it is only the start. */
  constructor(
    pasted: string,
    readonly raw?: Uint8Array,
    readonly isBinary = false,
  ) {
    this.text = tidy(pasted);
  }

  get hex(): Hex {
    return (this.#hex ??= asHex(this.text));
  }

  get base64Items(): number {
    return (this.#base64Items ??= countItems(asBase64(this.text), VALID_TEXT));
  }

  get isRawItem(): boolean {
    return /\S/.test(this.text) && countItems(this.raw, VALID_TEXT) === 1;
  }

  /** Whether it is hex with one character in ten gone wrong, or in a short text two. Base64 has far more others. */
  get isNearlyHex(): boolean {
    const { digits, strays } = this.hex;
    const tolerated = Math.max((digits + strays) / 10, Math.min(2, (digits + strays) / 3));
    return /^\W*(0x|\\x)/i.test(this.text) || (digits > 0 && strays <= tolerated);
  }
}
