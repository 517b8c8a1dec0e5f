// Parsing the regular expressions of XML Schema (Part 2, Appendix F), which are those of CDDL's `.regexp`.

/** A function that returns whether one character belongs to a character class. */
export type CharTest = (char: string) => boolean;

/** A parsed expression: a character class, a sequence, an alternation or a repetition. */
export type Pattern =
  | { readonly kind: 'char'; readonly test: CharTest }
  | { readonly kind: 'seq' | 'alt'; readonly parts: readonly Pattern[] }
  | { readonly kind: 'repeat'; readonly part: Pattern; readonly min: number; readonly max: number };

const MAX_NESTING_DEPTH = 100;

const CLASS_ESCAPES: Readonly<Record<string, string>> = { s: '[ \\t\\n\\r]', d: '\\p{Nd}', w: '[^\\p{P}\\p{Z}\\p{C}]' };
const CONTROL_ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t' };

const classOf = (source: string, isNegated: boolean): CharTest => {
  const expression = new RegExp(source, 'u');
  return (char) => expression.test(char) !== isNegated;
};

class PatternParser {
  readonly #chars: string[];
  readonly #isLoose: boolean;
  #at = 0;
  #depth = 0;

  constructor(source: string, isLoose: boolean) {
    this.#isLoose = isLoose;
    this.#chars = Array.from(source);
  }

  parse(): Pattern {
    const pattern = this.#branches();
    if (this.#at < this.#chars.length) throw new SyntaxError('it has a ) that closes nothing');
    return pattern;
  }

  #peek(ahead = 0): string | undefined {
    return this.#chars[this.#at + ahead];
  }

  #consume(): string {
    if (this.#at === this.#chars.length) throw new SyntaxError('it ends too soon');
    return this.#chars[this.#at++];
  }

  #tryConsume(char: string): boolean {
    if (this.#peek() !== char) return false;
    this.#at++;
    return true;
  }

  #consumeUntil(closer: string): string {
    let text = '';
    while (!this.#tryConsume(closer)) text += this.#consume();
    return text;
  }

  #nested<T>(parse: () => T, closer: string): T {
    if (++this.#depth > MAX_NESTING_DEPTH) throw new SyntaxError(`it nests more than ${MAX_NESTING_DEPTH} deep`);
    const inner = parse();
    if (this.#consume() !== closer) throw new SyntaxError(`it lacks a ${closer}`);
    this.#depth--;
    return inner;
  }

  #endsBranch(ahead: number): boolean {
    return '|)'.includes(this.#peek(ahead) ?? '|');
  }

  #branches(): Pattern {
    const branches: Pattern[] = [];
    do {
      const parts: Pattern[] = [];
      // The pattern must match the whole text anyway, so anchors can be ignored.
      const hasAnchors = this.#isLoose && this.#depth === 0;
      if (hasAnchors) this.#tryConsume('^');
      while (!this.#endsBranch(0) && !(hasAnchors && this.#endsBranch(1) && this.#tryConsume('$'))) {
        parts.push(this.#quantified(this.#atom()));
      }
      branches.push({ kind: 'seq', parts });
    } while (this.#tryConsume('|'));
    return { kind: 'alt', parts: branches };
  }

  #quantified(part: Pattern): Pattern {
    if (this.#tryConsume('?')) return { kind: 'repeat', part, min: 0, max: 1 };
    if (this.#tryConsume('*')) return { kind: 'repeat', part, min: 0, max: Infinity };
    if (this.#tryConsume('+')) return { kind: 'repeat', part, min: 1, max: Infinity };
    if (!this.#tryConsume('{')) return part;
    const [, minDigits, comma, maxDigits] = /^(\d+)(,?)(\d*)$/.exec(this.#consumeUntil('}')) ?? [];
    const min = Number(minDigits);
    const max = comma ? Number(maxDigits || Infinity) : min;
    if (!(min <= max)) throw new SyntaxError('it has a wrong count in braces');
    return { kind: 'repeat', part, min, max };
  }

  #atom(): Pattern {
    const char = this.#consume();
    if (char === '(' && this.#isLoose && this.#peek() === '?' && this.#peek(1) === ':') this.#at += 2;
    if (char === '(') return this.#nested(() => this.#branches(), ')');
    if (char === '[') return { kind: 'char', test: this.#nested(() => this.#charClass(), ']') };
    if (char === '.') return { kind: 'char', test: (other) => other !== '\n' && other !== '\r' };
    if ('?*+]'.includes(char)) throw new SyntaxError(`it has a ${char} out of place`);
    const literalOrTest = char === '\\' ? this.#escape() : char;
    return {
      kind: 'char',
      test: typeof literalOrTest === 'string' ? (other) => other === literalOrTest : literalOrTest,
    };
  }

  /** Parses the content of a character class, between its square brackets. */
  #charClass(): CharTest {
    const isNegated = this.#tryConsume('^');
    const tests: CharTest[] = [];
    do tests.push(this.#range());
    while (this.#peek() !== ']' && !(this.#peek() === '-' && this.#peek(1) === '['));
    const isSubtracted =
      this.#tryConsume('-') && this.#tryConsume('[') ? this.#nested(() => this.#charClass(), ']') : undefined;
    return (char) => tests.some((test) => test(char)) !== isNegated && !isSubtracted?.(char);
  }

  #range(): CharTest {
    const member = (): string | CharTest => (this.#tryConsume('\\') ? this.#escape() : this.#consume());
    const first = member();
    if (typeof first !== 'string') return first;
    const last = !'[]'.includes(this.#peek(1) ?? ']') && this.#tryConsume('-') ? member() : first;
    if (typeof last !== 'string' || last.codePointAt(0)! < first.codePointAt(0)!) {
      throw new SyntaxError('it has a wrong range');
    }
    return (char) => char.codePointAt(0)! >= first.codePointAt(0)! && char.codePointAt(0)! <= last.codePointAt(0)!;
  }

  #escape(): string | CharTest {
    const char = this.#consume();
    const lower = char.toLowerCase();
    if (lower === 'w' && this.#isLoose) return classOf(`_|${CLASS_ESCAPES.w}`, char !== lower);
    if (lower in CLASS_ESCAPES) return classOf(CLASS_ESCAPES[lower], char !== lower);
    if (lower === 'p' && this.#tryConsume('{')) {
      const category = this.#consumeUntil('}');
      if (!/^[LMNPZSC][a-z]?$/.test(category)) throw new SyntaxError('only general categories are supported in \\p{…}');
      return classOf(`\\p{${category}}`, char !== lower);
    }
    if (char in CONTROL_ESCAPES) return CONTROL_ESCAPES[char];
    if (/[a-z\d]/i.test(char)) throw new SyntaxError(`\\${char} is not supported`);
    return char;
  }
}

/**
 * Parses an expression, or throws a `SyntaxError`. With `isLoose`, the constructs `^`, `$`, `(?:` and `\w` work as in
 * other regular expression dialects: anchors, a non-capturing group, and a class that includes `_`.
 */
export const parsePattern = (source: string, isLoose: boolean): Pattern => new PatternParser(source, isLoose).parse();
