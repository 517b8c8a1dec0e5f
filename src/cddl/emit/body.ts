// The statements of one function.
import { merge } from '../plan/heads';
import { type Definition, isRun, isTable, type Shape, type Slot, type TagShape, type UnionShape } from '../plan/shapes';
import { block, braces, clause, type Code, expression, integer, literal } from './code';
import { conditionOf, describeHeads, lookOnce } from './lookahead';
import { readMap } from './maps';
import { member, readRecord, readRepeat } from './runs';
import { readScalar, sizeBounds } from './scalars';
import { bounds, type Scope, tried } from './scope';

type Kind<K extends Shape['kind']> = Shape & { kind: K };

/** What goes before and after the content of an array, a tag or a byte string, and the reader of that content. */
interface Frame {
  readonly before: readonly string[];
  readonly after: readonly string[];
  readonly reader: string;
}

export class Body {
  readonly #scope: Scope;

  constructor(scope: Scope) {
    this.#scope = scope;
  }

  write(): string[] {
    return this.#return(this.#scope.definition.shape, 'reader', []);
  }

  /** Statements that read a shape, do what comes `after` it, and return its value. */
  #return(shape: Shape, reader: string, after: readonly string[]): string[] {
    if (shape.kind === 'union') return this.#choose(shape, reader, after);
    const frame = this.#isExpression(shape) ? undefined : this.#frameOf(shape, reader);
    if (frame) {
      return [...frame.before, ...this.#return((shape as Slot).shape, frame.reader, [...frame.after, ...after])];
    }
    const code = this.#read(shape, reader);
    const { before, value } = after.length > 0 ? this.#bound(code, this.#scope.definition) : code;
    return [...before, ...after, `return ${value};`];
  }

