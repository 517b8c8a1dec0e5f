import { Namespace, typeName } from '../names';
import type { Plan } from '../plan/plan';
import type { Definition } from '../shapes';
import { GLOBALS, IMPORTED_TYPES, RESERVED_NAMES } from './globals';
import { type Declaration, type Expression, type Import, type TypeNode, word } from './nodes';

/** How a plan is written. */
export interface Writing {
  /** Whether every type that an exported one names is exported, and none hides a global. */
  readonly exportsAllTypes: boolean;
  /** Whether maps pass over unknown keys. */
  readonly ignoresKeys?: boolean;
  /** The command passes each `any` through its own `anyItem`, which keeps the bytes to print. */
  readonly isForCommand?: boolean;
}

/** What the output may import. Users commit it, so these can never go, but for the command's own `anyItem`. */
export type Importable =
  'CborChecks' | 'CborCursor' | 'CborForms' | 'CborPlutus' | 'toHex' | 'anyItem' | (typeof IMPORTED_TYPES)[number];

/** The names at the top of one output, and the imports and constants that its functions have turned out to need. */
export class Module {
  readonly #namespace = new Namespace(RESERVED_NAMES);
  readonly #names = new Map<number, string>();
  readonly #typeNames = new Map<number, string>();
  readonly #called = new Set<number>();
  readonly #imports = new Map<Importable, string>();
  readonly #constants = new Map<unknown, Declaration & { kind: 'constant' }>();

  constructor(
    readonly plan: Plan,
    readonly writing: Writing,
  ) {
    const all = [...plan.definitions.values()];
    const turnOf = ({ name, visibility }: Definition): number => (name ? 0 : visibility === 'private' ? 2 : 1);
    for (const { id, name, words } of all.sort((a, b) => turnOf(a) - turnOf(b))) {
      this.#names.set(id, this.#namespace.claim(name ?? typeName(words)));
    }
    for (const [id, name] of this.#names) this.#typeNames.set(id, writing.exportsAllTypes ? this.unhiding(name) : name);
  }

  /** The definition that has the code and the type of this one. */
  originalOf(id: number): number {
    return this.plan.originals.get(id) ?? id;
  }

  /** Its functions have `decode`, `read`, `match`, `deep` or `convert` before this. */
  nameOf(id: number): string {
    return this.#names.get(id)!;
  }

  /** The name of the plain function that reads a definition, which is then known to be called. */
  plainFunctionOf(id: number): string {
    this.#called.add(id);
    return `match${this.nameOf(id)}`;
  }

  /** It grows while the functions are written. One that only generators call needs no plain form. */
  get called(): ReadonlySet<number> {
    return this.#called;
  }

  typeNameOf(id: number): string {
    return this.#typeNames.get(id)!;
  }

  /** A name that no definition has. */
  claim(wanted: string): string {
    return this.#namespace.claim(wanted);
  }

  /** `name`, or another if that would hide a global. */
  unhiding(name: string): string {
    return GLOBALS.has(name) ? this.claim(`${name}Value`) : name;
  }

  /** The name of a global type, which in edition 1 a rule may hide. */
  global(name: string): string {
    return this.writing.exportsAllTypes || !this.#namespace.has(name) ? name : `globalThis.${name}`;
  }

  /** The name under which something is imported. The schema's own rules have the first pick. */
  use(name: Importable): string {
    if (!this.#imports.has(name)) this.#imports.set(name, RESERVED_NAMES.includes(name) ? name : this.claim(name));
    return this.#imports.get(name)!;
  }

  useType(name: Importable): TypeNode {
    return word(this.use(name));
  }

  /** A constant at the top of the module, made once for each `identity`. */
  shared(prefix: string, identity: unknown, make: () => Expression): Expression {
    if (!this.#constants.has(identity)) {
      this.#constants.set(identity, { kind: 'constant', name: `${prefix}_${this.#constants.size + 1}`, value: make() });
    }
    return word(this.#constants.get(identity)!.name);
  }

  get constants(): Declaration[] {
    return [...this.#constants.values()];
  }

  get imports(): Import[] {
    const isType = (name: string): boolean => (IMPORTED_TYPES as readonly string[]).includes(name);
    return [...this.#imports]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([name, as]) => ({ name, as, isType: isType(name) }));
  }
}
