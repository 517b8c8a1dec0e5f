import { argumentAt, bigArgumentAt, HEAD_SIZE, isIndefinite, isShortestHead } from '../format/head';
import { toHex } from '../format/hex';
import { CborReaderState, isIn, States } from '../reader/state';
import { indent, type Printer, scalarNotation, type Token, type Write, writeText } from './printer';

const enum Column {
  Offset = 6,
  Hex = 36,
  BytesPerLine = 16,
}

/** The tags that are worth a name, from the IANA registry. */
const TAG_NAMES: Readonly<Record<number, string>> = {
  0: 'date and time',
  1: 'seconds since 1970',
  2: 'unsigned bignum',
  3: 'negative bignum',
  4: 'decimal fraction',
  5: 'bigfloat',
  24: 'embedded CBOR',
  30: 'rational number',
  32: 'URI',
  42: 'CID',
  258: 'set',
  55799: 'self-described CBOR',
};

const FLOAT_NAMES: Readonly<Record<number, string>> = { 3: 'half', 5: 'single', 9: 'double' };

function sized(name: string, unit: string, { bytes, start }: Token): string {
  if (isIndefinite(bytes[start])) return `${name}, indefinite length`;
  const count = argumentAt(bytes, start);
  return `${name}, ${count} ${unit}${count === 1 ? '' : 's'}`;
}

function meaning(token: Token): string {
  const { state, bytes, start } = token;
  if (isIn(state, States.Integer)) {
    return `${isIn(state, States.Unsigned) ? 'unsigned' : 'negative'} ${scalarNotation(token)}`;
  }
  if (isIn(state, States.Bytes)) return sized('byte string', 'byte', token);
  if (isIn(state, States.Text)) return sized('text string', 'byte', token);
  if (isIn(state, States.Array)) return sized('array', 'item', token);
  if (isIn(state, States.Map)) return sized('map', 'pair', token);
  if (isIn(state, States.Float)) return `${FLOAT_NAMES[HEAD_SIZE[bytes[start]]]} float ${scalarNotation(token)}`;
  if (isIn(state, States.Simple)) return scalarNotation(token);
  if (state !== CborReaderState.Tag) return 'break';
  const name = TAG_NAMES[argumentAt(bytes, start)];
  return `tag ${bigArgumentAt(bytes, start)}${name ? `, ${name}` : ''}`;
}

/** Prints a hex dump with decimal offsets: one head a line with what it means, and a string's content below it. */
export class Annotation implements Printer {
  readonly #write: Write;
  #depth = 0;

  constructor(write: Write) {
    this.#write = write;
  }

  print(token: Token): void {
    const { state, bytes, start, end } = token;
    if (!isIn(state, States.Item)) this.#depth--;
    if (start === end) return;

    const content = start + HEAD_SIZE[bytes[start]];
    const head = `${toHex(bytes, start, start + 1)} ${toHex(bytes, start + 1, content)}`;
    const isLong = !isIn(state, States.Float) && !isShortestHead(bytes, start);
    this.#line(token.origin + start, `${indent(this.#depth)}${head} `.padEnd(Column.Hex));
    this.#write(`# ${meaning(token)}${isLong ? ' (long head)' : ''}`, 'remark');
    if (state === CborReaderState.TextString) {
      this.#write(' ');
      writeText(this.#write, token);
    }
    this.#write('\n');
    for (let at = content; at < end; at += Column.BytesPerLine) {
      const hex = toHex(bytes, at, Math.min(end, at + Column.BytesPerLine));
      this.#line(token.origin + at, `${indent(this.#depth + 1)}${hex}\n`);
    }
    if (isIn(state, States.Start)) this.#depth++;
  }

  #line(offset: number, text: string): void {
    this.#write(`${offset}`.padStart(Column.Offset), 'remark');
    this.#write(`  ${text}`);
  }
}