  /** Code whose value has been read into a variable. */
  #bound({ before, value }: Code, typeFrom: Shape | Definition): Code {
    if (this.#scope.isVariable(value)) return { before, value };
    const name = this.#scope.variable('value');
    const typed = this.#scope.typed(name, (types) =>
      'kind' in typeFrom ? types.of(typeFrom) : types.ofDefinition(typeFrom),
    );
    return { before: [...before, `const ${typed} = ${value};`], value: name };
  }

  #choose({ alternatives, isLast }: UnionShape, reader: string, after: readonly string[]): string[] {
    const scope = this.#scope;
    const declarations: string[] = [];
    const look = lookOnce(scope, declarations);
    const choice = alternatives.some(({ guard }) => guard.isTried) ? scope.variable('choice') : undefined;
    const conditions = alternatives.map(({ guard }) => conditionOf(guard.heads!, reader, look));
    const branches = alternatives.map(({ shape, guard }, i) => {
      // The end of the array belongs to the alternative, so that one which stops short gives way to the next.
      const atEnd =
        isLast && guard.isTried && after.length === 0
          ? [clause(`if (${reader}.hasNext())`, [scope.refuse(reader, 'no more items')])]
          : [];
      const statements = scope.inBlock(() => this.#return(shape, reader, [...atEnd, ...after]));
      return clause(`if (${conditions[i]})`, guard.isTried ? [tried(statements, choice!)] : statements);
    });
    const expected = describeHeads(alternatives.map(({ guard }) => guard.heads!).reduce(merge, {}));
    if (choice === undefined) return [...declarations, ...branches, scope.refuse(reader, expected)];
    const refusal = `throw ${choice}.mismatch(${literal(scope.definition.rule)}, ${literal(expected)});`;
    return [...declarations, `const ${choice} = Match.choice(${reader});`, ...branches, refusal];
  }

  #frameOf(shape: Shape, reader: string): Frame | undefined {
    const scope = this.#scope;
    if (shape.kind === 'array') {
      return {
        before: [`${scope.match('startArray', reader)};`],
        after: [`${scope.match('endArray', reader)};`],
        reader,
      };
    }
    if (shape.kind === 'tag' && !shape.numberAs) {
      const tag = integer(shape.numbers[0][0]);
      return {
        before: [shape.isOptional ? `${reader}.tryReadTag(${tag});` : `${scope.match('tag', reader, tag)};`],
        after: [],
        reader,
      };
    }
    if (shape.kind !== 'embedded') return undefined;
    const inner = scope.variable('embedded');
    const opening = scope.match(shape.isSequence ? 'openSequence' : 'open', reader, ...sizeBounds(shape.sizes));
    const ending = shape.isSequence
      ? clause(`if (${inner}.hasNext())`, [scope.refuse(inner, 'no more items')])
      : `${inner}.assertFinished();`;
    return { before: [`const ${inner} = ${opening};`], after: [ending], reader: inner };
  }

  #yields({ form }: Definition): boolean {
    return form !== 'calls' && this.#scope.isGenerator;
  }

  /** Whether one expression with no `yield` reads a shape, so that it can be a callback. */
  #isExpression(shape: Shape): boolean {
    switch (shape.kind) {
      case 'scalar':
        return true;
      case 'call':
        return !this.#yields(shape.definition) && !isRun(shape.definition.shape);
      case 'nullable':
        return this.#isExpression(shape.shape);
      case 'array':
        return shape.shape.kind === 'repeat' && this.#isExpression(shape.shape.shape);
      case 'map': {
        const [sole, ...others] = shape.wildcards;
        const isPlain = isTable(shape) && others.length + shape.conditions.length === 0;
        return isPlain && this.#isExpression(sole.key.shape) && this.#isExpression(sole.shape);
      }
      default:
        return false;
    }
  }

  #callback({ shape }: Slot): string {
    return shape.kind === 'call'
      ? this.#scope.module.readerOf(shape.definition)
      : `(reader) => ${this.#read(shape, 'reader').value}`;
  }

  readonly #read = (shape: Shape, reader: string): Code => {
    const scope = this.#scope;
    if (shape.kind === 'array' && shape.shape.kind === 'repeat' && this.#isExpression(shape)) {
      return expression(
        scope.match('list', reader, this.#callback(shape.shape), ...bounds(shape.shape.min, shape.shape.max)),
      );
    }
    if (shape.kind === 'map' && this.#isExpression(shape)) {
      const [sole] = shape.wildcards;
      return expression(
        scope.match('entries', reader, this.#callback(sole.key), this.#callback(sole), ...bounds(sole.min, sole.max)),
      );
    }
    switch (shape.kind) {
      case 'scalar':
        return expression(readScalar(shape.scalar, reader, scope));
      case 'call':
        return expression(this.#call(shape.definition, reader));
      case 'record':
        return readRecord(shape, reader, scope, this.#read);
      case 'repeat':
        return readRepeat(shape, reader, scope, this.#read);
      case 'map':
        return readMap(shape, reader, scope, this.#read);
      case 'nullable':
        return this.#readNullable(shape, reader);
      case 'kept':
        return this.#readKept(shape, reader);
      case 'checked':
        return this.#readChecked(shape, reader);
      case 'labelled':
        return this.#readBeside([], `kind: ${literal(shape.label)}`, shape, reader);
      default: {
        // A union that is not returned has been given a function of its own, so what is left has a frame or is a tag.
        const frame = this.#frameOf(shape, reader);
        if (!frame) return this.#readTagNumber(shape as TagShape, reader);
        const content = this.#read((shape as Slot).shape, frame.reader);
        const { before, value } = frame.after.length > 0 ? this.#bound(content, shape) : content;
        return { before: [...frame.before, ...before, ...frame.after], value };
      }
    }
  };

  #call(definition: Definition, reader: string): string {
    const { module, types } = this.#scope;
    if (!this.#yields(definition)) return `${module.readerOf(definition)}(${reader})`;
    const steps = `steps${module.nameOf(definition)}`;
    const call = `(yield ${definition.isRemembered ? `Match.once(${reader}, ${steps})` : `${steps}(${reader})`})`;
    return module.isTyped ? `${call} as ${types.ofDefinition(definition)}` : call;
  }

  #readNullable(shape: Kind<'array' | 'kept' | 'nullable'>, reader: string): Code {
    const { before, value } = this.#read(shape.shape, reader);
    if (before.length === 0) return expression(`${reader}.tryReadNull() ? null : ${value}`);
    const name = this.#scope.variable('value');
    const declaration = `let ${this.#scope.typed(name, (types) => types.of(shape))} = null;`;
    return {
      before: [declaration, block(`if (!${reader}.tryReadNull())`, [...before, `${name} = ${value};`])],
      value: name,
    };
  }

  #readKept({ shape }: Slot, reader: string): Code {
    const start = this.#scope.variable('start');
    const { before, value } = this.#read(shape, reader);
    const members = [member('value', value), `bytes: Match.bytesSince(${reader}, ${start})`];
    return { before: [`const ${start} = ${reader}.offset;`, ...before], value: braces(members) };
  }

  /** The item is read twice: first as the other type, whose value is dropped. */
  #readChecked({ shape, other, isNegated }: Kind<'checked'>, reader: string): Code {
    const scope = this.#scope;
    const choice = scope.variable('choice');
    const first = this.#read(other.shape, reader);
    let checks = [...first.before, `void (${first.value});`, `${choice}.back();`];
    if (isNegated) {
      const isExcluded = scope.variable('isExcluded');
      const refusal = clause(`if (${isExcluded})`, [scope.refuse(reader, 'another value')]);
      checks = [`let ${isExcluded} = true;`, tried(checks, choice, `${isExcluded} = false;`), refusal];
    }
    const { before, value } = this.#read(shape, reader);
    return { before: [`const ${choice} = Match.choice(${reader});`, ...checks, ...before], value };
  }

  #readTagNumber(shape: TagShape, reader: string): Code {
    const scope = this.#scope;
    const name = scope.variable(shape.numberAs!);
    const cast = scope.module.isTyped ? ` as ${scope.types.ofNumbers(shape.numbers)}` : '';
    const declaration = `const ${name} = ${scope.match('tagIn', reader, ...shape.numbers.flat().map(integer))}${cast};`;
    return this.#readBeside([declaration], member(shape.numberAs!, name), shape, reader);
  }

  /** An object of one member and a value, or that value's own members. */
  #readBeside(
    first: readonly string[],
    own: string,
    { shape, isSpliced }: Slot & { isSpliced: boolean },
    reader: string,
  ): Code {
    const { before, value } = this.#read(shape, reader);
    return { before: [...first, ...before], value: braces([own, isSpliced ? `...${value}` : member('value', value)]) };
  }
}
