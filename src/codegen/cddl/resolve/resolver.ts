import { CborMajorType } from '../../../core/format/enums';
import { SchemaFault, type SchemaPosition } from '../../generator/fault';
import { Budget, chainTooLong, MAX_RULE_CHAIN } from '../../generator/limits';
import { soleMember, union, UNSIGNED } from '../../generator/ranges';
import { anyString, isOnlySized } from '../../generator/scalars';
import type { Edition } from '../edition';
import { type NamedRule, type Names, PRELUDE_TEXT, type Unit } from '../modules/names';
import type { Warn } from '../modules/reachability';
import { bareEntry, type GroupOf, type Node } from '../parse/syntax';
import { CONTROLS } from './controls';
import { Leaves } from './leaves';
import { majorType } from './major-types';
import { withLiteralsFiltered } from './narrowing';
import { checkRecursion } from './recursion';
import { type Entry, type Group, isDisabled, type Rule, type Type, TypeIds, typeOfLiteral } from './types';

/** The limit on instances of generic rules. Each distinct list of arguments makes one instance. */
const MAX_GENERIC_INSTANCES = 2000;

/** The options that change what a schema means. */
export interface ResolveOptions {
  readonly edition: Edition;
  readonly unchecked: ReadonlySet<string>;
  readonly disabledFeatures: ReadonlySet<string>;
  /** The names of the rules that `keepBytes`, `skip` or `convert` applies to. */
  readonly treated: ReadonlySet<string>;
  /** Whether a map skips a pair whose key matches none of its entries. */
  readonly ignoresKeys: boolean;
}

/** The rule that is being resolved, and the arguments that its generic parameters are bound to. */
interface Scope {
  readonly rule: Rule;
  readonly unit: Unit;
  readonly args: ReadonlyMap<string, Type>;
  /** Whether the types here are read from the data. It is false in a range's bounds or a `.size`, for example. */
  readonly isValue: boolean;
}

/**
 * Whether a rule's assignments form a group choice rather than a type choice. They do if any of them uses `//=`, or if
 * the rule is a group socket (`$$name`) with no plug.
 */
const isGroupChoice = ({ localName, parts }: NamedRule): boolean =>
  parts.length === 0 ? localName.startsWith('$$') : parts.some(({ assignment }) => assignment.operator === '//=');

/** Wraps a type in a group, so that it can be an alternative of a group choice. */
const asGroup = (node: Node): Node =>
  node.kind === 'group' ? node : { at: node.at, kind: 'group', group: [[bareEntry(node, node.at)]] };

/** Builds a choice without the disabled alternatives. If only one remains, it is returned as if it stood alone. */
function choiceOf(all: readonly Type[], at: SchemaPosition): Type {
  const options = all.filter((option) => !isDisabled(option));
  if (options.length === all.length || options.length > 1) return { at, kind: 'choice', options };
  return options[0] ?? all[0];
}

/**
 * Converts syntax nodes to types, for the rules that the roots reach. A rule's body is queued and resolved later,
 * unless an operator such as a control or a range needs it at once.
 */
