// The one home of how values are represented. A scalar or a table has a form, and each form is one entry of a table
// here. The `kind`s, the types and the code all read those entries; JSON goes by the values themselves.
import { array, call, type Expression, object, property, type TypeNode, unionOf, word } from './emit/nodes';
import type { GenerateOptions } from './options';
import { areSafe } from './ranges';
import type { Scalar } from './scalars';

/** What `typeof`, `null` and `Array.isArray` can say of a value. */
export const FLAVOURS = ['number', 'bigint', 'string', 'boolean', 'null', 'undefined', 'array', 'object'] as const;
export type Flavour = (typeof FLAVOURS)[number];

export const SCALAR_FORMS = {
  number: { flavour: 'number', type: 'number' },
  /** An integer that may not be safe, and is then `out-of-range`. */
  narrowed: { flavour: 'number', type: 'number' },
  bigint: { flavour: 'bigint', type: 'bigint' },
  text: { flavour: 'string', type: 'string' },
  bytes: { flavour: 'object', type: 'Uint8Array' },
  hex: { flavour: 'string', type: 'string' },
} as const satisfies Record<string, { flavour: Flavour; type: string }>;

export type ScalarForm = keyof typeof SCALAR_FORMS;

/** A pair on its way into a table. `start` is the offset of its key, and `count` says how many came before it. */
export interface Addition {
  readonly cursor: Expression;
  readonly table: Expression;
  readonly count: Expression;
  readonly start: Expression;
  readonly key: Expression;
  readonly value: Expression;
}

/** The names that a form's code needs from its module. */
export interface Globals {
  use(name: 'CborForms'): string;
  global(name: 'Map'): string;
}

interface TableCode {
  readonly flavour: Flavour;
  typeOf(pairs: readonly (readonly [key: TypeNode, value: TypeNode])[], module: Globals): TypeNode;
  readonly empty: Expression;
  /** Whether adding a pair needs its `count`. */
  readonly needsCount?: boolean;
  add(addition: Addition, module: Globals): Expression;
}

export type TableForm = 'pairs' | 'map' | 'object';

export const TABLE_FORMS: Readonly<Record<TableForm, TableCode>> = {
  pairs: {
    flavour: 'array',
    typeOf: (pairs) => ({ kind: 'list', type: unionOf(pairs.map((types) => ({ kind: 'tuple', types }))) }),
    empty: /* @__PURE__ */ array([]),
    add: ({ table, key, value }) => call(property(table, 'push'), array([key, value])),
  },
  map: {
    flavour: 'object',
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
    flavour: 'object',
    // A type cannot name itself inside `Record<…>`, and it can inside this.
    typeOf: (pairs) => ({ kind: 'dictionary', type: unionOf(pairs.map(([, value]) => value)) }),
    empty: /* @__PURE__ */ object([]),
    needsCount: true,
    add: ({ cursor, table, count, start, key, value }, module) =>
      call(`${module.use('CborForms')}.define`, cursor, table, count, start, key, value),
  },
};

/** By the option `maps`: what `decode` is asked for inside `any`. */
const MAPS_IN_ANY = { entries: 'entries', map: 'map', object: 'auto' } as const;

/** Which form each scalar and table has, given the options. */
export class Representation {
  readonly #options: GenerateOptions;
  readonly #hasHexInAny: boolean;

  /** `hasHexInAny` says whether `bytes: 'hex'` holds inside `any`. */
  constructor(options: GenerateOptions, hasHexInAny: boolean) {
    this.#options = options;
    this.#hasHexInAny = hasHexInAny;
  }

  /** How the item of an `any` is made a value. */
  get any(): { readonly maps: 'entries' | 'map' | 'auto'; readonly isHex: boolean } {
    const { maps = 'entries', bytes } = this.#options;
    return { maps: MAPS_IN_ANY[maps], isHex: this.#hasHexInAny && bytes === 'hex' };
  }

  /** The form of an integer that may be of any size. */
  get integer(): ScalarForm {
    return this.#options.integers === 'number' ? 'narrowed' : 'bigint';
  }

  /** Whether a table's form depends on its keys. */
  get asksOfKeys(): boolean {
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

  /** A `Map` would tell two equal arrays apart, so only primitives can be looked up. */
  ofTable(keys: readonly Flavour[]): TableForm {
    if (!this.asksOfKeys || keys.includes('array') || keys.includes('object')) return 'pairs';
    return this.#options.maps === 'object' && keys.every((key) => key === 'string') ? 'object' : 'map';
  }
}
