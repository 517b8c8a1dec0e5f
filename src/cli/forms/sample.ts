import { UTF8_HOOKS } from '../../toolkit/print/embedded';
import { asBase64 } from './base64';
import { countItems, tidy } from './form';
import { asHex, type Hex } from './hex';

/** An input whose form is being detected. Its readings as hex and as base64 are computed on demand and memoized. */
export class Sample {
  readonly text: string;
  #hex: Hex | undefined;
  #base64Items: number | undefined;

  /**
   * `raw` is the content of the file or standard input, and is absent for text in an argument. For binary input,
   * `pasted` and `raw` may cover only its start.
   */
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

  /** How many items the text encodes as base64, or 0 if it is not the base64 of complete items. */
  get base64Items(): number {
    return (this.#base64Items ??= countItems(asBase64(this.text), UTF8_HOOKS));
  }

  /** Whether the input's own bytes are exactly one item, and not just white space. */
  get isRawItem(): boolean {
    return /\S/.test(this.text) && countItems(this.raw, UTF8_HOOKS) === 1;
  }

  /**
   * Whether the text is probably damaged hex: it starts with `0x` or `\x`, or at most one character in ten is invalid,
   * or up to two in a short text. Base64 has a far larger share of characters that are not hex digits.
   */
  get isNearlyHex(): boolean {
    const { digits, invalidCount } = this.hex;
    const tolerated = Math.max((digits + invalidCount) / 10, Math.min(2, (digits + invalidCount) / 3));
    return /^\W*(0x|\\x)/i.test(this.text) || (digits > 0 && invalidCount <= tolerated);
  }
}
