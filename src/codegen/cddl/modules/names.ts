// Name lookup across modules that import each other (draft-ietf-cbor-cddl-modules). No rule is copied or renamed in
// advance. Instead, a name is followed through the directives when it is used, so cyclic and diamond imports need no
// extra work.
import { SchemaFault } from '../../generator/fault';
import { Budget, MAX_RULE_CHAIN } from '../../generator/limits';
import { closure } from '../../generator/plan/graph';
import { parse } from '../parse/parser';
import { type Assignment, type Directive, namesIn } from '../parse/syntax';
import { PRELUDE } from '../resolve/prelude';
import { type Assignments, groupByName } from './assignments';
import type { Texts } from './texts';

/** The text index that positions in the prelude have. */
export const PRELUDE_TEXT = -1;

/** A scope for names: either all the texts that the caller passed, or one module imported under one prefix. */
export interface Unit {
  readonly id: number;
  /** The index of the module's text. It is `undefined` for the root unit, which holds the caller's texts. */
  readonly text: number | undefined;
  readonly assignments: Assignments;
  readonly directives: readonly Directive[];
  /** The prefixes of all the imports that lead to this unit, joined, such as `eatmc.coswid.`. */
  readonly prefix: string;
  readonly importer: Unit | undefined;
}

/** The assignments to a rule in one unit. `name` is what the rule is called in that unit. */
interface UnitAssignments {
  readonly unit: Unit;
  readonly name: string;
  readonly assignments: readonly Assignment[];
}

/** A rule's definition and all additions to it. The names in each assignment are looked up in that part's unit. */
export interface NamedRule {
  readonly name: string;
  readonly localName: string;
  readonly parts: readonly { readonly assignment: Assignment; readonly unit: Unit }[];
}

const isDefinition = ({ assignments }: UnitAssignments): boolean =>
  assignments.some(({ operator }) => operator === '=');

const partsOf = (matches: readonly UnitAssignments[]): NamedRule['parts'] =>
  matches.flatMap(({ unit, assignments }) => assignments.map((assignment) => ({ assignment, unit })));

/** Returns the names that a directive lists before `from`, without the directive's prefix. */
const listedIn = ({ names = [], prefix }: Directive): string[] =>
  names.map((name) => (name.startsWith(prefix) ? name.slice(prefix.length) : name));

/** Returns a unit, its importer, that unit's importer, and so on up to the root. */
function importChainOf(unit: Unit): Unit[] {
  const chain: Unit[] = [];
  for (let each: Unit | undefined = unit; each; each = each.importer) chain.push(each);
  return chain;
}

/** Finds the rule that a name refers to, and loads modules as it needs them. */
export class Names {
  readonly root: Unit;
  readonly #texts: Texts;
  readonly #prelude: ReadonlySet<string>;
  readonly #units = new Map<string, Unit>();
  readonly #assignments = new Map<number, Assignments>();
  readonly #exposedNames = new Map<Directive, ReadonlySet<string>>();
  readonly #byUse = new Map<string, NamedRule | undefined>();
  readonly #byDefinition = new Map<string, NamedRule>();
  readonly #budget = new Budget(2_000_000, 'look-ups in modules');

  constructor(texts: Texts) {
    const { given } = texts;
    const prelude = parse(PRELUDE, PRELUDE_TEXT).assignments;
    const directives = given.flatMap((syntax) => syntax.directives);
    const assignments = groupByName([...prelude, ...given.flatMap((syntax) => syntax.assignments)], directives);
    this.#texts = texts;
    this.#prelude = new Set(prelude.map(({ name }) => name));
    this.root = { id: 0, text: undefined, assignments, directives, prefix: '', importer: undefined };
  }

