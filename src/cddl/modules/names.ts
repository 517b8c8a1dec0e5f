// What a name stands for, where modules import each other (draft-ietf-cbor-cddl-modules). Nothing is copied or renamed
// beforehand: a name is followed through the directives when it is used, so circles and diamonds cost nothing.
import { SchemaFault } from '../../generator/fault';
import { Budget, LONGEST_CHAIN } from '../../generator/limits';
import { closure } from '../../generator/plan/graph';
import { parse } from '../parse/parser';
import { type Assignment, type Directive, namesIn } from '../parse/syntax';
import { PRELUDE } from '../resolve/prelude';
import { type Assignments, gather } from './assignments';
import type { Texts } from './texts';

/** The number of the prelude among a schema's texts. */
export const PRELUDE_TEXT = -1;

/** The given texts together, or one module under one prefix. */
export interface Unit {
  readonly id: number;
  /** The module's text, or for the given ones, nothing. */
  readonly text: number | undefined;
  readonly assignments: Assignments;
  readonly directives: readonly Directive[];
  /** All the prefixes on the way to it, such as `eatmc.coswid.`. */
  readonly prefix: string;
  readonly importer: Unit | undefined;
}

/** What one unit says of a name, which it calls `name`. */
interface Finding {
  readonly unit: Unit;
  readonly name: string;
  readonly assignments: readonly Assignment[];
}

/** A rule, with all that is added to it. The names in each assignment are those of its unit. */
export interface Named {
  readonly name: string;
  readonly localName: string;
  readonly parts: readonly { readonly assignment: Assignment; readonly unit: Unit }[];
}

const isDefinition = ({ assignments }: Finding): boolean => assignments.some(({ operator }) => operator === '=');

const partsOf = (findings: readonly Finding[]): Named['parts'] =>
  findings.flatMap(({ unit, assignments }) => assignments.map((assignment) => ({ assignment, unit })));

/** The names before `from` in a directive, as its module calls them. */
const listedIn = ({ names = [], prefix }: Directive): string[] =>
  names.map((name) => (name.startsWith(prefix) ? name.slice(prefix.length) : name));

function lineOf(unit: Unit): Unit[] {
  const line: Unit[] = [];
  for (let each: Unit | undefined = unit; each; each = each.importer) line.push(each);
  return line;
}

export class Names {
  readonly root: Unit;
  readonly #texts: Texts;
  readonly #prelude: ReadonlySet<string>;
  readonly #units = new Map<string, Unit>();
  readonly #assignments = new Map<number, Assignments>();
  readonly #drawn = new Map<Directive, ReadonlySet<string>>();
  readonly #byUse = new Map<string, Named | undefined>();
  readonly #byHome = new Map<string, Named>();
  readonly #budget = new Budget(2_000_000, 'look-ups in modules');

  constructor(texts: Texts) {
    const { given } = texts;
    const prelude = parse(PRELUDE, PRELUDE_TEXT).assignments;
    const directives = given.flatMap((syntax) => syntax.directives);
    const assignments = gather([...prelude, ...given.flatMap((syntax) => syntax.assignments)], directives);
    this.#texts = texts;
    this.#prelude = new Set(prelude.map(({ name }) => name));
    this.root = { id: 0, text: undefined, assignments, directives, prefix: '', importer: undefined };
  }

