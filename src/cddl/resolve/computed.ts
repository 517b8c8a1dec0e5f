// The controls that make a value of two others: `.plus`, `.cat` and `.det` (RFC 9165 §2).
import { hexOf } from '../../bytes/hex';
import { decodeUtf8 } from '../../bytes/text';
import { type At, SchemaFault } from '../../generator/fault';
import { utf8Of } from '../../generator/encoding';
import { fromHex } from '../../reader/input';
import type { Literal } from '../parse/syntax';
import type { Constant } from '../../generator/scalars';

/** In bytes. Each `.cat` can double a length. */
const LONGEST_STRING = 100_000;

/** The sum has the type of the target, and so may be rounded down. */
export function plus(target: Constant | undefined, controller: Constant | undefined, at: At): Literal {
  if (
    (target?.type !== 'int' && target?.type !== 'float') ||
    (controller?.type !== 'int' && controller?.type !== 'float')
  ) {
    throw new SchemaFault('.plus takes one number on each side', at);
  }
  if (target.type === 'float') return { type: 'float', value: target.value + Number(controller.value) };
  return {
    type: 'int',
    value: target.value + (controller.type === 'int' ? controller.value : BigInt(Math.floor(controller.value))),
  };
}

/** Takes from each line as many leading spaces as all that are not blank have. A character stands for a byte. */
function dedent(text: string): string {
  const lines = text.split('\n');
  const indents = lines.map((line) => line.search(/[^ ]/)).filter((indent) => indent >= 0);
  const least = indents.reduce((a, b) => Math.min(a, b), Infinity);
  return lines.map((line) => line.slice(least)).join('\n');
}

/** The joined string has the type of the target. */
export function concatenate(
  name: 'cat' | 'det',
  target: Constant | undefined,
  controller: Constant | undefined,
  at: At,
): Literal {
  const asChars = (constant: Constant | undefined): string => {
    if (constant?.type !== 'text' && constant?.type !== 'bytes') {
      throw new SchemaFault(`.${name} takes one string on each side`, at);
    }
    const bytes = constant.type === 'text' ? utf8Of(constant.value) : fromHex(constant.value);
    if (bytes.length > LONGEST_STRING) throw new SchemaFault(`.${name} is given more than ${LONGEST_STRING} bytes`, at);
    const chars = Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
    return name === 'det' ? dedent(chars) : chars;
  };
  const bytes = Uint8Array.from(asChars(target) + asChars(controller), (char) => char.charCodeAt(0));
  if (target!.type === 'bytes') return { type: 'bytes', value: hexOf(bytes, 0, bytes.length) };
  const value = decodeUtf8(bytes, 0, bytes.length);
  if (value === undefined) throw new SchemaFault(`.${name} makes a text that is not UTF-8`, at);
  return { type: 'text', value };
}
