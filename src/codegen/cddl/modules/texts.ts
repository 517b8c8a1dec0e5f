// The source texts of a schema: the "given" texts, which the caller passed, and the modules loaded for them.
import { countAtMost } from '../../../core/bytes/ranges';
import { runCallback, SchemaFault, type SchemaPosition } from '../../generator/fault';
import { CddlError } from '../error';
import { parse } from '../parse/parser';
import { type Directive, LINE_BREAK, type Syntax } from '../parse/syntax';

/** The limit on the characters in all texts and modules together. */
export const MAX_SCHEMA_LENGTH = 1_000_000;
const MAX_MODULES = 1000;

/** The result of looking for a module: its text and optional file name, or a phrase that says where it was sought. */
export type ModuleLookup = { readonly text: string; readonly file?: string } | { readonly lookedIn: string };

/** Finds a module by name. `importer` is the file that contains the directive, if that text came from a file. */
export type FindModule = (name: string, importer: string | undefined) => ModuleLookup;

export interface Text {
  readonly source: string;
  readonly file?: string;
  readonly module?: string;
  /** The index of this text if it is a given one, or else of the given text whose imports led to it. */
  readonly given: number;
}

export interface SourceLocation {
  readonly text: Text;
  readonly line: number;
  readonly column: number;
}

const withoutByteOrderMark = (text: string): string => text.replace(/^\ufeff/, '');

const lineStartsOf = (source: string): number[] => [
  0,
  ...Array.from(source.matchAll(new RegExp(LINE_BREAK, 'g')), (match) => match.index + match[0].length),
];

/** Holds a schema's texts by index, parses each on demand, and converts offsets to lines and columns. */
export class Texts {
  readonly #all: Text[];
  readonly #givenCount: number;
  readonly #find: FindModule;
  /** For each directive, the index of its module's text, or the `lookedIn` phrase if the module was not found. */
  readonly #loaded = new Map<Directive, number | string>();
  readonly #syntax = new Map<number, Syntax>();
  readonly #lineStarts = new Map<Text, number[]>();
  #characters = 0;

  constructor(sources: readonly string[], find: FindModule, files: readonly string[] = []) {
    this.#all = sources.map((source, given) => ({ source: withoutByteOrderMark(source), file: files[given], given }));
    this.#givenCount = sources.length;
    this.#find = find;
  }

  get given(): Syntax[] {
    return this.#all.slice(0, this.#givenCount).map((_, index) => this.syntaxOf(index));
  }

  /** The syntax trees of all texts and modules parsed so far. */
  get parsed(): Syntax[] {
    return [...this.#syntax.values()];
  }

  /** The directives whose module was needed but not found, each with its `lookedIn` phrase. */
  get missing(): [Directive, string][] {
    return [...this.#loaded].filter((entry): entry is [Directive, string] => typeof entry[1] === 'string');
  }

  isGiven(index: number): boolean {
    return index < this.#givenCount;
  }

  syntaxOf(text: number): Syntax {
    if (!this.#syntax.has(text)) {
      const { source } = this.#all[text];
      const room = MAX_SCHEMA_LENGTH - this.#characters;
      if (source.length > room) {
        throw new SchemaFault(`the schema has more than ${MAX_SCHEMA_LENGTH} characters`, { text, offset: room });
      }
      this.#characters += source.length;
      this.#syntax.set(text, parse(source, text));
    }
    return this.#syntax.get(text)!;
  }

  /**
   * Loads a directive's module and returns the index of its text, or `undefined` if it is not found. A text that is
   * already loaded, as in an import cycle, is not added again.
   */
  load(directive: Directive): number | undefined {
    if (!this.#loaded.has(directive)) {
      const importer = this.#all[directive.at.text];
      const find = (name: string): ModuleLookup => runCallback(() => this.#find(name, importer.file));
      const { module } = directive;
      let found = find(module);
      // Schemas often write `RFC9052` when the file is `rfc9052.cddl`.
      if (!('text' in found) && module !== module.toLowerCase()) found = find(module.toLowerCase());
      this.#loaded.set(directive, 'text' in found ? this.#add(found, directive, importer) : found.lookedIn);
    }
    const loaded = this.#loaded.get(directive);
    return typeof loaded === 'number' ? loaded : undefined;
  }

  #add({ text, file }: Extract<ModuleLookup, { text: string }>, { module, at }: Directive, { given }: Text): number {
    const source = withoutByteOrderMark(text);
    const known = this.#all.findIndex(
      (other) => other.source === source && (other.module === undefined || other.file === file),
    );
    if (known >= 0) return known;
    if (this.#all.length >= this.#givenCount + MAX_MODULES) {
      throw new SchemaFault(`there are more than ${MAX_MODULES} modules`, at);
    }
    return this.#all.push({ source, file, module, given }) - 1;
  }

  locationOf(at: SchemaPosition): SourceLocation {
    // A fault inside the prelude is caused by overriding one of its rules, and has no location in the user's texts.
    const text = this.#all[at.text] ?? { ...this.#all[0], source: '', given: 0 };
    if (!this.#lineStarts.has(text)) this.#lineStarts.set(text, lineStartsOf(text.source));
    const starts = this.#lineStarts.get(text)!;
    const line = countAtMost(starts, at.offset);
    return { text, line, column: Array.from(text.source.slice(starts[line - 1], at.offset)).length + 1 };
  }

  errorOf({ message, at }: SchemaFault): CddlError {
    const { text, line, column } = this.locationOf(at);
    return new CddlError(message, line, column, text.given, text.module);
  }
}
