// Lays out a view as an indented outline, which is what the command's `--view --text` prints. A field is written as its
// name and then its value, and an item of a list starts with a dash. A short object or list is written on one line,
// with parentheses around each nested object or list.
import type { CborJsonValue } from 'cbor-reader';
import type { Write } from '../../toolkit/print/printer';
import { isPart, type Reading } from '../detect/detect';
import type { Transaction } from '../model/transaction';
import { OUTLINE_STYLE } from './outline-style';
import { showPart } from './part';
import { showTransaction } from './transaction';

/** The width that a line stays within if possible. It leaves room for a hash with a name and a number beside it. */
const MAX_LINE_WIDTH = 100;

const INDENT = '  ';
const GAP = '  ';

/** Part of a line. Names are marked so that a terminal can show them in another colour. */
interface Span {
  readonly text: string;
  readonly isName?: true;
}

/** A field of an object, or an item of a list, which has no name. */
type Member = readonly [name: string | undefined, value: CborJsonValue];

type Container = Extract<CborJsonValue, object>;

const isContainer = (value: CborJsonValue): value is Container => typeof value === 'object' && value !== null;

const membersOf = (container: Container): Member[] =>
  Array.isArray(container) ? container.map((item) => [undefined, item]) : Object.entries(container);

const widthOf = (spans: readonly Span[]): number => spans.reduce((width, { text }) => width + text.length, 0);

const labelOf = (name: string | undefined): Span[] => (name === undefined ? [] : [{ text: `${name} `, isName: true }]);

const scalarText = (value: CborJsonValue): string => (value === '' ? '""' : `${value ?? 'none'}`);

/** Returns the members of a container side by side, or `undefined` if they are wider than `room`. */
function inlineMembers(container: Container, room: number): Span[] | undefined {
  const spans: Span[] = [];
  for (const [name, value] of membersOf(container)) {
    spans.push(...(spans.length > 0 ? [{ text: GAP }] : []), ...labelOf(name));
    const inner = room < widthOf(spans) ? undefined : inlineValue(value, room - widthOf(spans));
    if (!inner) return undefined;
    spans.push(...inner);
  }
  return widthOf(spans) <= room ? spans : undefined;
}

/** Formats a value for use inside a line. Returns `undefined` if it is a container that is wider than `room`. */
function inlineValue(value: CborJsonValue, room: number): Span[] | undefined {
  if (!isContainer(value)) return [{ text: scalarText(value) }];
  const members = inlineMembers(value, room - '()'.length);
  return members && [{ text: '(' }, ...members, { text: ')' }];
}

class OutlineWriter {
  readonly #write: Write;
  /** The spans of the line that is being filled. */
  #line: Span[] = [];

  constructor(write: Write) {
    this.#write = write;
  }

  endLine(): void {
    if (this.#line.length === 0) return;
    for (const { text, isName } of this.#line.splice(0)) this.#write(text, isName && 'remark');
    this.#write('\n');
  }

  /**
   * Writes the members of a container one below the other. Recursion is safe here, because a view is at most about 110
   * levels deep.
   */
  writeSection(container: Container, indent: string): void {
    if (!Array.isArray(container)) {
      for (const [name, value] of Object.entries(container)) this.#writeField(name, value, indent, indent);
    } else if (container.some(isContainer)) {
      for (const item of container) this.#writeItem(item, indent);
    } else {
      this.#writeFilled(membersOf(container), indent, indent);
    }
  }

  /** Writes a field on a line of its own. `start` is what comes before it on that line. */
  #writeField(name: string, value: CborJsonValue, start: string, indent: string): void {
    // A list of objects is never inlined, so that it looks the same whether it has one item or many.
    const isListOfObjects = Array.isArray(value) && value.some((item) => isContainer(item) && !Array.isArray(item));
    const inline = isListOfObjects ? undefined : inlineValue(value, MAX_LINE_WIDTH - start.length - name.length - 1);
    this.#line.push(
      { text: start },
      ...(inline ? [...labelOf(name), ...inline] : [{ text: name, isName: true as const }]),
    );
    this.endLine();
    if (!inline) this.writeSection(value as Container, indent + INDENT);
  }

  #writeItem(item: CborJsonValue, indent: string): void {
    const members = isContainer(item) && !Array.isArray(item) ? membersOf(item) : [];
    const start = `${indent}- `;
    if (members.length > 0) return this.#writeFilled(members, start, indent + INDENT);
    const inline = inlineValue(item, MAX_LINE_WIDTH - start.length);
    this.#line.push(...(inline ? [{ text: start }, ...inline] : [{ text: start.trimEnd() }]));
    this.endLine();
    if (!inline) this.writeSection(item as Container, indent + INDENT);
  }

  /** Writes members side by side, and starts a new line whenever one is full. `start` begins the first line. */
  #writeFilled(members: readonly Member[], start: string, indent: string): void {
    for (const [index, [name, value]] of members.entries()) {
      const lineStart = index === 0 ? start : indent;
      const label = labelOf(name);
      const inline = inlineValue(value, MAX_LINE_WIDTH - indent.length - widthOf(label));
      const spans = inline && [...label, ...inline];
      if (!spans || widthOf(this.#line) + GAP.length + widthOf(spans) > MAX_LINE_WIDTH) this.endLine();
      if (spans) this.#line.push({ text: this.#line.length > 0 ? GAP : lineStart }, ...spans);
      else this.#writeField(name!, value, lineStart, indent);
    }
    this.endLine();
  }
}

/**
 * Writes the view of a transaction, and then a summary line with its id, size, fee and warnings. The summary comes last
 * so that it does not scroll out of sight.
 */
function writeTransaction(transaction: Transaction, write: Write): void {
  const view = showTransaction(transaction, OUTLINE_STYLE);
  new OutlineWriter(write).writeSection(view, '');
  const { id, size, body } = view;
  const warnings = new Set(
    [view, ...(body.subTransactions ?? [])].flatMap((each) => each.auxiliaryData?.warning ?? []),
  );
  const facts = [
    `transaction ${id}`,
    `${size} bytes`,
    body.fee === undefined ? 'no fee stated' : `fee ${body.fee}`,
    ...(view.isValid ? [] : ['warning It is marked as not valid.']),
    ...[...warnings].map((warning) => `warning ${warning}`),
  ];
  write(`\n${facts.join(GAP)}\n`);
}

export function writeOutline(reading: Reading, write: Write): void {
  if (isPart(reading, 'transaction') || isPart(reading, 'subTransaction')) {
    return writeTransaction(reading.value, write);
  }
  const view = showPart(reading, OUTLINE_STYLE) as Container;
  if (membersOf(view).length === 0) write('()\n');
  else new OutlineWriter(write).writeSection(view, '');
}
