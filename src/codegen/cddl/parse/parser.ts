import { SchemaFault, type SchemaPosition } from '../../generator/fault';
import { Lexer } from './lexer';
import { parseDirectives } from './directives';
import { parseLiteral, UINT } from './literals';
import {
  type Assignment,
  type EntryOf,
  type GroupOf,
  isBare,
  LINE_BREAK,
  type Node,
  soleEntry,
  type Syntax,
} from './syntax';

/** The limit on nested brackets of any kind. */
const MAX_BRACKET_DEPTH = 100;

const NAME = /[a-z@_$](?:[\w@$.-]*[\w@$])?/iy;
const CONTROL = /\.([a-z@_$](?:[\w@$.-]*[\w@$])?)/iy;
const NUMBER = /* @__PURE__ */ new RegExp(UINT, 'iy');
/**
 * Matches an occurrence indicator. In `*1 => x`, the 1 is a key and not an upper bound, because an entry must follow
 * the indicator.
 */
const OCCURRENCE = /* @__PURE__ */ new RegExp(
  `\\?|\\+|(${UINT})?\\*(?:(${UINT})(?![\\d.]|(?<=\\*0)[xb]|\\s*(?:=>|[:,^/\\])}])))?`,
  'iy',
);
/** Matches the `/` of a type choice, but not the start of `//` or `/=`. */
const SLASH = /\/(?![/=])/y;
/** Matches a trailing comment, and captures any closing bracket between the entry and the comment. */
const TRAILING_COMMENT = /[ \t,/]*(?:([\])}])[ \t,]*)?;(.*)/y;

const CLOSERS = { '(': /\)/y, '[': /]/y, '{': /}/y, '<': />/y };

/**
 * A recursive descent parser that never backtracks. Anything in parentheses is parsed as a group, and is converted to a
 * type afterwards if that is all it holds.
 */
class Parser {
  readonly #lexer: Lexer;
  #depth = 0;

  constructor(source: string, text: number) {
    this.#lexer = new Lexer(source, text);
  }

