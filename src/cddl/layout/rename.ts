// The option `rename`.
import { quote } from '../../bytes/quote';
import { OptionError } from '../../generator/fault';
import { childrenOf, type Definition, mapChildren, type Part, propertiesOf, type Shape } from '../../generator/shapes';

/** A property of one object. That is inside `depth` others of its definition. */
interface Found {
  readonly object: Shape;
  readonly depth: number;
  readonly name: string;
  /** The rules by which it can be named: that of its definition, and the group that it is written in. */
  readonly rules: readonly (string | undefined)[];
}

/** The shapes of a record's fields, with those of its optional parts. */
const insideOf = (shape: Shape): Shape[] =>
  shape.kind === 'record' ? propertiesOf(shape).map((each) => each.shape) : childrenOf(shape);

function propertiesIn(shape: Shape, rule: string, depth: number): Found[] {
  if (shape.kind !== 'record' && shape.kind !== 'map') {
    return childrenOf(shape).flatMap((child) => propertiesIn(child, rule, depth));
  }
  const hasList = shape.kind === 'map' && shape.fields.length > 0 && shape.wildcards.length > 0;
  const own = [...propertiesOf(shape), ...(hasList ? [{ name: shape.wildcards[0].list, origin: rule }] : [])];
  return [
    ...own.map(({ name, origin }) => ({ object: shape, depth, name, rules: [rule, origin] })),
    ...insideOf(shape).flatMap((child) => propertiesIn(child, rule, depth + 1)),
  ];
}

type Renames = ReadonlyMap<Shape, ReadonlyMap<string, string>>;

function renamed(shape: Shape, renames: Renames): Shape {
  const newName = (name: string): string => renames.get(shape)?.get(name) ?? name;
  const part = (each: Part): Part => {
    if (each.role === 'field') return { ...each, name: newName(each.name) };
    return each.shape.kind === 'record'
      ? { ...each, shape: { ...each.shape, parts: each.shape.parts.map(part) } }
      : each;
  };
  const inner = mapChildren(shape, (child) => renamed(child, renames));
  if (inner.kind === 'record') return { ...inner, parts: inner.parts.map(part) };
  if (inner.kind !== 'map') return inner;
  const fields = inner.fields.map((field) => ({ ...field, name: newName(field.name) }));
  return {
    ...inner,
    fields,
    wildcards: inner.wildcards.map((wildcard) => ({ ...wildcard, list: newName(wildcard.list) })),
  };
}

/** Each key is a rule, a dot and a field. Where objects inside each other have that field, it is the outermost one's. */
export function rename(definitions: readonly Definition[], wishes: readonly [string, string][]): readonly Definition[] {
  if (wishes.length === 0) return definitions;
  const byDefinition = definitions.map(({ shape, rule }) => propertiesIn(shape, rule, 0));
  const renames = new Map<Shape, Map<string, string>>();
  for (const [key, to] of wishes) {
    const dot = key.lastIndexOf('.');
    const [rule, name] = [key.slice(0, Math.max(0, dot)), key.slice(dot + 1)];
    if (to === '' || to === '__proto__') {
      throw new OptionError('rename', `names that a property can have; not ${quote(to)}`);
    }
    const ofRule = byDefinition.map((all) => all.filter(({ rules }) => rules.includes(rule)));
    const matches = ofRule.flatMap((all) => {
      const named = all.filter((each) => each.name === name);
      return named.filter(({ depth }) => named.every((other) => other.depth >= depth));
    });
    if (matches.length === 0) {
      const fields = [...new Set(ofRule.flat().map((each) => each.name))];
      const has = fields.length > 0 ? `has ${fields.join(', ')}` : 'has no fields, or is not reached';
      throw new OptionError('rename', `a rule, a dot and one of its fields; not ${quote(key)}: ${quote(rule)} ${has}`);
    }
    for (const { object } of matches) renames.set(object, (renames.get(object) ?? new Map()).set(name, to));
  }
  const taken = new Map<Shape, Set<string>>();
  for (const { object, name, rules } of byDefinition.flat().filter((each) => renames.has(each.object))) {
    const names = taken.get(object) ?? taken.set(object, new Set()).get(object)!;
    const final = renames.get(object)!.get(name) ?? name;
    if (names.has(final)) {
      throw new OptionError('rename', `names that differ; ${rules[0]} would have ${quote(final)} twice`);
    }
    names.add(final);
  }
  return definitions.map((definition) => ({ ...definition, shape: renamed(definition.shape, renames) }));
}
