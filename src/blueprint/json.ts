// The blueprint's JSON, with the pointer of each part at hand.
import { quote } from '../bytes/quote';
import { DAMAGE, isDamaged } from '../generator/fault';
import { BlueprintError } from './error';

/** Most of a large blueprint is compiled code. */
export const MOST_CHARACTERS = 20_000_000;

/** A string, or an integer too long for a `number`, in valid JSON. */
const STRING_OR_LONG_INTEGER = /"[^"\\]*(?:\\.[^"\\]*)*"|(?<![\d.eE+-])-?\d{16,1000}(?![\d.eE])/g;

/** No text that is meant has this start, which is half a surrogate pair. */
const LONG_MARK = '\udbff';

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A value of the document. Each method that asks for a type throws a `BlueprintError` for another. */
export class Json {
  constructor(
    readonly value: unknown,
    readonly pointer = '',
  ) {}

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
    return new Json(
      JSON.parse(
        text.replace(STRING_OR_LONG_INTEGER, (token) => (token.startsWith('"') ? token : `"${LONG_MARK}${token}"`)),
      ),
    );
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
    return Object.hasOwn(members, key) && members[key] !== undefined ? this.#child(key, members[key]) : undefined;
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
    return Array.from(this.value, (item, index) => this.#child(`${index}`, item));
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

  #child(key: string, value: unknown): Json {
    return new Json(value, `${this.pointer}/${key.replaceAll('~', '~0').replaceAll('/', '~1')}`);
  }
}