class Resolver {
  readonly #names: Names;
  readonly #options: ResolveOptions;
  readonly #comparisons: Budget;
  readonly #warn: Warn;
  readonly #instances = new Map<NamedRule, Map<string, Rule>>();
  readonly #rules = new Map<Rule, NamedRule>();
  readonly #resolving = new Set<Rule>();
  readonly #identities = new TypeIds();
  readonly #budget = new Budget(1_000_000, 'parts');
  readonly #leaves = new Leaves(
    (rule) => this.#bodyOf(rule),
    (rule) => this.#options.treated.has(rule.name),
    this.#budget,
  );
  #genericInstances = 0;

  constructor(names: Names, options: ResolveOptions, comparisons: Budget, warn: Warn) {
    this.#warn = warn;
    this.#names = names;
    this.#options = options;
    this.#comparisons = comparisons;
  }

  resolve(named: readonly NamedRule[]): Rule[] {
    const roots = named.map((each) => this.#ruleOf(each, [], each.parts[0].assignment.at));
    // The iterator also visits the rules that are added during the loop.
    for (const rule of this.#rules.keys()) this.#bodyOf(rule);
    checkRecursion([...this.#rules.keys()]);
    return roots;
  }

  #ruleOf(named: NamedRule, args: readonly Type[], usedAt: SchemaPosition): Rule {
    const { name, localName, parts } = named;
    const instances = this.#instances.get(named) ?? this.#instances.set(named, new Map()).get(named)!;
    const key = `${args.map((arg) => this.#identities.of(arg))}`;
    if (instances.has(key)) return instances.get(key)!;
    // A socket with no plug has no assignment, and is an empty choice (RFC 8610 §3.9).
    const count = parts[0]?.assignment.parameters.length ?? args.length;
    if (count !== args.length) {
      throw new SchemaFault(`${name} takes ${count} arguments in <…>, and is given ${args.length}`, usedAt);
    }
    if (count > 0 && ++this.#genericInstances > MAX_GENERIC_INSTANCES) {
      throw new SchemaFault(
        `${name} expands without end, or generics have more than ${MAX_GENERIC_INSTANCES} different uses`,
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

  /** Resolves a rule's body on first use. Returns `undefined` if the rule is currently being resolved. */
  #bodyOf(rule: Rule): Type | undefined {
    if (rule.body || this.#resolving.has(rule)) return rule.body;
    if (this.#resolving.size > MAX_RULE_CHAIN) throw chainTooLong(rule.at);
    this.#resolving.add(rule);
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
    this.#resolving.delete(rule);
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
    const boundScope: Scope = { ...scope, isValue: false };
    switch (node.kind) {
      case 'literal':
        return typeOfLiteral(node.literal, at);
      case 'invalid':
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
        return this.#range(this.#type(node.from, boundScope), this.#type(node.to, boundScope), node.isInclusive, at);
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

  #name(name: string, args: Type[], at: SchemaPosition, scope: Scope): Type {
    const bound = scope.args.get(name);
    if (bound && args.length > 0) throw new SchemaFault(`the parameter ${name} takes no arguments`, at);
    if (bound) return bound;
    const rule = this.#ruleOf(this.#names.find(name, scope.unit)!, args, at);
    // With the feature "json" disabled, `JC<"id", 1>` is just 1. Drop the generic rule, so that no generated name
    // mentions the disabled alternative.
    const { disabledFeatures, treated } = this.#options;
    const mayBeDropped = disabledFeatures.size > 0 && rule.origin === 'generic' && !treated.has(rule.name);
    const body = mayBeDropped ? this.#bodyOf(rule) : undefined;
    if (body && (isDisabled(body) || rule.args.includes(body))) return args[rule.args.indexOf(body)] ?? body;
    if (scope.isValue) scope.rule.uses.add(rule);
    return { at, kind: 'rule', rule, written: name };
  }

  #control({ at, name, ...sides }: Node & { kind: 'control' }, scope: Scope): Type {
    if (this.#options.unchecked.has(name)) return this.#type(sides.target, scope);
    const control = CONTROLS.get(name);
    if (!control) {
      const hint = `to check only the type before it, give it to the option unchecked (--unchecked ${name})`;
      return { at, kind: 'refused', fault: new SchemaFault(`the control .${name} is not supported; ${hint}`, at) };
    }
    const controller = this.#type(sides.controller, control.matchesController ? scope : { ...scope, isValue: false });
    const target = this.#type(sides.target, scope);
    if (isDisabled(target)) return target;
    const schema = { leaves: this.#leaves, comparisons: this.#comparisons, ...this.#options };
    const applied = control.apply({ name, target, controller, at, ...schema });
    let type = withLiteralsFiltered(applied, (steps) => this.#comparisons.spend(at, steps));
    if (control.unwrapsController) this.#warnIfTreated(controller, `after .${name}`, scope);
    if (control.replacesValue) this.#warnIfTreated(target, `before .${name}`, scope);
    else if (!control.computesConstant && this.#treatedIn(target) && !this.#treatedIn(type)) {
      type = { at, kind: 'both', type: target, other: type, isNegated: false, isOtherSufficient: true };
    }
    const isNamed = target.kind === 'rule' && target.rule.origin === 'schema' && !control.replacesValue;
    return isNamed && type.kind !== 'rule' ? { ...type, name: target.rule.localName } : type;
  }

  #treatedIn(type: Type): Rule | undefined {
    return this.#options.treated.size > 0 ? this.#leaves.treatedIn(type) : undefined;
  }

  /** Warns if an option names a rule that is used where it has no value of its own. `place` describes where that is. */
  #warnIfTreated(type: Type, place: string, { isValue }: Scope): void {
    const rule = isValue ? this.#treatedIn(type) : undefined;
    if (rule) this.#warn(`${rule.name} has no value of its own ${place}, so no option applies to it here`, type.at);
  }

  #range(from: Type, to: Type, isInclusive: boolean, at: SchemaPosition): Type {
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

  #unwrap(target: Type, at: SchemaPosition, scope: Scope): Type {
    this.#warnIfTreated(target, 'after ~', scope);
    const [inner, ...others] = this.#leaves.of(target);
    if (others.length === 0) {
      if (inner?.kind === 'array' || inner?.kind === 'map') return { at, kind: 'group', group: inner.group };
      if (inner?.kind === 'tag') return inner.content;
      if (inner?.kind === 'bignum') return { at, ...anyString('bytes', inner.sizes) };
    }
    throw new SchemaFault('~ takes one array, map or tag, other than the one that it stands in', at);
  }

  /** Resolves `&group`, the choice of a group's values. A value that is a rule name stays a reference to that rule. */
  #valuesOf(target: Type, at: SchemaPosition): Type {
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
    // Many schemas write `&(name: 0)` to name a constant inline.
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

/**
 * Resolves the roots and every rule that they reach, and returns the roots. The caller must have checked that all
 * reachable names are defined. Throws a `SchemaFault`.
 */
export function resolve(
  names: Names,
  roots: readonly NamedRule[],
  options: ResolveOptions,
  comparisons: Budget,
  warn: Warn,
): Rule[] {
  return new Resolver(names, options, comparisons, warn).resolve(roots);
}
