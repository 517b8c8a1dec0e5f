// Parsing the regular expressions of XML Schema (Part 2, Appendix F), which are those of CDDL's `.regexp`.

/** Whether one character belongs to a class. */
export type CharTest = (char: string) => boolean;

/** A parsed expression. */
export type Pattern =
  | { readonly kind: 'char'; readonly test: CharTest }
  | { readonly kind: 'all' | 'one'; readonly parts: readonly Pattern[] }
  | { readonly kind: 'repeat'; readonly part: Pattern; readonly min: number; readonly max: number };

const DEEPEST = 100;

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

  #take(): string {
    if (this.#at === this.#chars.length) throw new SyntaxError('it ends too soon');
    return this.#chars[this.#at++];
  }

  #takes(char: string): boolean {
    if (this.#peek() !== char) return false;
    this.#at++;
    return true;
  }

  #takeUpTo(closer: string): string {
    let text = '';
    while (!this.#takes(closer)) text += this.#take();
    return text;
  }

  #nested<T>(parse: () => T, closer: string): T {
    if (++this.#depth > DEEPEST) throw new SyntaxError(`it nests more than ${DEEPEST} deep`);
    const inner = parse();
    if (this.#take() !== closer) throw new SyntaxError(`it lacks a ${closer}`);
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
      // The whole text must match anyway, so an anchor adds nothing.
      const hasAnchors = this.#isLoose && this.#depth === 0;
      if (hasAnchors) this.#takes('^');
      while (!this.#endsBranch(0) && !(hasAnchors && this.#endsBranch(1) && this.#takes('$'))) {
        parts.push(this.#quantified(this.#atom()));
      }
      branches.push({ kind: 'all', parts });
    } while (this.#takes('|'));
    return { kind: 'one', parts: branches };
  }

  #quantified(part: Pattern): Pattern {
    if (this.#takes('?')) return { kind: 'repeat', part, min: 0, max: 1 };
    if (this.#takes('*')) return { kind: 'repeat', part, min: 0, max: Infinity };
    if (this.#takes('+')) return { kind: 'repeat', part, min: 1, max: Infinity };
    if (!this.#takes('{')) return part;
    const [, least, comma, most] = /^(\d+)(,?)(\d*)$/.exec(this.#takeUpTo('}')) ?? [];
    const min = Number(least);
    const max = comma ? Number(most || Infinity) : min;
    if (!(min <= max)) throw new SyntaxError('it has a wrong count in braces');
    return { kind: 'repeat', part, min, max };
  }

  #atom(): Pattern {
    const char = this.#take();
    if (char === '(' && this.#isLoose && this.#peek() === '?' && this.#peek(1) === ':') this.#at += 2;
    if (char === '(') return this.#nested(() => this.#branches(), ')');
    if (char === '[') return { kind: 'char', test: this.#nested(() => this.#group(), ']') };
    if (char === '.') return { kind: 'char', test: (other) => other !== '\n' && other !== '\r' };
    if ('?*+]'.includes(char)) throw new SyntaxError(`it has a ${char} out of place`);
    const meant = char === '\\' ? this.#escape() : char;
    return { kind: 'char', test: typeof meant === 'string' ? (other) => other === meant : meant };
  }

  /** What stands between square brackets. */
  #group(): CharTest {
    const isNegated = this.#takes('^');
    const tests: CharTest[] = [];
    do tests.push(this.#range());
    while (this.#peek() !== ']' && !(this.#peek() === '-' && this.#peek(1) === '['));
    const isSubtracted = this.#takes('-') && this.#takes('[') ? this.#nested(() => this.#group(), ']') : undefined;
    return (char) => tests.some((test) => test(char)) !== isNegated && !isSubtracted?.(char);
  }

  #range(): CharTest {
    const member = (): string | CharTest => (this.#takes('\\') ? this.#escape() : this.#take());
    const first = member();
    if (typeof first !== 'string') return first;
    const last = !'[]'.includes(this.#peek(1) ?? ']') && this.#takes('-') ? member() : first;
    if (typeof last !== 'string' || last.codePointAt(0)! < first.codePointAt(0)!) {
      throw new SyntaxError('it has a wrong range');
    }
    return (char) => char.codePointAt(0)! >= first.codePointAt(0)! && char.codePointAt(0)! <= last.codePointAt(0)!;
  }

  #escape(): string | CharTest {
    const char = this.#take();
    const lower = char.toLowerCase();
    if (lower === 'w' && this.#isLoose) return classOf(`_|${CLASS_ESCAPES.w}`, char !== lower);
    if (lower in CLASS_ESCAPES) return classOf(CLASS_ESCAPES[lower], char !== lower);
    if (lower === 'p' && this.#takes('{')) {
      const category = this.#takeUpTo('}');
      if (!/^[LMNPZSC][a-z]?$/.test(category)) throw new SyntaxError('only general categories are supported in \\p{…}');
      return classOf(`\\p{${category}}`, char !== lower);
    }
    if (char in CONTROL_ESCAPES) return CONTROL_ESCAPES[char];
    if (/[a-z\d]/i.test(char)) throw new SyntaxError(`\\${char} is not supported`);
    return char;
  }
}

/** Parses an expression, or throws a `SyntaxError`. With `isLoose`, `^`, `$`, `(?:` and `\w` mean what they do elsewhere. */
export const parsePattern = (source: string, isLoose: boolean): Pattern => new PatternParser(source, isLoose).parse();
