import { claim, pascalCase } from '../plan/naming';
import type { Definition, Plan } from '../plan/shapes';
import { literal, typeDeclaration } from './code';

/** What the output may import. Users commit it, so these can never go. */
export type Import =
  'Match' | 'fromHex' | 'toHex' | 'CborInput' | 'CborReader' | 'CborReaderOptions' | 'CborSimple' | 'CborValue';

const RESERVED_TYPES =
  'CborInput CborReader CborReaderOptions CborSimple CborValue Generator Match Steps Uint8Array'.split(' ');

/** What the functions of one output share: their names, and what they have turned out to need. */
export class Module {
  readonly #names = new Map<Definition, string>();
  readonly #taken = new Set(RESERVED_TYPES);
  readonly #aliases = new Map<string, string>();
  readonly #imports = new Set<Import>(['Match']);
  readonly #patterns = new Map<string, string>();
  readonly #withReader: Set<Definition>;

  constructor(
    readonly plan: Plan,
    /** Whether the output is TypeScript. Without types it is the same program. */
    readonly isTyped: boolean,
  ) {
    this.#withReader = new Set(plan.definitions.filter(({ visibility }) => visibility !== 'private'));
    const isPrivate = ({ visibility }: Definition): number => Number(visibility === 'private');
    for (const definition of [...plan.definitions].sort((a, b) => isPrivate(a) - isPrivate(b))) {
      const name = pascalCase(definition.words.replace(/[^ -~]/g, ' '));
      this.#names.set(definition, claim(/^[A-Z]/.test(name) ? name : `Rule${name}`, this.#taken));
    }
  }

  get imports(): Import[] {
    return [...this.#imports].sort();
  }

  /** The definitions that need a plain function: those that are exported, and those that `readerOf` has named. */
  get withReader(): ReadonlySet<Definition> {
    return this.#withReader;
  }

  /** The declarations of the regular expressions. */
  get patterns(): string[] {
    return [...this.#patterns].map(
      ([source, name]) => `const ${name} = /* @__PURE__ */ Match.regexp(${literal(source)});`,
    );
  }

  /** The declarations of the types that have been given a name. */
  get aliases(): string[] {
    return [...this.#aliases].map(([type, name]) => typeDeclaration(name, type));
  }

  /** A name for a long type that is needed twice. */
  aliasOf(type: string, wanted: string): string {
    if (!this.#aliases.has(type)) this.#aliases.set(type, claim(wanted, this.#taken));
    return this.#aliases.get(type)!;
  }

  /** The name of a definition's type. Its functions have `read`, `decode` or `steps` before that. */
  nameOf(definition: Definition): string {
    return this.#names.get(definition)!;
  }

  /** The name of the plain function that reads a definition. */
  readerOf(definition: Definition): string {
    this.#withReader.add(definition);
    return `read${this.nameOf(definition)}`;
  }

  use(name: Import): string {
    this.#imports.add(name);
    return name;
  }

  /** The name of the test for a regular expression. */
  patternOf(source: string): string {
    if (!this.#patterns.has(source)) this.#patterns.set(source, `PATTERN_${this.#patterns.size + 1}`);
    return this.#patterns.get(source)!;
  }
}