  syntax(): Syntax {
    const all: Assignment[] = [];
    for (this.#lexer.skipSpace(); !this.#lexer.isAtEnd; this.#lexer.skipSpace()) all.push(this.#assignment());
    return { assignments: all, ...parseDirectives(this.#lexer.directiveLines) };
  }

  #assignment(): Assignment {
    const lexer = this.#lexer;
    const { at } = lexer;
    if (lexer.peek(/\/\/(?!=)/y)) {
      throw new SchemaFault('// stands only inside brackets; a choice between types, such as two maps, is /', at);
    }
    const [name] = lexer.expect(NAME, "a rule's name");
    const parameters = this.#inAngles(() => lexer.expect(NAME, "a parameter's name")[0]);
    const operator = lexer.expect(/\/{0,2}=/y, '=, /= or //=')[0] as Assignment['operator'];
    const entry = this.#entry(undefined);
    const value: Node = isBare(entry) ? entry.value : { at: entry.at, kind: 'group', group: [[entry]] };
    return { at, name, parameters, operator, value, source: lexer.sourceSince(at) };
  }

  /** Calls `parse` and then consumes the closing bracket. The caller has already consumed `opener`. */
  #bracketed<T>(opener: keyof typeof CLOSERS, parse: () => T): T {
    if (++this.#depth > MAX_BRACKET_DEPTH) {
      throw new SchemaFault(`brackets nest more than ${MAX_BRACKET_DEPTH} deep`, this.#lexer.at);
    }
    const inner = parse();
    this.#lexer.expect(CLOSERS[opener], CLOSERS[opener].source.slice(-1));
    this.#depth--;
    return inner;
  }

  #inAngles<T>(parse: () => T): T[] {
    if (!this.#lexer.next(/</y)) return [];
    return this.#bracketed('<', () => {
      const items = [parse()];
      while (this.#lexer.next(/,/y)) items.push(parse());
      return items;
    });
  }

  #group(opened: SchemaPosition): GroupOf<Node> {
    const lexer = this.#lexer;
    const group: EntryOf<Node>[][] = [[]];
    for (lexer.skipSpace(); !lexer.isAtEnd && !lexer.peek(/[\])}]/y); lexer.skipSpace()) {
      if (lexer.consume(/\/\//y)) {
        group.push([]);
      } else {
        group[group.length - 1].push(this.#entry(opened));
        lexer.next(/,/y);
      }
    }
    return group;
  }

  #occurrence(): { min: number; max: number } {
    const { at } = this.#lexer;
    const [token, lower = '0', upper = 'Infinity'] = this.#lexer.consume(OCCURRENCE) ?? [];
    if (token === undefined) return { min: 1, max: 1 };
    if (token === '?') return { min: 0, max: 1 };
    if (token === '+') return { min: 1, max: Infinity };
    if (Number(lower) > Number(upper)) {
      throw new SchemaFault('an occurrence has its least count above its greatest', at);
    }
    return { min: Number(lower), max: Number(upper) };
  }

  /** Parses an entry of the group that starts at `opened`. Without `opened`, parses the right side of a rule. */
  #entry(opened: SchemaPosition | undefined): EntryOf<Node> {
    const lexer = this.#lexer;
    lexer.skipSpace();
    const { at } = lexer;
    const occurrence = this.#occurrence();
    const first = this.#operation();
    const arrow = lexer.next(/(\^\s*)?=>/y);
    const colon = arrow ? null : lexer.next(/:/y);
    const key = colon ? this.#keyBeforeColon(first) : arrow ? first : undefined;
    const value = this.#choice(key ? this.#operation() : first);
    lexer.skipSpace();
    if (key && lexer.peek(/:|(\^\s*)?=>/y)) {
      const hint =
        value.kind === 'choice'
          ? 'a choice between entries is //, not /'
          : 'if its value is a map, put that in { }; if not, the first key lacks a value';
      throw new SchemaFault(`an entry has two keys; ${hint}`, lexer.at);
    }
    const isCut = Boolean(colon ?? arrow?.[1]);
    return {
      at,
      ...occurrence,
      key,
      isCut,
      value,
      source: lexer.sourceSince(at),
      comment: opened && this.#trailingComment(opened),
    };
  }

  #keyBeforeColon(node: Node): Node {
    if (node.kind === 'literal' || node.kind === 'invalid') return node;
    if (node.kind !== 'name' || node.args.length > 0) {
      throw new SchemaFault('only a word or a value may stand before a colon; a type takes =>', node.at);
    }
    return { at: node.at, kind: 'literal', literal: { type: 'text', value: node.name } };
  }

  /**
   * Returns the trailing comment of the entry that was just parsed. A comment after the group's closing bracket belongs
   * to the entry only if the group spans several lines.
   */
  #trailingComment(opened: SchemaPosition): string | undefined {
    const [, closer, comment] = this.#lexer.peekAfterToken(TRAILING_COMMENT) ?? [];
    return closer && !LINE_BREAK.test(this.#lexer.sourceSince(opened)) ? undefined : comment?.trim();
  }

  #choice(first: Node): Node {
    const options = [first];
    while (this.#lexer.next(SLASH)) options.push(this.#operation());
    return options.length > 1 ? { at: first.at, kind: 'choice', options } : first;
  }

  /** Parses `type1` of the grammar: a type with an optional range or control operator. */
  #operation(): Node {
    const lexer = this.#lexer;
    const left = this.#operand();
    lexer.skipSpace();
    const { at } = lexer;
    const dots = lexer.consume(/\.{2,3}/y)?.[0];
    if (dots) return { at, kind: 'range', from: left, to: this.#operand(), isInclusive: dots === '..' };
    const name = lexer.consume(CONTROL)?.[1];
    if (!name) return left;
    const controller = this.#operand();
    lexer.skipSpace();
    if (lexer.peek(/\.\./y)) {
      throw new SchemaFault(`a range after .${name} needs parentheses, as in .${name} (1..4)`, lexer.at);
    }
    return { at, kind: 'control', name, target: left, controller };
  }

  /**
   * Parses `type2` of the grammar: a literal, a name, a bracketed group, or a type that starts with `~`, `&` or `#`.
   */
  #operand(): Node {
    const lexer = this.#lexer;
    lexer.skipSpace();
    const { at } = lexer;
    const literal = parseLiteral(lexer);
    if (literal instanceof SchemaFault) return { at, kind: 'invalid', fault: literal };
    if (literal) return { at, kind: 'literal', literal };
    const token = lexer.consume(/[([{~&#]/y)?.[0];
    if (token === '[' || token === '{') {
      return { at, kind: token === '[' ? 'array' : 'map', group: this.#bracketed(token, () => this.#group(at)) };
    }
    if (token === '(') {
      const group = this.#bracketed(token, () => this.#group(at));
      const sole = soleEntry(group);
      return sole && isBare(sole) && sole.comment === undefined ? sole.value : { at, kind: 'group', group };
    }
    if (token === '~') return { at, kind: 'unwrap', target: this.#name() };
    if (token === '#') return this.#major(at);
    if (token !== '&') return this.#name();
    const target: Node = lexer.next(/\(/y)
      ? { at, kind: 'group', group: this.#bracketed('(', () => this.#group(at)) }
      : this.#name();
    return { at, kind: 'values', target };
  }

  #name(): Node {
    this.#lexer.skipSpace();
    const { at } = this.#lexer;
    const [name] = this.#lexer.expect(NAME, 'a type');
    return { at, kind: 'name', name, args: this.#inAngles(() => this.#choice(this.#operation())) };
  }

  #major(at: SchemaPosition): Node {
    const lexer = this.#lexer;
    const digit = lexer.consume(/\d/y)?.[0];
    if (digit === undefined) return { at, kind: 'major' };
    const major = Number(digit);
    if (major > 7) throw new SchemaFault('there is no major type above 7', at);
    const type = (): Node => this.#choice(this.#operation());
    let number: Node | undefined;
    if (lexer.consume(/\.</y)) number = this.#bracketed('<', type);
    else if (lexer.consume(/\.(?=\d)/y)) {
      number = { at, kind: 'literal', literal: { type: 'int', value: BigInt(lexer.consume(NUMBER)![0]) } };
    }
    const content = major === 6 && lexer.consume(/\(/y) ? this.#bracketed('(', type) : undefined;
    return { at, kind: 'major', major, number, content };
  }
}

/** Parses one schema text. `text` is its index, which is stored in every position. Throws a `SchemaFault`. */
export function parse(source: string, text: number): Syntax {
  return new Parser(source, text).syntax();
}
