// The code that reads a map: one loop over its pairs, then checks on which there were.
import { quote } from '../../bytes/quote';
import { between, oneOf } from '../../match/look';
import { coreOf } from '../plan/labels';
import { type Condition, type Field, isTable, listsOf, type MapShape, type Wildcard } from '../plan/shapes';
import type { Constant } from '../resolve/schema';
import { alternatives, block, braces, clause, type Code, expression, integer, isIdentifier, literal } from './code';
import { conditionOf, lookNow, operand } from './lookahead';
import { member, withLabel } from './runs';
import { type Read, type Scope, tried } from './scope';
import { wordsOf } from './types';

const INHERITED = 'constructor hasOwnProperty isPrototypeOf propertyIsEnumerable toLocaleString toString valueOf'.split(
  ' ',
);

/** One member that a pair may belong to. */
interface Candidate {
  readonly condition: string | undefined;
  readonly statements: readonly string[];
  readonly isTried: boolean;
}

function describeKey(key: Constant): string {
  if (key.type === 'simple') return `${wordsOf([key.value])}`;
  return key.type === 'text' ? quote(key.value) : key.type === 'bytes' ? `h'${key.value}'` : `${key.value}`;
}

const membersOf = (condition: Condition): (Field | Wildcard)[] =>
  'member' in condition ? [condition.member] : condition.conditions.flatMap(membersOf);

class MapCode {
  readonly #map: MapShape;
  readonly #reader: string;
  readonly #scope: Scope;
  readonly #read: Read;
  readonly #keys: string;
  readonly #pair: string | undefined;
  /** The variable of each field and list, and of each wildcard that must be counted apart from its list. */
  readonly #variables = new Map<Field | Wildcard | string, string>();
  readonly #declarations: string[] = [];

  constructor(map: MapShape, reader: string, scope: Scope, read: Read) {
    this.#map = map;
    this.#reader = reader;
    this.#scope = scope;
    this.#read = read;
    this.#keys = scope.variable('keys');
    const goesBack = map.fields.some(({ isTried }) => isTried) || map.wildcards.some(({ guard }) => guard.isTried);
    this.#pair = goesBack ? scope.variable('pair') : undefined;
  }

  write(): Code {
    const { fields, wildcards } = this.#map;
    this.#declare();
    const candidates = [
      ...fields.map((field) => this.#fieldCandidate(field)),
      ...wildcards.map((wildcard) => this.#wildcardCandidate(wildcard)),
    ];
    const { before: building, value } = this.#value();
    const before = [
      `const ${this.#keys} = ${this.#scope.match('startMap', this.#reader)};`,
      ...this.#declarations,
      block(`while (${this.#keys}.hasNext())`, this.#loopBody(candidates)),
      ...this.#checks(),
      `${this.#reader}.readEndMap();`,
      ...building,
    ];
    return { before, value };
  }

  #declare(): void {
    const map = this.#map;
    const scope = this.#scope;
    const declare = (key: Field | Wildcard | string, wanted: string, declarationOf: (name: string) => string): void => {
      this.#variables.set(key, scope.variable(wanted));
      this.#declarations.push(declarationOf(this.#variables.get(key)!));
    };
    for (const field of map.fields) {
      const typeOf = (type: string): string =>
        alternatives([field.isBoxed ? `[${type}]` : type.startsWith('\n') ? `(${type})` : type, 'undefined']);
      declare(field, field.name, (name) => `let ${scope.typed(name, (types) => typeOf(types.of(field.shape)))};`);
    }
    for (const list of listsOf(map)) {
      declare(list, list, (name) => `const ${scope.typed(name, (types) => types.ofList(map, list))} = [];`);
    }
    const inConditions = map.conditions.flatMap(membersOf);
    for (const wildcard of map.wildcards) {
      const isCounted = wildcard.min > 0 || wildcard.max < Infinity || inConditions.includes(wildcard);
      const sharesList = map.wildcards.some((other) => other !== wildcard && other.list === wildcard.list);
      if (isCounted && sharesList) declare(wildcard, 'count', (name) => `let ${name} = 0;`);
    }
  }

  #countOf(wildcard: Wildcard): string {
    return this.#variables.get(wildcard) ?? `${this.#variables.get(wildcard.list)}.length`;
  }

  #keyLiteral(key: Constant): string {
    if (key.type === 'int') return integer(key.value);
    if (key.type === 'bytes') return `${this.#scope.module.use('fromHex')}('${key.value}')`;
    return literal(key.type === 'simple' ? wordsOf([key.value])![0] : key.value);
  }

