import { Namespace, typeName } from '../names';
import type { Plan } from '../plan/plan';
import type { Definition } from '../shapes';
import { GLOBALS, IMPORTED_TYPES, RESERVED_NAMES } from './globals';
import { type Declaration, type Expression, type Import, type TypeNode, word } from './nodes';

/** The settings that affect how a plan is emitted. */
export interface EmitOptions {
  /** Whether to export every type that an exported type refers to, and to rename those that would shadow a global. */
  readonly exportsAllTypes: boolean;
  /** Whether maps skip unknown keys. */
  readonly ignoresKeys?: boolean;
  /** Whether each `any` value goes through the command's `anyItem` function, which keeps its bytes for printing. */
  readonly isForCommand?: boolean;
}

/**
 * The names that generated code may import. Users commit that code, so none of these can ever be removed, except for
 * `anyItem`, which only the command's scripts use.
 */
export type Importable =
  'CborChecks' | 'CborCursor' | 'CborForms' | 'CborPlutus' | 'toHex' | 'anyItem' | (typeof IMPORTED_TYPES)[number];

/** Tracks the top-level names of one generated module, and the imports and constants that its functions need. */
export class Module {
  readonly #namespace = new Namespace(RESERVED_NAMES);
  readonly #names = new Map<number, string>();
  readonly #typeNames = new Map<number, string>();
  readonly #called = new Set<number>();
  readonly #imports = new Map<Importable, string>();
  readonly #constants = new Map<unknown, Declaration & { kind: 'constant' }>();

  constructor(
    readonly plan: Plan,
    readonly emitOptions: EmitOptions,
  ) {
    const all = [...plan.definitions.values()];
    const priorityOf = ({ name, visibility }: Definition): number => (name ? 0 : visibility === 'private' ? 2 : 1);
    for (const { id, name, words } of all.sort((a, b) => priorityOf(a) - priorityOf(b))) {
      this.#names.set(id, this.#namespace.claim(name ?? typeName(words)));
    }
    for (const [id, name] of this.#names) {
      this.#typeNames.set(id, emitOptions.exportsAllTypes ? this.avoidShadowing(name) : name);
    }
  }

  /**
   * Returns the id of the definition that provides this one's code and type. It differs only for a duplicate helper.
   */
  originalOf(id: number): number {
    return this.plan.originals.get(id) ?? id;
  }

  /** Returns a definition's base name. Its functions add the prefix `decode`, `read`, `match`, `deep` or `convert`. */
  nameOf(id: number): string {
    return this.#names.get(id)!;
  }

  /** Returns the name of a definition's plain (non-generator) function, and records that the function is called. */
  plainFunctionOf(id: number): string {
    this.#called.add(id);
    return `match${this.nameOf(id)}`;
  }

  /**
   * The definitions whose plain function is called. The set grows while functions are emitted. A definition that is
   * only called as a generator needs no plain function.
   */
  get called(): ReadonlySet<number> {
    return this.#called;
  }

  typeNameOf(id: number): string {
    return this.#typeNames.get(id)!;
  }

  /** Reserves and returns a unique top-level name that is based on `wanted`. */
  claim(wanted: string): string {
    return this.#namespace.claim(wanted);
  }

  /** Returns `name`, or a new name if `name` would shadow a global. */
  avoidShadowing(name: string): string {
    return GLOBALS.has(name) ? this.claim(`${name}Value`) : name;
  }

  /** Returns a reference to a global type. It goes through `globalThis` if a rule shadows it, as edition 1 allows. */
  global(name: string): string {
    return this.emitOptions.exportsAllTypes || !this.#namespace.has(name) ? name : `globalThis.${name}`;
  }

  /** Records an import and returns its local name. If a rule already has that name, the import gets an alias. */
  use(name: Importable): string {
    if (!this.#imports.has(name)) this.#imports.set(name, RESERVED_NAMES.includes(name) ? name : this.claim(name));
    return this.#imports.get(name)!;
  }

  useType(name: Importable): TypeNode {
    return word(this.use(name));
  }

  /** Returns a reference to a top-level constant, which is declared only once for each `identity`. */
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