  /** Looks up `name` as it is written in `unit`. The same rule is always returned as the same object. */
  find(name: string, unit: Unit = this.root): NamedRule | undefined {
    const use = `${unit.id} ${name}`;
    if (!this.#byUse.has(use)) this.#byUse.set(use, this.#find(name, unit));
    return this.#byUse.get(use);
  }

  /** Returns the names that the root unit's directives list before `from`, but that the module does not define. */
  missingImports(): { directive: Directive; name: string }[] {
    return this.root.directives.flatMap((directive) => {
      try {
        const module = directive.names && this.#unitOf(directive, this.root);
        const names = module ? listedIn(directive).filter((name) => this.#findInModule(module, name).length === 0) : [];
        return names.map((name) => ({ directive, name }));
      } catch (error) {
        // An error in a module is not reported unless a root needs that module.
        if (error instanceof SchemaFault) return [];
        throw error;
      }
    });
  }

  #find(name: string, unit: Unit): NamedRule | undefined {
    const fullName = unit.prefix + name;
    const chain = importChainOf(unit);
    const nameIn = (each: Unit): string => fullName.slice(each.prefix.length);
    // An importer's own rule overrides its module's. The prelude is searched last, and its names get no prefix.
    const isOwn = ({ assignments }: UnitAssignments): boolean =>
      unit === this.root || assignments.some(({ at }) => at.text !== PRELUDE_TEXT);
    const fromImporters = [...chain]
      .reverse()
      .flatMap((each) => this.#findOwn(each, nameIn(each)))
      .filter(isOwn);
    const definitionIndex = fromImporters.findIndex(isDefinition);
    if (fromImporters.length === 0 && this.#prelude.has(name)) return this.find(name);
    const seen = new Set(chain.map((each) => `${each.id} ${nameIn(each)}`));
    const fromImports = chain.flatMap((each) => this.#findInImports(each, nameIn(each), definitionIndex >= 0, seen));
    const matches = [
      ...(definitionIndex < 0 ? fromImporters : fromImporters.slice(0, definitionIndex + 1)),
      ...fromImports,
    ];
    // Only the names that a module defines get its prefix. Any other name is looked up in the importer. A socket
    // collects the plugs of both.
    const belongsToModule = matches.some((each) => each.unit.prefix.length >= unit.prefix.length);
    const importer = belongsToModule ? undefined : chain.find(({ prefix }) => prefix !== unit.prefix);
    const isSocket = name.startsWith('$');
    const outside = importer && (isSocket || matches.length === 0) ? this.find(name, importer) : undefined;
    if (matches.length === 0) return isSocket ? this.#named(fullName, name, outside?.parts ?? [], undefined) : outside;
    const [first] = matches;
    // An import cycle has led back to a unit in which the rule has a shorter name.
    if (first.unit.prefix + first.name !== fullName) return this.find(first.name, first.unit);
    const base = matches.find(isDefinition);
    const additions = matches.filter((each) => !isDefinition(each)).sort((a, b) => b.unit.id - a.unit.id);
    const parts = [...partsOf(base ? [base, ...additions] : additions), ...((!base && outside?.parts) || [])];
    return this.#named(fullName, this.#localNameOf(first), parts, base?.unit);
  }

  #named(name: string, localName: string, parts: NamedRule['parts'], definingUnit: Unit | undefined): NamedRule {
    const key = `${definingUnit?.id} ${name}`;
    const other = parts.find(
      ({ assignment }) => assignment.parameters.length !== parts[0].assignment.parameters.length,
    );
    if (other) throw new SchemaFault(`${name} has another count of parameters elsewhere`, other.assignment.at);
    if (!this.#byDefinition.has(key)) this.#byDefinition.set(key, { name, localName, parts });
    return this.#byDefinition.get(key)!;
  }

  #findOwn(unit: Unit, name: string): UnitAssignments[] {
    const assignments = unit.assignments.get(name);
    return assignments ? [{ unit, name, assignments }] : [];
  }

  /**
   * Searches the modules that a unit imports or includes. If the name is already defined, only an `include` can still
   * add to it.
   */
  #findInImports(unit: Unit, name: string, isDefined: boolean, seen: Set<string>): UnitAssignments[] {
    return unit.directives.flatMap((directive) => {
      this.#budget.spend(directive.at);
      if (!name.startsWith(directive.prefix) || (isDefined && directive.verb === 'import')) return [];
      const inner = name.slice(directive.prefix.length);
      const module = this.#unitOf(directive, unit);
      if (!module || seen.has(`${module.id} ${inner}`) || !this.#exposes(directive, module, inner)) return [];
      seen.add(`${module.id} ${inner}`);
      return this.#findInModule(module, inner, isDefined, seen);
    });
  }

  /** Searches a module, and then the modules that it imports or includes. */
  #findInModule(
    module: Unit,
    name: string,
    isDefined = false,
    seen = new Set([`${module.id} ${name}`]),
  ): UnitAssignments[] {
    const own = this.#findOwn(module, name);
    return [...own, ...this.#findInImports(module, name, isDefined || own.some(isDefinition), seen)];
  }

  /**
   * Whether a directive makes `name` visible. With `from`, an `include` exposes only the listed names, and an `import`
   * also exposes the names that those refer to, directly or indirectly.
   */
  #exposes(directive: Directive, module: Unit, name: string): boolean {
    if (!directive.names) return true;
    if (!this.#exposedNames.has(directive)) {
      const listed = listedIn(directive);
      const next = (each: string): string[] =>
        partsOf(this.#findInModule(module, each)).flatMap(({ assignment, unit }) =>
          namesIn(assignment).map((node) => unit.prefix.slice(module.prefix.length) + node.name),
        );
      // Store a provisional result first, because an import cycle may re-enter this method.
      this.#exposedNames.set(directive, new Set(listed));
      if (directive.verb === 'import') this.#exposedNames.set(directive, closure(listed, next));
    }
    return this.#exposedNames.get(directive)!.has(name);
  }

  #unitOf(directive: Directive, importer: Unit): Unit | undefined {
    const text = this.#texts.load(directive);
    if (text === undefined) return undefined;
    if (this.#texts.isGiven(text)) return this.root;
    const chain = importChainOf(importer);
    const prefix = importer.prefix + directive.prefix;
    const known = chain.find((each) => each.text === text) ?? this.#units.get(`${text} ${prefix}`);
    if (known) return known;
    if (chain.length > MAX_RULE_CHAIN) {
      throw new SchemaFault(`imports nest more than ${MAX_RULE_CHAIN} deep`, directive.at);
    }
    const { assignments, directives } = this.#texts.syntaxOf(text);
    if (!this.#assignments.has(text)) this.#assignments.set(text, groupByName(assignments, directives));
    const unit = {
      id: this.#units.size + 1,
      text,
      assignments: this.#assignments.get(text)!,
      directives,
      prefix,
      importer,
    };
    this.#units.set(`${text} ${prefix}`, unit);
    return unit;
  }

  /** Returns a rule's name without any module prefix. */
  #localNameOf(found: UnitAssignments): string {
    let { name } = found;
    for (let unit: Unit | undefined = found.unit; unit;) {
      const importer: Unit = unit;
      const directive = importer.directives.find(({ prefix }) => prefix !== '' && name.startsWith(prefix));
      unit = directive && this.#unitOf(directive, importer);
      if (unit) name = name.slice(directive!.prefix.length);
    }
    return name;
  }
}
