// Converts a blueprint's rules to the generator's shapes, which say how data is read and what value is returned.
import { hasLoneSurrogate, SchemaFault, type SchemaPosition } from '../generator/fault';
import { escapeText } from '../../toolkit/print/formatting';
import { Budget, MAX_ALTERNATIVES, MAX_RULE_CHAIN } from '../generator/limits';
import { camelCase, nameSiblings } from '../generator/names';
import { applyTreatment, type Treatments } from '../generator/options';
import { closure, pruneSinks } from '../generator/plan/graph';
import { callsIn } from '../generator/plan/calls';
import { type Alternative, type Definition, identityOfShape, NEVER, type Shape } from '../generator/shapes';
import { alternativesOf, isBool, OptionTypes, titleOf } from './idioms';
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

const MAX_SCHEMA_DEPTH = 100;
const MAX_TITLE_LENGTH = 200;

/**
 * Data must match only one alternative of a `oneOf`, so generated code checks that the overlapping alternatives fail.
 * Each check needs a function and a backtracking attempt. This is their cost against the size budget, on top of the
 * alternative's own size.
 */
const EXCLUSION_COST = 4;

const ANY_DATA = 'PlutusData';

const checked = (shape: Shape, other: Shape, isNegated: boolean): Shape => ({
  kind: 'checked',
  shape,
  other,
  isNegated,
});

/**
 * Returns a field's description. An invalid description is ignored, because rejecting it would break blueprints that
 * earlier releases accept.
 */
function descriptionOf(field: Json): string | undefined {
  const description = field.get('description')?.value;
  return typeof description === 'string' && !hasLoneSurrogate(description) ? description : undefined;
}

/** Returns the doc comment for a schema: its name, followed by its description. */
const commentOf = (schema: Json, name: string): string =>
  [name, schema.get('description')?.text()].filter(Boolean).join(': ');

export class Layout {
  /**
   * The JSON pointer of each definition, by id. For a blueprint, the `offset` of an error position (`At`) is an index
   * into this list.
   */
  readonly pointers: string[] = [];
  readonly #rules: Rules;
  readonly #treatments: Treatments;
  readonly #optionTypes: OptionTypes;
  readonly #definitions: Definition[] = [];
  readonly #ofRule = new Map<Rule, number>();
  /** The ids of the definitions made for inline schemas, keyed by the identity of their shape. */
  readonly #inlineIds = new Map<string, number>();
  readonly #parts = new Budget(50_000, 'parts');
  #anyData: Shape | undefined;
  #depth = 0;

  constructor(rules: Rules, treatments: Treatments) {
    this.#rules = rules;
    this.#treatments = treatments;
    this.#optionTypes = new OptionTypes(rules);
  }

