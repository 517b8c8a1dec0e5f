import { Namespace, typeName } from '../names';
import type { Plan } from '../plan/plan';
import type { Definition } from '../shapes';
import { GLOBALS } from './globals';
import { type Declaration, type Expression, type Import, type TypeNode, word } from './nodes';

/** How a plan is written. */
export interface Style {
  /** Whether byte strings are given as hex, and whether those inside `any` are too. */
  readonly isHex: boolean;
  readonly isHexInAny: boolean;
  /** Whether every type that an exported one names is exported, and none hides a global. */
  readonly exportsAllTypes: boolean;
  /** The command reads `any` with its own `anyItem`, which keeps the bytes to print. */
  readonly isForCommand?: boolean;
}

const TYPES = ['CborInput', 'CborReader', 'CborReaderOptions', 'CborSimple', 'CborValue'] as const;

/** What the output may import. Users commit it, so these can never go, but for the command's own `anyItem`. */
type Importable = 'CborChecks' | 'CborCursor' | 'CborPlutus' | 'toHex' | 'anyItem' | (typeof TYPES)[number];

/** A rule with one of these names gets a number. Changing the list would change the names that modules export. */
const RESERVED = [...TYPES, 'Generator', 'Match', 'Steps', 'Uint8Array'];

/** The names at the top of one output, and the imports and constants that its functions have turned out to need. */
export class Module {
  readonly #namespace = new Namespace(RESERVED);
  readonly #names = new Map<number, string>();
  readonly #typeNames = new Map<number, string>();
  readonly #called = new Set<number>();
  readonly #imports = new Map<Importable, string>();
  readonly #constants = new Map<unknown, Declaration & { kind: 'constant' }>();

  constructor(
    readonly plan: Plan,
    readonly style: Style,
  ) {
    const all = [...plan.definitions.values()];
    const isPrivate = ({ visibility }: Definition): number => Number(visibility === 'private');
    for (const { id, words } of all.sort((a, b) => isPrivate(a) - isPrivate(b))) {
      this.#names.set(id, this.#namespace.claim(typeName(words)));
    }
    for (const [id, name] of this.#names) this.#typeNames.set(id, style.exportsAllTypes ? this.unhiding(name) : name);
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

  /** The name under which something is imported. The schema's own rules have the first pick. */
  use(name: Importable): string {
    if (!this.#imports.has(name)) this.#imports.set(name, RESERVED.includes(name) ? name : this.claim(name));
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
    const isType = (name: string): boolean => (TYPES as readonly string[]).includes(name);
    return [...this.#imports]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([name, as]) => ({ name, as, isType: isType(name) }));
  }
}
