// Applies the options that name a field as `rule.field`: `rename`, `keepBytes`, `skip` and `convert`.
import { quote } from '../../core/bytes/quote';
import { OptionError } from './fault';
import { escapeText } from '../../toolkit/print/formatting';
import { applyTreatment, type RuleFinder, type Treatments } from './options';
import {
  byId,
  childrenOf,
  type Definitions,
  isItemSequence,
  isTable,
  mapChildren,
  type Part,
  propertiesOf,
  type Property,
  type Shape,
} from './shapes';
import { joinNames } from './spelling';

/** One property of an object in the output, which an option can name. */
interface FoundProperty {
  /** The record or map that has the property. */
  readonly object: Shape;
  /** How many other records and maps enclose that object within its definition. */
  readonly depth: number;
  readonly name: string;
  /** Whether the property is a single item, as opposed to several items of an array or several pairs of a map. */
  readonly isItem: boolean;
  /**
   * The rules that an option can write as the `rule` of `rule.field`: the rule that contains the property, and the
   * group in which the property is written.
   */
  readonly rules: readonly (string | undefined)[];
}

/** Returns the children of a shape. For a record, these are its fields, including those of its optional parts. */
const propertyShapesOf = (shape: Shape): Shape[] =>
  shape.kind === 'record' ? propertiesOf(shape).map((each) => each.shape) : childrenOf(shape);

/** Lists the properties of every record and map in a shape, without following calls. */
function propertiesIn(shape: Shape, rule: string, depth: number, definitions: Definitions): FoundProperty[] {
  if (shape.kind !== 'record' && shape.kind !== 'map') {
    return childrenOf(shape).flatMap((child) => propertiesIn(child, rule, depth, definitions));
  }
  const own = propertiesOf(shape).map(({ name, origin, shape: value }) => ({
    name,
    origin,
    isItem: !isItemSequence(value, definitions),
  }));
  if (shape.kind === 'map' && shape.wildcards.length > 0 && !isTable(shape)) {
    own.push({ name: shape.wildcards[0].list, origin: rule, isItem: false });
  }
  return [
    ...own.map(({ name, origin, isItem }) => ({ object: shape, depth, name, isItem, rules: [rule, origin] })),
    ...propertyShapesOf(shape).flatMap((child) => propertiesIn(child, rule, depth + 1, definitions)),
  ];
}

/** The changes that the options make to one property. */
interface Change {
  name?: string;
  readonly treatments: Parameters<typeof applyTreatment>[1][];
}

/** Collects the changes that options make to fields. `changed` then applies them all at once. */
export class Fields {
  readonly #definitions: Definitions;
  readonly #finder: RuleFinder;
  readonly #changes = new Map<Shape, Map<string, Change>>();
  #found: FoundProperty[][] | undefined;

  constructor(definitions: Definitions, finder: RuleFinder) {
    this.#definitions = definitions;
    this.#finder = finder;
  }

  /** Whether `key`, written as `rule.field`, names an existing field. */
  has(key: string): boolean {
    return this.#search(key, 'rename').matches.length > 0;
  }

  rename(key: string, name: string): void {
    if (name === '' || name === '__proto__') {
      throw new OptionError('rename', `names that a property can have; not ${quote(name)}`);
    }
    for (const found of this.#find(key, 'rename')) this.#changeOf(found).name = name;
  }

  /** Records `keepBytes`, `skip` and `convert` for fields. Throws an `OptionError` unless each is a single item. */
  treat(treatments: Treatments['fields']): void {
    for (const [key, treatment] of treatments) {
      for (const found of this.#find(key, treatment.option)) {
        if (!found.isItem) {
          throw new OptionError(treatment.option, `fields that are one item; ${quote(key)} is a run of several`);
        }
        this.#changeOf(found).treatments.push(treatment);
      }
    }
  }

  /** Returns the definitions with all changes applied. Throws an `OptionError` if two properties would share a name. */
  changed(): Definitions {
    if (this.#changes.size === 0) return this.#definitions;
    const taken = new Map<Shape, Set<string>>();
    for (const { object, name, rules } of this.#found!.flat().filter((each) => this.#changes.has(each.object))) {
      const names = taken.get(object) ?? taken.set(object, new Set()).get(object)!;
      const final = this.#changes.get(object)!.get(name)?.name ?? name;
      if (names.has(final)) {
        throw new OptionError('rename', `names that differ; ${escapeText(rules[0]!)} would have ${quote(final)} twice`);
      }
      names.add(final);
    }
    return byId([...this.#definitions.values()].map((each) => ({ ...each, shape: this.#changed(each.shape) })));
  }

  /** Looks up `rule.field`. If nested objects each have a field of that name, only the outermost one matches. */
  #search(key: string, option: string): { rule: string; all: FoundProperty[]; matches: FoundProperty[] } {
    const dot = key.lastIndexOf('.');
    const [written, name] = [key.slice(0, Math.max(0, dot)), key.slice(dot + 1)];
    const rule = this.#finder.has(written) ? this.#finder.keyOf(written, option) : written;
    this.#found ??= [...this.#definitions.values()].map((each) =>
      propertiesIn(each.shape, each.key ?? each.rule, 0, this.#definitions),
    );
    const ofRule = this.#found.map((all) => all.filter(({ rules }) => rules.includes(rule)));
    const matches = ofRule.flatMap((all) => {
      const named = all.filter((each) => each.name === name);
      return named.filter(({ depth }) => named.every((other) => other.depth >= depth));
    });
    return { rule: written, all: ofRule.flat(), matches };
  }

  /** Returns the fields that `key` names. If there are none, throws an `OptionError` that lists the valid names. */
  #find(key: string, option: string): FoundProperty[] {
    const { rule, all, matches } = this.#search(key, option);
    if (matches.length > 0) return matches;
    // If the rule does not exist either, `keyOf` throws an error that lists the schema's rules.
    if (all.length === 0 && !this.#finder.has(rule)) this.#finder.keyOf(key, option);
    const fields = [...new Set(all.map(({ name }) => name))];
    const has = fields.length > 0 ? `has ${joinNames(fields)}` : 'has no fields, or is not reached';
    throw new OptionError(
      option,
      `a rule, or a rule, a dot and one of its fields; not ${quote(key)}: ${quote(rule)} ${has}`,
    );
  }

  #changeOf({ object, name }: FoundProperty): Change {
    const byName = this.#changes.get(object) ?? this.#changes.set(object, new Map()).get(object)!;
    return byName.get(name) ?? byName.set(name, { treatments: [] }).get(name)!;
  }

  #changed(shape: Shape): Shape {
    const changes = this.#changes.get(shape);
    const property = <T extends Property>(each: T): T => {
      const { name = each.name, treatments = [] } = changes?.get(each.name) ?? {};
      return { ...each, name, shape: treatments.reduce(applyTreatment, each.shape) };
    };
    const part = (each: Part): Part => {
      if (each.role === 'field') return property(each);
      return each.shape.kind === 'record'
        ? { ...each, shape: { ...each.shape, parts: each.shape.parts.map(part) } }
        : each;
    };
    const inner = mapChildren(shape, (child) => this.#changed(child));
    if (inner.kind === 'record') return { ...inner, parts: inner.parts.map(part) };
    if (inner.kind !== 'map') return inner;
    const wildcards = inner.wildcards.map((each) => ({ ...each, list: changes?.get(each.list)?.name ?? each.list }));
    return { ...inner, fields: inner.fields.map(property), wildcards };
  }
}
