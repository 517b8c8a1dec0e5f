import { bigArgumentAt, isFloat, isIndefinite, isInteger } from '../format/head';
import { CborReaderState, isIn, States } from '../reader/state';
import { indent, type Printer, scalarNotation, type Token, type Write, writeBytes, writeText } from './printer';

/** The root, or a container that has been opened in the output. */
interface Open {
  readonly state: CborReaderState;
  readonly indefinite: boolean;
  items: number;
  /** How many tags the item under way has. Each needs a closing parenthesis. */
  tags: number;
}

/** Prints diagnostic notation (RFC 8949 §8), with a line break between root items. */
export class Notation implements Printer {
  readonly #write: Write;
  readonly #pretty: boolean;
  readonly #stack: Open[] = [{ state: CborReaderState.Finished, indefinite: false, items: 0, tags: 0 }];

  constructor(write: Write, pretty: boolean) {
    this.#write = write;
    this.#pretty = pretty;
  }

  print(token: Token): void {
    const { state, bytes, start } = token;
    const write = this.#write;
    const open = this.#stack.at(-1)!;
    if (!isIn(state, States.Item)) return this.#close(open);
    if (open.tags === 0) this.#separate(open);

    const initial = bytes[start];
    if (state === CborReaderState.Tag) {
      write(`${bigArgumentAt(bytes, start)}`, 'tag');
      write('(');
      open.tags++;
    } else if (isIn(state, States.Start)) {
      const indefinite = isIndefinite(initial);
      // A chunked string's opening depends on whether a chunk follows (§8.1).
      if (isIn(state, States.Array | States.Map)) {
        write((isIn(state, States.Map) ? '{' : '[') + (indefinite ? '_' : ''));
      }
      this.#stack.push({ state, indefinite, items: 0, tags: 0 });
    } else {
      if (state === CborReaderState.ByteString) writeBytes(write, token);
      else if (state === CborReaderState.TextString) writeText(write, token);
      else write(scalarNotation(token), isInteger(initial) || isFloat(initial) ? 'number' : 'simple');
      this.#endItem();
    }
  }

  /** Writes what goes before an item. */
  #separate({ state, indefinite, items }: Open): void {
    if (state === CborReaderState.Finished) return this.#write(items > 0 ? '\n' : '');
    if (state === CborReaderState.StartMap && items % 2 === 1) return this.#write(': ');
    const lead = items > 0 ? ',' : isIn(state, States.Array | States.Map) ? '' : '(_';
    this.#write(lead + this.#gap(items > 0 || indefinite ? ' ' : ''));
  }

  #close({ state, indefinite, items }: Open): void {
    this.#stack.pop();
    if (isIn(state, States.Array | States.Map)) {
      this.#write((items > 0 ? this.#gap('') : indefinite ? ' ' : '') + (isIn(state, States.Map) ? '}' : ']'));
    } else if (items > 0) {
      this.#write(`${this.#gap('')})`);
    } else {
      this.#write(isIn(state, States.ChunkedBytes) ? "''_" : '""_');
    }
    this.#endItem();
  }

  #gap(compact: string): string {
    return this.#pretty ? `\n${indent(this.#stack.length - 1)}` : compact;
  }

  #endItem(): void {
    const open = this.#stack.at(-1)!;
    if (open.tags > 0) this.#write(')'.repeat(open.tags));
    open.tags = 0;
    open.items++;
  }
}
