// The shapes of a blueprint's rules.
import { type At, isDamaged, SchemaFault } from '../generator/fault';
import { asText } from '../print/pieces';
import { Budget, LONGEST_CHAIN, MOST_ALTERNATIVES } from '../generator/limits';
import { camelCase, nameSiblings } from '../generator/names';
import { treated, type Treatments } from '../generator/options';
import { closure, peeled } from '../generator/plan/graph';
import { callsIn } from '../generator/plan/calls';
import { type Alternative, type Definition, identityOfShape, NEVER, type Shape } from '../generator/shapes';
import { alternativesOf, isBool, Options, titleOf } from './idioms';
import type { Json } from './json';
import { bytesOf, countsOf, type DataType, dataTypeOf, integerOf, scalarShape } from './keywords';
import {
  anyConstructorOf,
  anyDataOf,
  BOOL,
  constructorOf,
  listOf,
  mapOf,
  optionOf,
  plainChoice,
  recordOf,
} from './plutus-data';
import type { Rule, Rules } from './rules';

const DEEPEST = 100;
const LONGEST_TITLE = 200;

/** Besides its own parts, a rival in a `oneOf` costs a function and a trial. */
const PARTS_A_RIVAL = 4;

const ANY_DATA = 'PlutusData';

const checked = (shape: Shape, other: Shape, isNegated: boolean): Shape => ({
  kind: 'checked',
  shape,
  other,
  isNegated,
});

/** A field's description has never been checked, so one that is no string is passed over. */
function descriptionOf(field: Json): string | undefined {
  const description = field.get('description')?.value;
  return typeof description === 'string' && !isDamaged(description) ? description : undefined;
}

/** A schema's title and description, as its doc comment. */
const commentOf = (schema: Json, name: string): string =>
  [name, schema.get('description')?.text()].filter(Boolean).join(': ');

export class Layout {
  /** By its offset in an `At`: the pointer of each definition. */
  readonly pointers: string[] = [];
  readonly #rules: Rules;
  readonly #treatments: Treatments;
  readonly #options: Options;
  readonly #definitions: Definition[] = [];
  readonly #ofRule = new Map<Rule, number>();
  /** The types that are written in place, by their shape. */
  readonly #inPlace = new Map<string, number>();
  readonly #parts = new Budget(50_000, 'parts');
  #anyData: Shape | undefined;
  #depth = 0;

  constructor(rules: Rules, treatments: Treatments) {
    this.#rules = rules;
    this.#treatments = treatments;
    this.#options = new Options(rules);
  }

  layOut(roots: readonly Rule[]): Definition[] {
    const rootIds = new Set(roots.map((root) => this.#idOf(root)));
    // This also visits the rules that are added meanwhile.
    for (const [rule, id] of this.#ofRule) {
      const [schema] = rule.schemas;
      const own = rule.schemas.length === 1 ? this.#shapeOf(schema, rule) : this.#choiceOf(rule.schemas);
      const name = rule.isDefinition ? rule.words : (schema && titleOf(schema)?.slice(0, LONGEST_TITLE)) || rule.key;
      const shape = treated(own, this.#treatments.rules.get(rule.key));
      this.#define(id, shape, name, rule.words, schema && commentOf(schema, rule.key), rule.key);
    }
    const all = this.#definitions;
    this.#checkRecursion();
    const read = closure(rootIds, (id) => callsIn(all[id].shape, ({ kind }) => kind !== 'skipped'));
    const ruleIds = new Set(this.#ofRule.values());
    // In the blueprint's order, so that where two names clash it does not matter which rule was reached first.
    const inOrder = [
      ...[...this.#rules.all, ...this.#rules.parameters].flatMap((rule) => this.#ofRule.get(rule) ?? []),
      ...all.map(({ id }) => id).filter((id) => !ruleIds.has(id)),
    ];
    return inOrder.map((id) => ({
      ...all[id],
      visibility: rootIds.has(id) ? 'root' : ruleIds.has(id) && read.has(id) ? 'exported' : 'private',
    }));
  }

  #newId(pointer: string): number {
    return this.pointers.push(pointer) - 1;
  }

  #at(id = this.pointers.length - 1): At {
    return { text: 0, offset: id };
  }

  #define(id: number, shape: Shape, rule: string, words: string, source: string | undefined, key?: string): Shape {
    this.#definitions[id] = {
      id,
      shape,
      rule: asText(rule),
      key,
      words,
      at: this.#at(id),
      source,
      visibility: 'private',
    };
    return { kind: 'call', id };
  }

  #idOf(rule: Rule): number {
    if (!this.#ofRule.has(rule)) this.#ofRule.set(rule, this.#newId(rule.schemas[0]?.pointer ?? ''));
    return this.#ofRule.get(rule)!;
  }

  get #data(): Shape {
    if (!this.#anyData) {
      const id = this.#newId('');
      this.#anyData = this.#define(id, anyDataOf({ kind: 'call', id }), ANY_DATA, ANY_DATA, 'Any Plutus data');
    }
    return this.#anyData;
  }