  /** What `name` stands for in a unit. The same rule is always the same object. */
  find(name: string, unit: Unit = this.root): Named | undefined {
    const use = `${unit.id} ${name}`;
    if (!this.#byUse.has(use)) this.#byUse.set(use, this.#find(name, unit));
    return this.#byUse.get(use);
  }

  /** The names that the directives of the given texts list before `from`, and that their modules lack. */
  lacking(): { directive: Directive; name: string }[] {
    return this.root.directives.flatMap((directive) => {
      try {
        const module = directive.names && this.#unitOf(directive, this.root);
        const names = module ? listedIn(directive).filter((name) => this.#within(module, name).length === 0) : [];
        return names.map((name) => ({ directive, name }));
      } catch (error) {
        // A module that no root needs may be as wrong as it likes.
        if (error instanceof SchemaFault) return [];
        throw error;
      }
    });
  }

  #find(name: string, unit: Unit): Named | undefined {
    const fullName = unit.prefix + name;
    const line = lineOf(unit);
    const nameIn = (each: Unit): string => fullName.slice(each.prefix.length);
    // An importer's own rule wins over its module's. The prelude is the last resort, and gets no prefix.
    const isOwn = ({ assignments }: Finding): boolean =>
      unit === this.root || assignments.some(({ at }) => at.text !== PRELUDE_TEXT);
    const above = [...line]
      .reverse()
      .flatMap((each) => this.#own(each, nameIn(each)))
      .filter(isOwn);
    const cut = above.findIndex(isDefinition);
    if (above.length === 0 && this.#prelude.has(name)) return this.find(name);
    const seen = new Set(line.map((each) => `${each.id} ${nameIn(each)}`));
    const below = line.flatMap((each) => this.#below(each, nameIn(each), cut >= 0, seen));
    const findings = [...(cut < 0 ? above : above.slice(0, cut + 1)), ...below];
    // Only what a module defines gets its prefix. Any other name is the importer's, and a socket has the plugs of both.
    const isModules = findings.some((each) => each.unit.prefix.length >= unit.prefix.length);
    const importer = isModules ? undefined : line.find(({ prefix }) => prefix !== unit.prefix);
    const isSocket = name.startsWith('$');
    const outside = importer && (isSocket || findings.length === 0) ? this.find(name, importer) : undefined;
    if (findings.length === 0) return isSocket ? this.#named(fullName, name, outside?.parts ?? [], undefined) : outside;
    const [first] = findings;
    // A circle of imports has led back to a unit that has a shorter name for it.
    if (first.unit.prefix + first.name !== fullName) return this.find(first.name, first.unit);
    const base = findings.find(isDefinition);
    const additions = findings.filter((each) => !isDefinition(each)).sort((a, b) => b.unit.id - a.unit.id);
    const parts = [...partsOf(base ? [base, ...additions] : additions), ...((!base && outside?.parts) || [])];
    return this.#named(fullName, this.#localNameOf(first), parts, base?.unit);
  }

  #named(name: string, localName: string, parts: Named['parts'], home: Unit | undefined): Named {
    const key = `${home?.id} ${name}`;
    const other = parts.find(
      ({ assignment }) => assignment.parameters.length !== parts[0].assignment.parameters.length,
    );
    if (other) throw new SchemaFault(`${name} has another count of parameters elsewhere`, other.assignment.at);
    if (!this.#byHome.has(key)) this.#byHome.set(key, { name, localName, parts });
    return this.#byHome.get(key)!;
  }

  #own(unit: Unit, name: string): Finding[] {
    const assignments = unit.assignments.get(name);
    return assignments ? [{ unit, name, assignments }] : [];
  }

  /** What a unit's modules say of a name. Once it `isDefined`, only what is included can still add to it. */
  #below(unit: Unit, name: string, isDefined: boolean, seen: Set<string>): Finding[] {
    return unit.directives.flatMap((directive) => {
      this.#budget.spend(directive.at);
      if (!name.startsWith(directive.prefix) || (isDefined && directive.verb === 'import')) return [];
      const inner = name.slice(directive.prefix.length);
      const module = this.#unitOf(directive, unit);
      if (!module || seen.has(`${module.id} ${inner}`) || !this.#offers(directive, module, inner)) return [];
      seen.add(`${module.id} ${inner}`);
      return this.#within(module, inner, isDefined, seen);
    });
  }

  /** What a module and its own modules say of a name. */
  #within(module: Unit, name: string, isDefined = false, seen = new Set([`${module.id} ${name}`])): Finding[] {
    const own = this.#own(module, name);
    return [...own, ...this.#below(module, name, isDefined || own.some(isDefinition), seen)];
  }

  /** With `from`, an `include` offers the names that it lists, and an `import` also those that they lead to. */
  #offers(directive: Directive, module: Unit, name: string): boolean {
    if (!directive.names) return true;
    if (!this.#drawn.has(directive)) {
      const listed = listedIn(directive);
      const next = (each: string): string[] =>
        partsOf(this.#within(module, each)).flatMap(({ assignment, unit }) =>
          namesIn(assignment).map((node) => unit.prefix.slice(module.prefix.length) + node.name),
        );
      // A circle of imports may lead back here meanwhile.
      this.#drawn.set(directive, new Set(listed));
      if (directive.verb === 'import') this.#drawn.set(directive, closure(listed, next));
    }
    return this.#drawn.get(directive)!.has(name);
  }

  #unitOf(directive: Directive, importer: Unit): Unit | undefined {
    const text = this.#texts.load(directive);
    if (text === undefined) return undefined;
    if (this.#texts.isGiven(text)) return this.root;
    const line = lineOf(importer);
    const prefix = importer.prefix + directive.prefix;
    const known = line.find((each) => each.text === text) ?? this.#units.get(`${text} ${prefix}`);
    if (known) return known;
    if (line.length > LONGEST_CHAIN) {
      throw new SchemaFault(`imports nest more than ${LONGEST_CHAIN} deep`, directive.at);
    }
    const { assignments, directives } = this.#texts.syntaxOf(text);
    if (!this.#assignments.has(text)) this.#assignments.set(text, gather(assignments, directives));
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

  /** A name without the prefixes of the modules that it is in. */
  #localNameOf(finding: Finding): string {
    let { name } = finding;
    for (let unit: Unit | undefined = finding.unit; unit;) {
      const importer: Unit = unit;
      const directive = importer.directives.find(({ prefix }) => prefix !== '' && name.startsWith(prefix));
      unit = directive && this.#unitOf(directive, importer);
      if (unit) name = name.slice(directive!.prefix.length);
    }
    return name;
  }
}
