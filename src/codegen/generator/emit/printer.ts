// Prints code nodes as text. No other file does so.
import { SCHEMA_START } from '../fault';
import { Budget } from '../limits';
import { type Doc, group, indent, join, layOut, LINE, MAX_LINE_WIDTH, NEW_LINE, SOFT_LINE } from './layout';
import type {
  Block,
  Declaration,
  Expression,
  Operator,
  PropertyNode,
  Statement,
  TypedName,
  TypeNode,
  Value,
} from './nodes';
import { commentLines, isIdentifier, piecesOf, stringLiteral } from './text';

/** Operator precedences. An expression gets parentheses if its precedence is lower than its position requires. */
const LOWEST_PRECEDENCE = 0;
const PRECEDENCE: Readonly<Record<Operator, number>> = {
  '=': LOWEST_PRECEDENCE,
  '||': 2,
  '&&': 3,
  '&': 4,
  '===': 5,
  '!==': 5,
  '<': 6,
  '<=': 6,
  '>': 6,
  '>=': 6,
  '+': 7,
  '%': 8,
};
const CONDITIONAL = 1;
const CAST = 4;
const PREFIX = 9;
const HIGHEST_PRECEDENCE = 10;

const MAX_MESSAGE_WIDTH = 80;
const MAX_FIELD_COMMENT_WIDTH = 110;

/** A break inside a message. A message that does not fit is split into several literals that are joined with `+`. */
const IN_MESSAGE = { flat: '', broken: "' +", next: "'" };

/** A break that is taken only if what follows it does not fit. */
const AS_NEEDED = /* @__PURE__ */ group(LINE);

const isAtom = ({ kind }: Expression | TypeNode): boolean => kind === 'literal' || kind === 'word';

/** Lays out a bracketed list on one line, or with one part on each line. With `fills`, each line is filled instead. */
function list(open: string, parts: readonly Doc[], close: string, { separator = ',', fills = false } = {}): Doc {
  if (parts.length === 0) return open + close;
  const padding = open === '{' ? ' ' : '';
  const inner = join(parts, [separator, fills ? AS_NEEDED : LINE]);
  const last = { flat: padding, broken: close === '>' ? '' : separator };
  return group(open, indent({ flat: padding, broken: '' }, inner), last, close);
}

class Printer {
  readonly #isTyped: boolean;
  readonly #budget = new Budget(10_000_000, 'characters of code');
  readonly #comments = new Map<string, Doc>();
  #isInTypeDeclaration = false;

  constructor(isTyped: boolean) {
    this.#isTyped = isTyped;
  }

  declaration(node: Declaration): Doc {
    this.#isInTypeDeclaration = node.kind === 'type';
    return [
      this.#comment(node.comment, MAX_LINE_WIDTH),
      node.isExported && this.#isTyped ? 'export ' : '',
      this.#bareDeclaration(node),
    ];
  }

