// Typed access to a blueprint's JSON. Each value knows its JSON pointer, for error messages.
import { quote } from '../../core/bytes/quote';
import { hasLoneSurrogate, LONE_SURROGATE_MESSAGE, SCHEMA_START } from '../generator/fault';
import { Budget } from '../generator/limits';
import { BlueprintError } from './error';

/** The limit on a blueprint's characters. It is high because most of a large blueprint is compiled code. */
export const MAX_BLUEPRINT_LENGTH = 20_000_000;

/**
 * The limit on reads of JSON values. A value is read again for each `$ref` to it, so the size of the text does not
 * bound the work.
 */
const MAX_VALUE_READS = 2_000_000;
/** Reading a string costs one read, plus its length divided by this number. */
const CHARACTERS_PER_READ = 64;

/**
 * Matches an escape, a quote, or an integer that may be too long for a `number`. A pattern that matched whole strings
 * would use stack space for each escape.
 */
const TOKEN = /\\.|"|(?<![\d.eE+-])-?\d{16,1000}(?![\d.eE])/g;

/** Marks a string that stands for a long integer. It is a lone surrogate, so no valid text starts with it. */
const LONG_INTEGER_MARK = '\udbff';

/** Replaces each long integer in valid JSON with a marked string, so that `JSON.parse` does not round it. */
function markLongIntegers(text: string): string {
  let isInString = false;
  return text.replace(TOKEN, (token) => {
    if (token === '"') isInString = !isInString;
    return token === '"' || isInString ? token : `"${LONG_INTEGER_MARK}${token}"`;
  });
}

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A value in the JSON document. A method that expects a certain JSON type throws a `BlueprintError` for any other. */
export class Json {
  readonly #parent: Json | undefined;
  readonly #key: string;
  readonly #reads: Budget;

  constructor(
    readonly value: unknown,
    parent?: Json,
    key = '',
  ) {
    this.#parent = parent;
    this.#key = key;
    this.#reads = parent ? parent.#reads : new Budget(MAX_VALUE_READS, 'looks at its JSON');
    this.#reads.spend(SCHEMA_START, 1 + (typeof value === 'string' ? value.length / CHARACTERS_PER_READ : 0));
  }

  /** Parses JSON text. Long integers stay exact, which a bound such as 2^64 − 1 requires. */
  static parse(given: string): Json {
    if (given.length > MAX_BLUEPRINT_LENGTH) {
      throw new BlueprintError(`the blueprint has more than ${MAX_BLUEPRINT_LENGTH} characters`, '');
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

  /** Returns a member of this object, or `undefined` if it is missing. */
  get(key: string): Json | undefined {
    const members = this.#object();
    return Object.hasOwn(members, key) && members[key] !== undefined ? new Json(members[key], this, key) : undefined;
  }

  /** Returns a member of this object. Throws a `BlueprintError` if it is missing. */
  getRequired(key: string): Json {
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
    if (typeof this.value !== 'string' || this.value.startsWith(LONG_INTEGER_MARK)) {
      throw this.fault('expected a string');
    }
    if (hasLoneSurrogate(this.value)) throw this.fault(`a string holds ${LONE_SURROGATE_MESSAGE}`);
    return this.value;
  }

  integer(min?: bigint): bigint {
    const { value } = this;
    const isLong = typeof value === 'string' && value.startsWith(LONG_INTEGER_MARK) && /^-?\d+$/.test(value.slice(1));
    if (!isLong && typeof value !== 'bigint' && !Number.isSafeInteger(value)) {
      throw this.fault(
        Number.isInteger(value)
          ? 'this integer has been rounded; give the JSON as text, or a bigint'
          : 'expected an integer',
      );
    }
    const integer = BigInt(isLong ? value.slice(1) : (value as number | bigint));
    if (min !== undefined && integer < min) throw this.fault(`expected an integer from ${min}`);
    return integer;
  }

  /** Returns this value as a non-negative safe integer. */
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