  /** The shape of a field, an item or a key. A type that is written in place again and again becomes one definition. */
  #memberOf(schema: Json | undefined): Shape {
    if (!schema) return this.#data;
    const shape = this.#shapeOf(schema);
    if (shape.kind !== 'union' && shape.kind !== 'constr') return shape;
    const key = identityOfShape(shape);
    if (!this.#inPlace.has(key)) {
      const title = titleOf(schema)?.slice(0, LONGEST_TITLE) || (shape.kind === 'union' ? 'Choice' : 'Constructor');
      this.#inPlace.set(key, this.#newId(schema.pointer));
      this.#define(this.#inPlace.get(key)!, shape, title, title, commentOf(schema, title));
    }
    return { kind: 'call', id: this.#inPlace.get(key)! };
  }

  /** `rule` is the one that the schema is all of, if any. `isOneOfSeveral` says that it has siblings in a choice. */
  #shapeOf(schema: Json, rule?: Rule, isOneOfSeveral = false): Shape {
    if (++this.#depth > DEEPEST) throw schema.fault(`schemas nest more than ${DEEPEST} deep`);
    this.#parts.spend(this.#at());
    const type = dataTypeOf(schema);
    const reference = schema.get('$ref');
    if (reference) this.#rules.behind(schema);
    // A schema may say several things at once. The first gives the value, and the data must match the others too.
    const [own = this.#data, ...others] = [
      ...(reference ? [{ kind: 'call', id: this.#idOf(this.#rules.referredBy(reference)) } as const] : []),
      ...(type ? [this.#typedOf(type, schema, isOneOfSeveral)] : []),
      ...this.#choicesOf(schema, rule),
      ...(schema
        .get('allOf')
        ?.items()
        .map((each) => this.#memberOf(each)) ?? []),
    ];
    const shape = others.reduce((inner, other) => checked(inner, other, false), own);
    const excluded = schema.get('not') && this.#memberOf(schema.get('not'));
    this.#depth--;
    return excluded ? checked(shape, excluded, true) : shape;
  }

  #choicesOf(schema: Json, rule: Rule | undefined): Shape[] {
    if (isBool(schema, rule)) return [BOOL];
    const some = this.#options.nullableOf(schema);
    if (some) return [optionOf(this.#memberOf(some))];
    return ['anyOf', 'oneOf'].flatMap((keyword) => {
      const alternatives = schema.get(keyword)?.items();
      if (alternatives?.length === 0) throw schema.need(keyword).fault('expected at least one schema');
      return alternatives ? [this.#choiceOf(alternatives, keyword === 'oneOf')] : [];
    });
  }

  /** The first that matches wins; with `isExclusive`, no other may match too. */
  #choiceOf(schemas: readonly Json[], isExclusive = false): Shape {
    if (schemas.length === 1) return this.#shapeOf(schemas[0]);
    if (schemas.length > MOST_ALTERNATIVES) {
      throw schemas[MOST_ALTERNATIVES].fault(`a choice has more than ${MOST_ALTERNATIVES} alternatives`);
    }
    const own = schemas.map((schema) => {
      const before = this.#parts.spent;
      const shape = this.#shapeOf(schema, undefined, true);
      return { shape, size: this.#parts.spent - before };
    });
    const families = schemas.map((schema) => this.#familyOf(schema));
    const alternatives = schemas.map((schema, i): Alternative => {
      const { schema: target, rule } = this.#rules.behind(schema);
      const name =
        titleOf(schema) ??
        titleOf(target) ??
        (target.get('dataType')?.value === 'constructor' ? undefined : rule?.words);
      const rivals = isExclusive ? own.filter((_, j) => j !== i && mayOverlap(families[i], families[j])) : [];
      // Each rival is written out again, so a `oneOf` inside another doubles at each level.
      for (const { size } of rivals) this.#parts.spend(this.#at(), size + PARTS_A_RIVAL);
      const others = plainChoice(...rivals.map(({ shape }) => shape));
      return {
        shape: rivals.length > 0 ? checked(own[i].shape, others, true) : own[i].shape,
        name,
        isNamed: name !== undefined,
      };
    });
    return { kind: 'union', alternatives, isGroup: false };
  }

  /** What all the data of a schema has in common, such as `bytes` or `constructor 2`, if anything. */
  #familyOf(given: Json): string | undefined {
    const { schema } = this.#rules.behind(given);
    const [sole, ...others] = alternativesOf(schema) ?? [];
    const typed = sole && others.length === 0 ? this.#rules.behind(sole).schema : schema;
    const type = dataTypeOf(typed);
    if (type === '#pair' && typed.get('items')) return 'constructor 0';
    const index = typed.get('index')?.count();
    return type === 'constructor' && index !== undefined ? `constructor ${index}` : type && FAMILIES[type];
  }

  #typedOf(type: DataType, schema: Json, isOneOfSeveral: boolean): Shape {
    switch (type) {
      case 'integer':
      case '#integer':
        return integerOf(schema);
      case 'bytes':
      case '#bytes':
        return bytesOf(schema);
      case '#string':
        return scalarShape({ kind: 'utf8', tests: [] });
      case '#unit':
        return constructorOf(0, recordOf([], []));
      case '#boolean':
        return BOOL;
      case '#pair':
        return this.#pairOf(schema);
      case 'list':
      case '#list': {
        const items = schema.get('items');
        const { min, max } = countsOf(schema);
        if (!items?.isArray) return listOf(this.#memberOf(items), { min, max });
        if (items.items().length < min || items.items().length > max) return NEVER;
        return { kind: 'array', shape: this.#tupleOf(items.items()) };
      }
      case 'map':
        return mapOf(this.#memberOf(schema.get('keys')), this.#memberOf(schema.get('values')), countsOf(schema));
      case 'constructor':
        return this.#constructorOf(schema, isOneOfSeveral);
    }
  }

  /** With `left` and `right` it is a list of two. Scalus writes `items`, and encodes those as constructor 0. */
  #pairOf(schema: Json): Shape {
    const items = schema.get('items');
    if (!items) return { kind: 'array', shape: this.#tupleOf([schema.need('left'), schema.need('right')]) };
    if (schema.get('left') || schema.get('right')) throw items.fault('a #pair has "items", or else "left" and "right"');
    if (items.items().length !== 2) throw items.fault('expected two schemas');
    return constructorOf(0, this.#tupleOf(items.items()));
  }

  /** The run of some items. */
  #tupleOf(items: readonly Json[]): Shape {
    const shapes = items.map((item) => this.#memberOf(item));
    const names = items.map((item) => camelCase(titleOf(item)));
    const areNamed = items.length > 0 && !names.includes(undefined) && new Set(names).size === items.length;
    return areNamed ? recordOf(names as string[], shapes, items.map(descriptionOf)) : { kind: 'tuple', items: shapes };
  }

  #constructorOf(schema: Json, isOneOfSeveral: boolean): Shape {
    const index = schema.get('index')?.count();
    const fields = schema.get('fields')?.items();
    if (!fields && index === undefined) return anyConstructorOf(this.#data);
    if (index === undefined && isOneOfSeveral) {
      throw schema.fault('"index" is missing, and the constructor is one of several');
    }
    if (!fields) return { kind: 'constr', index, shape: recordOf(['fields'], [listOf(this.#data)]) };
    const names = nameSiblings(fields.map((field, i) => [camelCase(titleOf(field)), `field${i}`]));
    return constructorOf(
      index ?? 0,
      recordOf(
        names,
        fields.map((field) => this.#memberOf(field)),
        fields.map(descriptionOf),
      ),
    );
  }

  /** Throws for a definition that leads back to itself before any data has been read, as `A = anyOf [A, B]` does. */
  #checkRecursion(): void {
    const isInPlace = ({ kind }: Shape): boolean => kind !== 'array' && kind !== 'map';
    const edges = new Map(this.#definitions.map(({ id, shape }) => [id, callsIn(shape, isInPlace)]));
    const [id] = peeled(edges.keys(), edges, LONGEST_CHAIN);
    if (id === undefined) return;
    const reason = `leads to itself outside any constructor, list or map, or through more than ${LONGEST_CHAIN} others`;
    throw new SchemaFault(`${this.#definitions[id].rule} ${reason}`, this.#at(id));
  }
}

const FAMILIES: Readonly<Record<DataType, string>> = {
  integer: 'integer',
  '#integer': 'integer',
  bytes: 'bytes',
  '#bytes': 'bytes',
  '#string': 'bytes',
  '#unit': 'constructor 0',
  '#boolean': 'constructor',
  list: 'list',
  '#list': 'list',
  '#pair': 'list',
  map: 'map',
  constructor: 'constructor',
};

const mayOverlap = (a: string | undefined, b: string | undefined): boolean =>
  !a || !b || a === b || a.startsWith(`${b} `) || b.startsWith(`${a} `);
