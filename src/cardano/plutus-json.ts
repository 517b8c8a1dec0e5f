import type { CborInput } from 'cbor-reader';
import { decodePlutusData } from './decode';
import type { PlutusData } from './model/common';

type Container = Exclude<PlutusData, bigint | string>;

/** A piece of the output is either JSON text, or a container that has still to be expanded into more pieces. */
type Piece = string | Container;

function pieceOf(data: PlutusData): Piece {
  if (typeof data === 'bigint') return `{"int":${data}}`;
  return typeof data === 'string' ? `{"bytes":"${data}"}` : data;
}

function expand(container: Container): Piece[] {
  const pieces: Piece[] = [];
  const comma = (index: number): string => (index > 0 ? ',' : '');
  if ('map' in container && !Array.isArray(container)) {
    pieces.push('{"map":[');
    container.map.forEach(([key, value], i) =>
      pieces.push(comma(i), '{"k":', pieceOf(key), ',"v":', pieceOf(value), '}'),
    );
  } else {
    const isList = Array.isArray(container);
    pieces.push(isList ? '{"list":[' : `{"constructor":${container.constr},"fields":[`);
    (isList ? container : container.fields).forEach((item, i) => pieces.push(comma(i), pieceOf(item)));
  }
  pieces.push(']}');
  return pieces;
}

/**
 * Converts a datum, given as its CBOR in bytes or hex, to JSON text in cardano-cli's detailed schema. Every integer is
 * written as an exact JSON number, so `JSON.parse` would round a large one.
 * @throws the errors of `decodePlutusData`
 */
export function plutusDataJson(data: CborInput): string {
  const text: string[] = [];
  // A datum can be thousands of levels deep, so this keeps its own stack, with the next piece on top. It does not use
  // `walkJson`, which needs a tree: with one, this function took 12% of an indexer's time, and now under 6%.
  const stack = [pieceOf(decodePlutusData(data))];
  for (let piece = stack.pop(); piece !== undefined; piece = stack.pop()) {
    if (typeof piece === 'string') text.push(piece);
    else for (const inner of expand(piece).reverse()) stack.push(inner);
  }
  return text.join('');
}
