// Decides how decoded values are represented in JavaScript. Each representation is called a form, and is one entry of
// `SCALAR_FORMS` or `TABLE_FORMS`. A table is a map's wildcard pairs, as in `{* K => V}`. The generator uses these
// entries to decide which unions need a `kind` property, and to emit types and code. JSON output does not use them: it
// inspects the values themselves.
import { array, call, type Expression, object, property, type TypeNode, unionOf, word } from './emit/nodes';
import type { GenerateOptions } from './options';
import { areSafe } from './ranges';
import type { Scalar } from './scalars';

/** The runtime types: the classes of value that a program can tell apart with `typeof`, `null` and `Array.isArray`. */
export const RUNTIME_TYPES = ['number', 'bigint', 'string', 'boolean', 'null', 'undefined', 'array', 'object'] as const;
export type RuntimeType = (typeof RUNTIME_TYPES)[number];

/** The forms that a scalar can have, each with its runtime type and its TypeScript type. */
export const SCALAR_FORMS = {
  number: { runtimeType: 'number', type: 'number' },
  /** An integer whose type allows unsafe values, read as a `number`. An unsafe value throws `out-of-range`. */
  narrowed: { runtimeType: 'number', type: 'number' },
  bigint: { runtimeType: 'bigint', type: 'bigint' },
  text: { runtimeType: 'string', type: 'string' },
  bytes: { runtimeType: 'object', type: 'Uint8Array' },
  hex: { runtimeType: 'string', type: 'string' },
} as const satisfies Record<string, { runtimeType: RuntimeType; type: string }>;

export type ScalarForm = keyof typeof SCALAR_FORMS;

/**
 * The expressions needed to add one pair to a table. `start` is the offset of the pair's key, and `count` is the number
 * of pairs before it.
 */
export interface PairInsertion {
  readonly cursor: Expression;
  readonly table: Expression;
  readonly count: Expression;
  readonly start: Expression;
  readonly key: Expression;
  readonly value: Expression;
}

/** Provides the names of the imports and globals that a form's code refers to. */
export interface Globals {
  use(name: 'CborForms'): string;
  global(name: 'Map'): string;
}

/** How to emit one form of table: its type, the expression that creates it, and the one that adds a pair. */
interface TableCode {
  readonly runtimeType: RuntimeType;
  typeOf(pairs: readonly (readonly [key: TypeNode, value: TypeNode])[], module: Globals): TypeNode;
  readonly empty: Expression;
  /** Whether adding a pair needs its `count`. */
  readonly needsCount?: boolean;
  add(insertion: PairInsertion, module: Globals): Expression;
}

export type TableForm = 'pairs' | 'map' | 'object';

export const TABLE_FORMS: Readonly<Record<TableForm, TableCode>> = {
  pairs: {
    runtimeType: 'array',
    typeOf: (pairs) => ({ kind: 'list', type: unionOf(pairs.map((types) => ({ kind: 'tuple', types }))) }),
    empty: /* @__PURE__ */ array([]),
    add: ({ table, key, value }) => call(property(table, 'push'), array([key, value])),
  },
  map: {
    runtimeType: 'object',
    typeOf: (pairs, module) => ({
      kind: 'generic',
      name: module.global('Map'),
      types: [unionOf(pairs.map(([key]) => key)), unionOf(pairs.map(([, value]) => value))],
    }),
    empty: /* @__PURE__ */ word('new Map()'),
    add: ({ cursor, table, start, key, value }, module) =>
      call(`${module.use('CborForms')}.set`, cursor, table, start, key, value),
  },
  object: {
    runtimeType: 'object',
    // A recursive type alias can refer to itself inside an index signature, but not inside `Record<…>`.
    typeOf: (pairs) => ({ kind: 'dictionary', type: unionOf(pairs.map(([, value]) => value)) }),
    empty: /* @__PURE__ */ object([]),
    needsCount: true,
    add: ({ cursor, table, count, start, key, value }, module) =>
      call(`${module.use('CborForms')}.define`, cursor, table, count, start, key, value),
  },
};

/** For each value of the generator's option `maps`, the `maps` option with which an `any` item is decoded. */
const MAPS_IN_ANY = { entries: 'entries', map: 'map', object: 'auto' } as const;

/** Chooses the form of each scalar and table from the generator's options. */
export class Representation {
  readonly #options: GenerateOptions;
  readonly #hasHexInAny: boolean;

  /** `hasHexInAny` says whether `bytes: 'hex'` also applies to the byte strings inside an `any` item. */
  constructor(options: GenerateOptions, hasHexInAny: boolean) {
    this.#options = options;
    this.#hasHexInAny = hasHexInAny;
  }

  /** The settings with which an `any` item is decoded. */
  get any(): { readonly maps: 'entries' | 'map' | 'auto'; readonly isHex: boolean } {
    const { maps = 'entries', bytes } = this.#options;
    return { maps: MAPS_IN_ANY[maps], isHex: this.#hasHexInAny && bytes === 'hex' };
  }

  /** The form of an integer that may be of any size. */
  get integer(): ScalarForm {
    return this.#options.integers === 'number' ? 'narrowed' : 'bigint';
  }

  /** Whether the form of a table depends on the runtime types of its keys. */
  get tableFormDependsOnKeys(): boolean {
    return (this.#options.maps ?? 'entries') !== 'entries';
  }

  ofScalar(scalar: Exclude<Scalar, { kind: 'any' | 'simple' }>): ScalarForm {
    switch (scalar.kind) {
      case 'int':
        return areSafe(scalar.ranges) && (!scalar.isWide || this.integer === 'narrowed') ? 'number' : this.integer;
      case 'integer':
        return this.integer;
      case 'bignum':
        return 'bigint';
      case 'float':
        return 'number';
      case 'text':
      case 'utf8':
        return 'text';
      case 'bytes':
        return this.#options.bytes === 'hex' ? 'hex' : 'bytes';
    }
  }

  /**
   * Chooses a table's form from the runtime types of its keys. A `Map` compares arrays and objects by identity, so such
   * keys could not be looked up, and their table stays a list of pairs.
   */
  ofTable(keys: readonly RuntimeType[]): TableForm {
    if (!this.tableFormDependsOnKeys || keys.includes('array') || keys.includes('object')) return 'pairs';
    return this.#options.maps === 'object' && keys.every((key) => key === 'string') ? 'object' : 'map';
  }
}
