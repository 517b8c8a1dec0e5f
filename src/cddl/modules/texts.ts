// The texts of a schema: those that were given, and the modules that have been loaded for them.
import { countUpTo } from '../../bytes/ranges';
import { type At, callBack, SchemaFault } from '../../generator/fault';
import { CddlError } from '../error';
import { parse } from '../parse/parser';
import { type Directive, LINE_BREAK, type Syntax } from '../parse/syntax';

/** Of all the texts together. */
export const MOST_CHARACTERS = 1_000_000;
const MOST_MODULES = 1000;

/** A module's text and, if it has one, its file; or where it was looked for in vain. */
export type Found = { readonly text: string; readonly file?: string } | { readonly lookedIn: string };

/** Finds a module for the text that came from the file `importer`, if any. */
export type FindModule = (name: string, importer: string | undefined) => Found;

export interface Text {
  readonly source: string;
  readonly file?: string;
  readonly module?: string;
  /** The given text that it is, or that has led to it. */
  readonly given: number;
}

export interface Place {
  readonly text: Text;
  readonly line: number;
  readonly column: number;
}

const withoutMark = (text: string): string => text.replace(/^\ufeff/, '');

const lineStartsOf = (source: string): number[] => [
  0,
  ...Array.from(source.matchAll(new RegExp(LINE_BREAK, 'g')), (match) => match.index + match[0].length),
];

export class Texts {
  readonly #all: Text[];
  readonly #givenCount: number;
  readonly #find: FindModule;
  /** By directive: the number of its module's text, or where that was looked for. */
  readonly #loaded = new Map<Directive, number | string>();
  readonly #syntax = new Map<number, Syntax>();
  readonly #lineStarts = new Map<Text, number[]>();
  #characters = 0;

  constructor(sources: readonly string[], find: FindModule, files: readonly string[] = []) {
    this.#all = sources.map((source, given) => ({ source: withoutMark(source), file: files[given], given }));
    this.#givenCount = sources.length;
    this.#find = find;
  }

  get given(): Syntax[] {
    return this.#all.slice(0, this.#givenCount).map((_, index) => this.syntaxOf(index));
  }

  /** Of all that have been parsed. */
  get parsed(): Syntax[] {
    return [...this.#syntax.values()];
  }

  /** The directives whose module was asked for and not found, each with where it was looked for. */
  get missing(): [Directive, string][] {
    return [...this.#loaded].filter((entry): entry is [Directive, string] => typeof entry[1] === 'string');
  }

  isGiven(index: number): boolean {
    return index < this.#givenCount;
  }

  syntaxOf(text: number): Syntax {
    if (!this.#syntax.has(text)) {
      const { source } = this.#all[text];
      const room = MOST_CHARACTERS - this.#characters;
      if (source.length > room) {
        throw new SchemaFault(`the schema has more than ${MOST_CHARACTERS} characters`, { text, offset: room });
      }
      this.#characters += source.length;
      this.#syntax.set(text, parse(source, text));
    }
    return this.#syntax.get(text)!;
  }

  /** The number of a directive's text, if it is found. A text that is here already, as in a circle, is not added again. */
  load(directive: Directive): number | undefined {
    if (!this.#loaded.has(directive)) {
      const importer = this.#all[directive.at.text];
      const find = (name: string): Found => callBack(() => this.#find(name, importer.file));
      const { module } = directive;
      let found = find(module);
      // Schemas write `RFC9052`, and the file is `rfc9052.cddl`.
      if (!('text' in found) && module !== module.toLowerCase()) found = find(module.toLowerCase());
      this.#loaded.set(directive, 'text' in found ? this.#add(found, directive, importer) : found.lookedIn);
    }
    const loaded = this.#loaded.get(directive);
    return typeof loaded === 'number' ? loaded : undefined;
  }

  #add({ text, file }: Extract<Found, { text: string }>, { module, at }: Directive, { given }: Text): number {
    const source = withoutMark(text);
    const known = this.#all.findIndex(
      (other) => other.source === source && (other.module === undefined || other.file === file),
    );
    if (known >= 0) return known;
    if (this.#all.length >= this.#givenCount + MOST_MODULES) {
      throw new SchemaFault(`there are more than ${MOST_MODULES} modules`, at);
    }
    return this.#all.push({ source, file, module, given }) - 1;
  }

  placeOf(at: At): Place {
    // A fault in the prelude comes of a rule that replaces one of its own, and has no place in any text.
    const text = this.#all[at.text] ?? { ...this.#all[0], source: '', given: 0 };
    if (!this.#lineStarts.has(text)) this.#lineStarts.set(text, lineStartsOf(text.source));
    const starts = this.#lineStarts.get(text)!;
    const line = countUpTo(starts, at.offset);
    return { text, line, column: Array.from(text.source.slice(starts[line - 1], at.offset)).length + 1 };
  }

  errorOf({ message, at }: SchemaFault): CddlError {
    const { text, line, column } = this.placeOf(at);
    return new CddlError(message, line, column, text.given, text.module);
  }
}
