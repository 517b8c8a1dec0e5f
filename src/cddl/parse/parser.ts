import { type At, SchemaFault } from '../../generator/fault';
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

/** How deep brackets of any kind may nest. */
const DEEPEST = 100;

const NAME = /[a-z@_$](?:[\w@$.-]*[\w@$])?/iy;
const CONTROL = /\.([a-z@_$](?:[\w@$.-]*[\w@$])?)/iy;
const NUMBER = /* @__PURE__ */ new RegExp(UINT, 'iy');
/** In `*1 => x` the number is a key, since a count must have an entry after it. */
const OCCURRENCE = /* @__PURE__ */ new RegExp(
  `\\?|\\+|(${UINT})?\\*(?:(${UINT})(?![\\d.]|(?<=\\*0)[xb]|\\s*(?:=>|[:,^/\\])}])))?`,
  'iy',
);
/** A type's `/`, and not the start of `//` or `/=`. */
const SLASH = /\/(?![/=])/y;
const COMMENT_AFTER = /[ \t,/]*(?:([\])}])[ \t,]*)?;(.*)/y;

const CLOSERS = { '(': /\)/y, '[': /]/y, '{': /}/y, '<': />/y };

/** Parses by recursive descent, and never goes back: what is in parentheses is read as a group, and may turn out a type. */
class Parser {
  readonly #lexer: Lexer;
  #depth = 0;

  constructor(source: string, text: number) {
    this.#lexer = new Lexer(source, text);
  }

