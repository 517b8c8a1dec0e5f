import { CborMajorType } from '../../format/enums';
import { type At, SchemaFault } from '../../generator/fault';
import { Budget, chainTooLong, LONGEST_CHAIN } from '../../generator/limits';
import { soleMember, union, UNSIGNED } from '../../generator/ranges';
import { anyString, isOnlySized } from '../../generator/scalars';
import type { Edition } from '../edition';
import { type Named, type Names, PRELUDE_TEXT, type Unit } from '../modules/names';
import type { Warn } from '../modules/reach';
import { bareEntry, type GroupOf, type Node } from '../parse/syntax';
import { CONTROLS } from './controls';
import { Leaves } from './leaves';
import { majorType } from './majors';
import { withListsSettled } from './narrowing';
import { checkRecursion } from './recursion';
import { type Entry, type Group, Identities, isDisabled, type Rule, type Type, typeOfLiteral } from './types';

const MOST_GENERIC_USES = 2000;

/** The options that change what a schema means. */
export interface Meaning {
  readonly edition: Edition;
  readonly unchecked: ReadonlySet<string>;
  readonly disabledFeatures: ReadonlySet<string>;
  /** The rules that `keepBytes`, `skip` or `convert` names. */
  readonly treated: ReadonlySet<string>;
  /** Whether a map passes over a pair whose key none of its entries takes. */
  readonly ignoresKeys: boolean;
}

/** The rule whose text is being resolved, and what its parameters stand for. */
interface Scope {
  readonly rule: Rule;
  readonly unit: Unit;
  readonly args: ReadonlyMap<string, Type>;
  /** Whether the names here give values, and not bounds or sizes. */
  readonly isValue: boolean;
}

/** The choice that several assignments make: of groups if any is by `//=`, else of types. */
const isGroupChoice = ({ localName, parts }: Named): boolean =>
  parts.length === 0 ? localName.startsWith('$$') : parts.some(({ assignment }) => assignment.operator === '//=');

/** A node as the alternatives that it adds to a group. */
const asGroup = (node: Node): Node =>
  node.kind === 'group' ? node : { at: node.at, kind: 'group', group: [[bareEntry(node, node.at)]] };

/** A choice without what is disabled. If that leaves one option, it is as if the others had never been written. */
function choiceOf(all: readonly Type[], at: At): Type {
  const options = all.filter((option) => !isDisabled(option));
  if (options.length === all.length || options.length > 1) return { at, kind: 'choice', options };
  return options[0] ?? all[0];
}

