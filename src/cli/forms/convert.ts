// Converts text to bytes, using the rule that detected its form.
import { CborException } from '../../core/format/errors';
import { mayBeText, toText } from '../encoding';
import { CommandError } from '../status';
import { hintFor, TEXT_DECODER_HINT } from './hints';
import { badText, countItems, type FormOptions } from './form';
import { type Rule, ruleFor } from './guess';
import { Sample } from './sample';

/** Returns the error for text that is in no known form. */
export function unknownFormError({ text }: Sample): CommandError {
  const cause = hintFor(text) || (text.includes('\ufffd') ? `\n${TEXT_DECODER_HINT}` : '');
  return badText(`the input is text, in no form that --help lists; if it is CBOR, say --from raw${cause}`);
}

/**
 * Checks whether a literal or a list holds text that is itself encoded CBOR, as `b'8101'` does. Programs print such
 * text just as they print bytes, but the bytes of that text are not the CBOR that the user means. Throws if the text is
 * clearly in another form, and otherwise warns that the bytes are printable.
 */
function checkForNestedText(bytes: Buffer, { name, form }: Rule, { notify }: FormOptions): void {
  if (bytes.length === 0 || !mayBeText(bytes, true)) return;
  const inner = new Sample(toText(bytes), bytes);
  const rule = ruleFor(inner);
  const isSurelyText = !inner.isRawItem || countItems(inner.hex.bytes) === 1 || inner.base64Items > 0;
  if (rule?.read && isSurelyText) {
    throw badText(`${name} holds ${rule.name}; give that text alone, or if its bytes are the CBOR, say --from ${form}`);
  }
  notify(`took the printable text in ${name} for raw CBOR; if that is right, say --from ${form}`);
}

/** Returns the bytes that the text encodes. An error gets a hint about its likely cause. */
export function convert(sample: Sample, rule: Rule, options: FormOptions): Uint8Array {
  try {
    const bytes = rule.read!(sample, options);
    const mayHoldText = rule.form === 'literal' || rule.form === 'list';
    if (mayHoldText && !options.isFormGiven) checkForNestedText(Buffer.from(bytes), rule, options);
    return bytes;
  } catch (error) {
    if (!(error instanceof CborException || error instanceof CommandError)) throw error;
    const code = error instanceof CborException ? `${error.code}: ` : '';
    throw badText(code + error.message + hintFor(sample.text, rule.form === 'dump'));
  }
}
