// The blueprint's JSON, with the pointer of each part at hand.
import { quote } from '../bytes/quote';
import { DAMAGE, isDamaged, START } from '../generator/fault';
import { Budget } from '../generator/limits';
import { BlueprintError } from './error';

/** Most of a large blueprint is compiled code. */
export const MOST_CHARACTERS = 20_000_000;

/** A value is looked at again for each `$ref` to it, so the size of the text does not bound the work. */
const MOST_LOOKS = 2_000_000;
const CHARACTERS_A_LOOK = 64;

/** An escape, a quote, or an integer too long for a `number`. Matching whole strings would take stack for each escape. */
const TOKEN = /\\.|"|(?<![\d.eE+-])-?\d{16,1000}(?![\d.eE])/g;

/** No text that is meant has this start, which is half a surrogate pair. */
const LONG_MARK = '\udbff';

/** Valid JSON, with each long integer made a marked string. */
function markLongIntegers(text: string): string {
  let isInString = false;
  return text.replace(TOKEN, (token) => {
    if (token === '"') isInString = !isInString;
    return token === '"' || isInString ? token : `"${LONG_MARK}${token}"`;
  });
}

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A value of the document. Each method that asks for a type throws a `BlueprintError` for another. */
export class Json {
  readonly #parent: Json | undefined;
  readonly #key: string;
  readonly #looks: Budget;

  constructor(
    readonly value: unknown,
    parent?: Json,
    key = '',
  ) {
    this.#parent = parent;
    this.#key = key;
    this.#looks = parent ? parent.#looks : new Budget(MOST_LOOKS, 'looks at its JSON');
    this.#looks.spend(START, 1 + (typeof value === 'string' ? value.length / CHARACTERS_A_LOOK : 0));
  }

  /** Its long integers stay exact, as a bound of 2^64 − 1 must. */
  static parse(given: string): Json {
    if (given.length > MOST_CHARACTERS) {
      throw new BlueprintError(`the blueprint has more than ${MOST_CHARACTERS} characters`, '');
    }
    const text = given.replace(/^\ufeff/, '');
    try {
      JSON.parse(text);
    } catch (error) {
      throw new BlueprintError(`the blueprint is not JSON: ${quote((error as Error).message)}`, '');
    }
    return new Json(JSON.parse(markLongIntegers(text)));
  }

  get pointer(): string {
    return this.#parent ? `${this.#parent.pointer}/${this.#key.replaceAll('~', '~0').replaceAll('/', '~1')}` : '';
  }

  get isObject(): boolean {
    return isObject(this.value);
  }

  get isArray(): boolean {
    return Array.isArray(this.value);
  }

  fault(reason: string): BlueprintError {
    return new BlueprintError(reason, this.pointer);
  }

  /** The member of an object, if it has that one. */
  get(key: string): Json | undefined {
    const members = this.#object();
    return Object.hasOwn(members, key) && members[key] !== undefined ? new Json(members[key], this, key) : undefined;
  }

  /** The same, where it must have it. */
  need(key: string): Json {
    const member = this.get(key);
    if (!member) throw this.fault(`${quote(key)} is missing`);
    return member;
  }

  keys(): string[] {
    return Object.keys(this.#object()).filter((key) => this.get(key));
  }

  items(): Json[] {
    if (!Array.isArray(this.value)) throw this.fault('expected an array');
    return Array.from(this.value, (item, index) => new Json(item, this, `${index}`));
  }

  text(): string {
    if (typeof this.value !== 'string' || this.value.startsWith(LONG_MARK)) throw this.fault('expected a string');
    if (isDamaged(this.value)) throw this.fault(`a string holds ${DAMAGE}`);
    return this.value;
  }

  integer(least?: bigint): bigint {
    const { value } = this;
    const isLong = typeof value === 'string' && value.startsWith(LONG_MARK) && /^-?\d+$/.test(value.slice(1));
    if (!isLong && typeof value !== 'bigint' && !Number.isSafeInteger(value)) {
      throw this.fault(
        Number.isInteger(value)
          ? 'this integer has been rounded; give the JSON as text, or a bigint'
          : 'expected an integer',
      );
    }
    const integer = BigInt(isLong ? value.slice(1) : (value as number | bigint));
    if (least !== undefined && integer < least) throw this.fault(`expected an integer from ${least}`);
    return integer;
  }

  count(): number {
    const count = Number(this.integer(0n));
    if (!Number.isSafeInteger(count)) throw this.fault('expected an integer below 2^53');
    return count;
  }

  #object(): Record<string, unknown> {
    if (!isObject(this.value)) throw this.fault('expected an object');
    return this.value;
  }
}