/** Resolves only what the roots reach. A rule's body waits its turn, unless a control or a range must look into it. */
class Resolver {
  readonly #names: Names;
  readonly #meaning: Meaning;
  readonly #comparisons: Budget;
  readonly #warn: Warn;
  readonly #instances = new Map<Named, Map<string, Rule>>();
  readonly #rules = new Map<Rule, Named>();
  readonly #open = new Set<Rule>();
  readonly #identities = new Identities();
  readonly #budget = new Budget(1_000_000, 'parts');
  readonly #leaves = new Leaves(
    (rule) => this.#bodyOf(rule),
    (rule) => this.#meaning.treated.has(rule.name),
    this.#budget,
  );
  #genericUses = 0;

  constructor(names: Names, meaning: Meaning, comparisons: Budget, warn: Warn) {
    this.#warn = warn;
    this.#names = names;
    this.#meaning = meaning;
    this.#comparisons = comparisons;
  }

  resolve(named: readonly Named[]): Rule[] {
    const roots = named.map((each) => this.#ruleOf(each, [], each.parts[0].assignment.at));
    // This also visits the rules that are added meanwhile.
    for (const rule of this.#rules.keys()) this.#bodyOf(rule);
    checkRecursion([...this.#rules.keys()]);
    return roots;
  }

  #ruleOf(named: Named, args: readonly Type[], usedAt: At): Rule {
    const { name, localName, parts } = named;
    const instances = this.#instances.get(named) ?? this.#instances.set(named, new Map()).get(named)!;
    const key = `${args.map((arg) => this.#identities.of(arg))}`;
    if (instances.has(key)) return instances.get(key)!;
    // A socket that nothing plugs into has no assignment, and is an empty choice (§3.9).
    const count = parts[0]?.assignment.parameters.length ?? args.length;
    if (count !== args.length) {
      throw new SchemaFault(`${name} takes ${count} arguments in <…>, and is given ${args.length}`, usedAt);
    }
    if (count > 0 && ++this.#genericUses > MOST_GENERIC_USES) {
      throw new SchemaFault(
        `${name} expands without end, or generics have more than ${MOST_GENERIC_USES} different uses`,
        usedAt,
      );
    }
    const own = parts.map(({ assignment }) => assignment).filter(({ at }) => at.text !== PRELUDE_TEXT);
    const origin = count > 0 ? 'generic' : own.length === 0 && parts.length > 0 ? 'prelude' : 'schema';
    const source = own.map((assignment) => assignment.source).join('\n');
    const rule: Rule = {
      id: this.#rules.size,
      name,
      localName,
      at: own[0]?.at ?? usedAt,
      origin,
      args,
      source,
      uses: new Set(),
    };
    instances.set(key, rule);
    this.#rules.set(rule, named);
    return rule;
  }

  /** Nothing, if the rule is being resolved just now. */
  #bodyOf(rule: Rule): Type | undefined {
    if (rule.body || this.#open.has(rule)) return rule.body;
    if (this.#open.size > LONGEST_CHAIN) throw chainTooLong(rule.at);
    this.#open.add(rule);
    const named = this.#rules.get(rule)!;
    const isGroup = isGroupChoice(named);
    const parts = named.parts.map(({ assignment: { parameters, value }, unit }) => {
      const args = new Map(parameters.map((parameter, i) => [parameter, rule.args[i]]));
      return this.#type(isGroup ? asGroup(value) : value, { rule, unit, args, isValue: true });
    });
    const { at } = rule;
    if (isGroup) {
      rule.body = { at, kind: 'group', group: parts.flatMap((part) => (part.kind === 'group' ? part.group : [])) };
    } else rule.body = parts.length === 1 ? parts[0] : choiceOf(parts, at);
    this.#open.delete(rule);
    return rule.body;
  }

  #group(group: GroupOf<Node>, scope: Scope): Group {
    return group.map((entries) =>
      entries.map((entry) => ({
        ...entry,
        origin: scope.rule.name,
        key: entry.key && this.#type(entry.key, scope),
        value: this.#type(entry.value, scope),
      })),
    );
  }

  #type(node: Node, scope: Scope): Type {
    const { at } = node;
    this.#budget.spend(at);
    const aside: Scope = { ...scope, isValue: false };
    switch (node.kind) {
      case 'literal':
        return typeOfLiteral(node.literal, at);
      case 'wrong':
        throw node.fault;
      case 'name':
        return this.#name(
          node.name,
          node.args.map((arg) => this.#type(arg, scope)),
          at,
          scope,
        );
      case 'choice':
        return choiceOf(
          node.options.map((option) => this.#type(option, scope)),
          at,
        );
      case 'range':
        return this.#range(this.#type(node.from, aside), this.#type(node.to, aside), node.isInclusive, at);
      case 'control':
        return this.#control(node, scope);
      case 'unwrap':
        return this.#unwrap(this.#type(node.target, scope), at, scope);
      case 'values':
        return this.#valuesOf(this.#type(node.target, scope), at);
      case 'major':
        return this.#major(node, scope);
      case 'array':
      case 'map':
      case 'group':
        return { at, kind: node.kind, group: this.#group(node.group, scope) };
    }
  }

  #name(name: string, args: Type[], at: At, scope: Scope): Type {
    const bound = scope.args.get(name);
    if (bound && args.length > 0) throw new SchemaFault(`the parameter ${name} takes no arguments`, at);
    if (bound) return bound;
    const rule = this.#ruleOf(this.#names.find(name, scope.unit)!, args, at);
    // With "json" disabled, `JC<"id", 1>` is just 1, and no name tells of the other.
    const { disabledFeatures, treated } = this.#meaning;
    const mayVanish = disabledFeatures.size > 0 && rule.origin === 'generic' && !treated.has(rule.name);
    const body = mayVanish ? this.#bodyOf(rule) : undefined;
    if (body && (isDisabled(body) || rule.args.includes(body))) return args[rule.args.indexOf(body)] ?? body;
    if (scope.isValue) scope.rule.uses.add(rule);
    return { at, kind: 'rule', rule, written: name };
  }

  #control({ at, name, ...sides }: Node & { kind: 'control' }, scope: Scope): Type {
    if (this.#meaning.unchecked.has(name)) return this.#type(sides.target, scope);
    const control = CONTROLS.get(name);
    if (!control) {
      const hint = `to check only the type before it, give it to the option unchecked (--unchecked ${name})`;
      return { at, kind: 'refused', fault: new SchemaFault(`the control .${name} is not supported; ${hint}`, at) };
    }
    const controller = this.#type(sides.controller, control.isMatching ? scope : { ...scope, isValue: false });
    const target = this.#type(sides.target, scope);
    if (isDisabled(target)) return target;
    const schema = { leaves: this.#leaves, comparisons: this.#comparisons, ...this.#meaning };
    const applied = control.apply({ name, target, controller, at, ...schema });
    let type = withListsSettled(applied, (steps) => this.#comparisons.spend(at, steps));
    if (control.unwrapsController) this.#warnIfTreated(controller, `after .${name}`, scope);
    if (control.replacesValue) this.#warnIfTreated(target, `before .${name}`, scope);
    else if (!control.isComputing && this.#treatedIn(target) && !this.#treatedIn(type)) {
      type = { at, kind: 'both', type: target, other: type, isNegated: false, isOtherAll: true };
    }
    const isNamed = target.kind === 'rule' && target.rule.origin === 'schema' && !control.replacesValue;
    return isNamed && type.kind !== 'rule' ? { ...type, name: target.rule.localName } : type;
  }

  #treatedIn(type: Type): Rule | undefined {
    return this.#meaning.treated.size > 0 ? this.#leaves.treatedIn(type) : undefined;
  }

  /** For a place where a type gives no value of its own. */
  #warnIfTreated(type: Type, place: string, { isValue }: Scope): void {
    const rule = isValue ? this.#treatedIn(type) : undefined;
    if (rule) this.#warn(`${rule.name} has no value of its own ${place}, so no option applies to it here`, type.at);
  }

  #range(from: Type, to: Type, isInclusive: boolean, at: At): Type {
    const [min, max] = [from, to].map((bound) => this.#leaves.constantOf(bound));
    if (min?.type === 'int' && max?.type === 'int') {
      return {
        at,
        kind: 'int',
        ranges: union([[min.value, isInclusive ? max.value : max.value - 1n]]),
        isListed: false,
        tests: [],
      };
    }
    if (min?.type !== 'float' || max?.type !== 'float') {
      throw new SchemaFault('a range takes two integers or two floats', at);
    }
    const lower = { kind: 'comparison', operator: '>=', bound: min.value } as const;
    return {
      at,
      kind: 'float',
      width: 64,
      tests: [lower, { ...lower, operator: isInclusive ? '<=' : '<', bound: max.value }],
    };
  }

  #unwrap(target: Type, at: At, scope: Scope): Type {
    this.#warnIfTreated(target, 'after ~', scope);
    const [inner, ...others] = this.#leaves.of(target);
    if (others.length === 0) {
      if (inner?.kind === 'array' || inner?.kind === 'map') return { at, kind: 'group', group: inner.group };
      if (inner?.kind === 'tag') return inner.content;
      if (inner?.kind === 'bignum') return { at, ...anyString('bytes', inner.sizes) };
    }
    throw new SchemaFault('~ takes one array, map or tag, other than the one that it stands in', at);
  }

  /** The type `&group`. An entry that names a type keeps that name. */
  #valuesOf(target: Type, at: At): Type {
    const entries = this.#leaves
      .of(target)
      .flatMap((leaf) => (leaf.kind === 'group' ? leaf.group.flat() : [bareEntry(leaf, at)]));
    const isGroup = (value: Type): boolean => this.#leaves.of(value).some(({ kind }) => kind === 'group');
    const options = entries.flatMap(({ value }) => (isGroup(value) ? this.#leaves.of(value, true) : [value]));
    const seen = new Set<Type>();
    const namesOf = ({ key, value }: Entry): [string, Type][] => {
      const name = key && this.#leaves.constantOf(key);
      if (name?.type === 'text') return [[name.value, value]];
      return this.#leaves
        .of(value)
        .flatMap((leaf) =>
          leaf.kind === 'group' && !seen.has(leaf) && seen.add(leaf) ? leaf.group.flat().flatMap(namesOf) : [],
        );
    };
    const names = entries.flatMap(namesOf);
    if (options.length !== 1) return { at, kind: 'choice', options, names };
    // `&(name: 0)` is how many schemas name a constant where it stands.
    const key = entries[0].key && this.#leaves.constantOf(entries[0].key);
    return key?.type === 'text' ? { ...options[0], name: key.value, names } : options[0];
  }

  #major({ at, major, number, content }: Node & { kind: 'major' }, scope: Scope): Type {
    if (major === undefined) return { at, kind: 'any' };
    const numbers =
      number && this.#leaves.countsOf(this.#type(number, { ...scope, isValue: false }), `#${major}.<…>`, at);
    if (major !== CborMajorType.Tag) return majorType(major, numbers, at);
    const type: Type = content ? this.#type(content, scope) : { at, kind: 'any' };
    const tag = Number(numbers && soleMember(numbers));
    if ((tag === 2 || tag === 3) && !this.#treatedIn(type)) {
      const [digits, ...others] = this.#leaves.of(type);
      if (digits?.kind === 'bytes' && isOnlySized(digits) && digits.sizes.length === 1 && others.length === 0) {
        const sizeRule = type.kind === 'rule' ? type.rule.name : undefined;
        return { at, kind: 'bignum', tag, sizeRule, sizes: digits.sizes, tests: [] };
      }
    }
    return { at, kind: 'tag', numbers: numbers ?? UNSIGNED, content: type };
  }
}

/** What some rules mean, and all that they reach, whose names must be defined. It throws a `SchemaFault`. */
export function resolve(
  names: Names,
  roots: readonly Named[],
  meaning: Meaning,
  comparisons: Budget,
  warn: Warn,
): Rule[] {
  return new Resolver(names, meaning, comparisons, warn).resolve(roots);
}