  syntax(): Syntax {
    const all: Assignment[] = [];
    for (this.#lexer.skipSpace(); !this.#lexer.isAtEnd; this.#lexer.skipSpace()) all.push(this.#assignment());
    return { assignments: all, ...parseDirectives(this.#lexer.marked) };
  }

  #assignment(): Assignment {
    const lexer = this.#lexer;
    const { at } = lexer;
    if (lexer.sees(/\/\/(?!=)/y)) {
      throw new SchemaFault('// stands only inside brackets; a choice between types, such as two maps, is /', at);
    }
    const [name] = lexer.expect(NAME, "a rule's name");
    const parameters = this.#inAngles(() => lexer.expect(NAME, "a parameter's name")[0]);
    const operator = lexer.expect(/\/{0,2}=/y, '=, /= or //=')[0] as Assignment['operator'];
    const entry = this.#entry(undefined);
    const value: Node = isBare(entry) ? entry.value : { at: entry.at, kind: 'group', group: [[entry]] };
    return { at, name, parameters, operator, value, source: lexer.since(at) };
  }

  /** What `parse` makes of all up to the bracket that closes `opener`, which has been taken. */
  #inside<T>(opener: keyof typeof CLOSERS, parse: () => T): T {
    if (++this.#depth > DEEPEST) throw new SchemaFault(`brackets nest more than ${DEEPEST} deep`, this.#lexer.at);
    const inner = parse();
    this.#lexer.expect(CLOSERS[opener], CLOSERS[opener].source.slice(-1));
    this.#depth--;
    return inner;
  }

  #inAngles<T>(parse: () => T): T[] {
    if (!this.#lexer.next(/</y)) return [];
    return this.#inside('<', () => {
      const items = [parse()];
      while (this.#lexer.next(/,/y)) items.push(parse());
      return items;
    });
  }

  #group(opened: At): GroupOf<Node> {
    const lexer = this.#lexer;
    const group: EntryOf<Node>[][] = [[]];
    for (lexer.skipSpace(); !lexer.isAtEnd && !lexer.sees(/[\])}]/y); lexer.skipSpace()) {
      if (lexer.take(/\/\//y)) {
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
    const [mark, least = '0', most = 'Infinity'] = this.#lexer.take(OCCURRENCE) ?? [];
    if (mark === undefined) return { min: 1, max: 1 };
    if (mark === '?') return { min: 0, max: 1 };
    if (mark === '+') return { min: 1, max: Infinity };
    if (Number(least) > Number(most)) throw new SchemaFault('an occurrence has its least count above its greatest', at);
    return { min: Number(least), max: Number(most) };
  }

  /** An entry of the group that was `opened` there, or else the right side of a rule. */
  #entry(opened: At | undefined): EntryOf<Node> {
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
    if (key && lexer.sees(/:|(\^\s*)?=>/y)) {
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
      source: lexer.since(at),
      comment: opened && this.#commentAfter(opened),
    };
  }

  #keyBeforeColon(node: Node): Node {
    if (node.kind === 'literal' || node.kind === 'wrong') return node;
    if (node.kind !== 'name' || node.args.length > 0) {
      throw new SchemaFault('only a word or a value may stand before a colon; a type takes =>', node.at);
    }
    return { at: node.at, kind: 'literal', literal: { type: 'text', value: node.name } };
  }

  /** After a closing bracket, a comment is about the entry only if the group has several lines. */
  #commentAfter(opened: At): string | undefined {
    const [, closer, comment] = this.#lexer.seesAfterToken(COMMENT_AFTER) ?? [];
    return closer && !LINE_BREAK.test(this.#lexer.since(opened)) ? undefined : comment?.trim();
  }

  #choice(first: Node): Node {
    const options = [first];
    while (this.#lexer.next(SLASH)) options.push(this.#operation());
    return options.length > 1 ? { at: first.at, kind: 'choice', options } : first;
  }

  /** A type with any range or control: the grammar's `type1`. */
  #operation(): Node {
    const lexer = this.#lexer;
    const left = this.#operand();
    lexer.skipSpace();
    const { at } = lexer;
    const dots = lexer.take(/\.{2,3}/y)?.[0];
    if (dots) return { at, kind: 'range', from: left, to: this.#operand(), isInclusive: dots === '..' };
    const name = lexer.take(CONTROL)?.[1];
    if (!name) return left;
    const controller = this.#operand();
    lexer.skipSpace();
    if (lexer.sees(/\.\./y)) {
      throw new SchemaFault(`a range after .${name} needs parentheses, as in .${name} (1..4)`, lexer.at);
    }
    return { at, kind: 'control', name, target: left, controller };
  }

  /** The grammar's `type2`. */
  #operand(): Node {
    const lexer = this.#lexer;
    lexer.skipSpace();
    const { at } = lexer;
    const literal = parseLiteral(lexer);
    if (literal instanceof SchemaFault) return { at, kind: 'wrong', fault: literal };
    if (literal) return { at, kind: 'literal', literal };
    const mark = lexer.take(/[([{~&#]/y)?.[0];
    if (mark === '[' || mark === '{') {
      return { at, kind: mark === '[' ? 'array' : 'map', group: this.#inside(mark, () => this.#group(at)) };
    }
    if (mark === '(') {
      const group = this.#inside(mark, () => this.#group(at));
      const sole = soleEntry(group);
      return sole && isBare(sole) && sole.comment === undefined ? sole.value : { at, kind: 'group', group };
    }
    if (mark === '~') return { at, kind: 'unwrap', target: this.#name() };
    if (mark === '#') return this.#major(at);
    if (mark !== '&') return this.#name();
    const target: Node = lexer.next(/\(/y)
      ? { at, kind: 'group', group: this.#inside('(', () => this.#group(at)) }
      : this.#name();
    return { at, kind: 'values', target };
  }

  #name(): Node {
    this.#lexer.skipSpace();
    const { at } = this.#lexer;
    const [name] = this.#lexer.expect(NAME, 'a type');
    return { at, kind: 'name', name, args: this.#inAngles(() => this.#choice(this.#operation())) };
  }

  #major(at: At): Node {
    const lexer = this.#lexer;
    const digit = lexer.take(/\d/y)?.[0];
    if (digit === undefined) return { at, kind: 'major' };
    const major = Number(digit);
    if (major > 7) throw new SchemaFault('there is no major type above 7', at);
    const type = (): Node => this.#choice(this.#operation());
    let number: Node | undefined;
    if (lexer.take(/\.</y)) number = this.#inside('<', type);
    else if (lexer.take(/\.(?=\d)/y)) {
      number = { at, kind: 'literal', literal: { type: 'int', value: BigInt(lexer.take(NUMBER)![0]) } };
    }
    const content = major === 6 && lexer.take(/\(/y) ? this.#inside('(', type) : undefined;
    return { at, kind: 'major', major, number, content };
  }
}

/** The rules of text number `text`, in their order. It throws a `SchemaFault`. */
export function parse(source: string, text: number): Syntax {
  return new Parser(source, text).syntax();
}