  layOut(roots: readonly Rule[]): Definition[] {
    const rootIds = new Set(roots.map((root) => this.#idOf(root)));
    // The iterator also visits the rules that are added during the loop.
    for (const [rule, id] of this.#ofRule) {
      const [schema] = rule.schemas;
      const own = rule.schemas.length === 1 ? this.#shapeOf(schema, rule) : this.#choiceOf(rule.schemas);
      const name = rule.isDefinition ? rule.words : (schema && titleOf(schema)?.slice(0, MAX_TITLE_LENGTH)) || rule.key;
      const shape = applyTreatment(own, this.#treatments.rules.get(rule.key));
      this.#define(id, shape, name, rule.words, schema && commentOf(schema, rule.key), rule.key);
    }
    const all = this.#definitions;
    this.#checkRecursion();
    const read = closure(rootIds, (id) => callsIn(all[id].shape, ({ kind }) => kind !== 'skipped'));
    const ruleIds = new Set(this.#ofRule.values());
    // Use the blueprint's order, so that a name clash is settled the same way whichever rule was reached first.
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

  #at(id = this.pointers.length - 1): SchemaPosition {
    return { text: 0, offset: id };
  }

  #define(id: number, shape: Shape, rule: string, words: string, source: string | undefined, key?: string): Shape {
    this.#definitions[id] = {
      id,
      shape,
      rule: escapeText(rule),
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

  /** A call to the definition for arbitrary Plutus data, which is created on first use. */
  get #data(): Shape {
    if (!this.#anyData) {
      const id = this.#newId('');
      this.#anyData = this.#define(id, anyDataOf({ kind: 'call', id }), ANY_DATA, ANY_DATA, 'Any Plutus data');
    }
    return this.#anyData;
  }

  /**
   * Returns the shape of a field, a list item, a key or a value. An inline choice or constructor gets a definition,
   * which all its repetitions share.
   */
  #childShapeOf(schema: Json | undefined): Shape {
    if (!schema) return this.#data;
    const shape = this.#shapeOf(schema);
    if (shape.kind !== 'union' && shape.kind !== 'constr') return shape;
    const key = identityOfShape(shape);
    if (!this.#inlineIds.has(key)) {
      const title = titleOf(schema)?.slice(0, MAX_TITLE_LENGTH) || (shape.kind === 'union' ? 'Choice' : 'Constructor');
      this.#inlineIds.set(key, this.#newId(schema.pointer));
      this.#define(this.#inlineIds.get(key)!, shape, title, title, commentOf(schema, title));
    }
    return { kind: 'call', id: this.#inlineIds.get(key)! };
  }

  /**
   * Converts a schema to a shape. If it is a rule's top-level schema, `rule` is that rule. `isOneOfSeveral` says
   * whether it is one of several alternatives of a choice.
   */
  #shapeOf(schema: Json, rule?: Rule, isOneOfSeveral = false): Shape {
    if (++this.#depth > MAX_SCHEMA_DEPTH) throw schema.fault(`schemas nest more than ${MAX_SCHEMA_DEPTH} deep`);
    this.#parts.spend(this.#at());
    const type = dataTypeOf(schema);
    const reference = schema.get('$ref');
    if (reference) this.#rules.dereference(schema);
    // A schema may combine `$ref`, `dataType` and applicators such as `anyOf`. The first supplies the value, and the
    // data must match the others too.
    const [own = this.#data, ...others] = [
      ...(reference ? [{ kind: 'call', id: this.#idOf(this.#rules.referredBy(reference)) } as const] : []),
      ...(type ? [this.#typedOf(type, schema, isOneOfSeveral)] : []),
      ...this.#choicesOf(schema, rule),
      ...(schema
        .get('allOf')
        ?.items()
        .map((each) => this.#childShapeOf(each)) ?? []),
    ];
    const shape = others.reduce((inner, other) => checked(inner, other, false), own);
    const excluded = schema.get('not') && this.#childShapeOf(schema.get('not'));
    this.#depth--;
    return excluded ? checked(shape, excluded, true) : shape;
  }

  #choicesOf(schema: Json, rule: Rule | undefined): Shape[] {
    if (isBool(schema, rule)) return [BOOL];
    const some = this.#optionTypes.nullableOf(schema);
    if (some) return [optionOf(this.#childShapeOf(some))];
    return ['anyOf', 'oneOf'].flatMap((keyword) => {
      const alternatives = schema.get(keyword)?.items();
      if (alternatives?.length === 0) throw schema.getRequired(keyword).fault('expected at least one schema');
      return alternatives ? [this.#choiceOf(alternatives, keyword === 'oneOf')] : [];
    });
  }

  /** The first matching alternative wins. With `isExclusive`, as for `oneOf`, no other alternative may match. */
  #choiceOf(schemas: readonly Json[], isExclusive = false): Shape {
    if (schemas.length === 1) return this.#shapeOf(schemas[0]);
    if (schemas.length > MAX_ALTERNATIVES) {
      throw schemas[MAX_ALTERNATIVES].fault(`a choice has more than ${MAX_ALTERNATIVES} alternatives`);
    }
    const own = schemas.map((schema) => {
      const before = this.#parts.spent;
      const shape = this.#shapeOf(schema, undefined, true);
      return { shape, size: this.#parts.spent - before };
    });
    const families = schemas.map((schema) => this.#familyOf(schema));
    const alternatives = schemas.map((schema, i): Alternative => {
      const { schema: target, rule } = this.#rules.dereference(schema);
      const name =
        titleOf(schema) ??
        titleOf(target) ??
        (target.get('dataType')?.value === 'constructor' ? undefined : rule?.words);
      const overlapping = isExclusive ? own.filter((_, j) => j !== i && mayOverlap(families[i], families[j])) : [];
      // Each overlapping alternative is emitted again, so nested `oneOf`s double the output at each level.
      for (const { size } of overlapping) this.#parts.spend(this.#at(), size + EXCLUSION_COST);
      const others = plainChoice(...overlapping.map(({ shape }) => shape));
      return {
        shape: overlapping.length > 0 ? checked(own[i].shape, others, true) : own[i].shape,
        name,
        isNamed: name !== undefined,
      };
    });
    return { kind: 'union', alternatives, isGroup: false };
  }

  /**
   * Returns a schema's family: the kind of Plutus data that it accepts, such as `bytes` or `constructor 2`. Returns
   * `undefined` if that is unknown.
   */
  #familyOf(given: Json): string | undefined {
    const { schema } = this.#rules.dereference(given);
    const [sole, ...others] = alternativesOf(schema) ?? [];
    const typed = sole && others.length === 0 ? this.#rules.dereference(sole).schema : schema;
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
        if (!items?.isArray) return listOf(this.#childShapeOf(items), { min, max });
        if (items.items().length < min || items.items().length > max) return NEVER;
        return { kind: 'array', shape: this.#tupleOf(items.items()) };
      }
      case 'map':
        return mapOf(
          this.#childShapeOf(schema.get('keys')),
          this.#childShapeOf(schema.get('values')),
          countsOf(schema),
        );
      case 'constructor':
        return this.#constructorOf(schema, isOneOfSeveral);
    }
  }

  /**
   * A `#pair` with `left` and `right` is a list of two. Scalus writes `items` instead, and encodes it as constructor 0.
   */
  #pairOf(schema: Json): Shape {
    const items = schema.get('items');
    if (!items) {
      return { kind: 'array', shape: this.#tupleOf([schema.getRequired('left'), schema.getRequired('right')]) };
    }
    if (schema.get('left') || schema.get('right')) throw items.fault('a #pair has "items", or else "left" and "right"');
    if (items.items().length !== 2) throw items.fault('expected two schemas');
    return constructorOf(0, this.#tupleOf(items.items()));
  }

  /**
   * Returns the shape of the items inside a tuple's array. Its value is an object if every item has a distinct title.
   */
  #tupleOf(items: readonly Json[]): Shape {
    const shapes = items.map((item) => this.#childShapeOf(item));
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
        fields.map((field) => this.#childShapeOf(field)),
        fields.map(descriptionOf),
      ),
    );
  }

  /** Throws for a definition that refers to itself before any data is consumed, such as `A = anyOf [A, B]`. */
  #checkRecursion(): void {
    const isInPlace = ({ kind }: Shape): boolean => kind !== 'array' && kind !== 'map';
    const edges = new Map(this.#definitions.map(({ id, shape }) => [id, callsIn(shape, isInPlace)]));
    const [id] = pruneSinks(edges.keys(), edges, MAX_RULE_CHAIN);
    if (id === undefined) return;
    const reason = `leads to itself outside any constructor, list or map, or through more than ${MAX_RULE_CHAIN} others`;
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

/** Whether two families may share data. `constructor` overlaps `constructor 2`, and an unknown family overlaps all. */
const mayOverlap = (a: string | undefined, b: string | undefined): boolean =>
  !a || !b || a === b || a.startsWith(`${b} `) || b.startsWith(`${a} `);