  /** Prints a doc comment and a newline. A comment that appears several times is charged to the budget only once. */
  #comment(text: string | undefined, width: number): Doc {
    if (text === undefined || !this.#isTyped) return [];
    if (!this.#comments.has(text)) {
      const lines = commentLines(text, width - '/**  */'.length);
      const framed = lines.length === 1 ? [`/** ${lines[0]} */`] : ['/**', ...lines.map((line) => ` * ${line}`), ' */'];
      this.#comments.set(
        text,
        framed.map((line) => [this.#text(line), NEW_LINE]),
      );
    }
    return this.#comments.get(text)!;
  }

  #bareDeclaration(node: Declaration): Doc {
    switch (node.kind) {
      case 'header': {
        // A linter obeys a directive only at the start of a line comment, so continuation lines get a prefix.
        const lines = node.lines.flatMap((line) =>
          commentLines(line, MAX_LINE_WIDTH - 10).map((each, i) => (i > 0 ? `    ... ${each}` : each)),
        );
        return join(['// @generated', ...lines.map((line) => `// ${line}`)], NEW_LINE);
      }
      case 'import': {
        const names = node.imports.map(
          ({ name, as, isType }) => `${isType ? 'type ' : ''}${name}${as === name ? '' : ` as ${as}`}`,
        );
        return ['import ', list('{', names, '}'), ` from ${stringLiteral(node.module)};`];
      }
      case 'type':
        return [`type ${this.#text(node.name)} =`, this.#typeAfterPunctuation(node.type), ';'];
      case 'constant':
        return [
          `const ${node.name} = ${node.value.kind === 'call' ? '/* @__PURE__ */ ' : ''}`,
          this.#expression(node.value),
          ';',
        ];
      case 'function': {
        const parameters = node.parameters.map((each) => (this.#isTyped ? this.#typeMember(each) : each.name));
        const head = [`function${node.isGenerator ? '*' : ''} ${this.#text(node.name)}`, list('(', parameters, ')')];
        return [group(head, this.#annotation(node.result)), ' ', this.#block(node.body)];
      }
    }
  }

  #text(text: string): string {
    this.#budget.spend(SCHEMA_START, text.length);
    return text;
  }

  #value(value: Value): string {
    return this.#text(
      typeof value === 'string' ? stringLiteral(value) : typeof value === 'bigint' ? `${value}n` : `${value}`,
    );
  }

  #key(name: string): string {
    return isIdentifier(name) ? this.#text(name) : this.#value(name);
  }

  // Statements

  #block(body: Block): Doc {
    return ['{', indent(body.map((statement) => [NEW_LINE, this.#statement(statement)])), NEW_LINE, '}'];
  }

  /** Prints an `if` or a `while`. A body of one simple statement stays on the same line, without braces, if it fits. */
  #clause(keyword: string, test: Expression, body: Block): Doc {
    const head = group(
      `${keyword} (`,
      indent(SOFT_LINE, this.#expression(test, LOWEST_PRECEDENCE, false)),
      SOFT_LINE,
      ')',
    );
    if (body.length !== 1 || 'body' in body[0] || body[0].kind === 'switch') return [head, ' ', this.#block(body)];
    return group(head, indent({ flat: ' ', broken: ' {' }, this.#statement(body[0])), { ...SOFT_LINE, next: '}' });
  }

  #statement(node: Statement): Doc {
    switch (node.kind) {
      case 'const':
      case 'let': {
        const value = node.value ? [' = ', this.#expression(node.value)] : [];
        return [`${node.kind} ${this.#text(node.name)}`, this.#annotation(node.type), value, ';'];
      }
      case 'do':
        return [this.#expression(node.value), ';'];
      case 'return':
      case 'throw':
        return [`${node.kind} `, this.#expression(node.value), ';'];
      case 'break':
      case 'continue':
        return `${node.kind};`;
      case 'if':
      case 'while':
        return this.#clause(node.kind, node.test, node.body);
      case 'switch': {
        const cases = node.cases.map(({ values, body }) => [
          values.map((value) => [NEW_LINE, 'case ', this.#expression(value), ':']),
          indent(body.map((statement) => [NEW_LINE, this.#statement(statement)])),
        ]);
        return ['switch (', this.#expression(node.value), ') {', indent(cases), NEW_LINE, '}'];
      }
    }
  }

  // Expressions

  /** Prints an expression, in parentheses if its precedence is below `minPrecedence`. */
  #expression(node: Expression, minPrecedence = LOWEST_PRECEDENCE, indents = true): Doc {
    const parenthesize = (precedence: number, doc: Doc): Doc => (precedence < minPrecedence ? ['(', doc, ')'] : doc);
    const all = (nodes: readonly Expression[]): Doc[] => nodes.map((each) => this.#expression(each));
    switch (node.kind) {
      case 'word':
        return this.#text(node.text);
      case 'literal':
        return this.#value(node.value);
      case 'message': {
        const pieces = piecesOf(node.text, MAX_MESSAGE_WIDTH).map((piece) => this.#value(piece).slice(1, -1));
        return group("'", indent(join(pieces, IN_MESSAGE)), "'");
      }
      case 'call':
        return [this.#expression(node.callee, HIGHEST_PRECEDENCE), list('(', all(node.args), ')')];
      case 'property': {
        const { name } = node;
        const access =
          typeof name !== 'string'
            ? ['[', this.#expression(name), ']']
            : isIdentifier(name)
              ? `.${this.#text(name)}`
              : `[${this.#value(name)}]`;
        return [this.#expression(node.object, HIGHEST_PRECEDENCE), access];
      }
      case 'operation': {
        const { operator } = node;
        // `&&` inside `||` gets parentheses for readability.
        const inner = operator === '=' ? LOWEST_PRECEDENCE : PRECEDENCE[operator === '||' ? '&&' : operator] + 1;
        const [first, ...others] = node.operands.map((operand) => this.#expression(operand, inner));
        const rest = others.map((operand) => [
          ` ${operator}`,
          ['||', '&&', '+'].includes(operator) ? LINE : ' ',
          operand,
        ]);
        return parenthesize(PRECEDENCE[operator], group(first, indents && operator !== '=' ? indent(rest) : rest));
      }
      case 'prefix':
        return parenthesize(node.operator === 'yield ' ? LOWEST_PRECEDENCE : PREFIX, [
          node.operator,
          this.#expression(node.operand, PREFIX),
        ]);
      case 'conditional': {
        const [test, yes, no] = [node.test, node.yes, node.no].map((part) => this.#expression(part, CONDITIONAL + 1));
        return parenthesize(CONDITIONAL, group(test, indent(LINE, '? ', yes, LINE, ': ', no)));
      }
      case 'object':
        return list(
          '{',
          node.members.map((member) => this.#member(member)),
          '}',
        );
      case 'array':
        return list('[', all(node.items), ']', { fills: node.items.every(isAtom) });
      case 'cast':
        if (!this.#isTyped) return this.#expression(node.value, minPrecedence);
        return parenthesize(CAST, [this.#expression(node.value, PREFIX), ' as ', this.#type(node.type)]);
    }
  }

  #member({ name, value }: PropertyNode): Doc {
    if (name === undefined) return ['...', this.#expression(value, PREFIX)];
    return value.kind === 'word' && value.text === name
      ? this.#key(name)
      : [this.#key(name), ': ', this.#expression(value)];
  }

  // Types

  #annotation(type: TypeNode | undefined): Doc {
    return type && this.#isTyped ? [':', this.#typeAfterPunctuation(type)] : [];
  }

  /** Prints the type after a `:` or `=`. A union that does not fit starts on a new line. */
  #typeAfterPunctuation(type: TypeNode): Doc {
    return type.kind === 'union'
      ? group(indent({ flat: ' ', broken: '', next: '| ' }, this.#alternatives(type.types)))
      : [' ', this.#type(type)];
  }

  #alternatives(types: readonly TypeNode[]): Doc {
    const bar = { flat: ' | ', broken: '', next: '| ' };
    return join(
      types.map((type) => indent(this.#type(type))),
      types.every(isAtom) ? group(bar) : bar,
    );
  }

  #typeMember({ name, type, isOptional, comment }: TypedName): Doc {
    return [
      this.#isInTypeDeclaration ? this.#comment(comment, MAX_FIELD_COMMENT_WIDTH) : [],
      this.#key(name),
      isOptional ? '?' : '',
      this.#annotation(type),
    ];
  }

  #type(node: TypeNode): Doc {
    const all = (types: readonly TypeNode[]): Doc[] => types.map((type) => this.#type(type));
    const tight = (type: TypeNode): Doc =>
      type.kind === 'union' || type.kind === 'intersection'
        ? group('(', indent(SOFT_LINE, this.#type(type)), SOFT_LINE, ')')
        : this.#type(type);
    switch (node.kind) {
      case 'word':
      case 'literal':
        return this.#expression(node);
      case 'union':
        return group(this.#alternatives(node.types));
      case 'intersection':
        return join(node.types.map(tight), ' & ');
      case 'tuple':
        return list('[', all(node.types), ']');
      case 'generic':
        return [node.name, list('<', all(node.types), '>')];
      case 'list':
        return [tight(node.type), '[]'];
      case 'dictionary':
        return list('{', [['[key: string]:', this.#typeAfterPunctuation(node.type)]], '}', { separator: ';' });
      case 'members':
        return list(
          '{',
          node.members.map((member) => this.#typeMember(member)),
          '}',
          { separator: ';' },
        );
    }
  }
}

/** Prints declarations as TypeScript. If `isTyped` is false, prints JavaScript with no imports or exports instead. */
export function print(declarations: readonly Declaration[], isTyped: boolean): string {
  const printer = new Printer(isTyped);
  const shown = declarations.filter(({ kind }) => isTyped || kind === 'constant' || kind === 'function');
  return `${shown.map((each) => layOut(printer.declaration(each))).join('\n\n')}\n`;
}