  #fieldCandidate(field: Field): Candidate {
    const { before, value } = this.#read(field.shape, this.#reader);
    const statements = [...before, `${this.#variables.get(field)} = ${field.isBoxed ? `[${value}]` : value};`];
    return { condition: `${this.#keys}.take(${this.#keyLiteral(field.key)})`, statements, isTried: field.isTried };
  }

  #wildcardCandidate(wildcard: Wildcard): Candidate {
    const { guard, isCut, max } = wildcard;
    const key = this.#read(wildcard.key.shape, this.#reader);
    const item = this.#read(wildcard.shape, this.#reader);
    const middle = [...(isCut && guard.isTried ? [`${this.#pair}.cut();`] : []), ...item.before];
    const name = middle.length > 0 ? this.#scope.variable('key') : key.value;
    const statements = [
      ...key.before,
      ...(middle.length > 0
        ? [`const ${this.#scope.typed(name, (types) => types.of(wildcard.key.shape))} = ${key.value};`, ...middle]
        : []),
      `${this.#variables.get(wildcard.list)}.push([${name}, ${item.value}]);`,
      ...(this.#variables.has(wildcard) ? [`${this.#variables.get(wildcard)}++;`] : []),
    ];
    const conditions = [
      max < Infinity && `${this.#countOf(wildcard)} < ${max}`,
      guard.heads && operand(conditionOf(guard.heads, this.#reader, lookNow)),
    ];
    return { condition: conditions.filter(Boolean).join(' && ') || undefined, statements, isTried: guard.isTried };
  }

  #loopBody(candidates: readonly Candidate[]): string[] {
    const pair = this.#pair;
    const expected =
      this.#map.wildcards.length > 0
        ? 'no more such keys'
        : `the key ${oneOf(this.#map.fields.map(({ key }) => describeKey(key)))}`;
    const refusal = this.#scope.refuse(this.#reader, candidates.length > 0 ? expected : 'the end of the map');
    const isOpen = candidates.length > 0 && candidates[candidates.length - 1].condition === undefined;
    const guarded = isOpen ? candidates.slice(0, -1) : candidates;
    const otherwise = isOpen ? candidates[candidates.length - 1].statements : [refusal];
    if (guarded.length === 0) return [...otherwise];
    if (pair === undefined) {
      const chain = guarded.map(({ condition, statements }, i) =>
        clause(`${i > 0 ? 'else ' : ''}if (${condition})`, statements),
      );
      return [[...chain, clause('else', otherwise)].join('\n').replace(/^}\nelse/gm, '} else')];
    }
    const branches = guarded.map(({ condition, statements, isTried }) => {
      const taken = [...statements, 'continue;'];
      return block(`if (${condition})`, isTried ? [tried(taken, pair)] : taken);
    });
    const last = isOpen
      ? otherwise
      : [`throw ${pair}.mismatch(${literal(this.#scope.definition.rule)}, ${literal(expected)});`];
    return [`const ${pair} = Match.choice(${this.#reader});`, ...branches, ...last];
  }

  /** A condition as code, or `true` if it always holds. */
  #test(condition: Condition): string | true {
    if ('member' in condition) {
      const has = condition.operator === 'has';
      if ('list' in condition.member) return `${this.#countOf(condition.member)} ${has ? '>' : '==='} 0`;
      return `${this.#variables.get(condition.member)} ${has ? '!==' : '==='} undefined`;
    }
    const tests = condition.conditions.map((inner) => this.#test(inner));
    const open = tests.filter((test) => test !== true);
    if (condition.operator === 'all') return open.length === 0 || open.map(operand).join(' && ');
    return open.length < tests.length || open.join(' || ') || 'false';
  }

  #checks(): string[] {
    const { fields, wildcards, conditions } = this.#map;
    const unless = (failure: string, expected: string): string =>
      clause(`if (${failure})`, [this.#scope.refuse(this.#reader, expected)]);
    const describe = (each: Field | Wildcard): string =>
      'list' in each ? each.list : `${each.name} (key ${describeKey(each.key)})`;
    return [
      ...fields
        .filter(({ isRequired }) => isRequired)
        .map((field) => unless(`${this.#variables.get(field)} === undefined`, describe(field))),
      ...wildcards
        .filter(({ min }) => min > 0)
        .map((each) => unless(`${this.#countOf(each)} < ${each.min}`, between(each.min, each.max, 'pair'))),
      ...conditions.flatMap((condition) => {
        const test = this.#test(condition);
        const names = [...new Set(membersOf(condition))].map(describe);
        return test === true ? [] : [unless(`!(${test})`, `another set of ${oneOf(names)}`)];
      }),
    ];
  }

  /** Optional properties are assigned, which is quicker than spreading them, unless `Object.prototype` is in the way. */
  #value(): Code {
    const map = this.#map;
    const scope = this.#scope;
    if (isTable(map)) return expression(this.#variables.get(map.wildcards[0].list)!);
    const valueOf = (field: Field): string => this.#variables.get(field)! + (field.isBoxed ? '[0]' : '');
    const isThere = (field: Field): string => `${this.#variables.get(field)} !== undefined`;
    const assigned = map.fields.filter(
      ({ isRequired, name }) => !isRequired && isIdentifier(name) && !INHERITED.includes(name),
    );
    const members = map.fields.flatMap((field) => {
      const own = member(field.name, valueOf(field));
      return field.isRequired ? [own] : assigned.includes(field) ? [] : [`...(${isThere(field)} && ${braces([own])})`];
    });
    const object = withLabel(map.label, [
      ...members,
      ...listsOf(map).map((list) => member(list, this.#variables.get(list)!)),
    ]);
    if (assigned.length === 0) return expression(object);
    const name = scope.variable('value');
    const isWhole = coreOf(scope.definition.shape, false) === map;
    const declaration = `const ${scope.typed(name, (types) => (isWhole ? types.ofDefinition(scope.definition) : types.of(map)))} = ${object};`;
    const assignments = assigned.map((field) =>
      clause(`if (${isThere(field)})`, [`${name}.${field.name} = ${valueOf(field)};`]),
    );
    return { before: [declaration, ...assignments], value: name };
  }
}

export function readMap(map: MapShape, reader: string, scope: Scope, read: Read): Code {
  return new MapCode(map, reader, scope, read).write();
}
