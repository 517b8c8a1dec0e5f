// The code that reads a run of an array's items: a record or a repeat.
import { between } from '../../match/look';
import type { Guard, Label, Part, RecordShape, RepeatShape } from '../plan/shapes';
import { braces, clause, type Code, expression, literal, property } from './code';
import { conditionOf, lookNow, operand } from './lookahead';
import { type Read, type Scope, tried } from './scope';

/** The members of an object literal, with its `kind` first if it has one. */
export const withLabel = (label: Label | undefined, members: readonly string[]): string =>
  braces(label === undefined ? members : [`kind: ${literal(label)}`, ...members]);

export const member = (name: string, value: string): string => (name === value ? name : `${property(name)}: ${value}`);

const whenToRead = ({ heads }: Guard, reader: string): string | undefined =>
  heads && operand(conditionOf(heads, reader, lookNow));

/** An optional part gives an object to spread, or nothing. */
function readOptional(part: Part & { role: 'optional' }, reader: string, scope: Scope, read: Read): Code {
  const condition = whenToRead(part.guard, reader) ?? `${reader}.hasNext()`;
  const { before, value } = read(part.shape, reader);
  if (before.length === 0 && !part.guard.isTried) return expression(`(${condition} ? ${value} : undefined)`);
  const name = scope.variable('optional');
  let statements = [...before, `${name} = ${value};`];
  if (part.guard.isTried) {
    const choice = scope.variable('choice');
    statements = [`const ${choice} = Match.choice(${reader});`, tried(statements, choice)];
  }
  const declaration = `let ${scope.typed(name, (types) => `${types.of(part.shape)} | undefined`)};`;
  return { before: [declaration, clause(`if (${condition})`, statements)], value: name };
}

export function readRecord({ parts, label }: RecordShape, reader: string, scope: Scope, read: Read): Code {
  const codes = parts.map((part) =>
    part.role === 'optional' ? readOptional(part, reader, scope, read) : read(part.shape, reader),
  );
  // Up to the last statement, each value is read into a variable. From there on they are read inside the literal.
  const lastStatement = codes
    .map(({ before }, i) => before.length > 0 || parts[i].role === 'constant')
    .lastIndexOf(true);
  const before: string[] = [];
  const members: string[] = [];
  parts.forEach((part, i) => {
    let { value } = codes[i];
    before.push(...codes[i].before);
    if (part.role === 'constant') {
      before.push(`${value};`);
      return;
    }
    if (i < lastStatement && !scope.isVariable(value)) {
      const name = scope.variable(part.role === 'field' ? part.name : 'optional');
      before.push(
        `const ${value.startsWith('{') ? scope.typed(name, (types) => types.of(part.shape)) : name} = ${value};`,
      );
      value = name;
    }
    members.push(part.role === 'field' ? member(part.name, value) : `...${value}`);
  });
  return { before, value: withLabel(label, members) };
}

export function readRepeat(repeat: RepeatShape, reader: string, scope: Scope, read: Read): Code {
  const { min, max, guard, mayStall } = repeat;
  const items = scope.variable('items');
  const conditions = [
    max < Infinity && `${items}.length < ${max}`,
    `Match.hasMore(${reader}, ${items})`,
    whenToRead(guard, reader),
  ];
  const { before, value } = read(repeat.shape, reader);
  let body = [...before, `${items}.push(${value});`];
  if (mayStall) {
    const [start, item] = [scope.variable('start'), scope.variable('item')];
    const declaration = `const ${scope.typed(item, (types) => types.of(repeat.shape))} = ${value};`;
    body = [
      `const ${start} = ${reader}.offset;`,
      ...before,
      declaration,
      `if (${reader}.offset === ${start}) break;`,
      `${items}.push(${item});`,
    ];
  }
  if (guard.isTried) {
    const choice = scope.variable('choice');
    body = [`const ${choice} = Match.choice(${reader});`, tried(body, choice, 'break;')];
  }
  const statements = [
    `const ${scope.typed(items, (types) => types.of(repeat))} = [];`,
    clause(`while (${conditions.filter(Boolean).join(' && ')})`, body),
  ];
  // What may be empty is there as often as is asked.
  if (min > 0 && !mayStall) {
    statements.push(clause(`if (${items}.length < ${min})`, [scope.refuse(reader, between(min, max, 'item'))]));
  }
  return { before: statements, value: items };
}
