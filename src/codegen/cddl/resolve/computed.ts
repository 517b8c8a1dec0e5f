// The control operators that compute a constant from two others: `.plus`, `.cat` and `.det` (RFC 9165 §2).
import { hexOf } from '../../../core/bytes/hex';
import { decodeUtf8 } from '../../../core/bytes/text';
import { SchemaFault, type SchemaPosition } from '../../generator/fault';
import { utf8Of } from '../../generator/encoding';
import { fromHex } from '../../../core/reader/input';
import type { Literal } from '../parse/syntax';
import type { Constant } from '../../generator/scalars';

/** The limit on each operand of `.cat` and `.det`. Without it, a chain of rules could double a length at each step. */
const MAX_OPERAND_BYTES = 100_000;

/** Evaluates `.plus`. The sum has the target's type, so a float that is added to an integer is rounded down. */
export function plus(target: Constant | undefined, controller: Constant | undefined, at: SchemaPosition): Literal {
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

/** Removes the indentation that all non-blank lines share. Each character of `text` represents one byte. */
function dedent(text: string): string {
  const lines = text.split('\n');
  const indents = lines.map((line) => line.search(/[^ ]/)).filter((indent) => indent >= 0);
  const commonIndent = indents.reduce((a, b) => Math.min(a, b), Infinity);
  return lines.map((line) => line.slice(commonIndent)).join('\n');
}

/** Evaluates `.cat` or `.det`. The result has the target's type. */
export function concatenate(
  name: 'cat' | 'det',
  target: Constant | undefined,
  controller: Constant | undefined,
  at: SchemaPosition,
): Literal {
  const asChars = (constant: Constant | undefined): string => {
    if (constant?.type !== 'text' && constant?.type !== 'bytes') {
      throw new SchemaFault(`.${name} takes one string on each side`, at);
    }
    const bytes = constant.type === 'text' ? utf8Of(constant.value) : fromHex(constant.value);
    if (bytes.length > MAX_OPERAND_BYTES) {
      throw new SchemaFault(`.${name} is given more than ${MAX_OPERAND_BYTES} bytes`, at);
    }
    const chars = Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
    return name === 'det' ? dedent(chars) : chars;
  };
  const bytes = Uint8Array.from(asChars(target) + asChars(controller), (char) => char.charCodeAt(0));
  if (target!.type === 'bytes') return { type: 'bytes', value: hexOf(bytes, 0, bytes.length) };
  const value = decodeUtf8(bytes, 0, bytes.length);
  if (value === undefined) throw new SchemaFault(`.${name} makes a text that is not UTF-8`, at);
  return { type: 'text', value };
}
